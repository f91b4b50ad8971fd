# SPDX-License-Identifier: GPL-2.0-only
"""The command that reruns the checks against outside data."""

import re

import pandas as pd
import pytest

from edge_inference_study.cli import main
from edge_inference_study.outside_data import CHECKOUT, find_data
from edge_inference_study.validate import bler_fit, calibration
from edge_inference_study.validate.findings import Finding, within

DATA = find_data(None)
COLUMNS = ["check", "case", "expected", "got", "fitted", "low", "high", "ok"]
# By TS 38.214, 132 elements at 2 x 120 / 1024 carry 30.9 bits, which make a block of 24.
SIZES = (
    "prbs,symbols,dmrs_re_per_prb,overhead_re_per_prb,mcs_table,mcs,layers,"
    "tbs,code_blocks,cb_bits,tbs_srsran\n1,12,6,6,1,0,1,24,1,40,{}\n"
)


@pytest.fixture
def validate(tmp_path, capsys):
    def run(data, *arguments):
        status = main(["validate", f"--output={tmp_path}", f"--data={data}", *arguments])
        return status, *capsys.readouterr(), pd.read_csv(tmp_path / "validation.csv")

    return run


def need(name):
    if not (DATA / name).exists():
        pytest.skip(f"{DATA / name} is absent; set EDGE_INFERENCE_DATA")


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


@pytest.mark.parametrize(
    ("check", "name", "cases", "fitted"),
    [
        ("block-sizes", "nr/tbs", 3 * 400 + 11, {0}),
        ("block-errors", "nr/bler-5g-lena", 1332 + 1211, {0, 1}),
        ("cell-free", "nr/cell-free", 16, {0}),
        ("eyeriss", "fodlam-eyeriss", 2 * (6 + 14), {1}),
        ("boards", "devices/mlperf-edge-power", 6 * 43 * 2 * 3, {0, 1}),
        ("phone", "devices/phones-qualcomm", 27, {0}),
        ("clocks", "devices/dvfs-orin-nano", 2 * (5 + 8), {0, 1}),
        ("splitwise", "devices/llm-splitwise", 9 * 2 * 13 - 2, {0, 1}),
        ("serving", "devices/llm-vllm-requests", 2 * 300, {0}),
        ("token-energy", "devices/llm-argonne", 2 * 4, {0, 1}),
        ("onnx", "onnx-light", 10, {0}),
        ("scale-sim", "scale-sim", 4, {0}),
    ],
)
def test_a_check_against_public_data_passes(validate, check, name, cases, fitted):
    need(name)
    status, out, _, table = validate(DATA, "--only", check)
    assert status == 0, out
    assert (table["case"].nunique(), set(table["fitted"])) == (cases, fitted)
    assert ("disagrees" in out) == (check in ("eyeriss", "clocks"))


@pytest.mark.parametrize("check", ["phase-error", "ecos"])
def test_a_check_that_needs_no_public_data_passes(validate, tmp_path, check):
    status, out, _, table = validate(tmp_path, "--only", check)
    assert status == 0, out
    assert set(table["check"]) == {check}


def test_the_committed_fit_is_a_fresh_one():
    need("nr/bler-5g-lena")
    fresh = bler_fit.format_header(bler_fit.fit(bler_fit.read_curves(DATA)))
    assert fresh == (CHECKOUT / "model/radio/nr/bler-fit.h").read_text()


def test_a_miss_is_written_and_fails(validate, tmp_path):
    write(tmp_path / "nr/tbs/tbs-vectors.csv", SIZES.format(24))
    write(tmp_path / "nr/tbs/tbs-disputed.csv", SIZES.format(32))
    status, out, err, table = validate(tmp_path, "--only", "block-sizes")
    assert status == 1
    assert re.search(r"vectors +3 of 3 +0 +exact +pass\n.*disputed +0 of 1 +-25% +exact +MISS", out)
    assert "miss their limits: block-sizes" in err
    assert list(table) == COLUMNS
    assert list(table.iloc[-1])[2:] == [32, 24, 0, 32, 32, 0]


@pytest.mark.parametrize(
    ("text", "words"),
    [("", "No columns"), ("prbs\n1\n", "mcs_table"), (SIZES.format("x"), "block-sizes")],
)
def test_damaged_data_gets_one_message(tmp_path, capsys, text, words):
    write(tmp_path / "nr/tbs/tbs-vectors.csv", SIZES.format(24))
    write(tmp_path / "nr/tbs/tbs-disputed.csv", text)
    assert (
        main(["validate", f"--output={tmp_path}", f"--data={tmp_path}", "--only=block-sizes"]) == 1
    )
    (line,) = capsys.readouterr().err.splitlines()
    assert words in line


def test_the_curves_are_written_without_any_data(validate, tmp_path):
    status, out, _, table = validate(tmp_path, "--users=20", "--only", "calibration", "eyeriss")
    assert (status, len(table), out.count("is skipped")) == (0, 0, 2)
    curves = pd.read_csv(tmp_path / "calibration.csv")
    assert list(curves) == ["scenario", "metric", "percent", "value_db"]
    assert set(curves["scenario"]) == {
        f"{p}-{f}GHz" for p in ("UMa", "UMi", "InH") for f in (6, 30)
    }
    for _, curve in curves.groupby(["scenario", "metric"]):
        assert list(curve["percent"]) == list(range(5, 100, 5))
        assert curve["value_db"].is_monotonic_increasing


def test_a_curve_must_be_in_range_and_near_the_mean(validate, tmp_path, monkeypatch):
    drop = pd.DataFrame({"coupling_gain_db": [-100], "sinr_db": [0]})
    monkeypatch.setattr(calibration, "simulate", lambda *_: drop)
    header = "scenario,metric,percent,mean_db,min_db,max_db\n"
    stem = tmp_path / "nr/calibration-38901/r1-165974"
    rows = "UMa-6GHz,sinr,5,1.4,-1,3\nUMa-6GHz,sinr,10,1.6,-1,3\n"
    write(stem.with_name("r1-165974-uma-umi.csv"), header + rows)
    write(stem.with_name("r1-165974-inh.csv"), header + "InH-6GHz,sinr,5,0.2,0.1,3\n")
    status, _, _, table = validate(tmp_path, "--only", "calibration")
    assert (status, list(table["ok"])) == (1, [1, 0, 0])


@pytest.mark.parametrize(("good", "bad", "is_miss"), [(19, 1, False), (18, 1, True), (0, 0, True)])
def test_a_share_of_the_cases_must_agree(good, bad, is_miss):
    cases = [within("", 1, 1)] * good + [within("", 1, float("nan"))] * bad
    assert Finding("", cases, "", share=0.95).is_miss == is_miss


def test_a_named_folder_must_exist(tmp_path, capsys):
    assert main(["validate", f"--output={tmp_path}", f"--data={tmp_path / 'none'}"]) == 1
    assert "none' is not a folder" in capsys.readouterr().err
