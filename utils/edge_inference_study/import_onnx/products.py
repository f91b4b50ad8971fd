# SPDX-License-Identifier: GPL-2.0-only
"""The layers that matrix products and recurrent operators stand for."""

import math

from .layers import Call, Cost, UncountableError, make_dense
from .origins import Origin


def _contract(call: Call, place: int, terms: tuple[str, str], output: str) -> Cost:
    """The product of inputs 0 and `place`, whose axes the terms name as Einstein does."""
    left, right = (
        {letter: size for letter, size in zip(term, call.shape(at), strict=True) if size != 1}
        for term, at in zip(terms, (0, place), strict=True)
    )
    has_weights = min(call.origin(0), call.origin(place)) <= Origin.SHAPE
    if has_weights and call.origin(0) < call.origin(place):
        left, right = right, left
    shared = left.keys() & right.keys()
    if any(left[letter] != right[letter] for letter in shared):
        raise UncountableError("the shapes of its inputs do not agree")
    groups = math.prod(left[letter] for letter in shared if letter in output)
    inputs = math.prod(left[letter] for letter in shared if letter not in output)
    rows, outputs = (
        math.prod(size for letter, size in side.items() if letter not in shared)
        for side in (left, right)
    )
    shape = tuple((left | right).get(letter, 1) for letter in output)
    return Cost([make_dense(rows, inputs, outputs, groups, has_weights)], shape)


def _name_axes(count: int) -> str:
    """Letters for the leading axes, which broadcast from the right; none is in ASCII."""
    return "".join(chr(0x100 + axis) for axis in reversed(range(count)))


def _name_matrix(call: Call, rank: int, side: str, letters: str) -> str:
    if rank == 1:
        return "k"
    first, second = reversed(letters) if call.get(f"trans{side}") else iter(letters)
    leading = _name_axes(rank - 2)
    return first + leading + second if call.get(f"transBatch{side}") else leading + first + second


def matrix(call: Call, place: int = 1) -> Cost:
    ranks = len(call.shape(0)), len(call.shape(place))
    left, right = _name_matrix(call, ranks[0], "A", "mk"), _name_matrix(call, ranks[1], "B", "kn")
    output = _name_axes(max(ranks) - 2) + "m" * ("m" in left) + "n" * ("n" in right)
    return _contract(call, place, (left, right), output)


def packed(call: Call) -> Cost:
    """Weights of a few bits each, whose sizes only the attributes tell."""
    *rows, inputs = call.shape(0)
    sizes = int(call.get("K")), int(call.get("N"))
    expected, outputs = sizes if call.get("transB", 1) else sizes[::-1]
    if inputs != expected:
        raise UncountableError("its input and its weights do not agree")
    return Cost([make_dense(math.prod(rows), inputs, outputs, 1, True)], (*rows, outputs))


def einsum(call: Call) -> Cost:
    if len(call.node.input) == 1:
        return Cost([])  # A transpose or a sum.
    if len(call.node.input) > 2:
        raise UncountableError("it has more than two inputs")
    given, arrow, output = call.get("equation", b"").decode().replace(" ", "").partition("->")
    left, right = (
        term.replace("...", _name_axes(len(call.shape(place)) - len(term) + 3))
        for place, term in enumerate(given.split(","))
    )
    kept = output if arrow else "".join(set(left) ^ set(right))
    kept += _name_axes(max(len(left), len(right)))
    return Cost(_contract(call, 1, (left, right), kept).layers)


def recurrence(call: Call) -> Cost:
    """All gates of all steps, on the input and on the state."""
    *rows, inputs = call.shape(0)
    directions, *sides = call.shape(2)
    state, gates = sorted(sides)  # Quantised weights are transposed.
    return Cost([make_dense(math.prod(rows), inputs + state, gates, directions, True)])
