# SPDX-License-Identifier: GPL-2.0-only
"""Fits the parts of a profile to a user's measurements, and prints how well they predict."""

import sys

import numpy as np

from ..errors import StudyError
from ..records import Record
from . import language, networks
from .language import StepFit, Timing
from .networks import Inferences
from .regression import Floats, errors_percent, hold_out, number_groups


def warn(message: str) -> None:
    print(f"edge-inference-study: warning: {message}", file=sys.stderr)


def _print_error(what: str, held_out: str, predicted: Floats, measured: Floats) -> None:
    errors = errors_percent(predicted, measured)
    if len(errors):
        median, high = np.percentile(errors, [50, 90])
        print(
            f"{what}, with {held_out} held out: "
            f"median error {median:.1f}%, 90th percentile {high:.1f}%"
        )


def _assume_power(power_w: float | None) -> str:
    if power_w is None:
        return "no energy was measured, and no --power-w was given to the fit; 0 W is assumed"
    return f"no energy was measured; {power_w:g} W is assumed while it works"


def _state(assumptions: list[str]) -> Record:
    for assumption in assumptions:
        warn(assumption)
    return {"assumed": "; ".join(assumptions)} if assumptions else {}


def _fit_clocks(data: Inferences, hz: Floats, assumptions: list[str]) -> list[Record]:
    """From each row's time and power over those of its network at the fastest clock."""
    groups = number_groups(data.counts)
    bases = [np.flatnonzero((groups == group) & (hz == hz.max())) for group in groups]
    if not all(map(len, bases)):
        raise StudyError(f"each network needs a row at the fastest clock, {hz.max() / 1e6:g} MHz")
    times, powers = (
        values / np.array([values[base].mean() for base in bases])
        for values in (data.seconds, data.joules / data.seconds)
    )
    if not networks.has_clock_power(hz, powers):
        assumptions.append(networks.CLOCK_POWER_ASSUMED)
    slower = hz < hz.max()
    predicted = hold_out(
        number_groups(hz),
        lambda rows: networks.fit_time_factors(hz[rows | ~slower], times[rows | ~slower], hz),
    )
    _print_error("Time against clock", "a clock", predicted[slower], times[slower])
    return networks.fit_clocks(hz, times, powers)


def fit_network_part(
    data: Inferences, families: list[str], hz: Floats | None, power_w: float | None
) -> Record:
    fastest = np.full(len(data.seconds), True) if hz is None else hz == hz.max()
    rows = data.select(fastest)
    assumptions = [] if np.isfinite(rows.joules).any() else [_assume_power(power_w)]
    groupings = {"a network": number_groups(rows.counts)}
    if (count := groupings["a network"].max() + 1) < len(networks.TERMS):
        assumptions.append(f"too few networks were measured to tell the costs apart: {count}")
    if families:
        groupings["a family"] = number_groups(np.array(families)[fastest])
    for held_out, groups in groupings.items():
        for what, measured in (("Time", rows.seconds), ("Energy", rows.joules)):
            _print_error(what, held_out, rows.predict_held_out(measured, groups), measured)
    part = networks.fit_networks(rows, power_w or 0)
    if hz is not None and not fastest.all():
        part["clocks"] = _fit_clocks(data, hz, assumptions)
    return part | _state(assumptions)


def fit_language_model(sizes: Record, timings: list[Timing], power_w: float | None) -> Record:
    steps = [step for timing in timings for step in timing.steps]
    prefills, decodes = (
        any(getattr(s, key) for s in steps) for key in ("prefill_tokens", "sequences")
    )
    if not (prefills and decodes):
        lacking = "decoding" if prefills else "prefill"
        raise StudyError(f"{sizes['name']} needs a row that measures {lacking} too")
    fit = StepFit.of(timings)
    powers = fit.fit_power(timings)
    assumptions = [] if powers else [_assume_power(power_w)]
    seconds, watts = language.predict_held_out(timings)
    for what, predicted, measured in (
        ("time", seconds, [timing.seconds for timing in timings]),
        ("power", watts, [timing.power_w for timing in timings]),
    ):
        _print_error(f"{sizes['name']}'s {what}", "a point", predicted, np.array(measured))
    return sizes | fit.to_record(powers or (power_w or 0, power_w or 0)) | _state(assumptions)
