# SPDX-License-Identifier: GPL-2.0-only
"""Fitted devices: their files, the built-in profiles, and the command that fits them."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from public_data import DATA as PUBLIC
from public_data import find
from test_dnn import DATA, RESNET_MACS

from edge_inference_study.cli import main
from edge_inference_study.fit import built_in, published
from edge_inference_study.fit.eyeriss import fit_chip
from edge_inference_study.fit.language import Step, StepFit, Timing, make_batch
from edge_inference_study.fit.regression import solve

HEADER = Path(__file__).parents[2] / "helper/io/fitted-devices.h"


@pytest.fixture
def ask(program):
    """The JSON report, with what was said on standard error."""

    def run(dnn, accelerator, *flags):
        done = program(
            "edge-inference-dnn", f"--dnn={dnn}", f"--accelerator={accelerator}", "--json", *flags
        )
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout) | {"warnings": done.stderr.splitlines()}

    return run


@pytest.fixture
def fit(tmp_path, capsys):
    """Fits a table, and gives the profile's path, or None after a refusal, and what was printed."""

    def run(text, *flags):
        table, profile = tmp_path / "runs.csv", tmp_path / "profile.json"
        table.write_text(text)
        status = main(["fit", str(table), f"--output={profile}", *flags])
        assert profile.exists() == (status == 0)
        return profile if status == 0 else None, "".join(capsys.readouterr())

    return run


def test_a_network_costs_the_sum_of_its_terms(ask):
    found = ask("resnet50", DATA / "fitted-v1.json", "--batch=2")
    seconds = 2 * (1e-3 + 54e-5 + RESNET_MACS * 1e-11 + 11_114_984e-9)
    joules = 2 * (RESNET_MACS * 1e-10 + 25_502_912e-9)
    assert (found["latency_s"], found["energy_j"]) == pytest.approx((seconds, joules))
    slow = {"hz": 5e8, "latency_s": 1.8 * seconds, "energy_j": 0.9 * joules}
    assert found["clocks"][1] == pytest.approx(slow)
    assert (found["estimate"], found["whole_system"], found["warnings"]) == (True, True, [])


def test_a_prompt_is_prefilled_in_chunks(ask):
    found = ask("llama-3.2-1b", DATA / "fitted-v1.json", "--promptTokens=1024")
    assert found["prefill"]["latency_s"] == pytest.approx(2 * 0.1 + 1e-8 * 1024**2 / 2)
    assert found["latency_s"] == pytest.approx(0.02 + 1e-4 + 1024e-6)
    assert found["limits"] == {"step_tokens": 512, "sequences": 8, "cache_tokens": 8192}
    assert found["warnings"] == ["warning: sample: the power is a guess"]


@pytest.mark.parametrize(
    ("dnn", "accelerator", "words"),
    [
        ("mobilenet", "raspberry-pi-4", []),
        ("vgg16", "raspberry-pi-4", ["extrapolated"]),
        (DATA / "dnn-v1.json", "snapdragon-8-elite-gen5", ["5 W is assumed", "extrapolated"]),
        ("llama-3.2-3b", "snapdragon-8-elite-gen5", ["5 W is assumed"]),
        ("deepseek-r1-14b", "jetson-orin-llm", []),
        (DATA / "decoder-config.json", "rtx-4090", ["no energy was measured"]),
        ("llama-3.2-1b", "rtx-pro-6000", ["no energy was measured", "scaled"]),
        ("llama-2-70b", "dgx-h100", ["no energy was measured"]),
    ],
)
def test_what_is_assumed_is_said_once(ask, dnn, accelerator, words):
    warnings = ask(dnn, accelerator)["warnings"]
    assert all(word in warning for word, warning in zip(words, warnings, strict=True))


def test_the_memory_bounds_the_cache(ask, program):
    done = program(
        "edge-inference-dnn", "--dnn=llama-3.1-8b", "--accelerator=rtx-4090", "--batch=81"
    )
    assert (done.returncode, "at most the 41408 tokens" in done.stderr) == (1, True)
    limits = {"step_tokens": 2048, "sequences": 256, "cache_tokens": 41_408}  # As vLLM's run had.
    assert ask("llama-3.1-8b", "rtx-4090")["limits"] == limits
    assert ask("llama-2-70b", "h100")["limits"]["cache_tokens"] == 0
    assert "limits" not in ask("llama-3.1-8b", "eyeriss")


def test_the_fits_sizes_are_the_catalogues(ask):
    for name, sizes in built_in.SIZES.items():
        assert tuple(ask(name, "paper")["language"].values())[:2] == sizes


@pytest.mark.parametrize(("flags", "watts"), [([], 5.517), (["IdlePowerW=1"], 1)])
def test_a_built_in_idle_power_gives_way_to_the_attribute(program, tmp_path, flags, watts):
    (tmp_path / "late.csv").write_text("time,user\n0.999,0\n")
    flags = [f"--ns3::edge::FittedAcceleratorModel::{flag}" for flag in flags]
    flags += ["--stations=1", "--users=1", "--duration=1s", "--arrivalFile=late.csv"]
    done = program("edge-inference-sim", "--accelerator=jetson-orin-llm", *flags, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    energy_j = json.loads((tmp_path / "summary.json").read_text())["energy_j"]
    assert energy_j["compute"] + energy_j["static"] == pytest.approx(watts, rel=1e-3)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"macs": 1e-11', '"macs": -1', "networks.seconds.macs is -1"),
        ('"macs": 1e-11', '"flops": 1', 'the key "flops" of networks.seconds'),
        ('"hz": 5e8', '"hz": 2e9', "networks.clocks[1].hz is 2"),
        ('"time_factor": 1,', '"time_factor": 2,', "both factors must be 1"),
        ('"seconds": 0.1', '"seconds": 0.01', "language.models[0].curve[1].seconds is 0.01"),
        ('"sequences": 8, ', "", "language.sequences is missing"),
    ],
)
def test_a_bad_profile_is_refused(program, tmp_path, old, new, words):
    (tmp_path / "bad.json").write_text((DATA / "fitted-v1.json").read_text().replace(old, new))
    done = program("edge-inference-dnn", "--accelerator=bad.json", cwd=tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert words in done.stderr


def test_the_committed_coefficients_equal_a_fresh_fit():
    find("devices/llm-splitwise/perf_model.csv")
    number = r"(\d[\d.]*(?:e-?\d+)?)"
    fresh, committed = (
        re.split(number, "".join(text.split()))
        for text in (built_in.format_header(built_in.fit_devices(PUBLIC)), HEADER.read_text())
    )
    assert fresh[::2] == committed[::2]
    for ours, theirs in zip(fresh[1::2], committed[1::2], strict=True):
        assert ours == theirs or float(ours) == pytest.approx(float(theirs), rel=1e-3)


def test_the_chips_numbers_equal_a_fresh_fit():
    find("fodlam-eyeriss/eyeriss-alexnet.csv")
    chip = json.loads((DATA / "chip-eyeriss.json").read_text())
    fresh = fit_chip(PUBLIC, chip)
    assert fresh == pytest.approx({key: chip[key] for key in fresh}, rel=0.02, abs=0)


def test_the_module_gives_what_the_fit_predicts(ask):
    find("devices/llm-splitwise/perf_model.csv")
    names, board = published.read_board(PUBLIC, published.BOARDS["khadas-vim4"])
    found = ask(names[0], "khadas-vim4")
    for key, measured in (("latency_s", board.seconds), ("energy_j", board.joules)):
        assert found[key] == pytest.approx(board.counts[0] @ solve(board.counts, measured), 1e-4)

    steps = StepFit.of(published.read_vllm(PUBLIC, "RTX4090"))
    found = ask("llama-3.1-8b", "rtx-4090", "--batch=50", "--promptTokens=30")
    timings = [Timing(make_batch(50, 30, 1, 2048), 1), Timing([Step(0, 0, 50, 1500)], 1)]
    seconds = [found["prefill"]["latency_s"], found["latency_s"]]
    assert seconds == pytest.approx(steps.predict_seconds(timings), rel=1e-4)


def test_fit_finds_a_networks_terms_and_clocks(fit, ask):
    rows = ["layers,macs,weights,activations,clock_mhz,latency_s,power_w"]
    terms = np.array([2e-5, 1e-11, 3e-10, 2e-9])
    for counts in np.random.default_rng(1).integers(1, [99, 10**10, 10**8, 10**7], (8, 4)):
        for mhz, slower, watts in ((1000, 1, 12), (500, 1.75, 5), (250, 3.25, 4.125)):
            rows.append(",".join(map(str, [*counts, mhz, slower * counts @ terms, watts])))
    profile, text = fit("\n".join(rows))
    assert text.count("median error 0.0%") == 3
    assert "warning" not in text
    seconds = np.array([54, RESNET_MACS, 25_502_912, 11_114_984]) @ terms
    half = {"hz": 5e8, "latency_s": 1.75 * seconds, "energy_j": 5 * 1.75 * seconds}
    assert ask("resnet50", profile)["clocks"][1] == pytest.approx(half, rel=1e-4)


def test_fit_reports_the_error_on_what_it_was_not_given(fit):
    # Each of two networks predicts the other by MACs: 4 for 2.5, and 0.625 for 1.
    _, text = fit("macs,latency_ms\n1000,1\n4000,2.5\n", "--power-w=3")
    assert f"median error {(60 + 37.5) / 2:.1f}%" in text
    assert "3 W is assumed" in text
    _, text = fit((DATA / "device-runs.csv").read_text())
    assert "Energy, with a family held out" in text


@pytest.mark.parametrize("whole_requests", [False, True])
def test_fit_finds_a_language_models_steps(fit, ask, whole_requests):
    def find_ms(tokens, cached=0):
        return 10 + 0.1 * tokens + 0.001 * cached

    rows = [
        "dnn,prefill_tokens,sequences,cached_tokens,batch,prompt_tokens,output_tokens,latency_ms"
    ]
    for n, size in ((1, 100), (1, 1000), (2, 64), (4, 256), (8, 256), (8, 16), (16, 100)):
        if whole_requests:
            ms = find_ms(n * size) + sum(find_ms(n, n * (size + i)) for i in range(1, 200))
            rows.append(f"llama-3.2-1b,,,,{n},{size},200,{ms}")
        else:
            rows.append(f"llama-3.2-1b,{n * size},,,,,,{find_ms(n * size)}")
            rows.append(f"llama-3.2-1b,,{n},{n * size},,,,{find_ms(n, n * size)}")
    profile, text = fit("\n".join(rows), "--memory-gb=4", "--power-w=7")
    assert "a point held out" in text
    found = ask("llama-3.2-1b", profile, "--batch=3", "--promptTokens=400")
    assert 1e3 * found["latency_s"] == pytest.approx(find_ms(3, 1200), rel=1e-3)
    assert 1e3 * found["prefill"]["latency_s"] == pytest.approx(find_ms(1200), rel=1e-3)
    assert found["limits"]["cache_tokens"] == (4e9 - 2 * 1_235_814_400) // 32_768
    assert found["power_w"] == 7


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("dnn,time\nvgg16,1", "no column latency_ms or latency_s"),
        ("dnn,latency_ms\n", "has no rows"),
        ("dnn,latency_ms\nvgg16,0", "line 2, latency_ms: '0'"),
        ("dnn,latency_ms\nbrain,1", 'line 2, dnn: --dnn is "brain"'),
        ("dnn,macs,latency_ms\na,1,1\nTotal,1,1", "line 3, dnn: 'Total'"),
        ("dnn,latency_ms\nresnet,1", "a family"),
        ("dnn,batch,latency_ms\nvgg16,4,1", "line 2, batch: '4'"),
        ("dnn,macs,latency_ms\nvgg16,,1\n,5,1", "line 3: layers is missing"),
        ("dnn,latency_ms\nllama-3.2-1b,1", "line 2: a language model needs"),
        ("dnn,sequences,latency_ms\nllama-3.2-1b,1,1", "measures prefill too"),
        ("macs,clock_mhz,latency_ms\n1,100,1\n2,50,1", "a row at the fastest clock"),
    ],
)
def test_fit_refuses_a_bad_table(fit, text, words):
    profile, printed = fit(text)
    assert profile is None
    assert words in printed
