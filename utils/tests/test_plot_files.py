# SPDX-License-Identifier: GPL-2.0-only
"""Files that people have saved again give the same results, or a clear error."""

import json
import re
import shutil

import pytest
from sweeping import DATA

from edge_inference_study.errors import StudyError
from edge_inference_study.plot.of_run import plot_run
from edge_inference_study.plot.sweep_files import read_sweep

FLAGS = {"sleep": ["true", "=é"], "speed": ["0.50", "2"]}
TABLE = "sleep,speed,seed,cost_j\ntrue,0.50,1,1.125\ntrue,2,1,-20.5\n'=é,2,1,\n'=é,2,2,3e-05\n"
EXPECTED = {("true", "0.50"): {1: 1.125}, ("true", "2"): {1: -20.5}, ("=é", "2"): {2: 3e-5}}
EUROPEAN = TABLE.replace(",", ";").replace(".", ",")


def read(folder, text, encoding="utf-8"):
    (folder / "sweep.json").write_text(
        json.dumps({"format": "edge-inference-sweep/1", "flags": FLAGS})
    )
    (folder / "results.csv").write_bytes(text.encode(encoding))
    return read_sweep(folder, ["cost_j"]).by_seed("cost_j")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_encodings(tmp_path, encoding):
    assert read(tmp_path, TABLE, encoding) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        EUROPEAN,
        EUROPEAN.replace("-", "\N{MINUS SIGN}"),
        "\n".join(f'"{line}"'.replace(";", '","') for line in EUROPEAN.splitlines()),
        "sep=;\r\n" + EUROPEAN,
        TABLE.replace(",", "\t"),
        TABLE.replace("\n", "\r"),
        TABLE.replace("\n", ",,\n") + ",,,,,\n\n",
        "My sweep\n\n" + TABLE.replace(",", " , ").replace("cost_j", "Cost_J"),
        TABLE.replace("true", "TRUE").replace("0.50", "0.5").replace("3e-05", "3.00E-05"),
        TABLE.replace("1,\n", "1,NA\n").replace("'=", "="),
        "\n".join(",".join(reversed(line.split(","))) for line in TABLE.splitlines()),
    ],
)
def test_layouts(tmp_path, text):
    assert read(tmp_path, text) == EXPECTED


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "the header has no column sleep, speed, seed"),
        (TABLE.splitlines()[0], "has no rows"),
        (TABLE.replace("seed", "run"), "the header has no column seed"),
        (TABLE.replace("cost_j", "seed"), "the column seed twice"),
        (TABLE[:-9], "line 5: the header has 4 cells, not 2"),
        (TABLE.replace("1.125", "1,125"), "line 2: the header has 4 cells, not 5"),
        (TABLE.replace("1.125", '"1,125"'), "line 2, cost_j: '1,125' is not a plain number"),
        (EUROPEAN.replace("1,125", "1.125"), "'1.125' is not a plain number with a decimal comma"),
        (TABLE.replace("1.125", "90%"), "line 2, cost_j: '90%'"),
        (TABLE.replace("0.50", "1-Feb"), "line 2, speed: '1-Feb' is not one of the swept values"),
        (TABLE + "true,2,1,7\n", "line 6, seed: '1' is not new"),
    ],
)
def test_a_table_in_doubt_is_refused(tmp_path, text, words):
    with pytest.raises(StudyError, match=rf"results\.csv.*{re.escape(words)}"):
        read(tmp_path, text)


def test_a_later_format_of_the_table_is_refused(tmp_path):
    shutil.copytree(DATA / "sweep-v1", tmp_path, dirs_exist_ok=True)
    path = tmp_path / "results.csv"
    path.write_text(path.read_text().replace("results/1", "results/2"))
    with pytest.raises(StudyError, match="line 2, format: 'edge-inference-results/2'"):
        read_sweep(tmp_path, [])


@pytest.mark.parametrize(
    ("name", "lost", "words"),
    [
        ("power.csv", 2, "line 3, start_s: '0.2' is not the end of the interval before"),
        ("stations.csv", 1, "is not a list of stations in stations.csv"),
        ("users.csv", 1, "user: '0' is not in users.csv"),
        ("requests.csv", 1, "has 11 requests, but users.csv counts 12"),
        ("summary.json", 1, "this release reads 'edge-inference-summary/1'"),
    ],
)
def test_a_run_that_has_lost_a_line_is_refused(tmp_path, name, lost, words):
    shutil.copytree(min((DATA / "sweep-v1" / "runs").iterdir()), tmp_path, dirs_exist_ok=True)
    lines = (tmp_path / name).read_text().splitlines(keepends=True)
    (tmp_path / name).write_text("".join(lines[:lost] + lines[lost + 1 :]))
    with pytest.raises(StudyError, match=re.escape(words)):
        plot_run(tmp_path, tmp_path / "figures")
    assert not (tmp_path / "figures").exists()
