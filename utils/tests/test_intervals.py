# SPDX-License-Identifier: GPL-2.0-only
import math

import numpy as np
import pytest

from edge_inference_study.intervals import mean_interval, paired_difference, paired_saving

# Student's 1908 data: hours of sleep that ten patients gained on two drugs.
FIRST = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0]
SECOND = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4]


def test_two_samples_follow_the_cauchy_quantile():
    estimate = mean_interval([1, math.nan, 3])
    assert estimate == pytest.approx((2, math.tan(0.475 * math.pi), 2))


def test_the_paired_interval_is_the_published_one():
    estimate = paired_difference([*SECOND, 9, math.nan], [*FIRST, math.nan, 9])
    assert (estimate.low, estimate.high) == pytest.approx((0.7001142, 2.4598858))
    assert estimate.samples == 10


def test_too_few_samples_give_no_interval():
    assert mean_interval([5]) == pytest.approx((5, math.nan, 1), nan_ok=True)
    assert mean_interval([]) == pytest.approx((math.nan, math.nan, 0), nan_ok=True)


def test_unequal_lists_are_not_paired():
    with pytest.raises(ValueError, match="cannot pair 2 samples with 1"):
        paired_difference([1, 2], [1])


def test_a_saving_that_every_pair_shares_is_certain():
    assert paired_saving([1, 5, 9, math.nan], [4, 20, 36, 7]) == pytest.approx((0.75, 0, 3))
    assert math.isnan(paired_saving([1, 2], [0, 0]).mean)


def test_a_savings_interval_covers_the_truth_95_times_in_100():
    rng = np.random.default_rng(0)
    baselines = rng.uniform(5, 15, (2000, 20))
    values = 0.6 * baselines + rng.normal(1, 1, baselines.shape)  # Means of 7 against 10.
    savings = map(paired_saving, values, baselines)
    assert np.mean([s.low <= 0.3 <= s.high for s in savings]) == pytest.approx(0.95, abs=0.015)
