# SPDX-License-Identifier: GPL-2.0-only
"""How fast the simulator reads a long trace, beside pandas, and in how much memory."""

import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from ..errors import StudyError
from ..programs import find_program
from .measure import get_children_seconds, run_measured
from .report import duration, print_table, progress, times, verdict, versions
from .workload import Workload

# The larger of Azure's two traces of a week in 2024.
ROWS, MEAN_GAP_US = 27_000_000, 22_000
ROWS_AT_ONCE = 300_000
MOST_TIME_RATIO, MOST_MEMORY_MB = 12, 200


@dataclass(frozen=True)
class Cost:
    rows: int
    seconds: float
    pandas_seconds: float
    peak_mb: float


def write_trace(path: Path, rows: int, seed: int) -> None:
    """Poisson arrivals, in the layout of Azure's file."""
    rng = np.random.default_rng(seed)
    last = np.datetime64("2024-05-10T00:00:00", "us")
    with path.open("w", encoding="ascii") as file:
        file.write("TIMESTAMP,ContextTokens,GeneratedTokens\n")
        for _ in progress(range(rows // ROWS_AT_ONCE), "writing"):
            gaps = rng.exponential(MEAN_GAP_US, ROWS_AT_ONCE).astype("timedelta64[us]")
            stamps = last + np.cumsum(gaps)
            last = stamps[-1]
            tokens = rng.integers(1, (8000, 800), (ROWS_AT_ONCE, 2)).tolist()
            pairs = zip(np.datetime_as_string(stamps).tolist(), tokens, strict=True)
            file.writelines(f"{at[:10]} {at[11:]}+00:00,{a},{b}\n" for at, (a, b) in pairs)


def measure(rows: int, workload: Workload) -> Cost:
    """CPU times. The simulator checks every row, and then simulates the first second."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "trace.csv")
        write_trace(path, rows, workload.seed)
        flags = [f"--arrivalFile={path}", "--duration=1s", f"--output={folder}"]
        start = get_children_seconds()
        result = run_measured([find_program("edge-inference-sim"), *flags], workload.time_limit_s)
        seconds = get_children_seconds() - start
        if result is None:
            raise StudyError(f"a trace took over {workload.time_limit_s} s; raise --time-limit")
        start = time.process_time()
        parsed = pd.read_csv(path)
        return Cost(len(parsed), seconds, time.process_time() - start, result[1])


def run(workload: Workload) -> None:
    tenth, whole = measure(ROWS // 10, workload), measure(ROWS, workload)
    growth = whole.seconds / tenth.seconds
    verdicts = [
        verdict("1x", whole.seconds <= whole.pandas_seconds),
        verdict(f"{MOST_TIME_RATIO}x", growth <= MOST_TIME_RATIO),
        verdict(f"{MOST_MEMORY_MB} MB", whole.peak_mb < MOST_MEMORY_MB),
    ]
    rows = [
        [
            f"{cost.rows:,}",
            duration(cost.seconds),
            duration(cost.pandas_seconds),
            times(cost.seconds / cost.pandas_seconds),
            f"{cost.seconds / tenth.seconds:.1f}x",
            f"{cost.peak_mb:.0f} MB",
        ]
        for cost in (tenth, whole)
    ]
    print_table(
        f"Reading a trace, in CPU time, beside read_csv of {versions('pandas')}",
        ["Rows", "Simulator", "pandas", "Against pandas", "Growth", "Peak memory"],
        [*rows, ["Must", "", "", *verdicts]],
    )
