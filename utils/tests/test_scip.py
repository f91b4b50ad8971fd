# SPDX-License-Identifier: GPL-2.0-only
"""The mixed-integer model against optima worked out on paper."""

import numpy as np
import pytest

from edge_inference_study.benchmark.scip import least_total_power

# Two users on different antennas. One costs 3 / (0.5 x gain²) W to reach: 1.5 W from the first
# station, 6 W from the second, 1.2 W from both. A task costs 1 W.
GAINS = [[[2, 0], [0, 2j]], [[1j, 0], [0, 1]]]


@pytest.mark.parametrize(
    ("keys", "total_w"),
    [
        ({}, 2 * 2.5),
        ({"compute_power_w": 0.1}, 2 * 1.4),
        ({"allowed": [[1, 0], [1, 1]]}, 2.5 + 7),
        ({"max_tasks": [1, 2]}, 2.5 + 7),
        ({"wake_power_w": [2, 0]}, 2 * 2.5 + 2),
        ({"wake_power_w": [20, 0]}, 2 * 7),
        ({"max_tasks": [1, 0]}, np.inf),
        ({"allowed": [[1, 0], [1, 0]]}, np.inf),
        ({"max_power_w": 0.1}, np.inf),
    ],
    ids=str,
)
def test_least_total_power(make_problem, keys, total_w):
    bounds = least_total_power(make_problem(GAINS, **keys), time_limit_s=120)
    assert bounds.finished
    assert (bounds.lower_w, bounds.upper_w) == pytest.approx((total_w, total_w), rel=1e-4)
