# SPDX-License-Identifier: GPL-2.0-only
"""Runs the module's own optimizer, edge-inference-solve."""

import json
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ..programs import find_program
from ..records import Record, write_records
from .measure import read_output, run_measured

PROGRAM = "edge-inference-solve"


def _command(path: Path, algorithm: str, flags: dict[str, object]) -> list[str]:
    given = [f"--{name}={value}" for name, value in flags.items() if value is not None]
    return [find_program(PROGRAM), f"--algorithm={algorithm}", f"--input={path}", *given]


@contextmanager
def _saved(problems: Sequence[Record]) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "problems.jsonl")
        write_records(path, problems)
        yield path


def solve_file(path: Path, algorithm: str, **flags: object) -> list[Record]:
    """The answers, in order. A flag that is None keeps its default."""
    return [json.loads(line) for line in read_output(_command(path.absolute(), algorithm, flags))]


def solve(problems: Sequence[Record], algorithm: str, **flags: object) -> list[Record]:
    if not problems:
        return []
    with _saved(problems) as path:
        return solve_file(path, algorithm, **flags)


def solve_measured(
    problem: Record, algorithm: str, time_limit_s: int, **flags: object
) -> tuple[Record, float] | None:
    """The answer and the process's peak memory in MB, or nothing if the time ran out."""
    with _saved([problem]) as path:
        result = run_measured(_command(path, algorithm, flags), time_limit_s)
    return None if result is None else (json.loads(result[0][0]), result[1])
