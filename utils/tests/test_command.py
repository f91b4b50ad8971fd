# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark as a user runs it, on the built edge-inference-solve."""

import json
import re

import pytest

from edge_inference_study.cli import main

# The best answer takes the first station alone: 1 W to compute and 1 / (0.5 x 4) W to transmit.
PROBLEM = {
    "format": "edge-inference-problem/1",
    "name": "one user",
    "channel_re": [[[2]], [[1]]],
    "channel_im": [[[0]], [[0]]],
    "noise_w": 1,
    "sinr_target_db": 0,
    "max_power_w": 10,
    "pa_efficiency": 0.5,
    "compute_power_w": 1,
}


@pytest.fixture
def benchmark(tmp_path, capsys):
    def run(parts, text=None, expected=None, encoding="utf-8"):
        path = tmp_path / "a.b.problems.jsonl"
        path.write_text(json.dumps(PROBLEM) if text is None else text, encoding)
        if expected:
            (tmp_path / "a.b.expected.jsonl").write_text(json.dumps(expected))
        status = main(["benchmark", f"--problems={path}", f"--parts={parts}", "--count=1"])
        return status, *capsys.readouterr()

    return run


def test_every_solver_agrees_with_the_optimizer(benchmark):
    status, out, _ = benchmark("speed")
    assert status == 0
    for name in ("ECOS", "Clarabel", "SCS", "QOCO"):
        assert re.search(rf"^{name}( +1 of 1, worst \S+){{3}}", out, re.MULTILINE), out


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_quality_is_against_the_expected_file(benchmark, encoding):
    expected = {"name": "one user", "best-known": {"total_power_w": 1.2}}
    status, out, _ = benchmark("quality", json.dumps(PROBLEM, indent=1), expected, encoding)
    assert status == 0
    assert re.search(r"local-search +1 of 1 +\+25\.00% +\+25\.00% .* MISSED", out), out


def test_arrays_are_solved_at_every_size(benchmark):
    status, out, err = benchmark("arrays")
    assert (status, err) == (0, "")
    for name in ("coordinated", "log-sum", "local-search"):
        assert re.search(rf"^{name} +4 of 4 .*, 1x( .*, \S+x){{3}}$", out, re.MULTILINE), out


def test_exact_agrees_with_scip(benchmark):
    status, out, err = benchmark("exact")
    assert (status, err) == (0, "")
    assert len(re.findall(r"^(?:given|drawn).* 1 of 1 +1 ", out, re.MULTILINE)) == 6, out


@pytest.mark.parametrize(
    ("text", "expected", "words"),
    [
        (json.dumps(PROBLEM | {"noise_w": -1}), None, "noise_w"),
        (json.dumps(PROBLEM)[:-9], None, "a.b.problems.jsonl"),
        (json.dumps(PROBLEM | {"max_power_w": 0.01}), None, "no problem has an answer"),
        (None, {"name": "another"}, "does not name the problems"),
        (None, {"name": "one user", "best-known": {"total_power_w": "1"}}, "total_power_w"),
    ],
)
def test_a_bad_file_gets_one_message(benchmark, text, expected, words):
    status, out, err = benchmark("quality", text, expected)
    assert (status, out) == (1, "")
    assert words in err
    assert len(err.splitlines()) == 1


def test_a_missing_program_is_explained(benchmark, tmp_path, monkeypatch):
    monkeypatch.setenv("EDGE_INFERENCE_BIN", str(tmp_path))
    status, _, err = benchmark("quality")
    assert status == 1
    assert f"edge-inference-solve is not in {tmp_path}" in err


@pytest.mark.parametrize(
    "flag", ["--parts=sped", "--solvers=mosek", "--count=0", "--seed=-1", "--effort=many"]
)
def test_a_bad_flag_is_named(flag, capsys):
    with pytest.raises(SystemExit) as stop:
        main(["benchmark", flag])
    name, value = flag.split("=")
    assert stop.value.code == 2
    assert f"{name}: '{value}' is not" in capsys.readouterr().err


def test_tokens_are_timed_on_the_data_if_it_is_there(benchmark, tmp_path, monkeypatch):
    monkeypatch.setenv("EDGE_INFERENCE_DATA", str(tmp_path))
    assert "tokens is skipped" in benchmark("tokens")[1]
    for name, text in {
        "eua-dataset/site-optus-melbCBD.csv": "x,y\n0,0\n",
        "eua-dataset/users-melbcbd-generated.csv": "x,y\n50,0\n",
        "azure-llm-2023/AzureLLMInferenceTrace_code.csv": "time_s\n0\n400\n",
    }.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    status, out, _ = benchmark("tokens")
    assert (status, re.findall(r"tokens +(\d) ", out)) == (0, ["2", "1", "2"])
