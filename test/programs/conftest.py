# SPDX-License-Identifier: GPL-2.0-only
"""Fixtures for the tests that run the built programs."""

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
