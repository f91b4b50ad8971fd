# SPDX-License-Identifier: GPL-2.0-only
"""Branch and bound: its time, how much it proves, and its totals against SCIP's."""

import numpy as np

from ..errors import StudyError
from ..problem import Problem
from ..records import Record
from ..scenario import Size, draw_problem
from . import optimizer, scip
from .report import duration, print_table, progress, verdict, versions
from .workload import Workload, evenly_spread

SMALL_LINKS = 30
SMALL_SIZES = (Size(3, 4, 2), Size(4, 4, 1), Size(2, 4, 3), Size(4, 3, 2))
SMALL_SET, SMALL_SET_SECONDS = 24, 5.0
TOLERANCE = 1e-4  # relative, on totals
CONSTRAINTS = ("allowed", "max_tasks", "wake_power_w")


def draw_small(rng: np.random.Generator, index: int, keys: tuple[str, ...] = ()) -> Record:
    """A small problem with uneven compute power, and with those of CONSTRAINTS in `keys`."""
    size = SMALL_SIZES[index % len(SMALL_SIZES)]
    links = size.stations, size.users
    fair_share = -(-size.users // size.stations)
    extras = {
        "compute_power_w": rng.uniform(0.02, 0.6, links),
        "allowed": (rng.random(links) < 0.75).astype(int),
        "max_tasks": fair_share + rng.integers(0, 2, size.stations),
        "wake_power_w": rng.uniform(0, 1, size.stations),
    }
    problem = draw_problem(rng, size, rng.uniform(-2, 4))
    return problem | {key: extras[key].tolist() for key in ("compute_power_w", *keys)}


def agrees(answer: Record, bounds: scip.Bounds) -> bool:
    """Whether the two solvers' ranges for the optimum overlap."""
    upper_w = answer.get("total_power_w", np.inf)
    lower_w = np.inf if answer["status"] == "infeasible" else answer.get("lower_bound_w", 0.0)
    if answer.get("optimal"):
        lower_w = upper_w
    slack = 1 + TOLERANCE
    return bool(lower_w <= bounds.upper_w * slack and bounds.lower_w <= upper_w * slack)


def _is_settled(answer: Record) -> bool:
    return bool(answer.get("optimal") or answer["status"] == "infeasible")


def _proof_row(title: str, answers: list[Record]) -> list[str]:
    gaps = [
        0.0 if _is_settled(a) else 1 - a.get("lower_bound_w", 0) / a.get("total_power_w", np.inf)
        for a in answers
    ]
    return [
        title,
        duration(sum(answer["solve_seconds"] for answer in answers)),
        f"{sum(map(_is_settled, answers))} of {len(answers)}",
        f"{np.mean(gaps):.1%}, {np.max(gaps):.1%}",
    ]


def _print_proofs(workload: Workload, small: list[Record], large: list[Record]) -> None:
    title = "small, given"
    if not small:
        rng = np.random.default_rng(workload.seed)
        title, small = "small, drawn", [draw_small(rng, index) for index in range(SMALL_SET)]
    answers = optimizer.solve(small, "exact", nodeLimit=workload.node_limit)
    quick = sum(answer["solve_seconds"] for answer in answers) <= SMALL_SET_SECONDS
    must = verdict(f"all in {SMALL_SET_SECONDS:g} s", quick and all(map(_is_settled, answers)))
    rows = [[*_proof_row(title, answers), must]]

    if large:
        lowest_db = min(np.max(problem["sinr_target_db"]) for problem in large)
        easiest = [p for p in large if np.max(p["sinr_target_db"]) == lowest_db]
        answers = [
            optimizer.solve([problem], "exact", nodeLimit=workload.node_limit)[0]
            for problem in progress(evenly_spread(easiest, workload.count), "exact")
        ]
        aim = verdict("all proved", all(map(_is_settled, answers)))
        rows.append([*_proof_row(f"larger, at {lowest_db:g} dB", answers), "", aim])
    header = ["Problems", "Time for all", "Proved", "Gap left: mean, worst", "Must", "Aim"]
    print_table("Branch and bound", header, rows)


def _check_row(title: str, problems: list[Record], workload: Workload) -> tuple[list[str], int]:
    """A row of the table, and the number of contradictions."""
    answers = optimizer.solve(problems, "exact", nodeLimit=workload.node_limit)
    references = [
        scip.least_total_power(Problem.from_record(problem), workload.time_limit_s)
        for problem in progress(problems, f"SCIP, {title}")
    ]
    pairs = list(zip(answers, references, strict=True))
    errors = [
        abs(answer["total_power_w"] / bounds.upper_w - 1)
        for answer, bounds in pairs
        if answer.get("optimal") and bounds.finished
    ]
    agreeing = sum(agrees(*pair) for pair in pairs)
    row = [
        title,
        f"{agreeing} of {len(pairs)}",
        str(sum(_is_settled(answer) and bounds.finished for answer, bounds in pairs)),
        str(sum(answer["status"] == "infeasible" for answer in answers)),
        f"{max(errors):.0e}" if errors else "",
        duration(sum(answer["solve_seconds"] for answer in answers)),
        duration(sum(bounds.seconds for bounds in references)),
    ]
    return row, len(pairs) - agreeing


def _check_against_scip(workload: Workload, small: list[Record]) -> None:
    rng = np.random.default_rng(workload.seed)
    groups = {"given": evenly_spread(small, workload.count)} if small else {}
    for keys in ((), *((key,) for key in CONSTRAINTS), CONSTRAINTS):
        title = "drawn, " + ("all three" if keys == CONSTRAINTS else "".join(keys) or "plain")
        groups[title] = [draw_small(rng, index, keys) for index in range(workload.count)]
    checks = [_check_row(title, problems, workload) for title, problems in groups.items()]
    print_table(
        f"Branch and bound against SCIP ({versions('pyscipopt')}), within {TOLERANCE:g}",
        ["Problems", "Agree", "Both finished", "Infeasible", "Worst difference", "Ours", "SCIP"],
        [row for row, _ in checks],
    )
    if contradictions := sum(count for _, count in checks):
        raise StudyError(f"exact and SCIP contradict each other on {contradictions} problems")


def run(workload: Workload) -> None:
    small: list[Record] = []
    large: list[Record] = []
    for problem in workload.problems:
        stations, users, _ = np.shape(problem["channel_re"])
        (small if stations * users <= SMALL_LINKS else large).append(problem)
    _print_proofs(workload, small, large)
    _check_against_scip(workload, small)
