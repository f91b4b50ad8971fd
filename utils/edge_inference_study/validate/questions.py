# SPDX-License-Identifier: GPL-2.0-only
"""Asks the C++ models, through the module's programs."""

import json
import tempfile
from pathlib import Path

import pandas as pd

from ..programs import run_program
from ..records import Record, write_records


def ask(questions: list[Record]) -> list[Record]:
    """The answers of edge-inference-check, in order."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "questions.json")
        write_records(path, [{"format": "edge-inference-check/1", "questions": questions}])
        return list(json.loads(run_program("edge-inference-check", f"--input={path}")))


def simulate(table: str, *flags: str) -> pd.DataFrame:
    """One of the tables of a traced run."""
    with tempfile.TemporaryDirectory() as folder:
        run_program("edge-inference-sim", *flags, "--traceBlocks", f"--output={folder}")
        return pd.read_csv(Path(folder, table))


def describe_dnn(*flags: str) -> Record:
    return dict(json.loads(run_program("edge-inference-dnn", *flags, "--json")))
