# SPDX-License-Identifier: GPL-2.0-only
"""What the values and the shape of each tensor depend on."""

from collections import defaultdict
from collections.abc import Collection
from enum import IntEnum

import onnx

from .model import get_attributes, get_inputs, get_subgraphs, walk_tensors


class Origin(IntEnum):
    """A result has the highest origin of what it is made from."""

    CONSTANT = 0
    SHAPE = 1  # The shapes of the inputs.
    GIVEN = 2  # Values that the user gave, or a loop's counter.
    DATA = 3  # Any other input, or chance.


RANDOM = frozenset(
    {"Bernoulli", "Multinomial"}
    | {"RandomNormal", "RandomNormalLike", "RandomUniform", "RandomUniformLike"}
)

# Operators whose output's shape depends on the values of their inputs, from this place on.
SIZED_BY_VALUES = {
    **dict.fromkeys(("ConstantOfShape", "NonMaxSuppression", "NonZero", "Range", "Unique"), 0),
    **dict.fromkeys(("BlackmanWindow", "HammingWindow", "HannWindow", "ImageDecoder"), 0),
    **dict.fromkeys(("AffineGrid", "CenterCropPad", "Col2Im", "Compress", "DFT", "Expand"), 1),
    **dict.fromkeys(("OneHot", "Pad", "Reshape", "Resize", "STFT", "SequenceAt", "Slice"), 1),
    **dict.fromkeys(("Split", "SplitToSequence", "Squeeze", "Tile", "TopK", "Unsqueeze"), 1),
    **dict.fromkeys(("ReduceMax", "ReduceMean", "ReduceMin", "ReduceSum", "Upsample"), 1),
}


class Origins:
    """Of the values and of the shape of each tensor, and of how each subgraph's node decides."""

    def __init__(self, graph: onnx.GraphProto, known: Collection[str], lost: Collection[str] = ()):
        """The values of the `known` inputs are no data, and those of the `lost` weights are."""
        self.values: defaultdict[str, Origin] = defaultdict(lambda: Origin.CONSTANT)
        self.shapes: defaultdict[str, Origin] = defaultdict(lambda: Origin.CONSTANT)
        self.decisions: dict[str, Origin] = {}
        for value in get_inputs(graph):
            self.values[value.name] = Origin.GIVEN if value.name in known else Origin.DATA
            self.shapes[value.name] = Origin.SHAPE
        self.values.update((name, Origin.DATA) for name, _ in walk_tensors(graph) if name in lost)
        self._changed = True
        while self._changed:  # A loop carries its results back to its start.
            self._changed = False
            self._follow(graph)

    def of_values(self, names: Collection[str]) -> Origin:
        return max((self.values[name] for name in names if name), default=Origin.CONSTANT)

    def of_shapes(self, names: Collection[str]) -> Origin:
        return max((self.shapes[name] for name in names if name), default=Origin.CONSTANT)

    def _lift(self, names: Collection[str], values: Origin, shapes: Origin) -> None:
        for name in filter(None, names):
            for table, origin in ((self.values, max(values, shapes)), (self.shapes, shapes)):
                if origin > table[name]:
                    table[name], self._changed = origin, True

    def _follow(self, graph: onnx.GraphProto) -> None:
        for node in graph.node:
            values, shapes = self.of_values(node.input), self.of_shapes(node.input)
            if get_subgraphs(node):
                values, shapes = self._follow_control(node)
            elif node.op_type in RANDOM:
                values = Origin.DATA
            elif node.op_type in ("Shape", "Size"):
                values, shapes = shapes, Origin.CONSTANT
            elif node.op_type in SIZED_BY_VALUES:
                shapes = max(shapes, self.of_values(node.input[SIZED_BY_VALUES[node.op_type] :]))
            self._lift(node.output, values, shapes)

    def _follow_control(self, node: onnx.NodeProto) -> tuple[Origin, Origin]:
        results = []
        deciders = list(node.input[: {"If": 1, "Loop": 2, "Scan": 0}.get(node.op_type)])
        for graph in get_subgraphs(node):
            inputs = [value.name for value in graph.input]
            outputs = [value.name for value in graph.output]
            results += outputs
            sources = [[name] for name in node.input]
            if node.op_type == "Loop":
                sources = [[], *([*pair] for pair in zip(node.input[1:], outputs, strict=False))]
                deciders += outputs[:1]
                self._lift(inputs[:1], Origin.GIVEN, Origin.CONSTANT)
                self._lift(inputs, Origin.SHAPE, Origin.CONSTANT)  # Each trip works anew.
            elif node.op_type == "Scan":
                states = len(inputs) - get_attributes(node).get("num_scan_inputs", 0)
                for source, output in zip(sources, outputs[:states], strict=False):
                    source.append(output)
            else:
                self._lift(inputs, Origin.DATA, Origin.DATA)
            for name, source in zip(inputs, sources, strict=False):
                self._lift([name], self.of_values(source), self.of_shapes(source))
            self._follow(graph)
        decision = max(self.of_values(deciders), self.of_shapes(node.input))
        self.decisions[node.name] = decision
        return self.of_values([*results, *node.input]), max(decision, self.of_shapes(results))
