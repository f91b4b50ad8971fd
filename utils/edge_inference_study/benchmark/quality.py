# SPDX-License-Identifier: GPL-2.0-only
"""How far each algorithm's total power is above the best known."""

import numpy as np

from ..problem import Reals
from ..records import Record
from . import optimizer
from .report import duration, print_table, progress, verdict
from .workload import Workload

LONG_SEARCH_EFFORT = 800
SEARCH_TARGETS = ((0.01, 0.08), (0.003, 0.03))  # must and aim: the mean and the worst gap


def _totals(answers: list[Record]) -> Reals:
    return np.array([answer.get("total_power_w", np.nan) for answer in answers])


def _best_known(workload: Workload) -> tuple[Reals, str]:
    """The given totals, with a long search of our own where there is none, and their origin."""
    totals = np.array(workload.best_known_w, float)
    unknown = np.flatnonzero(np.isnan(totals))
    for index in progress(list(unknown), "long search"):
        problem = workload.problems[index]
        (totals[index],) = _totals(
            optimizer.solve([problem], "local-search", effort=LONG_SEARCH_EFFORT)
        )
    origins = [
        (len(totals) - len(unknown), "the file of expected answers"),
        (len(unknown), f"local-search itself at effort {LONG_SEARCH_EFFORT}"),
    ]
    return totals, ", ".join(f"{count} from {origin}" for count, origin in origins if count)


def gap_row(
    title: str, answers: list[Record], best_w: Reals, *targets: tuple[float, float]
) -> list[str]:
    gaps = _totals(answers) / best_w - 1
    solved = gaps[~np.isnan(gaps)]
    mean, worst = (solved.mean(), solved.max()) if len(solved) else (np.nan, np.nan)
    return [
        title,
        f"{len(solved)} of {len(gaps)}",
        f"{mean:+.2%}",
        f"{worst:+.2%}",
        duration(float(np.mean([answer["solve_seconds"] for answer in answers]))),
        *(
            verdict(
                f"{mean_limit:.1%}, {worst_limit:.0%}",
                len(solved) == len(gaps) and mean <= mean_limit and worst <= worst_limit,
            )
            for mean_limit, worst_limit in targets
        ),
    ]


def run(workload: Workload) -> None:
    best_w, origin = _best_known(workload)
    problems = workload.problems
    searched = optimizer.solve(problems, "local-search", effort=workload.effort)
    rows = [gap_row("local-search", searched, best_w, *SEARCH_TARGETS)]
    for prefix in ("cheapest", "shortest"):
        answers = optimizer.solve(problems, "log-sum", prefix=prefix)
        rows.append(gap_row(f"log-sum, {prefix} prefix", answers, best_w))
    rows.append(gap_row("mixed-l12", optimizer.solve(problems, "mixed-l12"), best_w))
    print_table(
        f"Total power above the best known ({origin})",
        ["Algorithm", "Solved", "Mean", "Worst", "Mean time", "Must", "Aim"],
        rows,
    )
