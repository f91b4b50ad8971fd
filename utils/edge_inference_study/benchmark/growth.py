# SPDX-License-Identifier: GPL-2.0-only
"""Time and memory as the network grows at the paper's density."""

from dataclasses import dataclass

import numpy as np

from ..records import Record
from ..scenario import PAPER_SIZE, Size, draw_problem
from . import optimizer
from .report import duration, print_table, progress, times, verdict
from .workload import Workload

TARGET_DB = 4.0
TENFOLD = Size(25, 48, 2)
MOST_TIME_RATIO, MOST_MEMORY_MB = 100, 200
DRAWS_PER_PROBLEM = 20

# Each size, with the problems that it gets as a share of --count.
SIZES = {PAPER_SIZE: 4, TENFOLD: 1, Size(40, 80, 2): 0.3, Size(64, 128, 2): 0, Size(64, 128, 4): 0}


@dataclass(frozen=True)
class Cost:
    seconds: list[float]
    peak_mb: float
    solved: int


def _draw_feasible(seed: int, size: Size, count: int) -> list[Record]:
    rng = np.random.default_rng([seed, *size])
    problems: list[Record] = []
    for _ in range(DRAWS_PER_PROBLEM * count):
        problem = draw_problem(rng, size, TARGET_DB)
        if optimizer.solve([problem], "coordinated")[0]["status"] == "solved":
            problems.append(problem)
        if len(problems) == count:
            break
    return problems


def _measure(workload: Workload, problems: list[Record], algorithm: str) -> Cost | None:
    """Nothing if a problem passed the time limit."""
    results = []
    for problem in progress(problems, algorithm):
        result = optimizer.solve_measured(
            problem, algorithm, workload.time_limit_s, effort=workload.effort
        )
        if result is None:
            return None
        results.append(result)
    return Cost(
        seconds=[answer["solve_seconds"] for answer, _ in results],
        peak_mb=max(peak_mb for _, peak_mb in results),
        solved=sum(answer["status"] == "solved" for answer, _ in results),
    )


def cost_cells(size: Size, cost: Cost, base: Cost) -> list[str]:
    ratio = float(np.mean(cost.seconds) / np.mean(base.seconds))
    cells = [
        f"{cost.solved} of {len(cost.seconds)}",
        duration(float(np.mean(cost.seconds))),
        f"{duration(min(cost.seconds))}, {duration(max(cost.seconds))}",
        times(ratio),
        f"{cost.peak_mb:.0f} MB",
    ]
    if size == TENFOLD:
        cheap = ratio <= MOST_TIME_RATIO and cost.peak_mb < MOST_MEMORY_MB
        met = cheap and cost.solved == len(cost.seconds)
        cells.append(verdict(f"{MOST_TIME_RATIO}x, {MOST_MEMORY_MB} MB", met))
    return cells


def run(workload: Workload) -> None:
    problems = {
        size: _draw_feasible(workload.seed, size, max(1, round(share * workload.count)))
        for size, share in progress(list(SIZES.items()), "drawing")
    }
    for algorithm in ("log-sum", "local-search"):
        rows, base = [], None
        for size, drawn in problems.items():
            cost = _measure(workload, drawn, algorithm) if drawn else None
            if cost is None:
                reason = f"over {workload.time_limit_s} s" if drawn else "no feasible draw"
                rows.append([str(size), "", reason])
                break
            base = base or cost
            rows.append([str(size), *cost_cells(size, cost, base)])
        print_table(
            f"Growth of {algorithm} at {TARGET_DB:g} dB, by stations x users x antennas",
            ["Size", "Solved", "Mean time", "Least, most", "Ratio", "Peak memory", "Must"],
            rows,
        )
