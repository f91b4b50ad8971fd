# SPDX-License-Identifier: GPL-2.0-only
"""The figures of blocks.csv and coverage.csv."""

import re
import shutil

import pytest
from sweeping import DATA, SMALL

from edge_inference_study.errors import StudyError
from edge_inference_study.plot.of_run import plot_run
from edge_inference_study.programs import run_program

HEADER = "direction,attempt,mcs,sinr_db,ok\n"
BLOCKS = HEADER + "down,1,4,3,0\ndown,2,4,1,1\ndown,1,9,7,1\nup,1,20,15,1\n"
COVERAGE = "x_m,y_m,sinr_db\n1,2,-3\n40,50,6\n70,80,19\n"


@pytest.fixture
def folder(tmp_path):
    run = shutil.copytree(min((DATA / "sweep-v1" / "runs").iterdir()), tmp_path / "run")
    (run / "blocks.csv").write_text(BLOCKS)
    (run / "coverage.csv").write_text(COVERAGE)
    return run


def test_the_figures_show_the_files(folder, plot):
    drawn = plot(str(folder))
    down, up = drawn["sinr"].axes[0].lines
    assert list(down.get_xdata()) == [1, 1, 3, 7]
    assert list(down.get_ydata()) == pytest.approx([0, 1 / 3, 2 / 3, 1])
    assert list(up.get_xdata()) == [15, 15]
    bars = [(round(bar.get_center()[0]), bar.get_height()) for bar in drawn["mcs"].axes[0].patches]
    assert bars == [(4, 0.5), (9, 0.5), (20, 1)]
    users, stations = drawn["coverage"].axes[0].collections
    assert users.get_offsets().tolist() == [[1, 2], [40, 50], [70, 80]]
    assert list(users.get_array()) == [-3, 6, 19]
    assert len(stations.get_offsets()) == 3


def test_a_run_without_blocks_says_so(folder, plot):
    (folder / "blocks.csv").write_text(HEADER)
    drawn = plot(str(folder))
    assert drawn["sinr"].axes[0].texts[0].get_text() == "No block was sent"
    assert "mcs" not in drawn


@pytest.mark.parametrize(("radio", "has_mcs"), [("nr", True), ("paper", False)])
def test_only_nr_has_an_mcs(tmp_path, plot, radio, has_mcs):
    run_program("edge-inference-sim", *SMALL, f"--radio={radio}", "--traceBlocks", "--output=run")
    drawn = plot(str(tmp_path / "run"))
    assert {"sinr", "coverage"} <= drawn.keys()
    assert ("mcs" in drawn) == has_mcs


def test_an_earlier_runs_blocks_are_not_drawn(folder, plot):
    run_program("edge-inference-sim", *SMALL, f"--output={folder}")
    assert plot(str(folder)).keys() == {"summary", "latency", "power", "map"}


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("blocks.csv", "", "the header has no column direction"),
        ("blocks.csv", BLOCKS[:-6], "line 5: the header has 5 cells, not 3"),
        ("blocks.csv", BLOCKS.replace("up", "side"), "line 5, direction: 'side' is not down or up"),
        ("blocks.csv", BLOCKS.replace("20", "2.5"), "mcs: '2.5' is not a whole number from 0 to"),
        ("blocks.csv", BLOCKS.replace("15", ""), "line 5, sinr_db: '' is not a plain number"),
        ("coverage.csv", COVERAGE[:-9], "has 2 users, but users.csv has 3"),
    ],
)
def test_a_bad_file_is_refused_before_any_figure(folder, name, text, words):
    (folder / name).write_text(text)
    with pytest.raises(StudyError, match=f"{name}.*{re.escape(words)}"):
        plot_run(folder, folder / "figures")
    assert not (folder / "figures").exists()
