# SPDX-License-Identifier: GPL-2.0-only
"""The time and power of a language model's iterations on a device."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

import numpy as np

from ..records import Record
from .regression import Floats, Mask, hold_out, number_groups, rounded, solve

# In the order in which they are given up, from the last, if the rows cannot tell them apart.
TERMS = ("cached_token_s", "prefill_context_s", "sequence_s", "mixed_cached_token_s")


class Step(NamedTuple):
    """As the module's TokenStep. With repeats, the other figures are means."""

    prefill_tokens: float = 0
    prefill_context: float = 0
    sequences: float = 0
    cached_tokens: float = 0
    repeats: float = 1


def make_step(chunk: float, before: float = 0, sequences: float = 0, cached: float = 0) -> Step:
    """An iteration with one prompt's chunk, which follows so many of its tokens."""
    return Step(chunk, chunk * (before + chunk / 2), sequences, cached)


def make_batch(batch: int, prompt: int, output: int, step_tokens: int) -> list[Step]:
    """The iterations of equal requests that begin together."""
    total = batch * prompt
    count = -(-total // step_tokens)
    prefill = Step(total / count, total * prompt / 2 / count, repeats=count)
    decode = Step(0, 0, batch, batch * (prompt + output / 2), output - 1)
    return [prefill, decode] if output > 1 else [prefill]


@dataclass(frozen=True)
class Timing:
    """One measurement, of one iteration or of several together."""

    steps: Sequence[Step]
    seconds: float
    power_w: float = np.nan


def _choose_knots(timings: Sequence[Timing]) -> Floats:
    """At the sizes that were timed alone: each doubling, or closer if there are rows enough."""
    sizes = [[s.prefill_tokens + s.sequences for s in timing.steps] for timing in timings]
    least, most = min(map(min, sizes)), max(map(max, sizes))
    alone = sorted({round(size[0]) for size in sizes if len(size) == 1})
    for ratio in (1.01, 1.25, 1.9):
        knots = [round(least)]
        for size in alone:
            if ratio * knots[-1] <= size <= most / min(ratio, 1.25):
                knots.append(size)
        if len(timings) >= 10 * len(knots):
            break
    return np.unique([*knots, round(most)]).astype(float)


def _list_terms(timings: Sequence[Timing], knots: Floats) -> Floats:
    """Columns for the curve's first value, for its rise to each later knot, and for TERMS."""
    owners = [row for row, timing in enumerate(timings) for _ in timing.steps]
    steps = np.array([step for timing in timings for step in timing.steps], float)
    prefill, context, sequences, cached, repeats = steps.T
    tokens = (prefill + sequences)[:, None]
    rises = np.clip((tokens - knots[:-1]) / np.diff(knots), 0, 1)
    curve = np.column_stack([np.ones(len(steps)), rises]) * np.maximum(1, tokens / knots[-1])
    each = np.column_stack([curve, cached, context, sequences, cached * (prefill > 0)])
    terms = np.zeros((len(timings), each.shape[1]))
    np.add.at(terms, owners, each * repeats[:, None])
    return terms


@dataclass(frozen=True)
class StepFit:
    knots: Floats
    coefficients: Floats

    @staticmethod
    def of(timings: Sequence[Timing]) -> "StepFit":
        knots = _choose_knots(timings)
        seconds = np.array([timing.seconds for timing in timings])
        novelty = np.array([1e-6] * len(knots) + [0.05] * len(TERMS))
        # Most iterations in service only decode, however few of the rows do.
        prefills = np.array([any(s.prefill_tokens for s in timing.steps) for timing in timings])
        weights = 1 / np.where(prefills, prefills.sum(), (~prefills).sum())
        coefficients = solve(_list_terms(timings, knots), seconds, novelty, weights)
        coefficients[0] = max(coefficients[0], 1e-9)  # No iteration is free.
        return StepFit(knots, coefficients)

    def predict_seconds(self, timings: Sequence[Timing]) -> Floats:
        return _list_terms(timings, self.knots) @ self.coefficients

    def get_load_shares(self, timings: Sequence[Timing]) -> Floats:
        """Of each one's time, the share beyond what the least iterations would take."""
        repeats = np.array([sum(step.repeats for step in timing.steps) for timing in timings])
        shares: Floats = 1 - repeats * self.coefficients[0] / self.predict_seconds(timings)
        return shares

    def fit_power(self, timings: Sequence[Timing]) -> tuple[float, float] | None:
        """The base and the load power, which are one if the loads measured are all alike."""
        known = [timing for timing in timings if np.isfinite(timing.power_w)]
        if not known:
            return None
        shares = self.get_load_shares(known)
        power_w = np.array([timing.power_w for timing in known])
        if np.ptp(shares) < 0.2:
            return float(power_w.mean()), float(power_w.mean())
        base, load = solve(np.column_stack([1 - shares, shares]), power_w)
        return base, load

    def to_record(self, power_w: tuple[float, float]) -> Record:
        """An entry of a profile's `models`, without the model's name and sizes."""
        rises, rest = np.split(self.coefficients, [len(self.knots)])
        flat = np.append(rises[1:] == 0, False) & (rises == 0)  # Such a knot says nothing.
        curve = zip(self.knots[~flat], np.cumsum(rises)[~flat], strict=True)
        return {
            "curve": [{"tokens": int(n), "seconds": rounded(seconds)} for n, seconds in curve],
            **{term: rounded(value) for term, value in zip(TERMS, rest, strict=True) if value},
            "base_power_w": rounded(power_w[0]),
            "load_power_w": rounded(power_w[1]),
        }


def predict_held_out(timings: Sequence[Timing]) -> tuple[Floats, Floats]:
    """Each one's seconds and watts, from a fit without it and its repetitions."""
    groups = number_groups(np.array([str(list(timing.steps)) for timing in timings]))
    watts = np.full(len(timings), np.nan)

    def predict(rows: Mask) -> Floats:
        given = list(compress(timings, rows))
        if not given:
            return np.full(len(timings), np.nan)
        fit = StepFit.of(given)
        if power := fit.fit_power(given):
            watts[~rows] = np.interp(fit.get_load_shares(timings), [0, 1], power)[~rows]
        return fit.predict_seconds(timings)

    return hold_out(groups, predict), watts
