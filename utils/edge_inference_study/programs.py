# SPDX-License-Identifier: GPL-2.0-only
"""Finds and runs the module's compiled programs."""

import os
import shutil
import subprocess

from .errors import StudyError


def find_program(name: str) -> str:
    """The program's path, from the folder in EDGE_INFERENCE_BIN if that is set, or else PATH."""
    folder = os.environ.get("EDGE_INFERENCE_BIN") or None
    path = shutil.which(name, path=folder)
    if path is None:
        place = f"in {folder}" if folder else "on PATH"
        raise StudyError(
            f"{name} is not {place}. Use `utils/run study`, "
            "or set EDGE_INFERENCE_BIN to the folder that holds it."
        )
    return path


def run_program(name: str, *flags: str) -> str:
    """What the program prints, if it succeeds."""
    done = subprocess.run([find_program(name), *flags], capture_output=True, text=True, check=False)
    if done.returncode:
        raise StudyError(f"{name} failed with status {done.returncode}: {done.stderr.strip()}")
    return done.stdout
