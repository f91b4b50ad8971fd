# SPDX-License-Identifier: GPL-2.0-only
"""Run every combination of flags over several seeds."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from ..arguments import at_least


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--set",
        action="append",
        default=[],
        metavar="FLAG=A,B",
        help="a flag of the program and its values; a value with commas goes in double quotes, "
        """as in --set 'failures="2@1s-3s,5@4s",1@2s'""",
    )
    add("--runs", type=at_least(1), default=1, metavar="N", help="seeds for each combination (1)")
    add("--first-seed", type=at_least(0), default=1, metavar="N", help="the first RngRun (1)")
    add("--output", type=Path, required=True, metavar="DIR", help="the folder for the results")
    add("--program", default="edge-inference-sim", help="a name or a path (edge-inference-sim)")
    add(
        "--baseline",
        metavar="FLAG[=VALUE]",
        help="what the paired differences are against (the first scheduler)",
    )
    add("--timeout", type=at_least(1), metavar="SECONDS", help="for each run (none)")
    place = parser.add_mutually_exclusive_group().add_argument
    place("--workers", type=at_least(1), metavar="N", help="of the local cluster (one per core)")
    place("--cluster", metavar="ADDRESS", help="an existing Dask scheduler")
    place("--serial", action="store_true", help="one run at a time, without Dask")
    add("fixed", nargs="*", metavar="-- --FLAG=VALUE", help="flags for every run, commas and all")


def run(arguments: argparse.Namespace) -> None:
    from .campaign import run_sweep

    run_sweep(arguments)


def run_for_study(output: Path, options: Sequence[str], flags: Sequence[str]) -> None:
    """A sweep with these options. Of the flags for every run, the last of each name stands."""
    parser = argparse.ArgumentParser()
    add_arguments(parser)
    by_name = {flag.partition("=")[0]: flag for flag in flags}
    run(parser.parse_args([f"--output={output}", *options, "--", *by_name.values()]))
