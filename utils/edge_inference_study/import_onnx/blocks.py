# SPDX-License-Identifier: GPL-2.0-only
"""Finds the convolutions whose channels onnxruntime's NCHWc layout has padded."""

from pathlib import Path

import onnx

from . import external
from .graph import Remark
from .model import NCHWC, walk_nodes, walk_tensors


def find_padded(model: onnx.ModelProto, folder: Path) -> list[Remark]:
    """The last block of channels is filled up with zeros, so padded weights end in a zero."""
    tensors = dict(walk_tensors(model.graph))
    remarks = []
    for node in walk_nodes(model.graph):
        if (node.domain, node.op_type) == (NCHWC, "Conv") and len(node.input) > 1:
            stored = tensors.get(node.input[1])
            weights = stored and external.read(stored, folder)
            if not weights or not any(weights.raw_data[-4:] or weights.float_data[-1:]):
                remarks.append((node, "its channels may be padded to whole blocks, which count"))
    return remarks
