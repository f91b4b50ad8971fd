# SPDX-License-Identifier: GPL-2.0-only
"""How the simulator's time and memory grow with the size of a city."""

import json
import math
import statistics
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path

from ..errors import StudyError
from ..programs import find_program
from .measure import run_measured
from .report import duration, print_table, progress, times, verdict
from .workload import Workload

# Central Melbourne's counts, on about as much ground.
STATIONS, USERS, SIDE_M = 125, 816, 1400
SIMULATED_S = 10
MOST_TIME_RATIO = 15
LEAST_COMPLETED = 0.9


@dataclass(frozen=True)
class Trial:
    scale: int
    threads: int

    def flags(self, seed: int) -> list[str]:
        return [
            f"--stations={STATIONS * self.scale}",
            f"--users={USERS * self.scale}",
            f"--side={SIDE_M * math.sqrt(self.scale)}",
            f"--threads={self.threads}",
            f"--duration={SIMULATED_S}s",
            f"--RngRun={seed}",
            "--clusterSize=8",
            "--arrivals=poisson",
            "--ns3::edge::PoissonArrivals::Period=1s",
        ]


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_mb: float
    completed: float


def measure(flags: list[str], time_limit_s: int) -> Cost:
    """The whole program's elapsed time, its set-up and its files included."""
    with tempfile.TemporaryDirectory() as folder:
        command = [find_program("edge-inference-sim"), *flags, f"--output={folder}"]
        start = time.perf_counter()
        result = run_measured(command, time_limit_s)
        seconds = time.perf_counter() - start
        if result is None:
            raise StudyError(f"a city took over {time_limit_s} s; raise --time-limit")
        requests = json.loads(Path(folder, "summary.json").read_text(encoding="utf-8"))["requests"]
    return Cost(seconds, result[1], requests["completed"] / requests["generated"])


def average(costs: list[Cost]) -> Cost:
    return replace(costs[0], seconds=statistics.fmean(cost.seconds for cost in costs))


def cost_cells(trial: Trial, cost: Cost, base: Cost) -> list[str]:
    ratio = cost.seconds / base.seconds
    cells = [
        f"{STATIONS * trial.scale:,} x {USERS * trial.scale:,}",
        str(trial.threads),
        f"{cost.completed:.1%}",
        duration(cost.seconds),
        f"{SIMULATED_S / cost.seconds:.2f}",
        f"{cost.peak_mb:.0f}",
        times(ratio) if ratio < 1 else f"{ratio:.1f}x",
    ]
    if trial.scale == 10:
        met = ratio <= MOST_TIME_RATIO and min(cost.completed, base.completed) >= LEAST_COMPLETED
        cells.append(verdict(f"at most {MOST_TIME_RATIO}x", met))
    return cells


def run(workload: Workload) -> None:
    base, threaded, tenfold = Trial(1, threads=1), Trial(1, threads=2), Trial(10, threads=1)
    # A machine's speed drifts, so the short runs stand on both sides of the long one.
    order = [base, threaded, base, tenfold, base, threaded, base]
    runs = [
        (trial, measure(trial.flags(workload.seed), workload.time_limit_s))
        for trial in progress(order, "cities")
    ]
    costs = {trial: average([cost for each, cost in runs if each == trial]) for trial in order}
    print_table(
        f"Cities of one density in clusters of 8: a request a second per user, for {SIMULATED_S} s",
        ["Stations x users", "Threads", "Completed", "Time", "Simulated s/s", "MB", "Ratio", ""],
        [cost_cells(trial, cost, costs[base]) for trial, cost in costs.items()],
    )
