# SPDX-License-Identifier: GPL-2.0-only
"""The optimizer's time against the general solvers' on the same problems."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from ..problem import Problem, Reals
from ..records import Record
from . import gsbf, optimizer
from .methods import METHODS
from .report import duration, print_table, progress, times, verdict, versions
from .workload import Workload, evenly_spread

REPEATS = 3
CONVEX_TOLERANCE = 1e-4  # relative, on the coordinated transmit power
LOG_SUM_TOLERANCE = 1e-3  # relative, on log-sum's first objective and its total


@dataclass(frozen=True)
class Run:
    """One solver's results, with an entry for each problem. NaN stands for no answer."""

    coordinated_s: Reals
    log_sum_s: Reals
    transmit_w: Reals
    first_objective: Reals
    total_w: Reals
    reweightings: Reals

    @classmethod
    def from_rows(cls, rows: list[list[float]]) -> Self:
        width = len(fields(cls))
        return cls(*np.array([row + [np.nan] * (width - len(row)) for row in rows]).T)


def _timed(problems: list[Record], algorithm: str, **flags: object) -> list[Record]:
    """Answers with the median time of a few runs, since one run is short enough to be noisy."""
    runs = [optimizer.solve(problems, algorithm, **flags) for _ in range(REPEATS)]
    return [
        answers[0] | {"solve_seconds": np.median([answer["solve_seconds"] for answer in answers])}
        for answers in zip(*runs, strict=True)
    ]


def _run_ours(problems: list[Record]) -> Run:
    rows = []
    for fixed, sparse in zip(
        _timed(problems, "coordinated"), _timed(problems, "log-sum"), strict=True
    ):
        trace = sparse.get("objective_trace", [])
        rows.append(
            [
                fixed["solve_seconds"],
                sparse["solve_seconds"],
                fixed.get("transmit_power_w", np.nan),
                trace[0] if trace else np.nan,
                sparse.get("total_power_w", np.nan),
                len(trace),
            ]
        )
    return Run.from_rows(rows)


def _run_general(method: gsbf.Method, problem: Problem, reweightings: int) -> list[float]:
    beams = gsbf.least_power_beams(method, problem, problem.allowed)
    coordinated_s = method.seconds()
    if beams is None:
        return [coordinated_s, coordinated_s]
    answer = gsbf.log_sum(method, problem, beams, reweightings)
    return [
        coordinated_s,
        method.seconds(),
        problem.transmit_power_w(beams),
        answer.objective_trace[0] if answer.objective_trace else np.nan,
        problem.total_power_w(answer.tasks, answer.beams),
        len(answer.objective_trace),
    ]


def _run_all(
    name: str, make_method: Callable[[], gsbf.Method], problems: list[Record], ours: Run
) -> Run:
    work = list(zip(problems, ours.reweightings, strict=True))
    return Run.from_rows(
        [
            _run_general(make_method(), Problem.from_record(record), int(reweightings))
            for record, reweightings in progress(work, name)
        ]
    )


def _agreement(ours: Reals, theirs: Reals, tolerance: float) -> str:
    error = abs(theirs / ours - 1)
    worst = "no answer" if np.isnan(error).any() else f"{error.max():.0e}"
    return f"{np.sum(error <= tolerance)} of {len(error)}, worst {worst}"


def _print_agreement(ours: Run, others: dict[str, Run]) -> None:
    print_table(
        f"Agreement with the optimizer ({versions('ecos', 'clarabel', 'scs', 'qoco')})",
        [
            "Solver",
            f"Coordinated power within {CONVEX_TOLERANCE:g}",
            f"First objective within {LOG_SUM_TOLERANCE:g}",
            f"Log-sum total within {LOG_SUM_TOLERANCE:g}",
            "Reweightings",
        ],
        [
            [
                name,
                _agreement(ours.transmit_w, run.transmit_w, CONVEX_TOLERANCE),
                _agreement(ours.first_objective, run.first_objective, LOG_SUM_TOLERANCE),
                _agreement(ours.total_w, run.total_w, LOG_SUM_TOLERANCE),
                f"{np.nansum(run.reweightings):.0f} of {ours.reweightings.sum():.0f}",
            ]
            for name, run in others.items()
        ],
    )


def ratio_row(title: str, ours: Reals, theirs: Reals, *targets: int) -> list[str]:
    ratio, each = theirs.sum() / ours.sum(), theirs / ours
    return [
        title,
        duration(ours.mean()),
        duration(theirs.mean()),
        times(ratio),
        f"{times(each.min())}, {times(float(np.median(each)))}, {times(each.max())}",
        *(verdict(times(target), ratio >= target) for target in targets),
    ]


def target_row(title: str, ours: Reals, rivals: dict[str, Reals], *targets: int) -> list[str]:
    """Against whichever of the rivals took the least time."""
    fastest = min(rivals, key=lambda name: rivals[name].sum())
    return ratio_row(f"{title} ({fastest})", ours, rivals[fastest], *targets)


def _print_ratios(ours: Run, search_s: Reals, others: dict[str, Run]) -> None:
    log_sum = {name: run.log_sum_s for name, run in others.items()}
    coordinated = {name: run.coordinated_s for name, run in others.items()}

    def ecos(seconds: dict[str, Reals]) -> dict[str, Reals]:
        return {name: value for name, value in seconds.items() if "ECOS" in name}

    targets = [
        ("log-sum, best ECOS", ours.log_sum_s, ecos(log_sum), 400, 1000),
        ("log-sum, best of all", ours.log_sum_s, log_sum, 100, 500),
        ("coordinated, best ECOS", ours.coordinated_s, ecos(coordinated), 600, 2000),
        ("local-search, best ECOS log-sum", search_s, ecos(log_sum), 150, 1000),
    ]
    rows = [
        *(
            target_row(title, seconds, theirs, must, aim)
            for title, seconds, theirs, must, aim in targets
            if theirs
        ),
        *(ratio_row(f"log-sum, {name}", ours.log_sum_s, log_sum[name]) for name in others),
        *(ratio_row(f"coordinated, {n}", ours.coordinated_s, coordinated[n]) for n in others),
    ]
    print_table(
        f"Speed from a cold start, on {len(search_s)} problems",
        ["Algorithm, against", "Ours", "Theirs", "Ratio", "Least, median, most", "Must", "Aim"],
        rows,
    )


def run(workload: Workload) -> None:
    plain = [p for p in workload.problems if "max_tasks" not in p and "wake_power_w" not in p]
    problems = evenly_spread(plain, workload.count)
    if not problems:
        print("\nSpeed: skipped, as the paper's algorithms know no max_tasks or wake_power_w")
        return
    ours = _run_ours(problems)
    searches = _timed(problems, "local-search", effort=workload.effort)
    others = {
        name: _run_all(name, make_method, problems, ours)
        for name, make_method in METHODS.items()
        if name.split()[-1].lower() in workload.solvers
    }
    _print_agreement(ours, others)
    _print_ratios(ours, np.array([answer["solve_seconds"] for answer in searches]), others)
