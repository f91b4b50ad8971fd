# SPDX-License-Identifier: GPL-2.0-only
"""A device's time and energy, each linear in the counts of a network, and its clock levels."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..records import Record
from .regression import Floats, Groups, Mask, hold_out, rounded, solve

# Too few networks to tell all terms apart get the first ones.
TERMS = ("macs", "layers", "inferences", "weights", "activations")
_IS_SIZE = np.isin(TERMS, ["macs", "weights", "activations"])
STATIC_SHARE = 0.6
CLOCK_POWER_ASSUMED = (
    f"{STATIC_SHARE:.0%} of the power at the fastest clock is taken as static, "
    "and the rest as rising with the cube of the clock"
)


@dataclass(frozen=True)
class Inferences:
    """A row for each measurement of one inference."""

    counts: Floats  # A column for each of TERMS, which is 0 throughout if it is unknown.
    seconds: Floats
    joules: Floats  # NaN where it was not measured.

    @staticmethod
    def of(counts: dict[str, Floats], seconds: Floats, joules: Floats) -> "Inferences":
        counts = counts | {"inferences": np.ones(len(seconds))}
        columns = [counts.get(term, np.zeros(len(seconds))) for term in TERMS]
        return Inferences(np.column_stack(columns), seconds, joules)

    def select(self, rows: Mask) -> "Inferences":
        return Inferences(self.counts[rows], self.seconds[rows], self.joules[rows])

    def predict_held_out(self, measured: Floats, groups: Groups) -> Floats:
        def predict(rows: Mask) -> Floats:
            rows = rows & np.isfinite(measured)
            if not rows.any():
                return np.full(len(measured), np.nan)
            return self.counts @ solve(self.counts[rows], measured[rows])

        return hold_out(groups, predict)


def _by_term(values: Floats, shorten: Callable[[float], float] = rounded) -> Record:
    return {term: shorten(value) for term, value in zip(TERMS, values, strict=True) if value}


def fit_networks(data: Inferences, assumed_power_w: float = 0) -> Record:
    """The key `networks` of a profile. The power is assumed only if no row has an energy."""
    seconds = solve(data.counts, data.seconds)
    known = np.isfinite(data.joules)
    joules = assumed_power_w * seconds
    if known.any():
        joules = solve(data.counts[known], data.joules[known])
    return {
        "seconds": _by_term(seconds),
        "joules": _by_term(joules),
        "least": _by_term(data.counts.min(axis=0) * _IS_SIZE, round),
        "most": _by_term(data.counts.max(axis=0) * _IS_SIZE, round),
    }


def fit_time_factors(hz: Floats, ratios: Floats, at_hz: Floats) -> Floats:
    """a + b/f at other clocks, fitted to times over that at the fastest, which stays the least."""
    a, b = solve(np.column_stack([np.ones(len(hz)), hz.max() / hz]), ratios)
    factors: Floats = np.where(at_hz < hz.max(), np.maximum(1, a + b * hz.max() / at_hz), 1)
    return factors


def fit_clocks(hz: Floats, time_ratios: Floats, power_ratios: Floats) -> list[Record]:
    """The key `clocks`. A ratio is over the same network's at the fastest clock, or else NaN."""
    levels = np.unique(hz)[::-1]
    time = fit_time_factors(hz, time_ratios, levels)
    static, dynamic = STATIC_SHARE, 1 - STATIC_SHARE
    if has_clock_power(hz, power_ratios):
        known = np.isfinite(power_ratios)
        terms = np.column_stack([np.ones(len(hz)), (hz / levels[0]) ** 3])
        static, dynamic = solve(terms[known], power_ratios[known])
    power = static + dynamic * (levels / levels[0]) ** 3
    return [
        {"hz": round(f), "time_factor": rounded(t), "power_factor": rounded(p)}
        for f, t, p in zip(levels, time, power / power[0], strict=True)
    ]


def has_clock_power(hz: Floats, power_ratios: Floats) -> bool:
    return len(np.unique(hz[np.isfinite(power_ratios)])) > 1
