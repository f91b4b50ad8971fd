# SPDX-License-Identifier: GPL-2.0-only
"""Fixtures for the tests that configure, install and package the module."""

import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def build():
    """The standalone build: the folder above EDGE_INFERENCE_BIN, or build/."""
    return Path(os.environ.get("EDGE_INFERENCE_BIN", ROOT / "build/bin")).resolve().parent


@pytest.fixture(scope="session")
def run():
    """Runs a command and returns all that it printed. It must succeed, or fail if `fails`."""

    def run(*command, fails=False, **keywords):
        done = subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            check=False,
            **keywords,
        )
        assert (done.returncode != 0) == fails, done.stdout
        return done.stdout

    return run


@pytest.fixture
def configure(build, run, tmp_path):
    """Configures a project into tmp_path/build, with the libraries that the main build found.

    Returns CMake's messages with their line breaks taken out.
    """
    cache = (build / "CMakeCache.txt").read_text()
    found = re.findall(r"^(?:ns3_DIR|EDGE_INFERENCE_\w+_INCLUDE_DIR):.*", cache, re.MULTILINE)

    def configure(source, *settings, generator="Ninja", **keywords):
        command = ["cmake", "-S", source, "-B", tmp_path / "build", "-G", generator]
        options = [f"-D{setting}" for setting in (*found, *settings)]
        return " ".join(run(*command, *options, **keywords).split())

    return configure
