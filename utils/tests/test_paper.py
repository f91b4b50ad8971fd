# SPDX-License-Identifier: GPL-2.0-only
"""The paper command, on a few draws and on answers whose means are known."""

import contextlib
import io
import math

import numpy as np
import pandas as pd
import pytest

from edge_inference_study.cli import main
from edge_inference_study.paper.drawings import draw_convergence, draw_power
from edge_inference_study.paper.draws import ALGORITHMS
from edge_inference_study.paper.published import published
from edge_inference_study.paper.report import print_report
from edge_inference_study.paper.tables import summarise
from edge_inference_study.problem import Problem
from edge_inference_study.scenario import draw_paper_set

DRAWS = 6  # More than one batch of problems.


def reproduce(folder, *flags):
    with contextlib.redirect_stdout(io.StringIO()) as text:
        assert main(["paper", f"--output={folder}", f"--draws={DRAWS}", *flags]) == 0
    return text.getvalue()


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    return folder, reproduce(folder, "--workers=2")


def read(folder, name):
    return pd.read_csv(folder / f"{name}.csv")


def answers_of(*draws):
    """Each draw is the four algorithms' watts at 0 dB, with a status in place of any."""
    return pd.DataFrame(
        {
            "algorithm": name,
            "target_db": 0.0,
            "draw": draw,
            "status": watts if isinstance(watts, str) else "solved",
            "objective_trace": [] if isinstance(watts, str) else [9, watts, 1][: draw + 2],
        }
        | dict.fromkeys(
            ("tasks", "transmit_power_w", "total_power_w"),
            math.nan if isinstance(watts, str) else watts,
        )
        for draw, values in enumerate(draws)
        for name, watts in zip(ALGORITHMS, values, strict=True)
    )


def test_the_tables_give_the_savings_that_the_papers_text_quotes():
    watts = published()["total_power_w"]
    assert 1 - watts["log-sum"][2] / watts["coordinated"][2] == pytest.approx(0.67, abs=0.01)
    assert 1 - watts["mixed-l12"][8] / watts["coordinated"][8] == pytest.approx(0.18, abs=0.01)
    gaps = 1 - watts["log-sum"] / watts["mixed-l12"]
    assert gaps[[4, 6, 8]].mean() == pytest.approx(0.09, abs=0.025)


def test_a_draw_counts_for_every_algorithm_or_for_none():
    results = summarise(
        answers_of((10, 8, 4, 2), (30, 8, 6, 2), ["infeasible"] * 4, (99, 99, "not_converged", 99))
    )
    assert results.total_power_w["mean"].tolist() == [20, 8, 5, 2]
    assert results.total_power_w["high"][0] == pytest.approx(20 + 10 * math.tan(0.475 * math.pi))
    assert results.saving_percent["mean"].tolist() == pytest.approx([60, 75, 90])
    assert results.convergence["mean"].tolist() == [9, 5, (4 + 1) / 2]
    counts = results.feasibility.loc[0, ["solved", "unsettled", "infeasible_percent"]]
    assert counts.tolist() == [2, 1, 25]


def test_no_infeasible_draw_leaves_wilsons_upper_bound():
    row = summarise(answers_of(*[(4, 3, 2, 1)] * 10)).feasibility.iloc[0]
    assert (row["low"], row["high"]) == pytest.approx((0, 100 * 3.8415 / 13.8415), abs=1e-3)


def test_a_target_with_no_feasible_draw_is_still_reported(tmp_path, capsys):
    results = summarise(answers_of(*[["infeasible"] * 4] * 2))
    print_report(results)
    draw_power(tmp_path / "power", results)
    draw_convergence(tmp_path / "convergence", results)
    assert "no draws" in capsys.readouterr().out
    assert len(list(tmp_path.iterdir())) == 4


def least_transmit_power_w(problem):
    """By uplink-downlink duality, with no power limits and equal amplifiers."""
    gains = problem.channel.transpose(1, 0, 2).reshape(15, -1)
    powers = np.zeros(15)
    for _ in range(1000):
        covariance = np.eye(16) + (gains.T * powers) @ gains.conj()
        strengths = np.sum(gains.conj().T * np.linalg.solve(covariance, gains.T), axis=0).real
        powers = 1 / ((1 + 1 / problem.target) * strengths)
    return powers.sum() / 0.25


def test_coordinated_power_is_that_of_an_independent_solver(study):
    table = read(study[0], "transmit_power_w").set_index(["algorithm", "target_db"])
    problems = [Problem.from_record(p) for p in draw_paper_set(1, DRAWS) if not p["sinr_target_db"]]
    expected = np.mean([least_transmit_power_w(problem) for problem in problems])
    assert table.loc[("coordinated", 0), "mean"] == pytest.approx(expected, rel=1e-5)
    assert table.loc[("coordinated", 0), "paper"] == 0.41


def test_totals_are_the_tasks_watts_plus_the_beams(study):
    tasks, transmit, total = (
        read(study[0], name) for name in ("tasks", "transmit_power_w", "total_power_w")
    )
    assert total["mean"].tolist() == pytest.approx(0.45 * tasks["mean"] + transmit["mean"])
    assert set(tasks[tasks["algorithm"] == "coordinated"]["mean"]) == {8 * 15}
    assert total["paper"].isna().tolist() == (total["algorithm"] == "local-search").tolist()


def test_the_objective_never_rises(study):
    means = read(study[0], "convergence").pivot(index="iteration", columns="target_db")["mean"]
    assert means.shape == (25, 5)
    assert means.diff().max().max() <= 1e-4
    assert (means.loc[25] < means.loc[1]).all()


def test_the_report_sets_the_papers_numbers_under_ours(study):
    lines = [line.replace("*", "").split() for line in study[1].splitlines()]
    row = lines.index(["in", "the", "paper", "16.49", "21.00", "30.08", "43.57", "67.76"])
    ours = read(study[0], "tasks").query("algorithm == 'log-sum'")["mean"]
    assert lines[row - 1][0] == "log-sum"
    assert lines[row - 1][1::3] == [f"{mean:.2f}" for mean in ours]


def test_the_seed_alone_fixes_the_bytes(study, tmp_path):
    def contents(folder):
        return {path.name: path.read_bytes() for path in folder.iterdir()}

    reproduce(tmp_path, "--workers=1")
    assert contents(tmp_path) == contents(study[0])
    assert {"paper-power.png", "paper-convergence.pdf"} < contents(tmp_path).keys()
    reproduce(tmp_path, "--seed=2", "--draws=2")
    first = [read(folder, "draws")["total_power_w"][0] for folder in (tmp_path, study[0])]
    assert first[0] != first[1]


def test_faults_get_one_line_and_leave_no_results(tmp_path, monkeypatch, capsys):
    (tmp_path / "file").touch()
    assert main(["paper", f"--output={tmp_path / 'file'}"]) == 1
    monkeypatch.setenv("EDGE_INFERENCE_BIN", str(tmp_path))
    assert main(["paper", f"--output={tmp_path}", "--draws=2"]) == 1
    folder, program = capsys.readouterr().err.splitlines()
    assert "cannot create the folder" in folder
    assert "edge-inference-solve is not in" in program
    assert [path.name for path in tmp_path.iterdir()] == ["file"]
