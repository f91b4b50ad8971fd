# SPDX-License-Identifier: GPL-2.0-only
"""Solves the same draws with every algorithm at every target."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd

from ..benchmark.optimizer import solve
from ..benchmark.report import progress
from ..records import Record
from ..scenario import TARGETS_DB, draw_paper_set

BASELINE = "coordinated"
ALGORITHMS = (BASELINE, "mixed-l12", "log-sum", "local-search")
_BATCH = 25  # Problems for one process: enough to hide its start, few enough to share out evenly.


def _describe(answer: Record) -> Record:
    solved = answer["status"] == "solved"
    return {
        "status": answer["status"],
        "tasks": np.sum(answer["tasks"]) if solved else np.nan,
        "transmit_power_w": answer["transmit_power_w"] if solved else np.nan,
        "total_power_w": answer["total_power_w"] if solved else np.nan,
        "objective_trace": answer.get("objective_trace", []),
    }


def _solve_batch(problems: list[Record], algorithm: str, first: int) -> list[Record]:
    answers = solve(problems, algorithm)
    return [
        {
            "algorithm": algorithm,
            "target_db": problem["sinr_target_db"],
            "draw": index // len(TARGETS_DB),
        }
        | _describe(answer)
        for index, (problem, answer) in enumerate(zip(problems, answers, strict=True), first)
    ]


def solve_draws(seed: int, draws: int, workers: int) -> pd.DataFrame:
    """A row for each algorithm, draw and target."""
    problems = draw_paper_set(seed, draws)
    pool = ThreadPoolExecutor(workers)
    try:
        batches = [
            pool.submit(_solve_batch, problems[first : first + _BATCH], algorithm, first)
            for first in range(0, len(problems), _BATCH)
            for algorithm in ALGORITHMS
        ]
        rows = [row for batch in progress(batches, "Solving") for row in batch.result()]
    finally:
        pool.shutdown(cancel_futures=True)
    return pd.DataFrame(rows).sort_values(["target_db", "draw"], kind="stable")
