# SPDX-License-Identifier: GPL-2.0-only
"""Every solver and formulation against answers worked out on paper."""

from itertools import product

import numpy as np
import pytest

from edge_inference_study.benchmark import gsbf
from edge_inference_study.benchmark.formulation import Formulation, LeastPower, Reweighting
from edge_inference_study.benchmark.methods import METHODS
from edge_inference_study.benchmark.solvers import Clarabel

each_method = pytest.mark.parametrize("make_method", METHODS.values(), ids=METHODS)
each_formulation = pytest.mark.parametrize(
    "formulation",
    [Formulation(*flags, scaling) for *flags, scaling in product(*[(False, True)] * 3, (0, 0.5))],
    ids=str,
)


def least_power(problem, formulation):
    model = LeastPower(problem, problem.allowed, formulation)
    return model.beams(Clarabel(1e-9).solve(model.program))


@each_formulation
def test_one_user_gets_the_matched_beam(make_problem, formulation):
    gains = np.array([[[3 + 4j, -2j]]])
    problem = make_problem(gains, noise_w=4.0)
    expected = np.sqrt(3 * 4) * gains / 29
    assert least_power(problem, formulation) == pytest.approx(expected, abs=1e-4)


@each_formulation
def test_a_station_at_its_limit_leaves_the_rest_to_another(make_problem, formulation):
    # 2 a + b = sqrt(3), with a held at 0.5.
    problem = make_problem([[[2]], [[1j]]], max_power_w=[0.25, 10])
    beams = least_power(problem, formulation)
    assert beams.ravel() == pytest.approx([0.5, (np.sqrt(3) - 1) * 1j], abs=1e-4)


@each_formulation
def test_users_on_one_antenna_pay_for_their_interference(make_problem, formulation):
    # p1 = (p2 + 1) / 2 and 4 p2 = (4 p1 + 1) / 2, so p1 = 3/4 and p2 = 1/2.
    problem = make_problem([[[1], [2j]]], sinr_target_db=10 * np.log10(0.5))
    beams = least_power(problem, formulation)
    assert abs(beams.ravel()) ** 2 == pytest.approx([0.75, 0.5], rel=1e-4)
    assert problem.transmit_power_w(beams) == pytest.approx(2.5, rel=1e-6)


@each_formulation
def test_a_slack_reweighting_shrinks_each_group_towards_zero(make_problem, formulation):
    # Far inside the constraints, a group's norm falls by weight / proximal, and stops at zero.
    problem = make_problem([[[30, 40j]], [[1, 1]]])
    centre = np.array([[[1.2, 1.6j]], [[0.3, 0.4]]])
    model = Reweighting(problem, 2.0, formulation)
    solution = Clarabel(1e-9).solve(model.program(np.array([[1.0], [3.0]]), centre))
    assert model.beams(solution).ravel() == pytest.approx([0.9, 1.2j, 0, 0], abs=1e-4)


@each_method
def test_a_limit_is_decided_within_one_percent(make_problem, make_method):
    def beams(limit_w):
        problem = make_problem([[[1e-6, 1e-6j]]], noise_w=1e-13, max_power_w=limit_w)
        return gsbf.least_power_beams(make_method(), problem, problem.allowed)

    needed_w = 3 * 1e-13 / 2e-12
    assert np.sum(abs(beams(1.01 * needed_w)) ** 2) == pytest.approx(needed_w, rel=1e-4)
    assert beams(0.99 * needed_w) is None


@each_method
def test_log_sum_gives_each_user_its_strong_station(make_problem, make_method):
    # The users are on different antennas, so each alone needs 3 / 16 W from its strong station.
    problem = make_problem([[[4, 0], [0, 1]], [[1j, 0], [0, 4j]]])
    method = make_method()
    coordinated = gsbf.least_power_beams(method, problem, problem.allowed)
    coordinated_s = method.seconds()
    answer = gsbf.log_sum(method, problem, coordinated, reweightings=4)

    assert answer.tasks.tolist() == [[True, False], [False, True]]
    assert problem.total_power_w(answer.tasks, answer.beams) == pytest.approx(2.75, rel=1e-4)
    objective = 2 * np.sqrt(2) * np.log1p(100 * np.sqrt(3) / 4)
    assert answer.objective_trace[1:] == pytest.approx([objective] * 3, rel=1e-3)
    assert 0 < coordinated_s < method.seconds()
