# SPDX-License-Identifier: GPL-2.0-only
"""Draw the figures of one run or of a sweep, as PNG and PDF."""

import argparse
from pathlib import Path

from ..errors import StudyError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, metavar="DIR", help="the --output of a run or of a sweep")
    add("--output", type=Path, metavar="DIR", help="the folder for the figures (DIR/figures)")
    add("--x", metavar="FLAG", help="the swept flag to draw against (the first with numbers)")
    add(
        "--y",
        action="append",
        metavar="RESULT",
        help="a column of results.csv; may be repeated (the main results, and the latencies)",
    )
    add(
        "--baseline",
        metavar="FLAG[=VALUE]",
        help="what the savings are against (the sweep's baseline)",
    )
    add(
        "--label",
        action="append",
        default=[],
        nargs=2,
        metavar=("OLD", "NEW"),
        help="show NEW for the words OLD, or for a flag, value or result; may be repeated",
    )


def run(arguments: argparse.Namespace) -> None:
    folder: Path = arguments.folder
    output: Path = arguments.output or folder / "figures"
    labels = dict(arguments.label)
    if (folder / "sweep.json").exists():
        from .of_sweep import plot_sweep

        stems = plot_sweep(folder, output, arguments.x, arguments.y, arguments.baseline, labels)
    elif (folder / "summary.json").exists():
        if arguments.x or arguments.y or arguments.baseline:
            raise StudyError(f"--x, --y and --baseline are for a sweep, and {folder} is one run")
        from .of_run import plot_run

        stems = plot_run(folder, output, labels)
    elif (folder / "runs").is_dir():
        raise StudyError(f"the sweep in {folder} has not finished; its command resumes it")
    else:
        raise StudyError(f"{folder} is not a folder with a run's summary.json or a sweep.json")
    print(f"\nFigures in {output}, as .png and .pdf:", *(stem.name for stem in stems), sep="\n  ")
