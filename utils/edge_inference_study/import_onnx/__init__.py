# SPDX-License-Identifier: GPL-2.0-only
"""Turn an ONNX model into a file that --dnn takes."""

import argparse
import importlib.util
import json
import math
import sys
from pathlib import Path
from typing import Any

from ..errors import StudyError
from ..storage import delay_interrupts


def _size(text: str) -> int:
    if not text.strip().isdecimal() or int(text) > 10**9:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number from 0 to 1000000000")
    return int(text)


def _dimension(text: str) -> tuple[str, int]:
    name, _, size = text.rpartition("=")
    if not name:
        raise argparse.ArgumentTypeError(f"'{text}' is not NAME=SIZE")
    return name, _size(size)


def _shape(text: str) -> tuple[str, list[int]]:
    name, _, sizes = text.rpartition("=")
    if not name:
        raise argparse.ArgumentTypeError(f"'{text}' is not INPUT=SIZE,SIZE,...")
    return name, [_size(size) for size in sizes.replace("x", ",").split(",")]


def _value(text: str) -> tuple[str, list[float]]:
    name, _, listed = text.rpartition("=")
    try:
        numbers = [float(number) for number in listed.split(",")]
    except ValueError:
        numbers = [math.nan]
    if not name or not all(map(math.isfinite, numbers)):
        raise argparse.ArgumentTypeError(f"'{text}' is not INPUT=NUMBER,NUMBER,...")
    return name, numbers


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("model", type=Path, help="an .onnx file; its external weights are seldom needed")
    add("--output", type=Path, required=True, metavar="FILE", help="the JSON file to write")
    add(
        "--dim",
        type=_dimension,
        action="append",
        default=[],
        metavar="NAME=SIZE",
        help="the size of a symbolic dimension, such as sequence_length=128 (batch sizes are 1)",
    )
    add(
        "--shape",
        type=_shape,
        action="append",
        default=[],
        metavar="INPUT=SIZES",
        help="the whole shape of an input, such as image=1,3,224,224",
    )
    add(
        "--value",
        type=_value,
        action="append",
        default=[],
        metavar="INPUT=NUMBERS",
        help="the values of an input on which the cost depends, such as speed=1.2",
    )


def _warn(message: str) -> None:
    print(f"edge-inference-study: warning: {message}", file=sys.stderr)


def _write(
    path: Path, name: str, uncounted: list[str], lists: dict[str, list[dict[str, Any]]]
) -> None:
    """One layer or cut to a line. A failure leaves any earlier file as it was."""
    head = {"format": "edge-inference-dnn/1", "name": name, "uncounted": uncounted}
    parts = [f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in head.items()]
    for key, entries in lists.items():
        if rows := ",\n".join(f"    {json.dumps(entry)}" for entry in entries):
            parts.append(f'  "{key}": [\n{rows}\n  ]')
    text = "{\n" + ",\n".join(parts) + "\n}\n"
    try:
        if path.exists() and not path.is_file():
            path.write_text(text, encoding="utf-8")
            return
        partial = path.resolve().with_name(f"{path.name}.partial")
        with delay_interrupts():
            try:
                partial.write_text(text, encoding="utf-8")
                partial.replace(path.resolve())
            finally:
                partial.unlink(missing_ok=True)
    except OSError as error:
        raise StudyError(f"cannot write {path}: {error.strerror}") from error


def run(arguments: argparse.Namespace) -> None:
    for package in ("onnx", "onnxruntime"):
        if importlib.util.find_spec(package) is None:
            raise StudyError(
                f"import-onnx needs {package}: use `utils/run study import-onnx`, "
                "or `pip install './utils[onnx]'`"
            )
    from .counting import count_file

    path = arguments.model
    if path.resolve() == arguments.output.resolve():
        raise StudyError(f"--output is the model itself, {path}; name another file")
    try:
        count = count_file(path, dict(arguments.dim), dict(arguments.shape), dict(arguments.value))
    except StudyError as error:
        raise StudyError(f"{path}: {error}") from error
    except (ValueError, TypeError, LookupError, OverflowError) as error:
        # Protobuf accepts any bytes as a name, and any number as a size or a type.
        raise StudyError(
            f"{path}: it seems to be damaged: {type(error).__name__}: {error}"
        ) from error
    uncounted = count.uncounted
    for message in count.notes + [f"not counted: {entry}" for entry in uncounted]:
        _warn(message)
    if not count.layers:
        raise StudyError(f"{path}: it has no convolution or matrix product that can be counted")
    layers = [layer.record for layer in count.layers]
    cuts = [{"layers": before, "elements": elements} for before, elements in count.cuts.items()]
    _write(arguments.output, path.stem, uncounted, {"layers": layers, "cuts": cuts})
    macs = sum(layer.macs for layer in count.layers)
    weights = sum(layer.weights for layer in count.layers)
    caveat = "; operators named in the warnings are left out" if uncounted else ""
    print(f"{len(layers)} layers, {macs:,} MACs, {weights:,} weights, {len(cuts)} cuts{caveat}")
