# SPDX-License-Identifier: GPL-2.0-only
"""Fixtures for the tests that run the built programs."""

import json
import os
import subprocess
from pathlib import Path

import pytest
from listings import list_attributes

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def program():
    """Runs a program as `program(name, *flags)` and returns the completed process.

    The programs are in the folder that EDGE_INFERENCE_BIN names, or in build/bin. Output is
    captured as text. Keywords such as `input`, `cwd` and `env` go to `subprocess.run`.
    """
    folder = Path(os.environ.get("EDGE_INFERENCE_BIN", ROOT / "build" / "bin")).resolve()

    def run(name, *flags, **keywords):
        defaults = {
            "stdout": subprocess.PIPE,
            "stderr": subprocess.PIPE,
            "encoding": "utf-8",
            "timeout": 600,
        }
        if "input" not in keywords:
            defaults["stdin"] = subprocess.DEVNULL
        command = [folder / name, *map(str, flags)]
        return subprocess.run(command, check=False, **(defaults | keywords))

    return run


@pytest.fixture(scope="session")
def attributes(program):
    return list_attributes(program)


@pytest.fixture
def report(program, tmp_path):
    """The JSON of edge-inference-dnn. A flag whose value is a dictionary gets it as a file."""

    def run(**flags):
        for name, value in flags.items():
            if isinstance(value, dict):
                flags[name] = tmp_path / f"{name}.json"
                flags[name].write_text(json.dumps(value))
        done = program("edge-inference-dnn", "--json", *(f"--{k}={v}" for k, v in flags.items()))
        assert (done.returncode, done.stderr) == (0, "")
        return json.loads(done.stdout)

    return run
