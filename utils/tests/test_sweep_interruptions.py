# SPDX-License-Identifier: GPL-2.0-only
"""A sweep that is stopped part-way."""

import errno
import os
import signal
from pathlib import Path

import pytest
from sweeping import allow_interrupts, read_files, wait_for

GRID = ["--set=a=1,2,9,3", "--runs=2"]


@pytest.mark.parametrize(
    ("place", "stop", "status"),
    [
        ("--serial", signal.SIGINT, 130),
        ("--workers=2", signal.SIGINT, 130),
        ("--workers=2", signal.SIGKILL, -signal.SIGKILL),
    ],
)
def test_a_stopped_sweep_leaves_no_process_and_resumes(bench, place, stop, status):
    bench.sweep("--set=a=1")
    earlier = read_files(Path("out"))
    sweep = bench.start_sweep(*GRID, "--output=out", place, preexec_fn=allow_interrupts)
    wait_for(lambda: len(bench.waiting()) == (1 if place == "--serial" else 2))
    os.killpg(sweep.pid, stop)
    assert sweep.wait(60) == status
    assert "Traceback" not in bench.log_of(sweep)
    bench.check_nothing_is_left(bench.waiting())
    assert earlier.items() <= read_files(Path("out")).items()

    finished, starts = len(list(Path("out/runs").glob("run-*"))), len(bench.lines("starts"))
    Path("go").touch()
    bench.sweep(*GRID)
    assert len(bench.lines("starts")) - starts == 8 - finished
    bench.sweep(*GRID, output="whole")
    assert read_files(Path("out")) == read_files(Path("whole"))


def test_a_second_sweep_is_kept_out_of_the_folder(bench):
    bench.start_sweep("--set=a=9", "--output=out", "--serial")
    wait_for(bench.waiting)
    bench.sweep(status=1)
    assert "another sweep is writing to out" in bench.err


# The second run has five files, and then come four tables.
@pytest.mark.parametrize("room", [0, 4, 5, 8])
def test_a_full_disk_leaves_earlier_results_whole(bench, monkeypatch, room):
    bench.sweep("--set=a=1")
    earlier = read_files(Path("out"))
    writes = iter(range(room))

    def fsync(_):
        if next(writes, None) is None:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fsync)
        bench.sweep("--set=a=1,2", status=1)
    assert "No space left on device" in bench.err
    files = read_files(Path("out"))
    assert earlier.items() <= files.items()
    assert len(files) - len(earlier) == (5 if room >= 5 else 0)
    assert list(bench.sweep("--set=a=1,2")["cost_j"]) == [2, 3]
