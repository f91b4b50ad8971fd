# SPDX-License-Identifier: GPL-2.0-only
import numpy as np
import pytest

from edge_inference_study.scenario import Size, draw_paper_set, draw_problem


def test_a_seed_fixes_the_problems():
    assert draw_paper_set(1, draws=2) == draw_paper_set(1, draws=2) != draw_paper_set(2, draws=2)


@pytest.mark.parametrize(("stations", "side_km"), [(8, 1), (32, 2)])
def test_mean_gain_follows_the_path_loss_at_constant_density(stations, side_km):
    rng = np.random.default_rng(0)
    problems = [draw_problem(rng, Size(stations, 15, 2), 0) for _ in range(400)]
    gain_db = 20 * np.log10([np.hypot(p["channel_re"], p["channel_im"]) for p in problems])

    # The mean log distance of two points in a unit square, and the mean log of unit fading.
    log_distance = (np.log(2) + np.pi) / 3 - 25 / 12 + np.log(side_km)
    expected_db = -128.1 - (37.6 * log_distance + 10 * np.euler_gamma) / np.log(10)
    assert gain_db.mean() == pytest.approx(expected_db, abs=0.4)
