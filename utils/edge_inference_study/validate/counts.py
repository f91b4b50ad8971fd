# SPDX-License-Identifier: GPL-2.0-only
"""The MACs and weights that are counted in ONNX's and SCALE-Sim's own files."""

import argparse
import importlib.util
import io
import tempfile
from collections.abc import Iterator
from contextlib import redirect_stdout
from pathlib import Path

from .. import import_onnx
from .findings import AbsentError, Finding, Inputs, within
from .questions import describe_dnn

_ONNX = {
    "inception_v1": {"macs": 1_431_556_352, "weights": 6_990_272},
    "bvlc_alexnet": {"macs": 654_560_384, "weights": 60_954_656},
    "resnet50": {"macs": 4_089_184_256, "weights": 25_502_912},
    "squeezenet": {"macs": 349_151_936, "weights": 1_231_552},
    "vgg19": {"macs": 19_632_062_464, "weights": 143_652_544},
}
_SCALE_SIM_MACS = {
    "Googlenet": 1_352_365_952,
    "Resnet50": 3_479_536_384,
    "alexnet": 805_118_496,
    "mobilenet": 565_519_488,
}


def check_onnx(inputs: Inputs) -> Iterator[Finding]:
    if not all(map(importlib.util.find_spec, ("onnx", "onnxruntime"))):
        raise AbsentError("the companion's extra `onnx` is not installed")
    parser = argparse.ArgumentParser()
    import_onnx.add_arguments(parser)
    cases = []
    for name, counts in _ONNX.items():
        model = inputs.find(f"onnx-light/light_{name}.onnx")
        with tempfile.TemporaryDirectory() as folder, redirect_stdout(io.StringIO()):
            path = Path(folder, "dnn.json")
            import_onnx.run(parser.parse_args([f"--output={path}", "--", str(model)]))
            ours = describe_dnn(f"--dnn={path}")
        cases += [within(f"{name} {key}", count, ours[key]) for key, count in counts.items()]
    yield Finding("MACs, weights", cases, "exact")


def check_scale_sim(inputs: Inputs) -> Iterator[Finding]:
    cases = []
    for name, macs in _SCALE_SIM_MACS.items():
        path = inputs.find(f"scale-sim/{name}.csv")
        cases.append(within(f"{name} macs", macs, describe_dnn(f"--dnn={path}")["macs"]))
    yield Finding("MACs", cases, "exact")
