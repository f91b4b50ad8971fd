# SPDX-License-Identifier: GPL-2.0-only
"""Measure the optimizer beside other solvers, and how cities and sweeps scale."""

import argparse
import importlib
import os
from collections.abc import Callable
from pathlib import Path

from ..arguments import at_least
from ..errors import StudyError
from .report import describe_machine
from .workload import Workload

# Each is a module of this package with a `run(workload)`.
PARTS = ("speed", "quality", "exact", "growth", "arrays", "city", "traces", "tokens", "workers")
SOLVERS = ("ecos", "clarabel", "scs", "qoco")


def _some_of(choices: tuple[str, ...]) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        names = [name.strip() for name in text.split(",")]
        for name in names:
            if name not in choices:
                raise argparse.ArgumentTypeError(f"'{name}' is not one of {', '.join(choices)}")
        return names

    return parse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--parts", type=_some_of(PARTS), default=PARTS, help=f"some of {','.join(PARTS)} (all)")
    add(
        "--solvers",
        type=_some_of(SOLVERS),
        default=SOLVERS,
        help=f"some of {','.join(SOLVERS)}, for the speed part (all)",
    )
    add(
        "--problems",
        type=Path,
        metavar="FILE",
        help="problems for edge-inference-solve, with best-known totals from NAME.expected.jsonl "
        "if it is beside NAME.problems.jsonl (the paper's scenario, drawn from the seed)",
    )
    add("--seed", type=at_least(0), default=1, help="for the problems that are drawn (1)")
    add("--count", type=at_least(1), default=10, help="problems in each slow comparison (10)")
    add("--effort", type=at_least(0), help="for local-search (its default)")
    add("--node-limit", type=at_least(1), help="for exact (its default)")
    add(
        "--time-limit",
        type=at_least(1),
        default=300,
        metavar="SECONDS",
        help="for one problem on SCIP or in the growth part, or one city or trace (300)",
    )


def run(arguments: argparse.Namespace) -> None:
    # The solvers' own copies of these libraries read this as they load.
    for library in ("OMP", "OPENBLAS", "MKL", "RAYON"):
        os.environ[f"{library}_NUM_THREADS"] = "1"
    try:
        parts = [importlib.import_module(f".{name}", __name__) for name in arguments.parts]
    except ModuleNotFoundError as error:
        raise StudyError(
            f"the benchmark needs {error.name}: use `utils/run study benchmark`, "
            "or `pip install './utils[solvers]'`"
        ) from error

    workload = Workload.from_arguments(arguments)
    print(describe_machine())
    print(f"{workload.title}: {len(workload.problems)} problems have an answer")
    for part in parts:
        part.run(workload)
