# SPDX-License-Identifier: GPL-2.0-only
"""Finds public files that are not part of this project.

They are looked for in the folder that EDGE_INFERENCE_DATA names, or else in ../shared/data:
- onnx-light/ from the onnx repository's onnx/backend/test/data/light;
- scale-sim/ from SCALE-Sim's topologies/conv_nets;
- devices/ and fodlam-eyeriss/, from the sources that doc/devices.rst and doc/dnn.rst name;
- eua-dataset/ and azure-llm-2023/, with the files that doc/clusters.rst names.
"""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("EDGE_INFERENCE_DATA", ROOT.parent / "shared" / "data"))


def find(name):
    if not (DATA / name).is_file():
        pytest.skip(
            f"{DATA / name} is absent; set EDGE_INFERENCE_DATA to the folder of public data"
        )
    return DATA / name
