# SPDX-License-Identifier: GPL-2.0-only
"""Goes through a graph and its subgraphs, and collects the layers."""

import math
from dataclasses import dataclass, field, replace

import onnx

from .layers import Call, Layer, UncountableError, UnknownShapeError
from .model import RUNTIME_DOMAINS, STANDARD, get_subgraphs, walk_nodes
from .operators import COUNTED, LIGHT, find_cost
from .origins import Origin, Origins
from .profiler import Profile
from .shapes import Inference

Remark = tuple[onnx.NodeProto, str]


def describe(remarks: list[Remark]) -> list[str]:
    """One line for each type of operator and text."""
    names: dict[tuple[str, str], list[str]] = {}
    for node, text in remarks:
        kind = node.op_type if node.domain in STANDARD else f"{node.domain}.{node.op_type}"
        names.setdefault((kind, text), []).append(node.name)
    return [
        f"{kind} ('{first}'{f' and {len(rest)} more' if rest else ''}): {text}"
        for (kind, text), (first, *rest) in names.items()
    ]


@dataclass
class Count:
    layers: list[Layer] = field(default_factory=list)
    notes: list[Remark] = field(default_factory=list)
    uncounted: list[Remark] = field(default_factory=list)
    unsized: int = 0  # How many of the uncounted nodes lack only shapes or trip counts.
    by_data: list[str] = field(default_factory=list)  # Nodes whose cost varies from run to run.
    layers_so_far: list[int] = field(default_factory=list)  # After each node of its own graph.

    @property
    def macs(self) -> int:
        return sum(layer.macs for layer in self.layers)

    def add(self, other: "Count") -> None:
        self.layers += other.layers
        self.notes += other.notes
        self.uncounted += other.uncounted
        self.unsized += other.unsized
        self.by_data += other.by_data


def _is_light(node: onnx.NodeProto) -> bool:
    """Whether it costs nothing, whatever its shapes."""
    if graphs := get_subgraphs(node):
        return all(_is_light(inner) for graph in graphs for inner in graph.node)
    return node.domain in RUNTIME_DOMAINS and node.op_type in LIGHT


@dataclass
class Counter:
    """Takes the shapes that were inferred, and the others from the profile."""

    inference: Inference
    profile: Profile = field(default_factory=Profile)
    # If the run had zeros for weights: origins by which those weights are data.
    with_lost_weights: Origins | None = None

    def count(self, graph: onnx.GraphProto, in_loop: bool = False) -> Count:
        total = Count()
        for node in graph.node:
            try:
                if _is_light(node):
                    total.notes += self._check_reshape(node)
                elif node.op_type == "If" and not in_loop:
                    total.add(self._count_branch(node))
                elif get_subgraphs(node):
                    total.add(self._count_as_run(node))
                elif node.input and not self.inference.origins.of_values(node.output):
                    if node.op_type in COUNTED:
                        total.notes.append((node, "left out, as all its inputs are constants"))
                else:
                    total.add(self._count_operator(node, in_loop))
            except UncountableError as error:
                total.uncounted.append((node, str(error)))
                total.unsized += isinstance(error, UnknownShapeError)
            total.layers_so_far.append(len(total.layers))
        return total

    def _check_reshape(self, node: onnx.NodeProto) -> list[Remark]:
        """An axis that was opened after export may still be fixed in a Reshape's target."""
        if node.op_type == "Reshape":
            before = self.inference.shapes.get(next(iter(node.input), ""))
            after = self.inference.shapes.get(node.output[0])
            if before is not None and after is not None and math.prod(before) != math.prod(after):
                return [(node, "its target does not fit, so the model cannot run at these sizes")]
        return []

    def _count_operator(self, node: onnx.NodeProto, in_loop: bool) -> Count:
        call = self.inference.get_call(node)
        try:
            if not in_loop:
                return self._count_call(call, 1)
        except UnknownShapeError:
            pass
        places = [place for place, name in enumerate(node.input) if name]
        calls = self.profile.calls.get(node.name)
        if not calls or any(len(shapes) != len(places) for shapes in calls):
            find_cost(call)  # It may have no rule at all.
            raise UnknownShapeError("the shape of an input is unknown")
        if self.with_lost_weights and self.with_lost_weights.of_shapes(node.input) == Origin.DATA:
            raise UnknownShapeError("its shapes depend on external weights")
        total = Count()
        for shapes, times in calls.items():
            known = dict(zip(places, shapes, strict=True))
            total.add(self._count_call(replace(call, shapes=known), times))
        if self.inference.origins.of_shapes(node.input) == Origin.DATA:
            total.by_data.append(node.name)
        return total

    def _count_call(self, call: Call, times: int) -> Count:
        cost = find_cost(call)
        total = Count(notes=[(call.node, note) for note in cost.notes])
        for layer in cost.layers:
            name = f"{call.node.name}/{layer.part}" if layer.part else call.node.name
            record = {"name": name} | layer.record
            if times > 1:
                record["repeats"] = record.get("repeats", 1) * times
            if layer.macs > 0:
                total.layers.append(Layer(record, layer.macs * times, layer.weights))
        return total

    def _count_branch(self, node: onnx.NodeProto) -> Count:
        """The branch of an If that runs or, if that depends on data, the dearer one."""
        if node.name in self.inference.branches:
            return self.count(self.inference.branches[node.name])
        by_data = self.inference.origins.decisions[node.name] == Origin.DATA
        if not by_data and self._can_tell(node):
            return self._count_as_run(node)
        parts = [self.count(graph) for graph in get_subgraphs(node)]
        dearer = max(parts, key=lambda part: part.macs)
        dearer.uncounted = [entry for part in parts for entry in part.uncounted]
        dearer.unsized = sum(part.unsized for part in parts) + (not by_data)
        if dearer.layers:
            dearer.notes.append((node, "of its branches, the one with more MACs is counted"))
        return dearer

    def _can_tell(self, node: onnx.NodeProto) -> bool:
        """Whether the profile shows how often the node's subgraphs run."""
        lost = self.with_lost_weights
        if self.profile.failure or (lost and lost.decisions[node.name] == Origin.DATA):
            return False
        return node.name in self.profile.calls

    def _count_as_run(self, node: onnx.NodeProto) -> Count:
        if not self._can_tell(node):
            raise UnknownShapeError("how often its body runs is unknown")
        total = Count()
        for graph in get_subgraphs(node):
            if any(inner.name in self.profile.calls for inner in walk_nodes(graph)):
                total.add(self.count(graph, in_loop=True))
        if self.inference.origins.decisions[node.name] == Origin.DATA:
            total.by_data.append(node.name)
        return total
