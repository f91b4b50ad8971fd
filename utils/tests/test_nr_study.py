# SPDX-License-Identifier: GPL-2.0-only
"""The study of joint transmission on NR."""

import pandas as pd
import pytest

from edge_inference_study.cli import main
from edge_inference_study.nr_study import compare


def test_the_measures_are_for_each_completed_request():
    columns = ["scheduler", "requests.completed", "completed_share"]
    columns += ["energy_j.transmit", "energy_j.compute", "energy_j.total", "radiated"]
    rows = [
        ("coordinated", 10, 1.0, 1, 79, 200, 1),
        ("log-sum", 10, 1.0, 4, 16, 140, 2),
        ("nearest", 5, 0.5, 50, 5, 175, 500),
    ]
    means = [point["mean"] for point in compare(pd.DataFrame(rows, columns=columns).assign(seed=1))]
    assert means == pytest.approx([30, 20, 75, 30, 50])


def test_one_station_has_no_gain_and_no_saving(tmp_path):
    small = ["--stations=1", "--users=1", "--side=50", "--duration=0.1s", "--channel=doppler"]
    assert main(["nr-study", f"--output={tmp_path}", "--runs=1", "--serial", "--", *small]) == 0
    points = pd.read_csv(tmp_path / "nr-study.csv").set_index("measure")["mean"]
    assert list(points["completed_percent"]) == [100] * 13
    assert list(points.drop("completed_percent")) == pytest.approx([0] * 52, abs=1e-6)
    assert (tmp_path / "nr-study.png").stat().st_size > 0
