# SPDX-License-Identifier: GPL-2.0-only
"""Reproduce the paper's figures and tables, beside its own numbers."""

import argparse
import os
from pathlib import Path

from ..arguments import at_least
from ..storage import make_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--output", type=Path, required=True, metavar="DIR", help="for the figures and tables")
    add(
        "--draws", type=at_least(2), default=100, help="of places and fading, for each target (100)"
    )
    add("--seed", type=at_least(0), default=1, help="for the draws (1)")
    add(
        "--workers",
        type=at_least(1),
        default=os.cpu_count() or 1,
        help="solver processes at once, which do not change the results (one for each core)",
    )


def run(arguments: argparse.Namespace) -> None:
    # These load pandas and Matplotlib, for which --help should not wait.
    from . import drawings, report, tables
    from .draws import solve_draws

    make_folder(arguments.output)
    answers = solve_draws(arguments.seed, arguments.draws, arguments.workers)
    results = tables.summarise(answers)
    report.print_report(results)
    tables.write_tables(arguments.output, answers, results)
    drawings.draw_convergence(arguments.output / "paper-convergence", results)
    drawings.draw_power(arguments.output / "paper-power", results)
    print(f"\nFigures and tables are in {arguments.output.resolve()}")
