# SPDX-License-Identifier: GPL-2.0-only
"""The problems and settings that the benchmark's parts share."""

import argparse
import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self, TypeVar

from ..errors import StudyError
from ..records import Record, read_records
from ..scenario import draw_paper_set
from . import optimizer

Item = TypeVar("Item")


def evenly_spread(items: Sequence[Item], count: int) -> list[Item]:
    """At most `count` items, in order, one from each of as many equal stretches.

    The place in the stretch moves on by the golden ratio. A fixed stride would keep to one SINR
    target in a set that cycles through them.
    """
    count = min(count, len(items))
    golden = (math.sqrt(5) - 1) / 2
    chosen = []
    for index in range(count):
        start, end = index * len(items) // count, (index + 1) * len(items) // count
        chosen.append(items[start + int((index * golden) % 1 * (end - start))])
    return chosen


def read_best_known(problem_file: Path, problems: list[Record]) -> list[float | None] | None:
    """Each problem's best-known total, if there is a file of expected answers."""
    if not problem_file.name.endswith(".problems.jsonl"):
        return None
    path = problem_file.with_suffix("").with_suffix(".expected.jsonl")
    if not path.exists():
        return None
    expected = read_records(path)
    if [entry.get("name") for entry in expected] != [entry.get("name") for entry in problems]:
        raise StudyError(f"{path} does not name the problems of {problem_file}, in their order")

    totals: list[float | None] = []
    for number, entry in enumerate(expected, 1):
        match entry.get("best-known"):
            case None:
                totals.append(None)
            case {"total_power_w": int() | float() as total} if 0 < total < math.inf:
                totals.append(total)
            case _:
                raise StudyError(
                    f"{path}, entry {number}: best-known needs a positive total_power_w"
                )
    return totals


@dataclass(frozen=True)
class Workload:
    title: str
    problems: list[Record]  # those with an answer that serves somebody
    best_known_w: list[float | None]  # one for each
    solvers: Sequence[str]
    seed: int
    count: int
    effort: int | None
    node_limit: int | None
    time_limit_s: int

    @classmethod
    def from_arguments(cls, arguments: argparse.Namespace) -> Self:
        path: Path | None = arguments.problems
        if path is None:
            title, problems = f"Seed {arguments.seed}", draw_paper_set(arguments.seed)
            answers, best_known = optimizer.solve(problems, "coordinated"), None
        else:
            # The optimizer reads the file first, as it names whatever is wrong with it.
            answers = optimizer.solve_file(path, "local-search", effort=0)
            title, problems = path.name, read_records(path)
            best_known = read_best_known(path, problems)

        # A problem that the optimizer misses but that has a known answer must count against it.
        totals = best_known or [None] * len(problems)
        kept = [
            (problem, total)
            for problem, answer, total in zip(problems, answers, totals, strict=True)
            if total or answer.get("total_power_w")
        ]
        if not kept:
            raise StudyError(f"{title}: no problem has an answer, so there is nothing to compare")
        return cls(
            title=title,
            problems=[problem for problem, _ in kept],
            best_known_w=[total for _, total in kept],
            solvers=arguments.solvers,
            seed=arguments.seed,
            count=arguments.count,
            effort=arguments.effort,
            node_limit=arguments.node_limit,
            time_limit_s=arguments.time_limit,
        )
