# SPDX-License-Identifier: GPL-2.0-only
"""What streaming a language model's tokens costs the simulator, in time and in memory."""

import tempfile
from pathlib import Path
from typing import NamedTuple

from ..errors import StudyError
from ..outside_data import find_data, list_melbourne_flags
from ..programs import find_program
from ..records import read_record
from ..results import SUMMARY_FORMAT
from .measure import get_children_seconds, run_measured
from .report import duration, print_table, progress, verdict
from .workload import Workload

PLACEMENT = ["--scheduler=least-loaded", "--dispatch=arrival", "--threads=1"]
TOKENS = ["--dnn=llama-3.1-8b", "--accelerator=rtx-4090"]
TRIALS = {
    "An hour, no tokens": ["--duration=1h"],
    "Six minutes, tokens": ["--duration=6min", *TOKENS],
    "An hour, tokens": ["--duration=1h", *TOKENS],
}
MOST_TIME_RATIO, MOST_MEMORY_RATIO = 20, 1.1


class Cost(NamedTuple):
    completed: int
    seconds: float
    peak_mb: float


def measure(flags: list[str], time_limit_s: int) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        command = [find_program("edge-inference-sim"), *flags, f"--output={folder}"]
        start = get_children_seconds()
        result = run_measured(command, time_limit_s)
        if result is None:
            raise StudyError(f"a trace took over {time_limit_s} s; raise --time-limit")
        summary = read_record(Path(folder, "summary.json"), SUMMARY_FORMAT)
    return Cost(summary["requests"]["completed"], get_children_seconds() - start, result[1])


def run(workload: Workload) -> None:
    try:
        flags = [*list_melbourne_flags(find_data(None)), *PLACEMENT, f"--RngRun={workload.seed}"]
    except StudyError as absent:
        print(f"\ntokens is skipped: {absent}")
        return
    plain, short, whole = costs = [
        measure([*flags, *own], workload.time_limit_s)
        for own in progress(list(TRIALS.values()), "tokens")
    ]
    rows = [
        [
            name,
            f"{cost.completed:,}",
            duration(cost.seconds),
            f"{cost.seconds / plain.seconds:.1f}x",
            f"{cost.peak_mb:.0f} MB",
            f"{cost.peak_mb / short.peak_mb:.2f}x",
        ]
        for name, cost in zip(TRIALS, costs, strict=True)
    ]
    time = verdict(f"{MOST_TIME_RATIO}x", whole.seconds < MOST_TIME_RATIO * plain.seconds)
    memory = verdict(f"{MOST_MEMORY_RATIO}x", whole.peak_mb <= MOST_MEMORY_RATIO * short.peak_mb)
    print_table(
        "The Azure trace on Melbourne, in CPU time",
        ["Run", "Completed", "Time", "Against no tokens", "Peak memory", "Against six minutes"],
        [*rows, ["Must", "", "", time, "", memory]],
    )
