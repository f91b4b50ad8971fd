# SPDX-License-Identifier: GPL-2.0-only
"""Finds the module's compiled programs."""

import os
import shutil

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
