# SPDX-License-Identifier: GPL-2.0-only
"""Writes CSV files that pandas loads and in which a spreadsheet finds no formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence

Cell = str | int | float | None

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_FORMULA = re.compile(r"'*(\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r\n])")


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def guard(text: str) -> str:
    """Puts an apostrophe before text that a spreadsheet would take for a formula."""
    return f"'{text}" if _FORMULA.match(text) and not is_number(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and guard(text[1:]) == text else text


def _format(cell: Cell) -> str:
    if cell is None or (isinstance(cell, float) and not math.isfinite(cell)):
        return ""
    return guard(str(cell))


def format_table(columns: Sequence[str], rows: Iterable[Mapping[str, Cell]]) -> bytes:
    """A missing cell, None and NaN are empty."""
    text = io.StringIO()
    # The default line ending, CR LF, also makes the writer quote a cell that holds either.
    writer = csv.writer(text)
    writer.writerow(map(guard, columns))
    writer.writerows([_format(row.get(column)) for column in columns] for row in rows)
    return text.getvalue().encode(errors="backslashreplace")
