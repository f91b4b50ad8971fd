# SPDX-License-Identifier: GPL-2.0-only
import numpy as np
import pytest
from sweeping import Bench

from edge_inference_study import figures
from edge_inference_study.problem import Problem


@pytest.fixture
def make_problem():
    """Builds a problem from N x K x L gains, with noise of 1 W and a target of 3 unless told."""

    def make(gains, **keys):
        gains = np.array(gains, complex)
        record = {
            "channel_re": gains.real,
            "channel_im": gains.imag,
            "noise_w": 1.0,
            "sinr_target_db": 10 * np.log10(3),
            "max_power_w": 10.0,
            "pa_efficiency": 0.5,
            "compute_power_w": 1.0,
        }
        return Problem.from_record(record | keys)

    return make


@pytest.fixture
def bench(tmp_path, capsys, monkeypatch):
    """An empty working folder with a toy program, and the means to sweep it."""
    monkeypatch.chdir(tmp_path)
    bench = Bench(tmp_path, capsys)
    yield bench
    bench.stop_all()


@pytest.fixture
def plot(bench, monkeypatch):
    """Runs the command, and returns its figures by name in place of saving them."""
    drawn = {}
    monkeypatch.setattr(figures, "_render", lambda drawing, *_: drawing)
    monkeypatch.setattr(figures, "write_files", lambda f: drawn.update({p.stem: f[p] for p in f}))

    def run(folder, *arguments):
        bench.run("plot", folder, "--output=figures", *arguments)
        return drawn

    return run
