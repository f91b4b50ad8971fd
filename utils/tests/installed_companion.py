# SPDX-License-Identifier: GPL-2.0-only
"""The companion as pip installs it. It downloads packages, so name this file to run it."""

import csv
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from sweeping import SMALL

from edge_inference_study.programs import find_program

UTILS = Path(__file__).parents[1]


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """A new Python environment and a copy of the sources, outside the checkout."""
    folder = tmp_path_factory.mktemp("home")
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    shutil.copytree(
        UTILS, folder / "source" / "utils", ignore=shutil.ignore_patterns("__pycache__")
    )
    return folder


def run(home, *command):
    environment = {name: text for name, text in os.environ.items() if not name.startswith("PYTHON")}
    environment["PATH"] = f"{home}/venv/bin{os.pathsep}{environment['PATH']}"
    environment["EDGE_INFERENCE_BIN"] = str(
        Path(find_program("edge-inference-sim")).absolute().parent
    )
    done = subprocess.run(command, cwd=home, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def check_sweep_and_plot(home, name):
    where = run(home, "python", "-c", "import edge_inference_study as s; print(s.__file__)")
    assert Path(where).is_relative_to(home / "venv")
    grid = ["--set=scheduler=coordinated,log-sum", "--set=sinrDb=0,4", "--runs=2"]
    run(home, "edge-inference-study", "sweep", *grid, f"--output={name}", "--", *SMALL)
    with (home / name / "results.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["status"] for row in rows] == ["ok"] * 8
    one = f"{name}/{rows[0]['folder']}"
    for folder, figure in ((name, "energy_j.total-by-sinrDb"), (one, "map")):
        run(home, "edge-inference-study", "plot", folder)
        assert (home / folder / "figures" / f"{figure}.png").read_bytes().startswith(b"\x89PNG")
        assert (home / folder / "figures" / f"{figure}.pdf").read_bytes().startswith(b"%PDF")


def test_from_a_wheel(home):
    run(home, "pip", "wheel", "--no-deps", "--wheel-dir=wheels", "./source/utils")
    (wheel,) = (home / "wheels").iterdir()
    run(home, "pip", "install", "--no-compile", wheel)
    check_sweep_and_plot(home, "wheel")


def test_from_a_git_url(home):
    git = ["git", "-C", "source", "-c", "user.name=test", "-c", "user.email=test@localhost"]
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message=Add the sources"]):
        run(home, *git, *step)
    run(home, "pip", "uninstall", "--yes", "edge-inference-study")
    run(home, "pip", "install", "--no-compile", f"git+file://{home}/source#subdirectory=utils")
    check_sweep_and_plot(home, "git")
