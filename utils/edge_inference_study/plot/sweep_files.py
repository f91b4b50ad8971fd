# SPDX-License-Identifier: GPL-2.0-only
"""Reads a sweep's results back, from sweep.json and results.csv."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from ..errors import StudyError
from ..measures import HEADLINES, LEADING, SETTINGS, SOURCES, SPAN, Row, add_derived
from ..reading import Table, read_table
from ..records import read_record
from ..results import (
    ORIGIN_COLUMNS,
    RESULTS_FORMAT,
    RUN_COLUMNS,
    SWEEP_FORMAT,
    Baseline,
    Results,
    Sample,
    choose_baseline,
    flag_column,
    not_one_of,
    swept,
)
from ..tables import is_number

_REMARKS = ("warnings", "bottleneck")


def _read_flags(path: Path) -> dict[str, list[str]]:
    flags = read_record(path, SWEEP_FORMAT).get("flags")
    if not isinstance(flags, dict) or not all(
        isinstance(values, list) and all(isinstance(value, str) for value in values)
        for values in flags.values()
    ):
        raise StudyError(f"{path}: flags must give a list of texts for each flag")
    return flags


def read_baseline(folder: Path, flags: dict[str, list[str]]) -> Baseline | None:
    """The one that the sweep recorded, or else the usual one."""
    path = folder / "sweep.json"
    text = read_record(path, SWEEP_FORMAT).get("baseline")
    try:
        return choose_baseline(None if text is None else str(text), flags)
    except StudyError as error:
        raise StudyError(f"{path}: {error}") from error


def _match_values(table: Table, column: str, choices: list[str]) -> list[str]:
    """A spreadsheet may have written 1.0 as 1, or true as TRUE."""
    values = []
    for row, text in enumerate(table.cells[column]):
        number = table.parse_number(text)
        matches = [choice for choice in choices if choice == text] or [
            choice
            for choice in choices
            if choice.casefold() == text.casefold()
            or (is_number(choice) and float(choice) == number)
        ]
        if len(matches) != 1:
            raise table.fault(row, column, f"one of the swept values, {', '.join(choices)}")
        values.append(matches[0])
    return values


def _list_results(table: Table, flags: Iterable[str]) -> list[str]:
    others = {*map(flag_column, flags), *RUN_COLUMNS, *ORIGIN_COLUMNS, ""}
    return [name for name in table.header if name not in others and not name.startswith(SETTINGS)]


def _find_numeric(path: Path, names: list[str]) -> list[str]:
    """The first results that hold numbers, for a program whose results have other names."""
    table = read_table(path, ["seed"], names)
    filled = {name: [text for text in table.cells[name] if text] for name in names}
    numeric = [n for n in names if filled[n] and None not in map(table.parse_number, filled[n])]
    if not numeric:
        raise StudyError(f"{path} holds no result that is a number")
    return numeric[: len(LEADING)]


def _read_results(
    path: Path, flags: dict[str, list[str]], asked: Sequence[str]
) -> tuple[Table, list[str]]:
    """The table, and the results to draw: those asked for, or else the main ones."""
    keys = [*map(flag_column, swept(flags)), "seed"]
    texts = [flag_column(flag) for flag in flags if not all(map(is_number, flags[flag]))]

    def read(names: Sequence[str]) -> Table:
        return read_table(path, keys, [*names, *_REMARKS, "status", "folder", "format"], texts)

    table = read([*asked, *HEADLINES, *SPAN, *SOURCES])
    table.require_rows()
    for row, text in enumerate(table.cells.get("format", ())):
        if text.casefold() != RESULTS_FORMAT:
            raise table.fault(row, "format", f"{RESULTS_FORMAT}, which this release reads")
    choices = list(add_derived(dict.fromkeys(_list_results(table, flags), 0)))
    folded = set(map(str.casefold, choices))
    for name in asked:
        if name not in choices and (name not in table.cells or name.casefold() not in folded):
            raise not_one_of("--y", name, choices)
    names = [
        name
        for name in dict.fromkeys([*asked, *HEADLINES])
        if name in table.cells or name in choices
    ]
    if not names:
        names = _find_numeric(path, _list_results(table, flags))
        table = read(names)
    return table, names


def _read_rows(table: Table, names: Sequence[str], remarks: Iterable[str]) -> list[Row]:
    """With the results that an earlier release did not write, where they follow from the others."""
    rows: list[Row] = [{} for _ in table.lines]
    for name in table.cells.keys() & remarks:
        for row, text in zip(rows, table.cells[name], strict=True):
            row[name] = text
    for name in dict.fromkeys([*names, *SPAN, *SOURCES]):
        if name in table.cells:
            for row, number in zip(rows, table.numbers(name, allow_missing=True), strict=True):
                row[name] = float(number)
    return list(map(add_derived, rows))


def read_sweep(folder: Path, asked: Sequence[str]) -> Results:
    """With the swept flags only."""
    all_flags = _read_flags(folder / "sweep.json")
    flags = {flag: all_flags[flag] for flag in swept(all_flags)}
    table, names = _read_results(folder / "results.csv", all_flags, asked)
    rows = _read_rows(table, names, set(_REMARKS) - all_flags.keys())
    values = [_match_values(table, flag_column(flag), flags[flag]) for flag in flags]
    samples = {}
    for row, seed in enumerate(table.whole_numbers("seed")):
        sample = Sample(
            values=tuple(column[row] for column in values),
            seed=seed,
            cells=rows[row],
            folder=table.cells["folder"][row] if "folder" in table.cells else "",
            has_failed="status" in table.cells and table.cells["status"][row].lower() == "failed",
        )
        if (sample.values, seed) in samples:
            raise table.fault(row, "seed", "new for these flags, so a run would count twice")
        samples[sample.values, seed] = sample

    def place(sample: Sample) -> list[int]:
        return [*map(list.index, flags.values(), sample.values), sample.seed]

    return Results(flags, names, sorted(samples.values(), key=place))
