# SPDX-License-Identifier: GPL-2.0-only
"""Rerun every check against outside data."""

import argparse
import os
import pkgutil
from pathlib import Path

from ..arguments import at_least
from ..errors import StudyError
from ..outside_data import add_data_argument, find_data
from ..storage import make_folder
from .findings import AbsentError, Finding, Inputs
from .report import print_summary, write_cases

# Each is a function from Inputs to Findings. It is loaded when run, so that --help does not wait.
CHECKS = {
    "calibration": "calibration:check_curves",
    "block-sizes": "nr_blocks:check_sizes",
    "block-errors": "nr_blocks:check_errors",
    "cell-free": "joint_beams:check_cell_free",
    "phase-error": "joint_beams:check_phase_error",
    "ecos": "optimizer:check_ecos",
    "paper": "optimizer:check_paper",
    "eyeriss": "eyeriss:check_chip",
    "boards": "devices:check_boards",
    "phone": "devices:check_phone",
    "clocks": "devices:check_clocks",
    "splitwise": "devices:check_splitwise",
    "serving": "serving:check_requests",
    "token-energy": "devices:check_token_energy",
    "onnx": "counts:check_onnx",
    "scale-sim": "counts:check_scale_sim",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--output", type=Path, required=True, metavar="DIR", help="for the tables")
    add_data_argument(parser)
    add(
        "--only",
        nargs="+",
        choices=CHECKS,
        default=list(CHECKS),
        metavar="CHECK",
        help=f"some of {', '.join(CHECKS)}",
    )
    add(
        "--users",
        type=at_least(1),
        default=20000,
        metavar="N",
        help="dropped in each scenario of the calibration (20000)",
    )
    add(
        "--workers",
        type=at_least(1),
        default=os.cpu_count() or 1,
        metavar="N",
        help="programs at once, which do not change the results (one for each core)",
    )


def run(arguments: argparse.Namespace) -> None:
    inputs = Inputs(find_data(arguments.data), arguments.output, arguments.users, arguments.workers)
    make_folder(inputs.output)
    findings: dict[str, list[Finding]] = {}
    skipped = {}
    for name in dict.fromkeys(arguments.only):
        try:
            findings[name] = list(pkgutil.resolve_name(f"{__name__}.{CHECKS[name]}")(inputs))
        except AbsentError as absent:
            skipped[name] = str(absent)
        except (OSError, ValueError, LookupError, TypeError) as error:
            raise StudyError(
                f"{name}: its data in {inputs.data} may be damaged: {type(error).__name__}: {error}"
            ) from error
    write_cases(inputs.output / "validation.csv", findings)
    print_summary(findings, skipped)
    print(f"\nThe tables are in {inputs.output.resolve()}")
    if missed := [name for name, own in findings.items() if any(f.is_miss for f in own)]:
        raise StudyError(f"these checks miss their limits: {', '.join(missed)}")
