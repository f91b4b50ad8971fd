# SPDX-License-Identifier: GPL-2.0-only
"""The values of a model's inputs: those that the user gives, and made-up ones for a run."""

import math
from typing import Any

import numpy as np
import onnx
from onnx import helper

from ..errors import StudyError
from .axes import check_names
from .model import Shape, get_attributes, get_inputs, get_shape, walk_nodes
from .shapes import Inference

MAX_ELEMENTS = 10**8  # Of all inputs together.
FEW = 16  # An input of up to this many numbers holds settings, such as a speed.


class FeedError(StudyError):
    """No values can be made for an input."""


def _describe(graph: onnx.GraphProto) -> dict[str, tuple[Shape | None, int]]:
    return {
        value.name: (get_shape(value.type), value.type.tensor_type.elem_type)
        for value in get_inputs(graph)
    }


def read_given(graph: onnx.GraphProto, given: dict[str, list[float]]) -> dict[str, Any]:
    """One number fills an input; otherwise there is one for each element."""
    inputs = _describe(graph)
    check_names("--value", given, inputs)
    values = {}
    for name, numbers in given.items():
        shape, element = inputs[name]
        if shape is None or element in (0, onnx.TensorProto.STRING):
            raise StudyError(f"--value names '{name}', which is no numeric tensor of known shape")
        size = math.prod(shape)
        if size > MAX_ELEMENTS:
            raise StudyError(f"--value names '{name}', which has over {MAX_ELEMENTS:,} elements")
        if len(numbers) not in (1, size):
            raise StudyError(f"--value has {len(numbers)} numbers for the {size} of '{name}'")
        with np.errstate(all="ignore"):
            array = np.array(numbers).astype(helper.tensor_dtype_to_np_dtype(element))
        if array.dtype.kind in "biu" and array.tolist() != numbers:
            raise StudyError(f"--value has a number that '{name}', of {array.dtype}, cannot hold")
        values[name] = np.broadcast_to(array.reshape(shape if len(numbers) > 1 else ()), shape)
    return values


def _count_rows(graph: onnx.GraphProto, name: str, inference: Inference) -> int:
    """Of the smallest table that the input indexes, or 0."""
    return min(
        (
            inference.shapes[node.input[0]][0]
            for node in walk_nodes(graph)
            if node.op_type == "Gather" and node.input[1:] == [name]
            if inference.shapes.get(node.input[0]) and not get_attributes(node).get("axis")
        ),
        default=0,
    )


def make_up(
    graph: onnx.GraphProto, given: dict[str, Any], inference: Inference
) -> tuple[dict[str, Any], list[str]]:
    """Values for all inputs, the same each time, and a few words on each that was made up."""
    inputs = _describe(graph)
    shapes = {name: shape for name, (shape, _) in inputs.items() if shape is not None}
    if sum(map(math.prod, shapes.values())) > MAX_ELEMENTS:
        raise FeedError(f"its inputs have more elements than the limit of {MAX_ELEMENTS:,}")
    first = next((shape for shape in shapes.values() if len(shape) > 1), (1,))
    generator = np.random.default_rng(0)
    feeds, words = dict(given), []
    for name, (shape, element) in inputs.items():
        if name in given:
            continue
        if shape is None or element in (0, onnx.TensorProto.STRING):
            raise FeedError(f"the input '{name}' is no numeric tensor of known shape")
        kind = helper.tensor_dtype_to_np_dtype(element)
        value: Any = 1
        if kind.kind == "f" and math.prod(shape) > FEW:
            value = generator.random(shape, np.float32)
        elif kind.kind in "iu" and (rows := _count_rows(graph, name, inference)):
            value = generator.integers(rows, size=shape)
        elif kind.kind in "iu" and len(shape) <= 1 and "len" in name.lower():
            value = max(first[:2])  # All steps of the first sequence are in use.
        feeds[name] = np.full(shape, value).astype(kind)
        words.append(f"{name}={value if isinstance(value, int) else 'random'}")
    return feeds, words
