# SPDX-License-Identifier: GPL-2.0-only
"""Carries out one run in a scratch folder, and hands back everything that it wrote."""

import os
import tempfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import StudyError
from .inputs import list_possible_paths
from .process import run_program
from .runs import Run, is_ns3_variable

_MOST_MESSAGE_CHARACTERS = 500


@dataclass(frozen=True)
class Outcome:
    error: str | None
    files: dict[str, bytes] = field(default_factory=dict)  # By their path in the run's folder.


def _find_stray_path(run: Run) -> str | None:
    """A path that the program could read here, though its content is no part of the identity."""
    for setting in [*run.arguments, *";".join(run.environment.values()).split(";")]:
        for path in list_possible_paths(setting.partition("=")[2]):
            if path.startswith(os.sep) and os.path.exists(path):  # noqa: PTH110
                return path
    return None


def _explain(fault: str, stderr: bytes) -> str:
    lines = stderr.decode(errors="replace").strip().splitlines()
    # After ns-3's own message, the C++ library adds a line that says nothing.
    lines = [line for line in lines if not line.startswith(("terminate called", "NS_FATAL, term"))]
    return f"{fault}: {lines[-1].strip()[:_MOST_MESSAGE_CHARACTERS]}" if lines else fault


def _read_folder(folder: Path) -> dict[str, bytes]:
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in paths}


def execute(
    run: Run,
    contents: Mapping[str, bytes],
    timeout_s: int | None,
    is_wanted: Callable[[], bool] = lambda: True,
) -> Outcome:
    """Raises StudyError if this machine's build is not the run's, before the run or after it."""
    program, build_files = run.build.locate()
    if stray := _find_stray_path(run):
        return Outcome(f"{stray} is not a plain file where the sweep began, so it cannot travel")
    environment = {name: text for name, text in os.environ.items() if not is_ns3_variable(name)}
    try:
        with tempfile.TemporaryDirectory(prefix="edge-inference-") as scratch:
            folder = Path(scratch, "run")
            folder.mkdir()
            for name, digest in run.files.items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(contents[digest])
            command = [str(program), *run.arguments]
            fault = run_program(
                command, environment | run.environment, folder, timeout_s, is_wanted
            )
            for name, digest in run.files.items():
                if (folder / name).read_bytes() == contents[digest]:
                    (folder / name).unlink()
                else:
                    fault = f"it wrote to {Path(name).name}, which was taken for an input"
            files = _read_folder(folder)
    except OSError as error:
        return Outcome(f"cannot run {program.name} in a scratch folder: {error.strerror}")
    if changed := run.build.differences(build_files):
        raise StudyError(f"{', '.join(changed)} changed during a run")
    return Outcome(fault and _explain(fault, files.get("stderr.txt", b"")), files)
