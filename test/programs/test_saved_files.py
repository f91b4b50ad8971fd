# SPDX-License-Identifier: GPL-2.0-only
"""Every input gives the same result however it was saved."""

import json
import re

import pytest
from conftest import ROOT
from test_sim import SIM, simulate

DATA = ROOT / "test" / "data"
BRIEF = ("--duration=2s", "--side=900", "--scheduler=nearest", "--dumpProblems")
SCENARIOS = {
    "positions-v1.csv": ("--userFile", "--stations=1", *BRIEF),
    "positions-degrees-v1.csv": ("--stationFile", "--users=1", *BRIEF),
    "arrivals-v1.csv": ("--arrivalFile", "--users=3", *BRIEF),
    "arrivals-timestamps-v1.csv": ("--arrivalFile", "--users=3", *BRIEF),
    "tables/counts-per-interval.csv": ("--arrivalFile", "--users=3", *BRIEF),
    "tables/trace.jsonl": ("--arrivalFile", "--users=3", "--timeUnit=s", *BRIEF),
    "tables/sites.geojson": ("--stationFile", "--users=1", *BRIEF),
    "tables/trajectory-as-users.csv": ("--mobilityFile", "--stations=1", *BRIEF),
    "tables/walk.ns_movements": ("--mobilityFile", "--stations=1", *BRIEF),
    "channel-v1.csv": ("--channelFile", "--stations=1", "--users=1", *BRIEF),
}
REPORTS = {
    "topology-conv.csv": "--dnn",
    "topology-gemm.csv": "--dnn",
    "dnn-v1.json": "--dnn",
    "chip-v1.json": "--accelerator",
    "measurements-v1.csv": "--accelerator",
    "measurements-v1.json": "--accelerator",
}


def run_on(program, name, path):
    """All that the sample's program makes of a file, but for its account of the file."""
    if name in SCENARIOS:
        flag, *flags = SCENARIOS[name]
        summary = simulate(program, path.parent / "out", f"{flag}={path}", *flags, name=SIM)
        results = {file.name: file.read_text() for file in (path.parent / "out").iterdir()}
        return results | {"summary.json": summary | {"notes": None}}
    if name in REPORTS:
        done = program("edge-inference-dnn", f"{REPORTS[name]}={path}", "--json")
    else:
        done = program("edge-inference-solve", f"--input={path}")
    assert (done.returncode, done.stderr) == (0, "")
    return json.loads(done.stdout) | {"solve_seconds": None}


def with_minus(text, sign):
    return re.sub(r"(?<=[,;\t \[])-(?=\d)", sign, text)


def save_any_text(text):
    yield with_minus(text, "\N{MINUS SIGN}").replace("\n", "\r\n").encode("utf-8-sig")
    yield text.replace("\n", "\r").encode("utf-16")
    yield with_minus(text, "\N{EN DASH}").rstrip().encode("cp1252")


def save_table(text):
    rows = [line.rstrip(",").split(",") for line in text.splitlines()]

    def join(table, separator):
        return "".join(separator.join(row) + "\n" for row in table)

    german = re.sub(r"(?<=\d)\.(?=\d)", ",", join(rows, ";"))
    yield ("Übersicht März\n;;\n" + german.replace("\n", "\n;;\n")).encode("cp1252")
    yield ("sep=|\n" + join([row[::-1] for row in rows], "|")).encode()
    shouted = [["NOTE", *map(str.upper, rows[0])]] + [['"a, ""b"""', *row] for row in rows[1:]]
    yield join(shouted, "\t").encode("utf-16-be")


@pytest.mark.parametrize("name", [*SCENARIOS, *REPORTS, "problem-v1.json"])
def test_every_way_of_saving_gives_the_same_result(program, tmp_path, name):
    text = (DATA / name).read_text()
    path = tmp_path / (DATA / name).name
    path.write_text(text)
    expected = run_on(program, name, path)
    for saved in [*save_any_text(text), *(save_table(text) if name.endswith(".csv") else [])]:
        path.write_bytes(saved)
        assert run_on(program, name, path) == expected, saved
