# SPDX-License-Identifier: GPL-2.0-only
"""Which earlier results a sweep reuses, and how files reach a run."""

import json
import os
import shutil
from pathlib import Path

import pytest
from sweeping import DATA, SMALL, read_files

from edge_inference_study.programs import find_program
from edge_inference_study.sweep import store
from edge_inference_study.sweep.build import Build, list_files
from edge_inference_study.sweep.runs import Run


def test_only_the_new_runs_are_made(bench):
    bench.sweep("--set=a=1,2")
    before = read_files(Path("out"))
    bench.sweep("--set=a=1,2")
    assert read_files(Path("out")) == before
    assert len(bench.sweep("--set=a=2,3", "--runs=2")) == 4
    assert bench.lines("starts") == ["1 1", "2 1", "3 1", "2 2", "3 2"]


def test_another_flag_or_program_is_run_again(bench):
    bench.sweep("--set=a=1")
    bench.sweep("--set=a=1", "--", "--b=2")
    state = bench.toy.stat()
    bench.toy.write_text(bench.toy.read_text().replace("a * seed +", "a * seed -"))
    os.utime(bench.toy, ns=(state.st_atime_ns, state.st_mtime_ns))
    assert list(bench.sweep("--set=a=1")["cost_j"]) == [0]
    assert len(bench.lines("starts")) == 3


@pytest.mark.parametrize("library", ["libedge-inference", "libns3-core"])
def test_another_build_of_a_shared_library_is_run_again(bench, monkeypatch, library):
    files = list_files(Path(find_program("edge-inference-sim")))
    name = next(name for name in files if name.startswith(library))
    copy = Path(shutil.copy(files[name], bench.folder / name))
    monkeypatch.setenv("LD_LIBRARY_PATH", str(bench.folder))
    first = bench.sweep("--", *SMALL, toy=False)
    copy.write_bytes(copy.read_bytes() + b"\0")
    second = bench.sweep("--", *SMALL, toy=False)
    assert "0 finished earlier" in bench.err
    assert first["build"][0] != second["build"][0]


def test_a_build_that_changes_under_a_run_leaves_no_result(bench):
    bench.sweep("--", f"--do=echo >>{bench.toy}", status=1)
    assert "toy changed during a run" in bench.err
    assert not read_files(Path("out"))


def test_nothing_is_reused_where_libraries_cannot_be_listed(bench, monkeypatch):
    monkeypatch.setenv("PATH", str(bench.folder))
    bench.sweep()
    bench.sweep()
    assert len(bench.lines("starts")) == 2
    assert "Without ldd" in bench.err


@pytest.mark.parametrize(
    ("name", "text", "column", "value"),
    [
        ("NS_GLOBAL_VALUE", "RngSeed=7;RngRun=9", "run.rng_seed", 7),
        ("NS_ATTRIBUTE_DEFAULT", "ns3::edge::ChannelModel::Antennas=3", "run.antennas", 3),
    ],
)
def test_the_environment_is_a_setting(bench, monkeypatch, name, text, column, value):
    assert bench.sweep("--", *SMALL, toy=False)[column][0] != value
    monkeypatch.setenv(name, text)
    assert list(bench.sweep("--", *SMALL, toy=False).loc[0, [column, "run.rng_run"]]) == [value, 1]


def test_a_files_content_is_a_setting(bench):
    # Named as one of the results, which it must not be mistaken for.
    path = Path("stations.csv")
    small = [flag for flag in SMALL if "stations" not in flag]
    path.write_text("x,y\n0,0\n")
    assert bench.sweep(f"--set=stationFile={path}", "--", *small, toy=False)["run.stations"][0] == 1
    path.write_text("x,y\n0,0\n9,9\n")
    assert bench.sweep(f"--set=stationFile={path}", "--", *small, toy=False)["run.stations"][0] == 2


def test_a_file_that_the_environment_names_travels_too(bench, monkeypatch):
    path = bench.folder / "gains.csv"
    monkeypatch.setenv("NS_ATTRIBUTE_DEFAULT", f"ns3::Some::File={path}")
    for number in (1, 2):
        path.write_text(f'{{"x": {number}}}')
        table = bench.sweep("--", '--do=cat "${NS_ATTRIBUTE_DEFAULT#*=}" >summary.json')
        assert table["x"][0] == number


@pytest.mark.parametrize("path", ["{}/in put/v.txt", "in put/v.txt", "in put/a=1,2.txt"])
@pytest.mark.parametrize(
    ("before", "after"),
    [("ns3::M[File=", "]"), ("ns3::M[A=1|B=ns3::N[File=", "|C=2]]"), ("x;", ";y")],
)
def test_a_file_within_a_value_travels_and_counts(bench, path, before, after):
    check_file_within(bench, path.format(bench.folder), before, after)


@pytest.mark.parametrize(("before", "after"), [("x, ", ",y"), ("a=1,b=", ",c=2"), ("{1, ", "}")])
def test_a_file_in_a_list_travels_and_counts(bench, before, after):
    check_file_within(bench, "data/v.txt", before, after)


def check_file_within(bench, path, before, after):
    Path(path).parent.mkdir()
    action = f"""--do=f=${{1#'--m={before}'}}; cat "${{f%'{after}'}}" >summary.json"""
    for number in (1, 2, 2):
        Path(path).write_text(f'{{"x": {number}}}')
        table = bench.sweep("--", f"--m={before}{path}{after}", action)
        assert table["x"][0] == number
    assert len(bench.lines("starts")) == 2
    assert bench.lines(f"out/{table['folder'][0]}/arguments.txt")[0].startswith(f"--m={before}../")


def test_a_file_within_a_variables_value_counts(bench, monkeypatch):
    monkeypatch.setenv("NS_ATTRIBUTE_DEFAULT", f"A=1;B=ns3::M[File={bench.folder}/v.txt]")
    action = '--do=f=${NS_ATTRIBUTE_DEFAULT##*=}; cat "${f%]}" >summary.json'
    for number in (1, 2):
        Path("v.txt").write_text(f'{{"x": {number}}}')
        assert bench.sweep("--", action)["x"][0] == number


def test_a_file_does_not_hide_a_built_in_name(bench):
    expected = bench.sweep("--set=dnn=alexnet", "--", *SMALL, toy=False)["energy_j.compute"][0]
    Path("alexnet").write_text("not a network")
    table = bench.sweep("--set=dnn=alexnet", "--", *SMALL, toy=False)
    assert table["energy_j.compute"][0] == expected
    assert not Path("out", table["folder"][0], "alexnet").exists()


def test_what_cannot_travel_is_refused(bench):
    for value in (bench.folder, f"ns3::M[Folder={bench.folder}|A=1]"):
        assert "cannot travel" in bench.sweep(f"--set=data={value}", status=1)["error"][0]
    Path("log").write_text("mine")
    table = bench.sweep("--set=trace=log", "--", "--do=echo >log", status=1)
    assert "taken for an input" in table["error"][0]
    assert Path("log").read_text() == "mine"


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: "",
        lambda text: text[:-20],
        lambda text: text.replace("run/1", "run/2"),
        lambda text: text.replace("--a=1", "--a=2"),
        lambda text: text.replace('"cost_j": 2', '"cost_j": 3'),
    ],
)
def test_a_damaged_record_is_run_again(bench, damage):
    path = Path("out", bench.sweep("--set=a=1")["folder"][0], "run.json")
    before = read_files(Path("out"))
    path.write_text(damage(path.read_text()))
    bench.sweep("--set=a=1")
    assert read_files(Path("out")) == before
    assert len(bench.lines("starts")) == 2


def test_the_first_format_of_a_run_is_found_and_read():
    folder = min((DATA / "sweep-v1" / "runs").iterdir())
    record = json.loads((folder / "run.json").read_text())
    identity, versions = record["identity"], record["identity"]["versions"]
    build = Build("edge-inference-sim", versions["sha256"], versions["edge-inference-study"])
    settings = [identity[key] for key in ("arguments", "environment", "inputs")]
    run = Run(record["flags"], record["seed"], *settings, build)
    assert run.key == folder.name
    assert store.load_finished(folder, run.identity())["summary"]["requests"]["generated"] == 12


def test_a_folder_of_the_first_format_is_carried_on(bench):
    shutil.copytree(DATA / "sweep-v1", "out")
    before = read_files(Path("out/runs"))
    assert len(bench.sweep()) == 1
    assert before.items() <= read_files(Path("out/runs")).items()
