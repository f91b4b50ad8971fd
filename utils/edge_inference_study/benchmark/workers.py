# SPDX-License-Identifier: GPL-2.0-only
"""A sweep on two Dask workers against the same sweep on one."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from ..errors import StudyError
from .loopback import start_cluster
from .report import duration, print_table, verdict
from .workload import Workload

LEAST_RATIO = 1.7
GRID = ("--set=scheduler=mixed-l12,log-sum", "--set=sinrDb=0,4", "--set=duration=30s")


def _time_sweep(workload: Workload, address: str, output: Path) -> tuple[float, bytes]:
    """The whole command's seconds, and its results."""
    seeds = (f"--runs={workload.count}", f"--first-seed={workload.seed}")
    command = [sys.executable, "-m", "edge_inference_study", "sweep", *GRID, *seeds]
    start = time.perf_counter()
    done = subprocess.run(
        [*command, f"--cluster={address}", f"--output={output}"],
        env=os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])},
        capture_output=True,
        text=True,
    )
    seconds = time.perf_counter() - start
    if done.returncode:
        raise StudyError(f"the sweep failed:\n{done.stderr}")
    return seconds, (output / "results.csv").read_bytes()


def run(workload: Workload) -> None:
    timings = []
    with tempfile.TemporaryDirectory() as folder, start_cluster(Path(folder)) as (cluster, _):
        for count in (1, 2):
            cluster.add_worker()
            cluster.wait_for_workers(count)
            timings.append(_time_sweep(workload, cluster.address, Path(folder, str(count))))
    (one_s, one), (two_s, two) = timings
    met = verdict(f"{LEAST_RATIO}x", one_s / two_s >= LEAST_RATIO and one == two)
    print_table(
        f"A sweep of {4 * workload.count} runs of 30 simulated seconds, on dask worker processes",
        ["Workers", "Time", "Speed-up", "results.csv", "Must"],
        [
            ["1", duration(one_s)],
            [
                "2",
                duration(two_s),
                f"{one_s / two_s:.2f}x",
                "same" if one == two else "differs",
                met,
            ],
        ],
    )
