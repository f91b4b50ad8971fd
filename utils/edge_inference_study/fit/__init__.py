# SPDX-License-Identifier: GPL-2.0-only
"""Fit a profile that --accelerator takes to your own measurements."""

import argparse
import math
from collections.abc import Callable
from pathlib import Path

from ..errors import StudyError
from ..records import Record
from ..storage import write_files

_ANY_MEMORY_GB = 1e6


def _within(least: float, most: float, kind: type = float) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            number: float = kind(text)
        except ValueError:
            number = math.nan
        if not least <= number <= most:
            what = "a whole number" if kind is int else "a number"
            raise argparse.ArgumentTypeError(f"'{text}' is not {what} from {least:g} to {most:g}")
        return number

    return parse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("measurements", type=Path, help="a CSV file with a row for each measurement")
    add("--output", type=Path, required=True, metavar="FILE", help="the JSON file to write")
    add("--power-w", type=_within(0, 1e6), help="the power to assume where no energy was measured")
    add("--idle-power-w", type=_within(0, 1e6), help="the device's power when it has no work")
    add = parser.add_argument_group("for language models").add_argument
    add("--memory-gb", type=_within(1e-3, _ANY_MEMORY_GB), help="for the weights and the cache")
    add("--weight-bits", type=_within(1, 64), default=16, help="of each weight (16)")
    add(
        "--step-tokens",
        type=_within(1, 10**7, int),
        default=2048,
        help="the most tokens in an iteration (2048)",
    )
    add("--sequences", type=_within(1, 65536, int), help="the most at once (the most measured)")


def _fit(arguments: argparse.Namespace) -> Record:
    from .measurements import read_measurements
    from .user_profile import fit_language_model, fit_network_part, warn

    found = read_measurements(arguments.measurements, arguments.step_tokens)
    if found.unused:
        warn(f"these columns are not used: {', '.join(found.unused)}")
    profile: Record = {}
    if arguments.idle_power_w is not None:
        profile["idle_power_w"] = arguments.idle_power_w
    if found.inferences:
        profile["networks"] = fit_network_part(
            found.inferences, found.families, found.clocks_hz, arguments.power_w
        )
    if found.models:
        if arguments.memory_gb is None:
            warn("without --memory-gb, any model and any cache are taken to fit the memory")
        steps = [step for _, timings in found.models for t in timings for step in t.steps]
        profile["language"] = {
            "step_tokens": arguments.step_tokens,
            "sequences": arguments.sequences
            or min(65536, int(max(step.sequences for step in steps))),
            "weight_bits": arguments.weight_bits,
            "memory_bytes": round(1e9 * (arguments.memory_gb or _ANY_MEMORY_GB)),
            "models": [fit_language_model(*model, arguments.power_w) for model in found.models],
        }
    if arguments.power_w is not None and "no energy was measured" not in str(profile):
        warn("--power-w has no effect, as energy was measured")
    return profile


def run(arguments: argparse.Namespace) -> None:
    from .profile_text import format_profile

    if arguments.measurements.resolve() == arguments.output.resolve():
        raise StudyError(f"--output is the measurements, {arguments.output}; name another file")
    write_files({arguments.output: f"{format_profile(_fit(arguments))}\n".encode()})
    print(f"Wrote {arguments.output}")
