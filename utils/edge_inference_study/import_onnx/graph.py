# SPDX-License-Identifier: GPL-2.0-only
"""Goes through a graph and its subgraphs, and collects the layers."""

from dataclasses import dataclass, field

import onnx

from .operators import COUNTED, LIGHT, Layer, Operator, UncountableError
from .shapes import STANDARD, Shape, get_shapes, get_subgraphs


@dataclass
class Count:
    layers: list[Layer] = field(default_factory=list)
    uncounted: list[tuple[str, str, str]] = field(default_factory=list)  # Type, node and reason.
    notes: list[str] = field(default_factory=list)

    def describe_uncounted(self) -> list[str]:
        """One line for each type of operator and reason."""
        names: dict[tuple[str, str], list[str]] = {}
        for kind, name, reason in self.uncounted:
            names.setdefault((kind, reason), []).append(name)
        return [
            f"{kind} ('{first}'{f' and {len(rest)} more' if rest else ''}): {reason}"
            for (kind, reason), (first, *rest) in names.items()
        ]


def _get_name(node: onnx.NodeProto) -> str:
    return str(node.name or next(filter(None, node.output), node.op_type))


def _count_operator(op: Operator) -> list[Layer]:
    kind = op.node.op_type
    if op.node.domain in STANDARD and kind in LIGHT:
        return []
    if op.node.domain not in (*STANDARD, "com.microsoft") or kind not in COUNTED:
        raise UncountableError("there is no rule for its cost")
    try:
        layers = [layer for layer in COUNTED[kind](op) if layer.macs > 0]
    except (ValueError, IndexError, ZeroDivisionError) as error:
        raise UncountableError("its shapes or attributes are malformed") from error
    for layer in layers:
        layer.record = {"name": _get_name(op.node)} | layer.record
    return layers


def _count_control(op: Operator, total: Count) -> None:
    """Adds the dearer branch of an If. Loops are only reported, as their trips depend on data."""
    name = _get_name(op.node)
    parts = [_count_graph(inner, op.shapes, op.constants) for inner in get_subgraphs(op.node)]
    if op.node.op_type != "If":
        if any(part.layers or part.uncounted for part in parts):
            raise UncountableError("how often its body runs is unknown")
        return
    dearer = max(parts, key=lambda part: sum(layer.macs for layer in part.layers))
    total.layers += dearer.layers
    total.notes += dearer.notes
    total.uncounted += [entry for part in parts for entry in part.uncounted]
    if dearer.layers:
        total.notes.append(f"of the branches of If ('{name}'), the one with more MACs is counted")


def _count_graph(graph: onnx.GraphProto, shapes: dict[str, Shape], constants: set[str]) -> Count:
    shapes = shapes | get_shapes(graph)
    constants = constants | {tensor.name for tensor in graph.initializer}
    constants |= {tensor.values.name for tensor in graph.sparse_initializer}
    total = Count()
    for node in graph.node:
        op = Operator(node, shapes, constants)
        try:
            if get_subgraphs(node):
                _count_control(op, total)
            elif all(name in constants for name in node.input if name):
                constants.update(node.output)  # Weights, or work that is done once beforehand.
            else:
                total.layers += _count_operator(op)
        except UncountableError as error:
            kind = node.op_type if node.domain in STANDARD else f"{node.domain}.{node.op_type}"
            total.uncounted.append((kind, _get_name(node), str(error)))
    return total


def count(model: onnx.ModelProto) -> Count:
    """The model's shapes must have been inferred."""
    return _count_graph(model.graph, {}, set())
