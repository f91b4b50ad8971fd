# SPDX-License-Identifier: GPL-2.0-only
"""The arithmetic and the verdicts of the benchmark's tables."""

import json
import subprocess
import sys
from collections import Counter

import numpy as np
import pytest

from edge_inference_study.benchmark import city, exact, growth, memory_meter, quality, speed
from edge_inference_study.benchmark.scip import Bounds
from edge_inference_study.benchmark.workload import evenly_spread


def test_a_ratio_is_of_total_times():
    row = speed.ratio_row("x", np.array([0.001, 0.001, 0.008]), np.array([1, 2, 2]), 400, 1000)
    assert row[3:] == ["500x", "250x, 1,000x, 2,000x", "400x met", "1,000x MISSED"]


def test_a_target_is_against_the_fastest_rival():
    rivals = {"slow": np.array([1.0, 9.0]), "quick": np.array([3.0, 3.0])}
    row = speed.target_row("x", np.array([0.01, 0.01]), rivals, 400)
    assert (row[0], row[3], row[-1]) == ("x (quick)", "300x", "400x MISSED")


def test_gaps_are_against_the_best_known():
    answers = [{"total_power_w": total, "solve_seconds": 1} for total in (10, 20.2)]
    row = quality.gap_row("x", answers, np.array([10, 20]), (0.01, 0.08), (0.003, 0.03))
    assert row[1:4] + row[5:] == ["2 of 2", "+0.50%", "+1.00%", "1.0%, 8% met", "0.3%, 3% MISSED"]


def test_an_unsolved_problem_misses_the_quality_target():
    answers = [{"total_power_w": 10, "solve_seconds": 1}, {"solve_seconds": 1}]
    row = quality.gap_row("x", answers, np.array([10, 20]), (0.01, 0.08))
    assert (row[1], row[-1]) == ("1 of 2", "1.0%, 8% MISSED")


@pytest.mark.parametrize(
    ("seconds", "peak_mb", "word"), [(99, 199, "met"), (101, 199, "MISSED"), (99, 201, "MISSED")]
)
def test_growth_needs_both_time_and_memory(seconds, peak_mb, word):
    base, cost = growth.Cost([0.5, 1.5], 20, 2), growth.Cost([seconds], peak_mb, 1)
    assert growth.cost_cells(growth.TENFOLD, cost, base)[-1].endswith(word)


@pytest.mark.parametrize(
    ("answer", "reference_w", "agrees"),
    [
        ({"total_power_w": 2, "optimal": True}, 2.0001, True),
        ({"total_power_w": 2, "optimal": True}, 1.99, False),
        ({"total_power_w": 2, "optimal": True}, 2.01, False),
        ({"total_power_w": 2, "optimal": True}, np.inf, False),
        ({"total_power_w": 2, "lower_bound_w": 1, "optimal": False}, 1.5, True),
        ({"total_power_w": 2, "lower_bound_w": 1, "optimal": False}, 0.9, False),
        ({"status": "infeasible"}, np.inf, True),
        ({"status": "infeasible"}, 2, False),
    ],
)
def test_contradictions_with_scip_are_seen(answer, reference_w, agrees):
    bounds = Bounds(reference_w, reference_w, finished=True, seconds=0)
    assert exact.agrees({"status": "solved"} | answer, bounds) is agrees


def test_a_subset_covers_the_set_and_its_cycle_of_targets():
    chosen = evenly_spread(range(200), 10)
    assert [index // 20 for index in chosen] == list(range(10))
    assert len(Counter(index % 5 for index in chosen)) == 5
    assert evenly_spread("abc", 10) == ["a", "b", "c"]


def metered(seconds, code):
    command = [sys.executable, memory_meter.__file__, str(seconds), sys.executable, "-c", code]
    return json.loads(subprocess.check_output(command))


def test_peak_memory_is_the_commands_own():
    ballast = np.ones(40_000_000)
    assert 100e6 < metered(600, "x = b'1' * 100_000_000")["peak_bytes"] < 150e6 < ballast.nbytes


def test_a_command_is_stopped_at_the_time_limit():
    assert metered(1, "import time; time.sleep(600)") == {"timed_out": True}


@pytest.mark.parametrize(
    ("seconds", "completed", "word"), [(30, 0.9, "met"), (30.1, 1, "MISSED"), (2, 0.89, "MISSED")]
)
def test_a_tenfold_city_must_be_quick_and_do_the_work(seconds, completed, word):
    base, cost = city.Cost(2, 40, 1), city.Cost(seconds, 200, completed)
    assert city.cost_cells(city.Trial(scale=10, threads=1), cost, base)[-1].endswith(word)


def test_a_city_keeps_its_density():
    def read(trial):
        flags = dict(flag.split("=") for flag in trial.flags(seed=1))
        area = float(flags["--side"]) ** 2
        return int(flags["--stations"]) / area, int(flags["--users"]) / area

    assert read(city.Trial(10, 1)) == pytest.approx(read(city.Trial(1, 1)))


def test_a_city_is_measured():
    # Of the two epochs' requests, only the first epoch's are computed by the end.
    cost = city.measure(["--stations=4", "--users=3", "--side=100", "--duration=0.2s"], 60)
    assert cost.completed == 0.5
    assert 1 < cost.peak_mb < 1000
