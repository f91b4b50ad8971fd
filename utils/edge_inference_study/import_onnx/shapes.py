# SPDX-License-Identifier: GPL-2.0-only
"""Infers shapes without running the model."""

import contextlib
import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import onnx
from onnx import helper, numpy_helper, shape_inference
from onnx.reference import ReferenceEvaluator

from .layers import Call, UncountableError
from .model import (
    SMALL,
    STANDARD,
    Shape,
    get_attributes,
    get_reads,
    get_shape,
    get_subgraphs,
    walk_tensors,
)
from .operators import find_cost
from .origins import RANDOM, Origins


class Inference:
    """One pass over the nodes. It works out small tensors too, as exported reshapes need them."""

    def __init__(
        self,
        model: onnx.ModelProto,
        origins: Origins,
        values: Mapping[str, Any],
        stored: Mapping[str, onnx.TypeProto] | None = None,
    ) -> None:
        """`values` are of inputs. A `stored` type stands in where none can be inferred."""
        self.origins = origins
        self.types: dict[str, onnx.TypeProto] = {}
        self.shapes: dict[str, Shape] = {}
        self.values = dict(values)
        self.branches: dict[str, onnx.GraphProto] = {}  # Of each If whose condition is known.
        self._stored = stored or {}
        self._opsets = {
            "" if entry.domain in STANDARD else entry.domain: entry.version
            for entry in model.opset_import
        }
        for value in model.graph.input:
            self._set(value.name, value.type)
        self._tensors = dict(walk_tensors(model.graph))
        for name, tensor in self._tensors.items():
            self._set(name, helper.make_tensor_type_proto(tensor.data_type, tensor.dims))
            if math.prod(tensor.dims) <= SMALL and not tensor.external_data:
                with contextlib.suppress(ValueError, TypeError, KeyError):  # It has no data.
                    self.values[name] = numpy_helper.to_array(tensor)
        self._follow(model.graph)

    def get_call(self, node: onnx.NodeProto) -> Call:
        known = {at: self.shapes[name] for at, name in enumerate(node.input) if name in self.shapes}
        return Call(node, known, self.origins, self.values)

    def _set(self, name: str, kind: onnx.TypeProto) -> None:
        self.types[name] = kind
        if (shape := get_shape(kind)) is not None:
            self.shapes[name] = shape

    def _follow(self, graph: onnx.GraphProto) -> None:
        for sparse in graph.sparse_initializer:
            kind = helper.make_tensor_type_proto(sparse.values.data_type, sparse.dims)
            self._set(sparse.values.name, kind)
        for node in graph.node:
            if node.output[0] in self._tensors:
                continue
            if node.op_type == "If":
                self._follow_branches(node)
            elif self._is_standard(node):
                self._infer(node)
                self._evaluate(node)
            else:
                self._ask_rule(node)
            for name in node.output:
                stored = self._stored.get(name)
                if name not in self.shapes and stored and get_shape(stored) is not None:
                    self._set(name, stored)

    def _is_standard(self, node: onnx.NodeProto) -> bool:
        """onnxruntime has operators in the standard domain that the file's opset lacks."""
        domain = "" if node.domain in STANDARD else node.domain
        return bool(onnx.defs.has(str(node.op_type), self._opsets.get(domain, 0), str(domain)))

    def _follow_branches(self, node: onnx.NodeProto) -> None:
        branches = get_subgraphs(node)
        if node.input[0] in self.values:
            taken = "then_branch" if self.values[node.input[0]].all() else "else_branch"
            self.branches[node.name] = get_attributes(node)[taken]
            branches = [self.branches[node.name]]
        for branch in branches:
            self._follow(branch)
        for name, *results in zip(node.output, *(g.output for g in branches), strict=False):
            first = results[0].name
            if first in self.types and len({self.shapes.get(r.name) for r in results}) == 1:
                self._set(name, self.types[first])
            if first in self.values and len(results) == 1:
                self.values[name] = self.values[first]

    def _ask_rule(self, node: onnx.NodeProto) -> None:
        with contextlib.suppress(UncountableError):
            if (shape := find_cost(self.get_call(node)).output) is not None:
                element = self.types[node.input[0]].tensor_type.elem_type
                sums = node.output[3:] if "Skip" in node.op_type else []  # Before normalising.
                for name in filter(None, (node.output[0], *sums)):
                    self._set(name, helper.make_tensor_type_proto(element, shape))

    def _infer(self, node: onnx.NodeProto) -> None:
        reads = get_reads(node) & self.types.keys()
        inputs = [helper.make_value_info(name, self.types[name]) for name in reads]
        known = [numpy_helper.from_array(self.values[n], n) for n in reads & self.values.keys()]
        opsets = [helper.make_opsetid(*entry) for entry in self._opsets.items()]
        graph = helper.make_graph([node], "node", inputs, [], known)
        graph.node[0].domain = "" if node.domain in STANDARD else node.domain
        with contextlib.suppress(shape_inference.InferenceError, onnx.checker.ValidationError):
            model = shape_inference.infer_shapes(helper.make_model(graph, opset_imports=opsets))
            for value in model.graph.value_info:
                self._set(value.name, value.type)

    def _evaluate(self, node: onnx.NodeProto) -> None:
        if node.op_type in RANDOM or get_subgraphs(node):
            return
        feeds: dict[str, Any] = {name: self.values.get(name) for name in node.input if name}
        if node.op_type in ("Shape", "Size") and node.input[0] in self.shapes:
            with contextlib.suppress(ValueError):  # It has more elements than NumPy can index.
                feeds = {node.input[0]: np.broadcast_to(np.int8(0), self.shapes[node.input[0]])}
        outputs = list(filter(None, node.output))
        if any(value is None for value in feeds.values()) or any(
            math.prod(self.shapes.get(name, ())) > SMALL for name in outputs
        ):
            return
        graph = helper.make_graph(
            [node], "fold", [], [onnx.ValueInfoProto(name=n) for n in outputs]
        )
        try:
            with np.errstate(all="ignore"):
                results = ReferenceEvaluator(graph, opsets=self._opsets).run(None, feeds)
            for name, value in zip(outputs, results, strict=True):
                if isinstance(value, np.ndarray | np.generic) and value.size <= SMALL:
                    self.values[name] = np.asarray(value)
                    element = helper.np_dtype_to_tensor_dtype(value.dtype)
                    self._set(name, helper.make_tensor_type_proto(element, value.shape))
        except Exception:  # Any failure leaves a shape unknown, which is reported if it matters.
            return
