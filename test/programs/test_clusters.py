# SPDX-License-Identifier: GPL-2.0-only
"""Clusters in edge-inference-sim, and a real city where its public files are at hand."""

import csv
import json
from collections import defaultdict

import numpy as np
import pytest
from physics import check_answer, read_lines
from public_data import find
from test_sim import read_results

TOWN = ["--stations=30", "--users=60", "--side=900", "--clusterSize=4", "--duration=1s"]
ONCE_A_SECOND = ["--arrivals=poisson", "--ns3::edge::PoissonArrivals::Period=1s"]


def simulate(program, folder, *flags):
    done = program("edge-inference-sim", f"--output={folder}", *flags)
    assert done.returncode == 0, done.stderr
    return json.loads((folder / "summary.json").read_text())


def read_rows(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def read_files(folder):
    files = {path.name: path.read_bytes() for path in folder.iterdir()}
    return files | {"summary.json": read_results(folder)}


def melbourne():
    return [
        f"--stationFile={find('eua-dataset/site-optus-melbCBD.csv')}",
        f"--userFile={find('eua-dataset/users-melbcbd-generated.csv')}",
        "--clusterSize=8",
    ]


def first_try_share(summary):
    downlink = summary["downlink"]
    return 1 - downlink["failed_first_tries"] / (downlink["blocks"] - downlink["retries"])


@pytest.fixture(scope="module")
def town(program, tmp_path_factory):
    folder = tmp_path_factory.mktemp("town")
    return folder, simulate(program, folder, *TOWN, "--dumpProblems")


def test_each_cluster_solves_a_problem_of_its_own(town):
    folder, summary = town
    clusters = [int(row["cluster"]) for row in read_rows(folder / "stations.csv")]
    assert sorted(np.bincount(clusters)) == [3, 3, 4, 4, 4, 4, 4, 4]
    assert summary["run"]["clusters"] == 8
    totals_w = defaultdict(float)
    for row, problem, answer in zip(
        read_rows(folder / "epochs.csv"),
        read_lines(folder / "problems.jsonl"),
        read_lines(folder / "solutions.jsonl"),
        strict=True,
    ):
        assert problem["name"] == f"epoch-{row['epoch']}-cluster-{row['cluster']}"
        assert len(problem["channel_re"]) == clusters.count(int(row["cluster"]))
        check_answer(problem, answer)
        totals_w[row["epoch"]] += answer["total_power_w"]
    assert summary["epochs"]["with_work"] == len(totals_w) == 9
    assert summary["planned_power_w"]["total"] == pytest.approx(np.mean(list(totals_w.values())))


def test_a_user_is_served_by_the_cluster_of_its_nearest_station(town):
    folder, _ = town
    stations, users = (read_rows(folder / name) for name in ("stations.csv", "users.csv"))
    places = np.array([[float(row["x_m"]), float(row["y_m"])] for row in stations])
    for user in users:
        distances = np.hypot(*(places - [float(user["x_m"]), float(user["y_m"])]).T)
        assert user["cluster"] == stations[distances.argmin()]["cluster"]
    served = [row for row in read_rows(folder / "requests.csv") if row["stations"]]
    assert len(served) > 400
    for row in served:
        used = {stations[int(n)]["cluster"] for n in row["stations"].split()}
        assert used == {users[int(row["user"])]["cluster"]}


@pytest.mark.parametrize(
    "flags",
    [
        ["--speed=30"],
        ["--scheduler=local-search", "--ns3::edge::Clusters::Neighbours=0", "--duration=0.5s"],
        ["--scheduler=nearest", "--uplink=slotted", "--link=finite-blocklength", "--duration=0.5s"],
    ],
)
def test_threads_give_the_same_bytes(program, tmp_path, flags):
    for threads in (1, 3):
        folder = tmp_path / str(threads)
        simulate(program, folder, *TOWN, *flags, "--dumpProblems", f"--threads={threads}")
    assert read_files(tmp_path / "1") == read_files(tmp_path / "3")


def test_one_cluster_is_the_default(program, tmp_path):
    for size in (0, 8, 100):
        simulate(program, tmp_path / str(size), "--duration=0.5s", f"--clusterSize={size}")
    assert read_files(tmp_path / "0") == read_files(tmp_path / "8") == read_files(tmp_path / "100")


def test_a_cluster_too_large_is_refused_with_the_remedy(program, tmp_path):
    done = program("edge-inference-sim", "--stations=600", f"--output={tmp_path}")
    assert done.returncode == 1
    assert "--clusterSize" in done.stderr


def test_melbourne_serves_the_whole_trace(program, tmp_path):
    trace = find("azure-llm-2023/AzureLLMInferenceTrace_code.csv")
    summary = simulate(program, tmp_path, *melbourne(), f"--arrivalFile={trace}")
    assert summary["run"]["clusters"] == 16
    assert summary["requests"]["generated"] == 8819
    assert summary["requests"]["completed"] >= 0.9 * 8819


def test_turns_and_margins_get_a_busy_melbourne_through(program, tmp_path):
    busy = [*melbourne(), *ONCE_A_SECOND, "--duration=3s"]
    summary = simulate(program, tmp_path, *busy)
    assert summary["requests"]["completed"] >= 0.9 * summary["requests"]["generated"]
    assert first_try_share(summary) >= 0.9
    off = [f"--ns3::edge::Clusters::{name}=0" for name in ("Neighbours", "MarginDb")]
    assert first_try_share(simulate(program, tmp_path, *busy, *off)) < 0.5
