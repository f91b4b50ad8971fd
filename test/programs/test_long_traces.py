# SPDX-License-Identifier: GPL-2.0-only
"""Traces that are too large to be held are read as small ones are."""

import os
import pty
import resource

import pytest
from test_deployment import SMALL, read_arrivals
from test_limits import uncapped_under_sanitizers
from test_misread_tables import note, refuse
from test_sim import SIM

ROWS = 120_000  # Of 50 bytes or more, which passes the 4 MiB that are read whole.
NOTE = "é" * 24


def write_trace(folder, header, rows, **keywords):
    with (folder / "trace").open("w", **({"encoding": "utf-8"} | keywords)) as file:
        file.writelines(f"{line}\n" for line in (*header, *rows))
    return f"--arrivalFile={folder / 'trace'}"


@pytest.mark.parametrize(
    ("header", "row", "keywords"),
    [
        (["time_s,user,note"], "{},{}," + NOTE, {"newline": "\r\n"}),
        (["Title", "time_s;user;note"], '{};{};"\n' + NOTE + '"', {"encoding": "utf-16"}),
        ([], '{{"time_s": {}, "user": {}, "note": "' + NOTE + '"}}', {}),
    ],
)
def test_the_first_request_may_be_the_last_row(program, tmp_path, header, row, keywords):
    rows = [row.format(time, time % 4) for time in (*range(1, ROWS), 0)]
    flag = write_trace(tmp_path, header, rows, **keywords)
    notes = note(program, tmp_path, flag, *SMALL, "--duration=3s")
    assert read_arrivals(tmp_path) == [(0, 0), (1, 1), (2, 2)]
    assert f"left out {ROWS - 3} of the {ROWS} requests" in notes[-1]

    write_trace(tmp_path, header, [*rows, row.format(5, 4)], **keywords)
    line = len(header) + ROWS * (1 + row.count("\n")) + 1
    assert f"line {line}: user is" in refuse(program, tmp_path, flag, *SMALL, "--duration=3s")


def test_a_pipe_is_read(program, tmp_path):
    text = "time_s\n" + "".join(f"{time}\n" for time in range(1_000_000))
    done = program(SIM, "--arrivalFile=-", "--duration=2s", *SMALL, input=text, cwd=tmp_path)
    assert (done.returncode, [time for time, _ in read_arrivals(tmp_path)]) == (0, [0, 1])


def test_a_terminal_sees_progress(program, tmp_path):
    flag = write_trace(tmp_path, ["time_s,note"], (f"{time},{NOTE}" for time in range(ROWS)))
    ours, theirs = pty.openpty()
    program(SIM, flag, "--duration=1ms", *SMALL, stderr=theirs, cwd=tmp_path)
    os.close(theirs)
    assert b"Reading: 99%" in os.read(ours, 4096)
    os.close(ours)


@uncapped_under_sanitizers
def test_rows_in_order_are_not_held(program, tmp_path):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (40 << 20, 40 << 20))

    flag = write_trace(tmp_path, ["time_s"], range(6_000_000))  # 47 MB.
    done = program(SIM, flag, "--duration=2s", "--threads=1", *SMALL, cwd=tmp_path, preexec_fn=cap)
    assert "left out 5999998 of the 6000000 requests" in done.stdout, done.stderr
