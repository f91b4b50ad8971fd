# SPDX-License-Identifier: GPL-2.0-only
"""The layers that fused attention stands for: the same as those of its unfused form."""

from .layers import Call, Cost, Layer, UncountableError, make_dense
from .model import STANDARD


def _attend(heads: int, queries: int, keys: int, width: int, value_width: int) -> list[Layer]:
    """Every query of each head meets every key, masked or not, and then every value."""
    return [
        make_dense(queries, width, keys, heads, False, "scores"),
        make_dense(queries, keys, value_width, heads, False, "context"),
    ]


def _get_cached(call: Call, place: int, length: int | None = None) -> int:
    """The keys in the cache. An input at `length` says how much of a longer buffer is in use."""
    if length is not None and call.has(length):
        cached = call.number(length)
        if cached is None:
            raise UncountableError(f"its cache is of unknown length; {_advise(call, length)}")
        return cached
    return call.shape(place)[-2] if call.has(place) else 0


def _advise(call: Call, place: int) -> str:
    return f"'{call.node.input[place]}' gives it, and --value sets an input"


def _standard(call: Call) -> Cost:
    query, key, value = (call.shape(place) for place in range(3))
    heads, width, value_width = query[1], query[-1], value[-1]
    if len(query) == 3:
        heads = call.get("q_num_heads")
        width, value_width = width // heads, value_width // call.get("kv_num_heads")
    keys = key[-2] + _get_cached(call, 4)
    return Cost(_attend(query[0] * heads, query[-2], keys, width, value_width))


def projected(call: Call, past: int = 4, length: int | None = None) -> Cost:
    """Attention that makes its own queries, keys and values, with one matrix."""
    batch, tokens, inputs = call.shape(0)
    expected, outputs = call.shape(1)
    if inputs != expected:
        raise UncountableError("its input and its weights do not agree")
    query, _, value = call.get("qkv_hidden_sizes") or [outputs // 3] * 3
    heads = call.get("num_heads")
    keys = tokens + _get_cached(call, past, length)
    layers = [make_dense(batch * tokens, inputs, outputs, 1, True, "qkv")]
    layers += _attend(batch * heads, tokens, keys, query // heads, value // heads)
    return Cost(layers, (batch, tokens, value))


def standard_or_projected(call: Call) -> Cost:
    """ONNX and onnxruntime each have an operator that is named Attention."""
    return _standard(call) if call.node.domain in STANDARD else projected(call, length=6)


def multi_head(call: Call) -> Cost:
    query, heads = call.shape(0), call.get("num_heads")
    batch, tokens = query[:2]
    width = value_width = query[-1] // heads if len(query) == 3 else query[-1]
    keys = tokens  # If the query holds the keys and values too.
    if call.has(1):
        key = call.shape(1)
        keys = key[2] if len(key) == 4 else key[1]  # Four axes have the heads before the keys.
    if call.has(2):
        value = call.shape(2)
        value_width = value[-1] // heads if len(value) == 3 else value[-1]
    layers = _attend(batch * heads, tokens, keys + _get_cached(call, 6, 8), width, value_width)
    return Cost(layers, (batch, tokens, heads * value_width))


def group_query(call: Call) -> Cost:
    """Heads that share their keys and values still multiply them each."""
    batch, tokens, hidden = call.shape(0)
    heads = call.get("num_heads")
    width = hidden // (heads if call.has(1) else heads + 2 * call.get("kv_num_heads"))
    cached = _get_cached(call, 3)
    keys = cached + (call.shape(1)[1] if call.has(1) else tokens)
    notes = []
    if (total := call.number(6)) is not None:
        keys = min(keys, total)
    elif cached:
        notes.append(f"its cache is taken as full, with {keys} keys in all; {_advise(call, 6)}")
    if 0 < call.get("local_window_size", -1) < keys:
        notes.append(f"its sliding window is ignored, so all {keys} keys count")
    layers = _attend(batch * heads, tokens, keys, width, width)
    return Cost(layers, (batch, tokens, heads * width), notes)
