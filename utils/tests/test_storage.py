# SPDX-License-Identifier: GPL-2.0-only
"""A signal in the midst of writing leaves a whole set of files, and no draft."""

import signal
import subprocess
import sys

import pytest

SCRIPT = """
import os, signal, sys
from pathlib import Path
from edge_inference_study.storage import write_files

signal.signal(signal.SIGINT, signal.default_int_handler)
os.fsync = lambda _: signal.raise_signal(int(sys.argv[2]))
write_files({Path(sys.argv[1], name): b"new" for name in "ab"})
"""


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_waits_for_the_files(tmp_path, number):
    (tmp_path / "a").write_text("old")
    command = [sys.executable, "-c", SCRIPT, tmp_path, str(int(number))]
    assert subprocess.run(command, check=False, capture_output=True).returncode == -number
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a": "new", "b": "new"}
