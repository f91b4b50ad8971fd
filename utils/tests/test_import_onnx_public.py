# SPDX-License-Identifier: GPL-2.0-only
"""import-onnx on published models, which are downloaded if EDGE_INFERENCE_DOWNLOAD is 1."""

import os
from pathlib import Path

import huggingface_hub
import numpy as np
import pytest
from onnx_models import list_operators, make_converter, optimise, profile

convert = pytest.fixture(make_converter, name="convert")


def download(repository, name):
    if os.environ.get("EDGE_INFERENCE_DOWNLOAD") != "1":
        pytest.skip(f"set EDGE_INFERENCE_DOWNLOAD=1 to download {repository}")
    try:
        return Path(huggingface_hub.hf_hub_download(repository, name))
    except Exception as error:  # Its errors vary with the version and the HTTP client.
        pytest.skip(f"{name} of {repository} cannot be downloaded: {type(error).__name__}")


@pytest.mark.parametrize("name", ["model", "model_quantized"])
def test_an_optimised_encoder(convert, tmp_path, name):
    repository = "Xenova/all-MiniLM-L6-v2"
    path = optimise(download(repository, f"onnx/{name}.onnx"), tmp_path / "deployed.onnx")
    assert "FusedMatMul" in list_operators(path)
    inputs = "input_ids", "attention_mask", "token_type_ids"
    feeds = dict.fromkeys(inputs, np.ones((1, 24), np.int64))
    macs = profile(download(repository, "onnx/model.onnx"), tmp_path, feeds)
    count = 6 * 12 * 384**2
    assert macs == 24 * count + 6 * 2 * 24 * 24 * 384
    assert convert(path, "--dim=sequence_length=24") == ((macs, count), "")


def test_speech_whose_length_depends_on_data(convert, tmp_path):
    path = download("rhasspy/piper-voices", "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx")
    # With the voice's own settings. Its durations are random, so runs differ.
    counts, warnings = convert(path, "--dim=phonemes=100", "--value=scales=0.667,1,0.8")
    assert counts[0] == pytest.approx(8.7e9, rel=0.15)
    assert "depends on data" in warnings
    assert "not counted" not in warnings

    # Without noise, the same phonemes take the same time.
    ids, scales = np.arange(14, 114), np.float32([0, 1, 0])
    feeds = {"input": ids[None], "input_lengths": np.array([100]), "scales": scales}
    flags = f"--value=input={','.join(map(str, ids))}", "--value=scales=0,1,0"
    counts, _ = convert(path, "--dim=phonemes=100", *flags)
    assert counts[0] == profile(path, tmp_path, feeds)
