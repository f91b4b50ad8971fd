# SPDX-License-Identifier: GPL-2.0-only
"""The study of a language model on the phone, at the edge and in a cloud."""

from pathlib import Path

import pandas as pd
import pytest

from edge_inference_study.token_study import Run, compare


def test_a_place_gains_nothing_by_dropping_the_costly_requests():
    columns = ["outcome", "output_tokens", "compute_energy_j", "first_token_ms", "latency_ms"]
    short = ("completed", 10, 20, 5, 50)
    dropping = pd.DataFrame([short, ("dropped", 0, 0, None, None)], columns=columns)
    serving = pd.DataFrame([short, ("completed", 30, 180, 15, 150)], columns=columns)
    points = pd.DataFrame(compare([Run("device", 0, 20, dropping), Run("edge", 1, 240, serving)]))
    assert list(points["completed"]) == [1, 1, 1, 2]
    # The edge's 40 idle joules add one to each of its 40 tokens.
    assert list(points["energy_per_output_token_j"]) == [2, 2 + 1, 2, 240 / 40]
    assert list(points["first_token_ms.p50"]) == [5, 5, 5, 10]


def test_each_place_serves_what_it_can(bench):
    Path("stations.csv").write_text("x,y\n0,0\n100,0\n")
    Path("users.csv").write_text("x,y\n50,0\n")
    Path("trace.csv").write_text("time_s,prompt_tokens,output_tokens\n0,100,4\n2,5000,6\n")
    files = ["--stationFile=stations.csv", "--userFile=users.csv", "--arrivalFile=trace.csv"]
    bench.run(
        "token-study", "--output=out", "--serial", "--", *files, "--duration=10s", "--drain=0s"
    )
    points = pd.read_csv("out/token-study.csv").set_index(["requests", "place", "idle_w"])
    assert list(points["completed"]) == [1] * 6 + [2] * 4
    device, edge, cloud = (points.loc["common", place, 0] for place in ("device", "edge", "cloud"))
    joules = "energy_per_output_token_j"
    assert device[joules] == pytest.approx(5 * device["latency_ms.p50"] / 1e3 / 4)
    assert cloud["first_token_ms.p50"] - edge["first_token_ms.p50"] == pytest.approx(2 * 20, abs=1)
    # Two stations idle at 20 W for all but a third of a second of the ten, over ten tokens.
    idle_j = points.loc[("all", "edge", 20), joules] - points.loc[("all", "edge", 0), joules]
    assert idle_j == pytest.approx(2 * 20 * 10 / 10, rel=0.03)
    assert Path("out/token-study.png").stat().st_size > 0


def test_absent_data_is_named(bench):
    bench.run("token-study", "--output=out", "--data=.", status=1)
    assert "site-optus-melbCBD.csv is absent" in bench.err
