# SPDX-License-Identifier: GPL-2.0-only
"""Counts a file, with shapes from inference, else from a run, else as the file stores them."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import onnx

from . import axes, blocks, external, feeds, profiler
from .cuts import find_cuts
from .graph import Count, Counter, describe
from .layers import Layer
from .model import (
    SMALL,
    get_inputs,
    get_shape,
    load,
    take_stored_types,
)
from .origins import Origins
from .shapes import Inference


@dataclass
class Network:
    layers: list[Layer]
    notes: list[str]
    uncounted: list[str]
    cuts: dict[int, int]  # The elements that cross, by the count of layers before.


def _run(
    model: onnx.ModelProto, folder: Path, given: dict[str, Any], counter: Counter
) -> tuple[Count, list[str]]:
    """Gives the counter a profile, and counts with it."""
    lost, files = external.find_lost(model, folder)
    if lost:
        inputs = [value.name for value in get_inputs(model.graph)]
        counter.with_lost_weights = Origins(model.graph, inputs, lost)
    made_up: list[str] = []
    try:
        values, made_up = feeds.make_up(model.graph, given, counter.inference)
        counter.profile = profiler.run(model, None if lost else folder, values)
    except feeds.FeedError as error:
        counter.profile = profiler.Profile(failure=str(error))
    count = counter.count(model.graph)
    notes = []
    if count.unsized and lost:
        notes.append(f"its external weights are absent or cut short: {', '.join(files)}")
    if count.unsized and counter.profile.failure:
        notes.append(f"onnxruntime cannot run it to find shapes: {counter.profile.failure}")
    if count.by_data:
        first, *rest = count.by_data
        inputs_used = f", on {', '.join(made_up)}; set an input with --value" if made_up else ""
        notes.append(
            f"the cost of '{first}'{f' and {len(rest)} more' if rest else ''} depends on data, "
            f"and is that of one run in onnxruntime{inputs_used}"
        )
    return count, notes


def _fit_stored(
    stored: dict[str, onnx.TypeProto], sizes: dict[str, int], inference: Inference
) -> bool:
    """Puts sizes for their symbols. Returns whether they agree with the inferred shapes."""
    for kind in stored.values():
        for size in kind.tensor_type.shape.dim:
            if size.dim_param in sizes:
                size.dim_value = sizes[size.dim_param]
    known = stored.keys() & inference.shapes.keys()
    return all(get_shape(stored[name]) in (None, inference.shapes[name]) for name in known)


def count_file(
    path: Path,
    sizes: dict[str, int],
    shapes: dict[str, list[int]],
    numbers: dict[str, list[float]],
) -> Network:
    model = load(path)
    folder = external.locate(model, path)
    external.load_small(model, folder)
    stored = take_stored_types(model)
    sizes, notes = axes.fix_inputs(model, sizes, shapes)
    given = feeds.read_given(model.graph, numbers)
    small = {name: value for name, value in given.items() if value.size <= SMALL}
    origins = Origins(model.graph, given)
    counter = Counter(Inference(model, origins, small))
    count = counter.count(model.graph)
    if count.unsized:
        count, remarks = _run(model, folder, given, counter)
        notes += remarks
    if count.unsized and stored and _fit_stored(stored, sizes, counter.inference):
        counter.inference = Inference(model, origins, small, stored)
        if (fuller := counter.count(model.graph)).unsized < count.unsized:
            count = fuller
            notes.append("some shapes are those that the file stores, which may be for other sizes")
    if given and not counter.profile.calls:
        plain = Counter(Inference(model, Origins(model.graph, ()), {})).count(model.graph)
        if plain == count:
            notes.append("--value has no effect, as no count depends on those inputs")
    notes += describe(count.notes + blocks.find_padded(model, folder))
    cuts = find_cuts(model.graph, counter.inference, count.layers_so_far)
    return Network(count.layers, notes, describe(count.uncounted), cuts)
