# SPDX-License-Identifier: GPL-2.0-only
"""Version 1 of each format: inputs must still be read, and outputs keep their keys and columns."""

import json

import pytest
from public_data import find
from test_deployment import read_arrivals, read_positions
from test_saved_files import DATA
from test_sim import read_lines, simulate

RESULTS = DATA / "results-v1"


def list_keys(value, path=""):
    """The path and the JSON type of every value."""
    if isinstance(value, dict):
        return {key for name in value for key in list_keys(value[name], f"{path}.{name}")}
    if isinstance(value, list):
        return {key for entry in value for key in list_keys(entry, f"{path}[]")}
    if path.endswith(".format"):
        return {(path, value)}
    return {(path, "number" if type(value) in (int, float) else type(value).__name__)}


def test_positions(program, tmp_path):
    simulate(program, tmp_path, f"--userFile={DATA / 'positions-v1.csv'}", "--duration=1ms")
    assert read_positions(tmp_path / "users.csv").tolist() == [[-120.5, 300], [250, -40.25], [0, 0]]

    flag = f"--stationFile={DATA / 'positions-degrees-v1.csv'}"
    simulate(program, tmp_path, flag, "--duration=1ms")
    # At 52.5 degrees, WGS 84's radii make a degree 111,277 m to the north and 67,910 m to the east.
    expected = [0, 0, 0, 111.277, 135.820, 0]
    assert read_positions(tmp_path / "stations.csv").ravel() == pytest.approx(expected, abs=0.005)


def test_arrivals(program, tmp_path):
    simulate(program, tmp_path, f"--arrivalFile={DATA / 'arrivals-v1.csv'}")
    assert read_arrivals(tmp_path) == [(0.25, 2), (0.5, 0), (1.75, 2)]
    simulate(program, tmp_path, f"--arrivalFile={DATA / 'arrivals-timestamps-v1.csv'}")
    assert [time for time, _ in read_arrivals(tmp_path)] == [0, 0.5, 1.75]


def test_results_of_a_run(program, tmp_path):
    flags = ("--stations=1", "--users=1", "--side=100", "--duration=190ms", "--dumpProblems")
    summary = simulate(program, tmp_path, *flags)
    assert list_keys(summary) >= list_keys(json.loads((RESULTS / "summary.json").read_text()))
    for name in ("problems.jsonl", "solutions.jsonl"):
        assert list_keys(read_lines(tmp_path / name)) >= list_keys(read_lines(RESULTS / name))
    for name in ("epochs", "requests", "stations", "users", "power"):
        sample, written = (
            (folder / f"{name}.csv").read_text().splitlines()[0].split(",")
            for folder in (RESULTS, tmp_path)
        )
        assert [column for column in written if column in sample] == sample
    assert program("edge-inference-solve", f"--input={RESULTS / 'problems.jsonl'}").returncode == 0


@pytest.mark.parametrize(
    ("sample", "command"),
    [
        ("answer-log-sum.json", "solve --input=problem-v1.json --admit"),
        ("answer-exact.json", "solve --input=problem-v1.json --algorithm=exact"),
        ("dnn-report.json", "dnn --dnn=topology-gemm.csv --accelerator=eyeriss --json"),
    ],
)
def test_printed_results(program, sample, command):
    done = program(*f"edge-inference-{command}".split(), cwd=DATA)
    expected = list_keys(json.loads((RESULTS / sample).read_text()))
    assert list_keys(json.loads(done.stdout)) >= expected


def test_public_sites_users_and_trace_load_as_they_are(program, tmp_path):
    summary = simulate(
        program,
        tmp_path,
        f"--stationFile={find('eua-dataset/site-optus-melbCBD.csv')}",
        f"--userFile={find('eua-dataset/users-melbcbd-generated.csv')}",
        f"--arrivalFile={find('azure-llm-2023/AzureLLMInferenceTrace_code.csv')}",
        "--clusterSize=8",
        "--duration=100ms",
    )
    assert (summary["run"]["stations"], summary["run"]["users"]) == (125, 816)
    # The trace begins at 03.97996, 04.03196 and 04.078149 seconds past the minute.
    assert [time for time, _ in read_arrivals(tmp_path)] == [0, 0.052, 0.098189]
