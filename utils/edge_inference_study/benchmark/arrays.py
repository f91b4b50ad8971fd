# SPDX-License-Identifier: GPL-2.0-only
"""Time as the stations' arrays grow past the number of users."""

import numpy as np

from ..records import Record
from ..scenario import Size, draw_problem
from . import optimizer
from .report import duration, print_table, progress, times
from .workload import Workload

STATIONS, USERS = 3, 30
ANTENNAS = (32, 64, 128, 256)
TARGET_DB = 4.0


def _keep_antennas(problem: Record, antennas: int) -> Record:
    parts = ("channel_re", "channel_im")
    return problem | {part: np.array(problem[part])[:, :, :antennas].tolist() for part in parts}


def run(workload: Workload) -> None:
    rng = np.random.default_rng(workload.seed)
    largest = Size(STATIONS, USERS, max(ANTENNAS))
    drawn = [draw_problem(rng, largest, TARGET_DB) for _ in range(workload.count)]
    # The sizes take turns, so that a change in the machine's load falls on all alike.
    problems = [_keep_antennas(problem, antennas) for problem in drawn for antennas in ANTENNAS]
    rows = []
    for algorithm in progress(("coordinated", "log-sum", "local-search"), "arrays"):
        answers = optimizer.solve(problems, algorithm, effort=workload.effort)
        seconds = np.reshape([answer["solve_seconds"] for answer in answers], (len(drawn), -1))
        means = seconds.mean(axis=0)
        solved = sum(answer["status"] == "solved" for answer in answers)
        cells = [f"{duration(mean)}, {times(mean / means[0])}" for mean in means]
        rows.append([algorithm, f"{solved} of {len(answers)}", *cells])
    print_table(
        f"Mean time for {STATIONS} stations and {USERS} users at {TARGET_DB:g} dB, "
        f"and its ratio to that with {ANTENNAS[0]} antennas",
        ["Algorithm", "Solved", *(f"{antennas} antennas" for antennas in ANTENNAS)],
        rows,
    )
