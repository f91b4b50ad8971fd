# SPDX-License-Identifier: GPL-2.0-only
"""Loads a model, and finds the way through its graphs."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import onnx
from google.protobuf.message import DecodeError
from onnx import helper, inliner

from ..errors import StudyError

Shape = tuple[int, ...]

SMALL = 4096  # Tensors up to this size may describe shapes; larger ones are only weights.
STANDARD = ("", "ai.onnx")
NCHWC = "com.microsoft.nchwc"
RUNTIME_DOMAINS = (*STANDARD, "com.microsoft", NCHWC)


def get_attributes(node: onnx.NodeProto) -> dict[str, Any]:
    return {entry.name: helper.get_attribute_value(entry) for entry in node.attribute}


def get_subgraphs(node: onnx.NodeProto) -> list[onnx.GraphProto]:
    return [entry.g for entry in node.attribute if entry.HasField("g")]


def walk(graph: onnx.GraphProto) -> Iterator[onnx.GraphProto]:
    """The graph, and all graphs within it."""
    yield graph
    for node in graph.node:
        for inner in get_subgraphs(node):
            yield from walk(inner)


def walk_nodes(graph: onnx.GraphProto) -> Iterator[onnx.NodeProto]:
    return (node for inner in walk(graph) for node in inner.node)


def walk_tensors(graph: onnx.GraphProto) -> Iterator[tuple[str, onnx.TensorProto]]:
    """The initializers and the values of Constant nodes, by the names that nodes use."""
    for inner in walk(graph):
        yield from ((tensor.name, tensor) for tensor in inner.initializer)
        for node in inner.node:
            if node.op_type == "Constant":
                yield from ((node.output[0], a.t) for a in node.attribute if a.HasField("t"))


def get_reads(node: onnx.NodeProto) -> set[str]:
    """The tensors that a node takes, and those that its subgraphs do."""
    names = set(node.input)
    for graph in get_subgraphs(node):
        names.update(*map(get_reads, graph.node), (value.name for value in graph.output))
    return names - {""}


def get_inputs(graph: onnx.GraphProto) -> list[onnx.ValueInfoProto]:
    """Without the weights, which older files list as inputs too."""
    weights = {tensor.name for tensor in graph.initializer}
    return [value for value in graph.input if value.name not in weights]


def get_shape(kind: onnx.TypeProto) -> Shape | None:
    """If every dimension is known."""
    tensor = kind.tensor_type
    sizes = [size.dim_value if size.HasField("dim_value") else -1 for size in tensor.shape.dim]
    return tuple(sizes) if tensor.HasField("shape") and min(sizes, default=0) >= 0 else None


def take_stored_types(model: onnx.ModelProto) -> dict[str, onnx.TypeProto]:
    """Moves the shapes that the exporter stored out of the model, as they may be stale."""
    stored = {}
    kept = {value.name for value in model.graph.input}
    for node in walk_nodes(model.graph):
        if node.op_type == "Loop":  # onnxruntime needs the shapes of its counter and condition.
            kept.update(value.name for body in get_subgraphs(node) for value in body.input[:2])
    for graph in walk(model.graph):
        inputs = [value for value in graph.input if value.name not in kept]
        for value in (*inputs, *graph.value_info, *graph.output):
            if value.type.tensor_type.HasField("shape"):
                stored[value.name] = onnx.TypeProto(tensor_type=value.type.tensor_type)
                value.type.tensor_type.ClearField("shape")
        graph.ClearField("value_info")
    return stored


def _number(name: str, seen: Counter[str]) -> str:
    seen[name] += 1
    return name if seen[name] == 1 else _number(f"{name}#{seen[name]}", seen)


def _name_nodes(graph: onnx.GraphProto) -> None:
    """The profiler knows a node only by its name."""
    seen: Counter[str] = Counter()
    for node in walk_nodes(graph):
        node.name = _number(str(node.name or next(filter(None, node.output), node.op_type)), seen)


def _rename_tensors(graph: onnx.GraphProto, outer: dict[str, str], seen: Counter[str]) -> None:
    """Subgraphs may use the same names. Afterwards a name is one tensor in the whole model."""
    sparse = [tensor.values for tensor in graph.sparse_initializer]
    sources = (*graph.input, *graph.initializer, *sparse)
    own = {source.name for source in sources}.union(*(node.output for node in graph.node))
    names = outer | {name: new for name in own - {""} if (new := _number(name, seen)) != name}
    for value in (*sources, *graph.value_info, *graph.output):
        if value.name in names:
            value.name = names[value.name]
    for node in graph.node:
        for side in (node.input, node.output) if names else ():
            side[:] = [names.get(name, name) for name in side]
        for inner in get_subgraphs(node):
            _rename_tensors(inner, names, seen)


def load(path: Path) -> onnx.ModelProto:
    """The model, with its functions inlined and unique names, but no external tensors."""
    try:
        content = path.read_bytes()
        if content[4:8] == b"ORTM":
            raise StudyError("it is in the ORT format; give the .onnx file that it was made from")
        model = onnx.load_from_string(content)
    except OSError as error:
        raise StudyError(f"cannot read it: {error.strerror}") from error
    except DecodeError as error:
        raise StudyError("it is cut short, a Git LFS pointer, or no ONNX model") from error
    if not model.graph.node:
        raise StudyError("it is empty, or no ONNX model")
    if model.functions:
        model = inliner.inline_local_functions(model)
    if any(not node.output for node in walk_nodes(model.graph)):
        raise StudyError("it is malformed: a node has no output")
    _name_nodes(model.graph)
    _rename_tensors(model.graph, {}, Counter())
    return model
