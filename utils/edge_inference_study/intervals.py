# SPDX-License-Identifier: GPL-2.0-only
"""Means and paired differences, with Student's t confidence intervals."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

CONFIDENCE = 0.95


class Estimate(NamedTuple):
    """The half width is NaN with fewer than two samples, and so is the mean with none."""

    mean: float
    half_width: float
    samples: int

    @property
    def low(self) -> float:
        return self.mean - self.half_width

    @property
    def high(self) -> float:
        return self.mean + self.half_width


def format_estimate(estimate: Estimate) -> str:
    """To the second digit of the half width, and to at most six digits."""
    mean, half_width, samples = estimate
    if not samples or math.isnan(mean):
        return "none"
    if not half_width > abs(mean) * 1e-5:
        return f"{mean:.6g}"
    decimals = max(0, 1 - math.floor(math.log10(half_width)))
    return f"{mean:.{decimals}f} +/- {half_width:.{decimals}f}"


def mean_interval(values: ArrayLike) -> Estimate:
    """The mean of independent samples. NaN marks a missing sample, which is left out."""
    samples = np.asarray(values, float)
    samples = samples[~np.isnan(samples)]
    count = samples.size
    if count < 2:
        return Estimate(float(samples[0]) if count else math.nan, math.nan, count)
    quantile = stdtrit(count - 1, (1 + CONFIDENCE) / 2)
    half_width = quantile * samples.std(ddof=1) / math.sqrt(count)
    return Estimate(float(samples.mean()), float(half_width), count)


def paired_difference(values: ArrayLike, baseline: ArrayLike) -> Estimate:
    """The mean of values - baseline, matched by position, over the pairs that have both."""
    first, second = np.asarray(values, float), np.asarray(baseline, float)
    if first.shape != second.shape:
        raise ValueError(f"cannot pair {first.size} samples with {second.size}")
    return mean_interval(first - second)


def paired_saving(values: ArrayLike, baseline: ArrayLike) -> Estimate:
    """1 - mean(values) / mean(baseline) over the pairs that have both, by the delta method."""
    first, second = np.asarray(values, float), np.asarray(baseline, float)
    count = paired_difference(first, second).samples
    both = ~np.isnan(first - second)
    first, second = first[both], second[both]
    if second.sum() == 0:
        return Estimate(math.nan, math.nan, count)
    ratio = float(first.sum() / second.sum())
    residuals = paired_difference(first, ratio * second)
    return Estimate(1 - ratio, residuals.half_width / abs(float(second.mean())), count)
