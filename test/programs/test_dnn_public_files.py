# SPDX-License-Identifier: GPL-2.0-only
"""Counts in public files that are not part of this project."""

import json

import pytest
from public_data import find

from edge_inference_study.cli import main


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
