# SPDX-License-Identifier: GPL-2.0-only
"""What a sweep runs and writes."""

import csv
import json
import math
import subprocess
from pathlib import Path

import pandas as pd
import pytest
from sweeping import COMMAND, SMALL

import edge_inference_study
from edge_inference_study.programs import find_program
from edge_inference_study.tables import guard, unguard

T_2 = math.sqrt(2 * 0.95**2 / (1 - 0.95**2))  # Student's t with two degrees of freedom.


def test_every_combination_gets_the_same_seeds(bench):
    table = bench.sweep("--set", "a=-2,3", "--set", "b=x, y", "--runs=2", "--first-seed=4")
    expected = [[a, b, s, a * s + s * s] for a in (-2, 3) for b in "xy" for s in (4, 5)]
    assert table[["a", "b", "seed", "cost_j"]].to_numpy().tolist() == expected
    assert set(table["status"]) == {"ok"}
    assert bench.lines(f"out/{table['folder'][7]}/arguments.txt") == [
        "--a=3",
        "--b=y",
        "--RngRun=5",
    ]
    assert "8 in all, 0 finished earlier, 8 to do" in bench.err
    assert "8/8" in bench.err


def test_the_default_local_cluster_gives_the_scenario_programs_own_results(bench):
    bench.run(
        "sweep", "--set=scheduler=coordinated,log-sum", "--runs=2", "--output=out", "--", *SMALL
    )
    row = pd.read_csv("out/results.csv").iloc[3]
    flags = ["--scheduler=log-sum", "--RngRun=2", "--output=alone"]
    subprocess.run([find_program("edge-inference-sim"), *SMALL, *flags], check=True)
    for path in Path("alone").iterdir():
        assert path.read_bytes() == Path("out", row["folder"], path.name).read_bytes()
    summary = json.loads(Path("alone/summary.json").read_text())
    energy_j, requests = summary["energy_j"], summary["requests"]
    assert row["energy_j.total"] == pytest.approx(energy_j["total"], rel=1e-14)
    assert row["completed_share"] == pytest.approx(requests["completed"] / requests["generated"])
    stations_j = energy_j["total"] - energy_j["users"]
    total_j = row["energy_j.total"] - summary["pending_energy_j"]
    assert row["energy_per_request_j"] == pytest.approx(total_j / requests["completed"])
    assert row["station_energy_per_request_j"] == pytest.approx(stations_j / requests["completed"])
    assert "Differences from scheduler=coordinated, paired by seed" in bench.out

    record = json.loads(Path("out", row["folder"], "run.json").read_text())
    versions = record["identity"]["versions"]
    assert (record["flags"]["scheduler"], record["seed"]) == ("log-sum", 2)
    assert versions["edge-inference-study"] == edge_inference_study.__version__
    assert row["ns3_version"] == f"ns-{versions['ns-3']}"
    assert row["ns3_version"].startswith("ns-3.")
    assert any("libedge-inference" in name for name in versions["sha256"])


def test_a_users_scheduler_and_a_reason_that_did_not_occur(bench):
    program = "--program=edge-inference-custom-scheduler"
    table = bench.sweep(program, "--set=deadline=0s,1ms", "--", *SMALL, toy=False)
    assert set(table["run.scheduler"]) == {"ns3::StrongestScheduler"}
    drops = table.filter(like="drop_reasons.").sum(axis=1, skipna=False)
    assert list(drops) == list(table["requests.dropped"]) == [0, 12]


def test_differences_are_paired_by_seed(bench):
    bench.sweep("--set=a=1,3", "--set=b=x,y", "--runs=3", "--baseline=a")
    # The costs are 2, 6, 12 and 4, 10, 18: differences of 2, 4, 6.
    rows = pd.read_csv("out/differences.csv")
    assert rows[["a", "b", "baseline", "runs"]].to_numpy().tolist() == [
        [3, b, "a=1", 3] for b in "xy"
    ]
    half_width = T_2 * 2 / math.sqrt(3)
    expected = [4, 4 - half_width, 4 + half_width, 1 - 32 / 20]
    assert list(rows.loc[0, ["difference", "low", "high", "saving"]]) == pytest.approx(expected)
    means = pd.read_csv("out/means.csv").iloc[0]
    assert (means["mean"], means["high"]) == pytest.approx((20 / 3, (20 + T_2 * 76**0.5) / 3))


def test_a_failed_run_loses_only_its_own_pair_and_is_tried_again(bench):
    fail = (
        f'--do=[ "$a $seed" != "1 2" -o -e {bench.folder}/go ] || {{ echo no luck >&2; exit 3; }}'
    )
    arguments = ["--set=a=1,3", "--runs=3", "--baseline=a=1", "--", fail]
    table = bench.sweep(*arguments, status=1)
    assert list(table["status"]) == ["ok", "failed", "ok", "ok", "ok", "ok"]
    assert table["error"][1] == "exit status 3: no luck"
    assert math.isnan(table["cost_j"][1])
    assert "1 of 6 runs failed" in bench.err
    assert "--RngRun=2\n    exit status 3: no luck" in bench.err
    assert list(pd.read_csv("out/differences.csv").loc[0, ["runs", "difference"]]) == [2, 4]

    Path("go").touch()
    assert set(bench.sweep(*arguments)["status"]) == {"ok"}
    assert bench.lines("starts")[6:] == ["1 2"]


@pytest.mark.parametrize(
    ("action", "words"),
    [
        ("kill -KILL $$", "ended by signal 9"),
        ("echo '{' >summary.json", "its summary.json cannot be read"),
        ("echo '[1]' >summary.json", "not an object"),
        ("touch run.json", "it wrote run.json"),
        ("sleep 600", "stopped after 1 s"),
    ],
)
def test_each_kind_of_failure_is_named(bench, action, words):
    timeout = ["--timeout=1"] if "sleep" in action else []
    assert words in bench.sweep(*timeout, "--", f"--do={action}", status=1)["error"][0]
    assert words in bench.err


def test_a_flag_that_the_program_refuses_gets_its_message(bench):
    table = bench.sweep("--set=sinrDb=loud,0", "--runs=2", "--", *SMALL, toy=False, status=1)
    assert list(table["status"]) == ["failed", "failed", "ok", "ok"]
    assert bench.err.count(table["error"][0]) == 1
    assert "--sinrDb" in table["error"][0]


def test_a_program_without_a_summary_keeps_what_it_printed(bench):
    table = bench.sweep("--", "--do=rm summary.json; echo hello")
    assert bench.lines(f"out/{table['folder'][0]}/stdout.txt") == ["hello"]
    assert "wrote no summary.json" in bench.err


def test_values_may_hold_commas_or_be_empty(bench):
    table = bench.sweep('--set=failures="2@1s-3s,5@4s",', "--", "--absences=1@1s,2@2s", "--sleep")
    rest = ["--absences=1@1s,2@2s", "--sleep=true", "--RngRun=1"]
    given = [bench.lines(f"out/{folder}/arguments.txt") for folder in table["folder"]]
    assert given == [["--failures=2@1s-3s,5@4s", *rest], ["--failures=", *rest]]
    assert table["failures"][0] == "2@1s-3s,5@4s"


def test_text_stays_text_and_numbers_stay_numbers(bench):
    texts = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\uff1d1", "'=1", "-inf"]
    table = bench.sweep("--set=a=-1", "--set", f"@b={','.join(texts)},é", "--", "--c=\t=1")
    assert list(table["'@b"]) == [*(f"'{text}" for text in texts), "é"]
    assert (table["a"][0], table["note"][0], table["c"][0]) == (-1, "'=1+1", "'\t=1")
    for name in ("results.csv", "means.csv", "differences.csv"):
        with Path("out", name).open(newline="", encoding="utf-8") as file:
            cells = {cell for row in csv.reader(file) for cell in row}
        assert {cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))} <= {"-1"}


@pytest.mark.parametrize("text", ["=1", "'=1", "''-", "'a", "'-1", "-1e-3", " @a", "\r", ""])
def test_guarded_text_can_be_read_back(text):
    assert unguard(guard(text)) == text


def test_names_that_the_table_needs_do_not_collide(bench):
    action = """--do=echo '{"a": 7, "status": 8, "x": {"y": NaN, "z": [1]}}' >summary.json"""
    row = bench.sweep("--set=a=1", "--set=seed=5", "--", action).iloc[0]
    names = ["a", "summary.a", "flag.seed", "seed", "status", "summary.status", "x.z"]
    assert list(row[names]) == [1, 7, 5, 1, "ok", 8, "[1]"]
    assert math.isnan(row["x.y"])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--set=a"], "'a' is not a flag with a value"),
        (["--set=a=1,1"], "'1' is given twice"),
        (["--set=a=1", "--set=a=2"], "the flag a is given twice"),
        (["--set", "a=1", "2"], "'2' needs a --set"),
        (['--set=a="1,2'], "cannot split"),
        (["--set=RngRun=1,2"], "use --runs"),
        (["--set=output=/somewhere"], "a folder of its own"),
        (["--set=a=1,2", "--baseline=b"], "'b' is not one of a"),
        (["--set=a=1,2", "--baseline=a=3"], "'3' is not one of 1, 2"),
        (["--program=./absent"], "./absent is not a file that can be run"),
        (["--runs=99999999999"], "a sweep can hold"),
        (["--output=toy/out"], "cannot create the folder toy/out"),
    ],
)
def test_bad_input_gets_one_message_before_any_run(bench, arguments, words):
    bench.sweep(*arguments, status=1)
    assert words in bench.err
    assert len(bench.err.splitlines()) == 1
    assert [path.name for path in Path().iterdir()] == ["toy"]


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("results.csv", "mine\n", "is not from a sweep"),
        ("sweep.json", '{"format": "edge-inference-sweep/2"}', "this release reads"),
    ],
)
def test_files_of_another_origin_are_not_replaced(bench, name, text, words):
    Path(name).write_text(text)
    bench.sweep(output=".", status=1)
    assert words in bench.err
    assert Path(name).read_text() == text


def test_help_loads_no_heavy_package(bench):
    process = bench.start(COMMAND[0], "-X", "importtime", *COMMAND[1:], "sweep", "--help")
    assert process.wait() == 0
    modules = {line.split("|")[-1].strip() for line in bench.log_of(process).splitlines()}
    assert "edge_inference_study.sweep" in modules
    assert not modules & {"dask", "distributed", "matplotlib", "pandas", "scipy"}
