# SPDX-License-Identifier: GPL-2.0-only
"""Finds the shapes at each call of each node, from one run in onnxruntime."""

import json
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

import numpy as np
import onnx
from onnx import helper, numpy_helper

from . import external
from .model import RUNTIME_DOMAINS, Shape, get_reads, walk, walk_nodes

MAX_SECONDS = 300
MAX_CALLS = 10_000  # Of one node. It ends a loop that would not end on made-up inputs.
MAX_EVENTS = 1_000_000  # The profiler drops any further ones.
IR_VERSIONS = 4, 10  # Weights need not be inputs; every supported onnxruntime reads the file.


@dataclass
class Profile:
    """For each node that ran, how often it met each list of shapes at its inputs."""

    calls: dict[str, Counter[tuple[Shape, ...]]] = field(default_factory=dict)
    failure: str = ""  # Why the run did not reach its end.


def _drop_custom_operators(graph: onnx.GraphProto) -> None:
    """Leaves the part that needs no library but onnxruntime."""
    dropped: set[str] = set()
    places = []
    for place, node in enumerate(graph.node):
        domains = {inner.domain for inner in walk_nodes(onnx.GraphProto(node=[node]))}
        if domains - {*RUNTIME_DOMAINS, "ai.onnx.ml"} or get_reads(node) & dropped:
            dropped.update(node.output)
            places.append(place)
    for place in reversed(places):
        del graph.node[place]
    read = set().union(*map(get_reads, graph.node))
    graph.ClearField("output")
    for node in graph.node:
        if read.isdisjoint(node.output):
            graph.output.add(name=next(filter(None, node.output), ""))


def _limit_loops(model: onnx.ModelProto) -> None:
    limit = "edge-inference/limit"
    model.graph.initializer.append(numpy_helper.from_array(np.array(MAX_CALLS, np.int64), limit))
    for graph in list(walk(model.graph)):
        for place, node in reversed(list(enumerate(graph.node))):
            if node.op_type != "Loop" or not node.input:
                continue
            trips, less, least = node.input[0], f"{limit}/{node.name}/less", f"{limit}/{node.name}"
            node.input[0] = least if trips else limit
            if trips:
                graph.node.insert(place, helper.make_node("Where", [less, trips, limit], [least]))
                graph.node.insert(place, helper.make_node("Less", [trips, limit], [less]))


def _read(folder: Path) -> Profile:
    calls: dict[str, Counter[tuple[Shape, ...]]] = defaultdict(Counter)
    events = 0
    for path in folder.glob("profile*.json"):
        with path.open(encoding="utf-8", errors="replace") as stream:
            for line in stream:  # One event to a line.
                events += 1
                try:
                    event = json.loads(line.rstrip(",\n"), strict=False)
                except ValueError:
                    continue
                if event["name"].endswith("_kernel_time"):
                    inputs = event["args"].get("input_type_shape", [])
                    shapes = tuple(tuple(shape) for entry in inputs for shape in entry.values())
                    calls[unquote(event["name"]).removesuffix("_kernel_time")][shapes] += 1
    if events >= MAX_EVENTS or any(count.total() >= MAX_CALLS for count in calls.values()):
        limits = f"{MAX_CALLS:,} calls of one node, or {MAX_EVENTS:,} of all"
        return Profile(failure=f"it reached the limit of {limits}")
    return Profile(dict(calls))


def run(original: onnx.ModelProto, weights: Path | None, feeds: dict[str, Any]) -> Profile:
    """`weights` is the folder of the external weights, which are zeros without it."""
    model = onnx.ModelProto()
    model.CopyFrom(original)
    model.ir_version = int(np.clip(model.ir_version, *IR_VERSIONS))
    _drop_custom_operators(model.graph)
    _limit_loops(model)
    for node in walk_nodes(model.graph):
        node.name = quote(node.name)  # Not every version escapes the names in its profile.
    # -P keeps this package's modules from hiding others of the same names.
    command = [sys.executable, "-P", str(Path(__file__).with_name("runner.py"))]
    try:
        with tempfile.TemporaryDirectory(prefix="import-onnx-") as name:
            folder = Path(name)
            if weights is None:
                external.replace_by_zeros(model, folder / "zeros")
            (folder / "model.onnx").write_bytes(model.SerializeToString())
            np.savez(folder / "feeds.npz", *feeds.values(), names=np.array(list(feeds), str))
            command.append(str((weights or folder).resolve()))
            ended = subprocess.run(command, cwd=folder, capture_output=True, timeout=MAX_SECONDS)
            profile = _read(folder)
    except subprocess.TimeoutExpired:
        return Profile(failure=f"it took longer than the limit of {MAX_SECONDS} s")
    except OSError as error:
        return Profile(failure=f"its temporary files cannot be written: {error.strerror}")
    if ended.returncode != 0 and not profile.failure:
        lines = ended.stderr.decode(errors="replace").splitlines()
        profile.failure = lines[-1] if lines else f"it ended with the status {ended.returncode}"
    return profile
