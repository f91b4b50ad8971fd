# SPDX-License-Identifier: GPL-2.0-only
"""Counts in public files that are not part of this project.

They are looked for in the folder that EDGE_INFERENCE_DATA names, or else in ../shared/data:
onnx-light/ from the onnx repository's onnx/backend/test/data/light, and scale-sim/ from
SCALE-Sim's topologies/conv_nets.
"""

import json
import os
from pathlib import Path

import pytest

from edge_inference_study.cli import main

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("EDGE_INFERENCE_DATA", ROOT.parent / "shared" / "data"))


def find(name):
    if not (DATA / name).is_file():
        pytest.skip(
            f"{DATA / name} is absent; set EDGE_INFERENCE_DATA to the folder of public data"
        )
    return DATA / name


@pytest.mark.parametrize(
    ("name", "macs", "weights"),
    [
        ("inception_v1", 1_431_556_352, 6_990_272),
        ("bvlc_alexnet", 654_560_384, 60_954_656),
        ("resnet50", 4_089_184_256, 25_502_912),
        ("squeezenet", 349_151_936, 1_231_552),
        ("vgg19", 19_632_062_464, 143_652_544),
    ],
)
def test_onnx_models(program, tmp_path, capsys, name, macs, weights):
    model, output = find(f"onnx-light/light_{name}.onnx"), tmp_path / "dnn.json"
    assert main(["import-onnx", str(model), "--output", str(output)]) == 0
    assert capsys.readouterr().err == ""
    report = json.loads(program("edge-inference-dnn", f"--dnn={output}", "--json").stdout)
    assert (report["macs"], report["weights"]) == (macs, weights)


@pytest.mark.parametrize(
    ("name", "macs"),
    [
        ("Googlenet", 1_352_365_952),
        ("Resnet50", 3_479_536_384),
        ("alexnet", 805_118_496),
        ("mobilenet", 565_519_488),
    ],
)
def test_scale_sim_topologies(program, name, macs):
    path = find(f"scale-sim/{name}.csv")
    assert (
        json.loads(program("edge-inference-dnn", f"--dnn={path}", "--json").stdout)["macs"] == macs
    )
