# SPDX-License-Identifier: GPL-2.0-only
"""Results for a script."""

import os
import warnings
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from .caveats import describe_warnings
from .measures import TEXTS, add_derived, list_sentences, numbers_of
from .reading import Table, read_table
from .records import read_record
from .results import SUMMARY_FORMAT


class RunWarning(UserWarning):
    """A warning that the program gave when it made the results."""


def _convert(table: Table, column: str, is_text: bool) -> "pd.Series":
    texts = table.cells[column]
    numbers = [table.parse_number(text.strip()) for text in texts]
    has_text = any(text and number is None for text, number in zip(texts, numbers, strict=True))
    if has_text or is_text:
        return pd.Series(texts, dtype=str)
    series = pd.Series(numbers, dtype=float)
    return series.astype(int) if ((series % 1 == 0) & (series.abs() < 2**53)).all() else series


def _load(path: Path, key: str, texts: Sequence[str] = TEXTS) -> pd.DataFrame:
    table = read_table(path, [key], whole=True)
    return pd.DataFrame(
        {column: _convert(table, column, column in texts) for column in table.cells}
    )


def load_results(folder: str | os.PathLike[str]) -> pd.DataFrame:
    """A sweep's results.csv or a run's requests.csv, with all text as it was given.

    Each distinct warning of the runs is issued as a RunWarning. A file that cannot be read raises
    StudyError.
    """
    folder = Path(folder)
    if (folder / "summary.json").exists() and not (folder / "sweep.json").exists():
        frame = _load(
            folder / "requests.csv", "request", (*TEXTS, "drop_reason", "stations", "senders")
        )
        given = [read_record(folder / "summary.json", SUMMARY_FORMAT).get("warnings")]
    else:
        frame = _load(folder / "results.csv", "seed")
        rows = [{str(k): cell for k, cell in row.items()} for row in frame.to_dict("records")]
        derived = pd.DataFrame([numbers_of(add_derived(row)) for row in rows])
        frame = frame.join(derived[[name for name in derived if name not in frame]])
        given = [row.get("warnings") for row in rows]
    for text in describe_warnings([list_sentences(each) for each in given]):
        warnings.warn(text, RunWarning, stacklevel=2)
    return frame
