# SPDX-License-Identifier: GPL-2.0-only
"""Runs the module's own optimizer, edge-inference-solve."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ..errors import StudyError
from ..programs import find_program
from ..records import Record, write_records

PROGRAM = "edge-inference-solve"


def _command(path: Path, algorithm: str, flags: dict[str, object]) -> list[str]:
    given = [f"--{name}={value}" for name, value in flags.items() if value is not None]
    return [find_program(PROGRAM), f"--algorithm={algorithm}", f"--input={path}", *given]


def _output(command: list[str]) -> list[Record]:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if done.returncode != 0:
        message = done.stderr.decode(errors="replace").strip()
        raise StudyError(message or f"{PROGRAM} ended with status {done.returncode}")
    return [json.loads(line) for line in done.stdout.splitlines()]


@contextmanager
def _saved(problems: Sequence[Record]) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "problems.jsonl")
        write_records(path, problems)
        yield path


def solve_file(path: Path, algorithm: str, **flags: object) -> list[Record]:
    """The answers, in order. A flag that is None keeps its default."""
    return _output(_command(path.absolute(), algorithm, flags))


def solve(problems: Sequence[Record], algorithm: str, **flags: object) -> list[Record]:
    if not problems:
        return []
    with _saved(problems) as path:
        return solve_file(path, algorithm, **flags)


def solve_measured(
    problem: Record, algorithm: str, time_limit_s: int, **flags: object
) -> tuple[Record, float] | None:
    """The answer and the process's peak memory in MB, or nothing if the time ran out."""
    meter = [sys.executable, "-I", "-S", str(Path(__file__).with_name("memory_meter.py"))]
    with _saved([problem]) as path:
        *answers, usage = _output([*meter, str(time_limit_s), *_command(path, algorithm, flags)])
    return None if usage["timed_out"] else (answers[0], usage["peak_bytes"] / 1e6)
