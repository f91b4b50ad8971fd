# SPDX-License-Identifier: GPL-2.0-only
"""What a rule is told of an operator, and the layers with which it answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import onnx

from .model import Shape, get_attributes
from .origins import Origin, Origins


class UncountableError(Exception):
    """An operator whose cost is unknown. Its text says why."""


class UnknownShapeError(UncountableError):
    """A run of the model may tell."""


@dataclass
class Layer:
    record: dict[str, Any]  # As in the file.
    macs: int
    weights: int
    part: str = ""  # Tells apart the layers of one operator.


@dataclass
class Cost:
    layers: list[Layer]
    output: Shape | None = None  # Needed only where the onnx package does not know the operator.
    notes: list[str] = field(default_factory=list)


@dataclass
class Call:
    """One call of a node, with what is known of its inputs."""

    node: onnx.NodeProto
    shapes: Mapping[int, Shape]  # By the place of the input.
    origins: Origins
    values: Mapping[str, Any]

    def has(self, place: int) -> bool:
        return place < len(self.node.input) and bool(self.node.input[place])

    def shape(self, place: int) -> Shape:
        if place not in self.shapes:
            raise UnknownShapeError("the shape of an input is unknown")
        return self.shapes[place]

    def number(self, place: int) -> int | None:
        """The value of a scalar input, if it is known."""
        value = self.values.get(self.node.input[place]) if self.has(place) else None
        return None if value is None else int(value.item())

    def origin(self, place: int) -> Origin:
        return self.origins.values[self.node.input[place]]

    def get(self, attribute: str, default: Any = None) -> Any:
        return get_attributes(self.node).get(attribute, default)


def make_layer(sizes: dict[str, Any], uses: int, weights: int, has_weights: bool) -> Layer:
    """Leaves out the sizes that have their default. Each weight is used `uses` times."""
    defaults = {"stride": [1, 1], "dilation": [1, 1], "padding": [0] * 4}
    defaults_of_one = ("groups", "repeats", "rows")
    record = {
        key: value
        for key, value in sizes.items()
        if value != (1 if key in defaults_of_one else defaults.get(key))
    }
    if not has_weights:
        record["has_weights"] = False
    return Layer(record, uses * weights, weights if has_weights else 0)


def make_dense(
    rows: int, inputs: int, outputs: int, groups: int, has_weights: bool, part: str = ""
) -> Layer:
    sizes = {"type": "dense", "rows": rows, "inputs": inputs, "outputs": outputs, "groups": groups}
    layer = make_layer(sizes, rows, groups * inputs * outputs, has_weights)
    layer.part = part
    return layer
