# SPDX-License-Identifier: GPL-2.0-only
"""Loads a model, and finds the shape of each of its tensors."""

import contextlib
import copy
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import onnx
from google.protobuf.message import DecodeError
from onnx import helper, inliner, numpy_helper, shape_inference
from onnx.reference import ReferenceEvaluator

from ..errors import StudyError

Shape = tuple[int, ...]

SMALL = 4096  # Tensors up to this size may describe shapes; larger ones are only weights.
STANDARD = ("", "ai.onnx")
DEFAULT_SEQUENCE = 128

# Operators of other domains whose first output has the shape of their first input.
KEEPS_SHAPE = {
    *("BiasGelu", "FastGelu", "Gelu", "QuickGelu", "DequantizeLinear", "QuantizeLinear"),
    *("QLinearLeakyRelu", "QLinearSigmoid", "QLinearSoftmax", "RotaryEmbedding"),
    *("SimplifiedLayerNormalization", "SkipLayerNormalization", "LayerNormalization"),
    "SkipSimplifiedLayerNormalization",
}

# Fused and quantised operators: a standard one with the same shapes, and which inputs it takes.
STAND_INS = {
    "FusedConv": ("Conv", (0, 1)),
    "FusedGemm": ("Gemm", (0, 1)),
    "QGemm": ("Gemm", (0, 3)),
    "DynamicQuantizeMatMul": ("MatMul", (0, 1)),
    "MatMulIntegerToFloat": ("MatMul", (0, 1)),
    "QLinearAdd": ("Add", (0, 3)),
    "QLinearMul": ("Mul", (0, 3)),
    "QLinearAveragePool": ("AveragePool", (0,)),
    "QLinearGlobalAveragePool": ("GlobalAveragePool", (0,)),
}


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


def get_shapes(graph: onnx.GraphProto) -> dict[str, Shape]:
    """Of those tensors of the graph itself whose every dimension is known."""
    shapes = {tensor.name: tuple(tensor.dims) for tensor in graph.initializer}
    shapes |= {tensor.values.name: tuple(tensor.dims) for tensor in graph.sparse_initializer}
    for value in (*graph.input, *graph.value_info, *graph.output):
        tensor = value.type.tensor_type
        sizes = [size.dim_value if size.HasField("dim_value") else -1 for size in tensor.shape.dim]
        if tensor.HasField("shape") and min(sizes, default=0) >= 0:
            shapes.setdefault(value.name, tuple(sizes))
    return shapes


def load(path: Path) -> onnx.ModelProto:
    """The model, with its functions inlined, and without the values of its weights."""
    try:
        model = onnx.load(path, format="protobuf", load_external_data=False)
    except OSError as error:
        raise StudyError(f"cannot read it: {error.strerror}") from error
    except DecodeError as error:
        raise StudyError("it is cut short, a Git LFS pointer, or no ONNX model") from error
    if not model.graph.node:
        raise StudyError("it is empty, or no ONNX model")
    for graph in walk(model.graph):
        constants = [entry.t for node in graph.node for entry in node.attribute if entry.t.dims]
        for tensor in (*graph.initializer, *constants):
            if math.prod(tensor.dims) > SMALL:
                bare = onnx.TensorProto(name=tensor.name, dims=tensor.dims)
                bare.data_type = tensor.data_type
                tensor.CopyFrom(bare)
    return inliner.inline_local_functions(model) if model.functions else model


def _choose_size(name: str, axis: int, rank: int) -> int | None:
    """A size for a symbolic dimension that the user left open, if one can be defended."""
    word = name.lower()
    if "batch" in word:
        return 1
    if "past" not in word and any(part in word for part in ("seq", "token")):
        return DEFAULT_SEQUENCE
    return 1 if axis == 0 and rank > 1 else None


def fix_inputs(
    model: onnx.ModelProto, sizes: dict[str, int], shapes: dict[str, list[int]]
) -> list[str]:
    """Gives each dimension of each input a size. Returns what the user should know of that."""
    weights = {tensor.name for tensor in model.graph.initializer}
    inputs = {
        value.name: value.type.tensor_type.shape
        for value in model.graph.input
        if value.name not in weights
    }
    symbols = {size.dim_param for shape in inputs.values() for size in shape.dim} - {""}
    for flag, given, known in (("--dim", sizes, symbols), ("--shape", shapes, set(inputs))):
        for name in sorted(set(given) - known):
            raise StudyError(f"{flag} names '{name}', but it has {sorted(known) or 'none'}")
    for name, given_shape in shapes.items():
        inputs[name].ClearField("dim")
        for value in given_shape:
            inputs[name].dim.add(dim_value=value)

    notes = {}
    for name, shape in inputs.items():
        for axis, size in enumerate(shape.dim):
            if size.dim_value > 0:
                continue
            symbol = size.dim_param
            chosen = sizes.get(symbol) or _choose_size(symbol, axis, len(shape.dim))
            if chosen is None:
                hint = f"--dim '{symbol}=SIZE' or " if symbol else ""
                raise StudyError(
                    f"axis {axis} of the input '{name}' has no size; "
                    f"give it with {hint}--shape '{name}=SIZE,SIZE,...'"
                )
            if symbol not in sizes and chosen > 1:
                notes[symbol] = f"{symbol} is taken as {chosen}; set it with --dim '{symbol}=SIZE'"
            size.dim_value = chosen
    # Stored shapes are for the sizes at export. They are kept otherwise, for unknown operators.
    if shapes:
        _forget_shapes(model.graph)
    return list(notes.values())


def _forget_shapes(graph: onnx.GraphProto) -> None:
    for inner in walk(graph):
        inner.ClearField("value_info")
        for value in inner.output:
            if value.type.HasField("tensor_type"):
                value.type.tensor_type.ClearField("shape")


def _standardise(node: onnx.NodeProto, graph: onnx.GraphProto) -> None:
    """Replaces an operator that the onnx package does not know by one that has its shapes."""
    if node.domain in STANDARD and onnx.defs.has(node.op_type):
        return
    attributes = get_attributes(node)
    if attributes.get("channels_last"):
        return
    if node.op_type in STAND_INS:
        operator, places = STAND_INS[node.op_type]
        inputs = [node.input[place] for place in places]
    elif node.op_type in ("MatMulNBits", "MatMulBnb4") and {"K", "N"} <= attributes.keys():
        operator, inputs = "MatMul", [node.input[0], f"{node.output[0]}/unpacked"]
        sizes = (attributes["K"], attributes["N"])
        graph.initializer.add(name=inputs[1], dims=sizes, data_type=onnx.TensorProto.FLOAT)
    elif node.op_type == "QLinearConcat":
        operator, inputs = "Concat", list(node.input[2::3])
    elif node.op_type == "FusedMatMul" and not any(
        value for key, value in attributes.items() if key.startswith("trans")
    ):
        operator, inputs = "MatMul", list(node.input)
    elif node.op_type in KEEPS_SHAPE and not any(node.output[1:]):
        operator, inputs = "Identity", [node.input[0]]
    else:
        return
    known = onnx.defs.get_schema(operator).attributes
    kept = {key: value for key, value in attributes.items() if key in known}
    node.CopyFrom(helper.make_node(operator, inputs, node.output[:1], node.name, **kept))


class _Folder:
    """Works out the small tensors that depend only on constants and on shapes."""

    def __init__(self, model: onnx.ModelProto) -> None:
        self.opsets = {entry.domain: entry.version for entry in model.opset_import}
        self.values: dict[str, Any] = {}
        self.shapes: dict[str, Shape] = {}

    def fold(self, graph: onnx.GraphProto) -> bool:
        """Turns such nodes into constants. Returns whether there were any new ones."""
        self.shapes |= get_shapes(graph)
        for tensor in graph.initializer:
            if math.prod(tensor.dims) <= SMALL and not tensor.external_data:
                with contextlib.suppress(ValueError):  # It has no data.
                    self.values[tensor.name] = numpy_helper.to_array(tensor)
        changed = False
        for node in graph.node:
            for inner in get_subgraphs(node):
                scope = copy.copy(self)  # Branches may use the same names.
                scope.values, scope.shapes = dict(self.values), dict(self.shapes)
                changed |= scope.fold(inner)
            value = self._evaluate(node)
            if value is None:
                continue
            self.values[node.output[0]] = value
            self.shapes[node.output[0]] = value.shape
            if node.op_type != "Constant":
                tensor = numpy_helper.from_array(value)
                node.CopyFrom(helper.make_node("Constant", [], node.output, value=tensor))
                changed = True
        return changed

    def _evaluate(self, node: onnx.NodeProto) -> Any:
        if len(node.output) != 1 or node.output[0] in self.values or get_subgraphs(node):
            return None
        feeds: dict[str, Any]
        if node.op_type in ("Shape", "Size") and node.input[0] in self.shapes:
            feeds = {node.input[0]: np.broadcast_to(np.float32(0), self.shapes[node.input[0]])}
        else:
            feeds = {name: self.values.get(name) for name in node.input if name}
            size = math.prod(self.shapes.get(node.output[0], ()))
            if size > SMALL or any(value is None for value in feeds.values()):
                return None
            if node.op_type == "ConstantOfShape" and feeds[node.input[0]].prod() > SMALL:
                return None
        graph = helper.make_graph([node], "fold", [], [onnx.ValueInfoProto(name=node.output[0])])
        try:
            (result,) = ReferenceEvaluator(graph, opsets=self.opsets).run(None, feeds)
            value = np.asarray(result)
        except Exception:  # Any failure leaves a shape unknown, which is reported if it matters.
            return None
        return value if value.size <= SMALL else None


def _inline_branches(graph: onnx.GraphProto, values: dict[str, Any]) -> bool:
    """Replaces each If whose condition is known by the branch that runs."""
    nodes = []
    changed = False
    for node in graph.node:
        if node.op_type != "If" or node.input[0] not in values:
            nodes.append(node)
            continue
        taken = "then_branch" if values[node.input[0]].all() else "else_branch"
        branch = get_attributes(node)[taken]
        graph.initializer.extend(branch.initializer)
        nodes.extend(branch.node)
        for inner, outer in zip(branch.output, node.output, strict=True):
            nodes.append(helper.make_node("Identity", [inner.name], [outer]))
        changed = True
    if changed:
        kept = helper.make_graph(nodes, "kept", [], [])
        graph.ClearField("node")
        graph.node.extend(kept.node)
    return changed


def infer(model: onnx.ModelProto) -> onnx.ModelProto:
    """Alternates shape inference with constant folding, which exported reshapes need."""
    for graph in walk(model.graph):
        for node in graph.node:
            _standardise(node, graph)
        for value in (*graph.value_info, *graph.output):
            for size in value.type.tensor_type.shape.dim:
                if size.dim_value < 0:  # Some exporters write -1 for an open size.
                    size.Clear()
    model.ir_version = max(model.ir_version, 4)  # Before it, weights had to be inputs too.
    folder = _Folder(model)
    while True:
        try:
            model = shape_inference.infer_shapes(model, data_prop=True)
        except (shape_inference.InferenceError, onnx.checker.ValidationError) as error:
            raise StudyError(f"its shapes cannot be inferred: {error}".strip()) from error
        folded = folder.fold(model.graph)
        if not _inline_branches(model.graph, folder.values) and not folded:
            return model
