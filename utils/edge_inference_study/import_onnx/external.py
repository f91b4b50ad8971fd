# SPDX-License-Identifier: GPL-2.0-only
"""The tensors that a model keeps in other files."""

import contextlib
import math
import os
from pathlib import Path

import onnx
from onnx import external_data_helper

from .model import SMALL, walk_tensors


def _find(model: onnx.ModelProto) -> dict[str, onnx.TensorProto]:
    return {name: tensor for name, tensor in walk_tensors(model.graph) if tensor.external_data}


def locate(model: onnx.ModelProto, path: Path) -> Path:
    """Their folder. In a hub's cache the model and its weights are links into one other folder."""
    folder = path.resolve().parent
    entries = [e for t in _find(model).values() for e in t.external_data if e.key == "location"]
    with contextlib.suppress(ValueError):
        targets = [Path(os.path.realpath(path.parent / str(entry.value))) for entry in entries]
        locations = [str(target.relative_to(folder)) for target in targets]
        for entry, location in zip(entries, locations, strict=True):
            entry.value = location
        return folder
    return path.parent


def read(tensor: onnx.TensorProto, folder: Path) -> onnx.TensorProto | None:
    """A copy that holds its data, if that can be read."""
    whole = onnx.TensorProto()
    whole.CopyFrom(tensor)
    if tensor.external_data:
        try:
            external_data_helper.load_external_data_for_tensor(whole, str(folder))
        except (OSError, ValueError, TypeError, RuntimeError, onnx.checker.ValidationError):
            return None
        whole.ClearField("external_data")
        whole.ClearField("data_location")
    return whole


def load_small(model: onnx.ModelProto, folder: Path) -> None:
    """Brings in those that may describe shapes. The others are only read by a run."""
    for tensor in _find(model).values():
        if math.prod(tensor.dims) <= SMALL and (whole := read(tensor, folder)) and whole.raw_data:
            tensor.CopyFrom(whole)


def find_lost(model: onnx.ModelProto, folder: Path) -> tuple[set[str], list[str]]:
    """If a file is absent or cut short: all external tensors, and such files."""
    tensors, files = _find(model), set()
    for tensor in tensors.values():
        entries = {entry.key: str(entry.value) for entry in tensor.external_data}
        numbers = (entries.get(key, "") for key in ("offset", "length"))
        end = sum(int(text) for text in numbers if text.isdecimal())
        location = entries.get("location", "")
        with contextlib.suppress(OSError, ValueError):
            if (folder / location).stat().st_size >= end:
                continue
        files.add(location)
    return set(tensors) if files else set(), sorted(files)


def replace_by_zeros(model: onnx.ModelProto, file: Path) -> None:
    """Points them all at a new sparse file."""
    size = 0
    for tensor in _find(model).values():
        size = max(size, 16 * math.prod(tensor.dims))  # No element has more bytes.
        tensor.ClearField("external_data")
        tensor.external_data.add(key="location", value=file.name)
    with file.open("wb") as stream:
        stream.truncate(size)
