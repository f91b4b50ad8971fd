# SPDX-License-Identifier: GPL-2.0-only
"""What a sweep says beside its numbers, in its tables, on the terminal and to a script."""

import csv
import json
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
from sweeping import DATA, SMALL, rows_of, summary_of

from edge_inference_study.loading import RunWarning, load_results

TEXTS = ["=1+1", "+A1", "-2+3", "@A", "\tx", "\rx", 'a,"b"\nc', " x ", "NA", "None", "'=1", "1,5"]


def test_warnings_reach_the_table_the_terminal_and_a_script(bench):
    summaries = {
        1: summary_of(notes=["Read 3 rows."]),
        2: summary_of(warnings=["Odd.", "Odder."]),
        3: summary_of(warnings=["Odd."]),
    }
    expected = ["Odd. (4 of 6 runs)", "Odder. (2 of 6 runs)"]
    for finished in (0, 6):
        table = bench.sweep_summaries(summaries, "--runs=2")
        assert f"{finished} finished earlier" in bench.err
        assert re.findall("Warning: (.*)", bench.err) == expected
    assert list(table["warnings"].fillna("")[::2]) == ["", "Odd. | Odder.", "Odd."]
    assert table["notes"][0] == "Read 3 rows."
    with pytest.warns(RunWarning) as caught:
        load_results("out")
    assert [str(warning.message) for warning in caught] == expected


def test_an_ordinary_sweep_has_no_warning_and_no_caveat(bench):
    table = bench.sweep_summaries({1: summary_of(), 2: summary_of()})
    assert table["warnings"].isna().all()
    assert "Warning" not in bench.err
    assert not re.search("spans|Overloaded|bottleneck|--drain", bench.out)
    assert pd.read_csv("out/differences.csv")["caveat"].isna()[:2].all()


def test_joules_per_request_and_the_share_on_time_lead(bench):
    # The summary's own energy per request stands, as it leaves out what the warm-up cost.
    changes = {"energy_per_request_j": 1.5, "bottleneck": "backhaul", "settings": {"users": 3}}
    table = bench.sweep_summaries({1: summary_of(), 2: summary_of(6, 2, 2, **changes)})
    leading = ["energy_per_request_j", "on_time_share"]
    assert list(table.columns[4:6]) == leading
    for name in ("means", "differences"):
        results = pd.read_csv(f"out/{name}.csv")["result"]
        assert list(results.unique()[:2]) == leading
        assert not {"bottleneck", "warnings", "settings.users"} & set(results)
    assert list(table.loc[1, ["completed_share", "settings.users"]]) == [0.6, 3]

    header, _, first, second = rows_of(bench.out)[3:7]
    assert header == ["a", *leading, "pending_share", "latency_ms.p95", "bottleneck"]
    assert first == ["1", "2", "1", "0", "120"]
    assert second == ["2", "1.5", "0.75", "0.2", "120", "backhaul"]
    assert ["a", "upload", "wait", "compute", "download"] in rows_of(bench.out)
    assert ["1", "10", "20", "30", "40"] in rows_of(bench.out)
    assert "planned_power_w.total is the paper's measure" in bench.out
    assert "Up to 20% of the requests were pending at the stop" in bench.out


def test_spans_that_differ_are_named_where_they_are_compared(bench):
    longer = summary_of(span_s={"from": 1, "to": 65})
    bench.sweep_summaries({1: summary_of(), 2: summary_of(), 3: longer})
    assert "spans differ between settings, as in 0-5 s and 1-65 s" in bench.out
    rows = pd.read_csv("out/differences.csv", keep_default_na=False)
    assert list(rows["caveat"][:2]) == ["", "the measured spans differ"]


def test_spans_that_differ_only_between_seeds_are_fair(bench):
    action = """--do=echo "{\\"span_s\\": {\\"from\\": 0, \\"to\\": $seed}}" >summary.json"""
    table = bench.sweep("--set=a=1,2", "--runs=2", "--", action)
    assert list(table["span_s.to"]) == [1, 2, 1, 2]
    assert "differ" not in bench.out


def test_a_users_text_stays_text_and_comes_back(bench):
    bench.sweep_summaries({a: summary_of(warnings=[t], name=t) for a, t in enumerate(TEXTS, 10)})
    with Path("out/results.csv").open(newline="", encoding="utf-8") as file:
        cells = [row["warnings"] for row in csv.DictReader(file)]
    assert cells[:8] == [*(f"'{text}" for text in TEXTS[:6]), *TEXTS[6:8]]
    with pytest.warns(RunWarning):
        frame = load_results("out")
    assert list(frame["warnings"]) == list(frame["name"]) == TEXTS
    assert list(frame["energy_per_request_j"]) == [2] * len(TEXTS)


def test_a_script_gets_a_runs_requests_and_warnings(tmp_path):
    (tmp_path / "summary.json").write_text(json.dumps(summary_of(warnings=["Odd."])))
    (tmp_path / "requests.csv").write_text('request,ms,dnn\n0,1.5,\'=a\n1,,NA\n2,3,"1,5"\n')
    with pytest.warns(RunWarning, match=r"^Odd\.$"):
        frame = load_results(tmp_path)
    assert list(frame["dnn"]) == ["=a", "NA", "1,5"]
    assert list(frame["ms"].fillna(-1)) == [1.5, -1, 3]


def test_a_sweep_of_the_first_format_loads_whole_and_gains_the_new_results():
    frame, plain = load_results(DATA / "sweep-v1"), pd.read_csv(DATA / "sweep-v1" / "results.csv")
    assert list(frame.columns[: plain.shape[1]]) == list(plain.columns)
    numbers = plain.drop(columns="error").select_dtypes("number")
    assert frame[numbers.columns].to_numpy() == pytest.approx(numbers.to_numpy())
    names = ["energy_per_request_j", "on_time_share", "pending_share", "span_s.to"]
    assert list(frame.loc[0, names]) == pytest.approx([0.5374015776 / 9, 1, 0.25, 0.35])


def test_the_progress_estimates_the_time_left(bench, monkeypatch):
    """By a clock on which each run takes a minute."""
    monkeypatch.setattr("tqdm.std.time", lambda: 60.0 * len(bench.lines("starts")))
    bench.sweep("--runs=3")
    assert "1/3 runs, 01:00 so far, 02:00 left" in bench.err


@pytest.mark.parametrize("flag", ["--mobilityFile=walk.txt", "--repeat=first/summary.json"])
def test_a_trace_travels_and_counts_also_when_a_summary_names_it(bench, flag):
    Path("first").mkdir()
    settings = {"mobilityFile": "walk.txt", "output": ".", "users": 1}
    Path("first/summary.json").write_text(json.dumps(summary_of(settings=settings)))
    find = r"""f=${1#*=}; case $f in *.json) f=$(grep -o '[^"]*walk.txt' "$f") ;; esac"""
    for number in (1, 2, 2):
        Path("walk.txt").write_text(f'{{"x": {number}}}')
        assert bench.sweep("--", flag, f'--do={find}; cat "$f" >summary.json')["x"][0] == number
    assert len(bench.lines("starts")) == 2


def test_a_summary_without_settings_cannot_be_repeated(bench):
    shutil.copy(min((DATA / "sweep-v1" / "runs").iterdir()) / "summary.json", "old.json")
    bench.sweep("--", "--repeat=old.json", status=1)
    assert "--repeat: old.json holds no settings" in bench.err


def test_the_simulator_repeats_a_run_with_its_files_in_a_sweep(bench):
    Path("s.csv").write_text("x,y\n0,0\n90,0\n")
    first = bench.simulate("--stationFile=s.csv", "--users=3", "--side=300", "--duration=0.35s")
    row = bench.sweep("--", "--repeat=run/summary.json", toy=False).iloc[0]
    assert row["run.stations"] == 2
    assert row["energy_j.total"] == pytest.approx(first["energy_j"]["total"], rel=1e-14)


def test_the_simulators_warning_reaches_the_table(bench):
    table = bench.sweep("--set=deadline=0s,100", "--", *SMALL, toy=False)
    assert list(table["warnings"].isna()) == [True, False]
    (warning,) = json.loads(Path("out", table["folder"][1], "summary.json").read_text())["warnings"]
    assert table["warnings"][1].removeprefix("'") == warning
    assert f"Warning: {warning} (1 of 2 runs)" in bench.err
