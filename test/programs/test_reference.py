# SPDX-License-Identifier: GPL-2.0-only
"""The five algorithms against answers from ECOS. test/data/README.md describes the data."""

import functools

import numpy as np
import pytest
from physics import DATA, check_answer, parse_lines, read_lines

SETS = ("small", "awkward", "paper")


@pytest.fixture(scope="module")
def solve(program):
    """Gives (answer, reference) for the feasible problems, once statuses and physics hold."""

    @functools.cache
    def solve_set(algorithm, name):
        path = DATA / f"{name}.problems.jsonl"
        done = program("edge-inference-solve", f"--algorithm={algorithm}", f"--input={path}")
        assert done.returncode == 0, done.stderr
        references = read_lines(DATA / f"{name}.expected.jsonl")
        rows = zip(read_lines(path), parse_lines(done.stdout), references, strict=True)
        pairs = []
        for problem, answer, reference in rows:
            assert answer["name"] == reference["name"]
            if reference["feasible"]:
                check_answer(problem, answer)
                pairs.append((answer, reference))
            else:
                assert answer["status"] == "infeasible", answer["name"]
        assert pairs
        return pairs

    return solve_set


def total_ratios(solve, algorithm, against):
    """Each total over the reference's, in all sets, but for problems on which ECOS stalled."""
    return np.array(
        [
            answer["total_power_w"] / reference[against]["total_power_w"]
            for name in SETS
            for answer, reference in solve(algorithm, name)
            if reference["doubtful_solves"] == 0
        ]
    )


@pytest.mark.parametrize("name", SETS)
def test_coordinated_finds_the_least_transmit_power(solve, name):
    for answer, reference in solve("coordinated", name):
        expected = pytest.approx(reference["coordinated"]["transmit_power_w"], rel=1e-4, abs=0)
        assert answer["transmit_power_w"] == expected, answer["name"]


@pytest.mark.parametrize("name", SETS)
@pytest.mark.parametrize(("algorithm", "tolerance"), [("mixed-l12", 1e-4), ("log-sum", 1e-3)])
def test_first_convex_step_reaches_its_optimum(solve, algorithm, tolerance, name):
    for answer, reference in solve(algorithm, name):
        expected = pytest.approx(reference[algorithm]["objective_trace"][0], rel=tolerance, abs=0)
        assert answer["objective_trace"][0] == expected, answer["name"]


@pytest.mark.parametrize("algorithm", ["mixed-l12", "log-sum"])
def test_three_stages_agree_on_most_problems(solve, algorithm):
    # Near ties in stage 2's order can fall either way, so single problems may differ.
    errors = total_ratios(solve, algorithm, against=algorithm) - 1
    assert np.mean(np.abs(errors) <= 1e-3) >= 0.9
    assert abs(errors.mean()) <= 0.01


def test_local_search_is_close_to_the_best_known(solve):
    excess = total_ratios(solve, "local-search", against="best-known") - 1
    assert excess.mean() <= 0.01
    assert excess.max() <= 0.08


def test_exact_finds_and_proves_the_optimum(solve):
    for answer, reference in solve("exact", "small"):
        expected = pytest.approx(reference["exact"]["total_power_w"], rel=1e-4, abs=0)
        assert answer["total_power_w"] == expected, answer["name"]
        assert answer["lower_bound_w"] == expected, answer["name"]
        assert answer["optimal"] is True
