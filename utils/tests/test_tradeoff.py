# SPDX-License-Identifier: GPL-2.0-only
"""One command draws every scheduler."""

import pandas as pd
import pytest

from edge_inference_study.cli import main

TASK_J = 0.45 * 1_431_556_352 / 33.6e9


def test_every_scheduler_has_its_points(tmp_path):
    small = ["--stations=2", "--users=2", "--side=100", "--duration=0.1s"]
    assert main(["tradeoff", f"--output={tmp_path}", "--runs=1", "--serial", "--", *small]) == 0
    points = pd.read_csv(tmp_path / "tradeoff.csv").set_index("scheduler")
    assert points.index.nunique() == 9
    assert points.loc["device", "energy_per_request_j"] == pytest.approx(TASK_J)
    assert (points.loc["coordinated", "energy_per_request_j"] > 2 * TASK_J).all()
    assert (points.loc["min-energy", "completed_share"] == 1).all()
    assert (tmp_path / "tradeoff.png").stat().st_size > 0
