# SPDX-License-Identifier: GPL-2.0-only
"""Reads a CSV file of results, also after a spreadsheet has saved it."""

import csv
import io
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .errors import StudyError
from .measures import SETTINGS, TEXTS
from .records import read_text
from .tables import is_number, unguard

_DELIMITERS = ",;\t|"
_MOST_LINES_ABOVE_HEADER = 20
_MISSING = {"", "na", "n/a", "#n/a", "nan", "null"}
_DECIMAL_COMMA = re.compile(r"[+\u2212-]?\d*,\d+([eE][+\u2212-]?\d+)?")
_THOUSANDS = re.compile(r"[+\u2212-]?[1-9]\d{0,2},\d{3}")


def _fold(name: str) -> str:
    return unguard(name.strip()).casefold()


@dataclass(frozen=True)
class Table:
    path: Path
    header: list[str]
    lines: list[int]
    cells: dict[str, list[str]]  # Of the columns that were asked for and found.
    has_decimal_commas: bool

    def fault(self, row: int, column: str, valid: str) -> StudyError:
        given = self.cells[column][row]
        return StudyError(
            f"{self.path}, line {self.lines[row]}, {column}: '{given}' is not {valid}"
        )

    def require_rows(self) -> None:
        if not self.lines:
            raise StudyError(f"{self.path} has no rows")

    def parse_number(self, text: str) -> float | None:
        text = text.replace("\N{MINUS SIGN}", "-")
        if self.has_decimal_commas:
            text = "" if "." in text else text.replace(",", ".")
        return float(text) if is_number(text) and math.isfinite(float(text)) else None

    def numbers(self, column: str, allow_missing: bool = False) -> NDArray[np.float64]:
        numbers = np.full(len(self.lines), np.nan)
        for row, text in enumerate(self.cells[column]):
            if (number := self.parse_number(text)) is not None:
                numbers[row] = number
            elif not allow_missing or text.casefold() not in _MISSING:
                mark = "comma" if self.has_decimal_commas else "point"
                raise self.fault(row, column, f"a plain number with a decimal {mark}")
        return numbers

    def whole_numbers(self, column: str) -> list[int]:
        numbers = self.numbers(column)
        for row in np.flatnonzero((numbers < 0) | (numbers % 1 != 0)):
            raise self.fault(int(row), column, "a whole number")
        return [int(number) for number in numbers]


def _split(
    path: Path, text: str, delimiter: str, keep_spaces: bool = False
) -> Iterator[tuple[int, list[str]]]:
    lines = io.StringIO(text, newline="")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=not keep_spaces)
    try:
        for row in reader:
            yield reader.line_num, row
    except csv.Error as error:
        raise StudyError(f"{path}, line {reader.line_num}: {error}") from error


def _find_header(path: Path, text: str, required: Sequence[str]) -> tuple[str, int]:
    """The delimiter, and the line on which the header ends."""
    top = "".join(
        re.findall(r"[^\r\n]*(?:\r\n?|\n|$)", text[:1_000_000])[:_MOST_LINES_ABOVE_HEADER]
    )
    best = list(required)
    for delimiter in _DELIMITERS:
        for line, row in _split(path, top, delimiter):
            names = set(map(_fold, row))
            lacking = [name for name in required if _fold(name) not in names]
            if not lacking:
                return delimiter, line
            best = min(best, lacking, key=len)
    raise StudyError(f"{path}: the header has no column {', '.join(best)}")


def _find_column(path: Path, header: list[str], name: str) -> int | None:
    places = [i for i, given in enumerate(header) if given == name]
    places = places or [i for i, given in enumerate(header) if _fold(given) == _fold(name)]
    if len(places) > 1:
        raise StudyError(f"{path}: the header has the column {name} twice")
    return places[0] if places else None


def _is_decimal_comma(text: str) -> bool:
    return "," in text and bool(_DECIMAL_COMMA.fullmatch(text)) and not _THOUSANDS.fullmatch(text)


def _count_points(path: Path, text: str) -> int:
    return sum(
        "." in cell and is_number(cell) for _, row in _split(path, text, ",") for cell in row
    )


def read_table(
    path: Path,
    required: Sequence[str],
    optional: Sequence[str] = (),
    texts: Sequence[str] = (),
    whole: bool = False,
) -> Table:
    """Cells of the columns in `texts` say nothing about how the file writes numbers.

    A table that is read `whole` has every column, and its cells keep their spaces.
    """
    text = read_text(path)
    delimiter, header_line = _find_header(path, text, required)
    rows = (entry for entry in _split(path, text, delimiter, whole) if entry[0] >= header_line)
    header = [unguard(name.strip()) for name in next(rows)[1]]
    while not header[-1]:
        header.pop()
    wanted = filter(None, header) if whole else (*required, *optional)
    found = {name: _find_column(path, header, name) for name in wanted}
    places = {name: place for name, place in found.items() if place is not None}
    folded = {*map(_fold, texts), *TEXTS}
    text_places = {
        i
        for i, name in enumerate(map(_fold, header))
        if name in folded or name.startswith(SETTINGS)
    }

    lines, cells, commas = [], {name: list[str]() for name in places}, 0
    for line, row in rows:
        if not "".join(row).strip():
            continue
        if len(row) < len(header) or "".join(row[len(header) :]).strip():
            raise StudyError(
                f"{path}, line {line}: the header has {len(header)} cells, not {len(row)}"
            )
        lines.append(line)
        for name, place in places.items():
            cells[name].append(unguard(row[place] if whole else row[place].strip()))
        if "," in "".join(row):
            plain = (cell.strip() for i, cell in enumerate(row) if i not in text_places)
            commas += sum(map(_is_decimal_comma, plain))
    # In a file as we write it, a cell such as "1,5" is a user's text among numbers with points.
    points = _count_points(path, text) if commas and delimiter == "," else 0
    return Table(path, header, lines, cells, commas > points)
