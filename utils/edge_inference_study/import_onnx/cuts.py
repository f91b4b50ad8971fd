# SPDX-License-Identifier: GPL-2.0-only
"""Finds where a network can be split, and how many elements then cross."""

import math
from collections.abc import Sequence

import onnx

from .model import get_inputs, get_reads
from .origins import Origin
from .shapes import Inference

MAX_ELEMENTS = 10**12


def find_cuts(
    graph: onnx.GraphProto, inference: Inference, layers_so_far: Sequence[int]
) -> dict[int, int]:
    """The elements by the count of layers before the cut, given that count after each node.

    Between two layers, the cut is after the node that leaves the least to be read later. Weights
    and shapes do not cross, as both sides know them. A cut with an unknown size is left out.
    """
    last_readers = {
        name: place
        for place, node in enumerate(graph.node)
        if node.op_type not in ("Shape", "Size")
        for name in get_reads(node)
        if inference.origins.values[name] >= Origin.GIVEN
    }
    live = {value.name for value in get_inputs(graph)}
    cuts: dict[int, int] = {}
    for place, (node, layers) in enumerate(zip(graph.node, layers_so_far, strict=True)):
        live = {name for name in (*live, *node.output) if last_readers.get(name, -1) > place}
        if 0 < layers < layers_so_far[-1] and live <= inference.shapes.keys():
            elements = sum(math.prod(inference.shapes[name]) for name in live)
            if 0 < elements <= cuts.get(layers, MAX_ELEMENTS):
                cuts[layers] = elements
    return cuts
