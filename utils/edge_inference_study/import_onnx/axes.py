# SPDX-License-Identifier: GPL-2.0-only
"""Gives a size to each open axis of a model's inputs."""

import re
from collections.abc import Iterable

import onnx

from ..errors import StudyError
from .model import get_attributes, get_inputs, walk_nodes
from .operators import CONVOLUTIONS, RECURRENT
from .origins import Origins
from .shapes import Inference

DEFAULT_SEQUENCE = 128

UNNAMED = "\n"  # Starts the name that an axis gets here if it has none.
BATCH = re.compile(r"batch|^(b|bs|bsz)$", re.IGNORECASE)
SEQUENCE = re.compile(r"^(?!.*past).*(seq|token)", re.IGNORECASE)
TIME = re.compile(r"time|step|frame|^t$", re.IGNORECASE)
MEANINGLESS = re.compile(rf"^({UNNAMED}|unk_|dynamicdim|(n|none|\?|-1)$)", re.IGNORECASE)


def _find_roles(model: onnx.ModelProto) -> tuple[set[str], set[str]]:
    """The open axes that operators take as steps of time, and those they take as the batch."""
    steps, batches = set(), set()
    nodes = [node for node in walk_nodes(model.graph) if node.op_type in RECURRENT | CONVOLUTIONS]
    types = Inference(model, Origins(model.graph, ()), {}).types if nodes else {}
    for node in nodes:
        kind = types.get(next(iter(node.input), ""), onnx.TypeProto())
        symbols = [size.dim_param for size in kind.tensor_type.shape.dim[:2]]
        if node.op_type in RECURRENT:
            symbols = symbols if get_attributes(node).get("layout") else symbols[::-1]
            steps.update(symbols[1:])
        batches.update(symbols[:1])
    return steps, batches


def _choose(
    shape: onnx.TensorShapeProto, axis: int, steps: set[str], batches: set[str]
) -> tuple[int, bool] | None:
    """A size that can be defended, and whether it is plainly that of a batch of one."""
    symbol = shape.dim[axis].dim_param
    if symbol in steps:
        return DEFAULT_SEQUENCE, False
    if BATCH.search(symbol):
        return 1, True
    if SEQUENCE.search(symbol):
        return DEFAULT_SEQUENCE, False
    if symbol in batches and (axis == 0 or MEANINGLESS.search(symbol)):
        return 1, bool(MEANINGLESS.search(symbol))
    if axis > 0 or len(shape.dim) == 1:
        return None
    if TIME.search(symbol):
        return DEFAULT_SEQUENCE, False
    second = shape.dim[1]
    time_major = len(shape.dim) == 3 and (second.dim_value == 1 or BATCH.search(second.dim_param))
    return 1, bool(MEANINGLESS.search(symbol)) and not time_major


def check_names(flag: str, given: Iterable[str], known: Iterable[str]) -> None:
    for name in sorted(set(given) - set(known)):
        raise StudyError(f"{flag} names '{name}', but it has {sorted(known) or 'none'}")


def _advise(name: str, symbol: str) -> list[str]:
    whole = f"--shape '{name}=SIZE,SIZE,...'"
    return [whole] if symbol.startswith(UNNAMED) else [f"--dim '{symbol}=SIZE'", whole]


def fix_inputs(
    model: onnx.ModelProto, given: dict[str, int], shapes: dict[str, list[int]]
) -> tuple[dict[str, int], list[str]]:
    """Returns the size of each symbol, and what the user should know of how they were chosen."""
    tensors = {value.name: value.type for value in get_inputs(model.graph)}
    inputs = {name: kind.tensor_type.shape for name, kind in tensors.items()}
    symbols = {size.dim_param for shape in inputs.values() for size in shape.dim} - {""}
    check_names("--dim", given, symbols)
    check_names("--shape", shapes, inputs)
    sizes, notes = dict(given), []
    for name, whole in shapes.items():
        for size, value in zip(inputs[name].dim, whole, strict=False):
            if size.dim_param and sizes.setdefault(size.dim_param, value) != value:
                notes.append(
                    f"{size.dim_param} is {value} in '{name}' by --shape, "
                    f"not {sizes[size.dim_param]} as given elsewhere"
                )
        inputs[name].ClearField("dim")
        inputs[name].dim.extend(onnx.TensorShapeProto.Dimension(dim_value=v) for v in whole)

    axes = [
        (name, axis, size)
        for name, shape in inputs.items()
        for axis, size in enumerate(shape.dim)
        if size.dim_value <= 0 and name not in shapes
    ]
    for name, axis, size in axes:
        if size.dim_param in ("", "?", "None", "-1") and size.dim_param not in given:
            size.dim_param = f"{UNNAMED}axis {axis} of '{name}'"
    unsized = [entry for entry in axes if entry[2].dim_param not in sizes]
    roles = _find_roles(model) if unsized else (set(), set())
    # The total length of a decoder's sequence is that of its cache and its new tokens.
    for name, axis, size in sorted(unsized, key=lambda entry: "total" in entry[2].dim_param):
        symbol = size.dim_param
        if symbol in sizes or not (choice := _choose(inputs[name], axis, *roles)):
            continue
        sizes[symbol], is_batch = choice
        parts = [symbol.replace("total_", prefix) for prefix in ("", "past_")]
        if "total_" in symbol and parts[0] in sizes:
            sizes[symbol] = sum(sizes.get(part, 0) for part in parts)
        if not is_batch:
            advice = _advise(name, symbol)[0]
            notes.append(f"{symbol.strip()} is taken as {sizes[symbol]}; set it with {advice}")
    for name, axis, size in axes:
        if size.dim_param not in sizes:
            raise StudyError(
                f"axis {axis} of the input '{name}' has no size; "
                f"give it with {' or '.join(_advise(name, size.dim_param))}"
            )
        size.dim_value = sizes[size.dim_param]
    return sizes, notes
