# SPDX-License-Identifier: GPL-2.0-only
"""Runs a program of the module for its output, or for its peak memory too."""

import json
import resource
import subprocess
import sys
from pathlib import Path

from ..errors import StudyError


def get_children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def read_output(command: list[str]) -> list[bytes]:
    """The lines of its standard output."""
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if done.returncode != 0:
        message = done.stderr.decode(errors="replace").strip()
        raise StudyError(message or f"{Path(command[0]).name} ended with status {done.returncode}")
    return done.stdout.splitlines()


def run_measured(command: list[str], time_limit_s: int) -> tuple[list[bytes], float] | None:
    """Those lines and its peak memory in MB, or nothing if the time ran out."""
    meter = [sys.executable, "-I", "-S", str(Path(__file__).with_name("memory_meter.py"))]
    *lines, last = read_output([*meter, str(time_limit_s), *command])
    usage = json.loads(last)
    return None if usage["timed_out"] else (lines, usage["peak_bytes"] / 1e6)
