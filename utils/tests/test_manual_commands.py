# SPDX-License-Identifier: GPL-2.0-only
"""The manual's studies still run and give its figures, on one seed and a few short runs."""

import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

from edge_inference_study.cli import main

DOC = Path(__file__).parents[2] / "doc"


def read_studies(page):
    """Each sweep of a page, with the plot that follows it."""
    text = (DOC / f"{page}.rst").read_text("utf-8").replace("\\\n", "")
    commands = re.findall(r"\$ utils/run study (.*)", text)
    assert commands
    pairs = zip(commands[::2], commands[1::2], strict=True)
    return [pytest.param(sweep, plot, id=plot.split()[1]) for sweep, plot in pairs]


def shorten(sweep):
    sweep = re.sub(r"--runs \d+", "--runs 1 --serial", sweep)
    sweep = re.sub(r"--duration=\S+", "--duration=0.2s", sweep)
    return re.sub(r"(--set (?!scheduler)[^\s,]+,[^\s,]+)\S*", r"\1", sweep)


@pytest.mark.parametrize(("sweep", "plot"), [*read_studies("beyond"), *read_studies("tutorial")])
def test_a_study_runs(tmp_path, monkeypatch, sweep, plot):
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(shorten(sweep))) == 0
    assert main(shlex.split(plot)) == 0
    folder = tmp_path / plot.split()[1]
    assert (pd.read_csv(folder / "results.csv")["completed_share"] > 0).all()
    assert list(folder.glob("figures/saving-station_energy_per_request_j*.png"))
