# SPDX-License-Identifier: GPL-2.0-only
"""The tables that a sweep writes and prints."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..benchmark.report import print_table
from ..estimate_tables import format_differences, format_means
from ..records import Record
from ..results import (
    HEADLINES,
    ORIGIN_COLUMNS,
    RESULTS_FORMAT,
    RUN_COLUMNS,
    SHARE,
    SUMMARY_FORMAT,
    SWEEP_FORMAT,
    Baseline,
    Results,
    Sample,
    flag_column,
    swept,
)
from ..storage import write_files
from ..tables import Cell, format_table
from .runs import Run, fingerprint
from .store import encode

_STATION_PARTS = ("compute", "transmit", "static", "backhaul")

Row = dict[str, Cell]


def _flatten(summary: Record, prefix: str = "") -> Iterator[tuple[str, Cell]]:
    for key, value in summary.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{key}.")
        elif isinstance(value, list):
            yield prefix + key, json.dumps(value)
        else:
            yield prefix + key, int(value) if isinstance(value, bool) else value


def _ratio(cells: Row, above: Sequence[str], below: str) -> Cell:
    *parts, whole = (cells.get(name) for name in (*above, below))
    numbers = [part for part in parts if isinstance(part, int | float)]
    if len(numbers) < len(parts) or not isinstance(whole, int | float) or whole == 0:
        return None
    return sum(numbers) / whole


def _tabulate_summaries(summaries: Sequence[Record | None]) -> list[Row]:
    """Adds the figures that keep serving fewer users from passing for a saving."""
    rows = [dict(_flatten(summary or {})) for summary in summaries]
    reasons = {name: 0 for row in rows for name in row if name.startswith("drop_reasons.")}
    for row in rows:
        if row.get("format") == SUMMARY_FORMAT:
            del row["format"]
            energies = [f"energy_j.{part}" for part in _STATION_PARTS]
            row[SHARE] = _ratio(row, ["requests.completed"], "requests.generated")
            row["energy_per_request_j"] = _ratio(row, ["energy_j.total"], "requests.completed")
            row["station_energy_per_request_j"] = _ratio(row, energies, "requests.completed")
            row |= reasons | row
    return rows


def _describe_run(run: Run, record: Record) -> Row:
    versions = run.build.describe()
    return {flag_column(flag): value for flag, value in run.flags.items()} | {
        "seed": run.seed,
        "status": "failed" if record["error"] else "ok",
        "error": record["error"],
        "folder": f"runs/{run.key}",
        "build": f"build-{fingerprint(versions)[:12]}",
        "ns3_version": versions["ns-3"] and f"ns-{versions['ns-3']}",
        "study_version": run.build.companion,
        "format": RESULTS_FORMAT,
    }


def tabulate(
    flags: dict[str, list[str]], runs: Sequence[Run], records: Sequence[Record]
) -> tuple[bytes, Results]:
    """The content of results.csv, and the same for the statistics."""
    first = [*map(flag_column, flags), *RUN_COLUMNS]
    taken = {*first, *ORIGIN_COLUMNS}
    rows, samples, is_numeric = [], [], dict[str, bool]()
    summaries = _tabulate_summaries([record["summary"] for record in records])
    for run, record, summary in zip(runs, records, summaries, strict=True):
        cells = {f"summary.{key}" if key in taken else key: cell for key, cell in summary.items()}
        for name, cell in cells.items():
            is_numeric[name] = is_numeric.get(name, True) and not isinstance(cell, str)
        numbers = {name: cell for name, cell in cells.items() if isinstance(cell, int | float)}
        rows.append(cells | _describe_run(run, record))
        values, folder = tuple(run.flags.values()), f"runs/{run.key}"
        samples.append(Sample(values, run.seed, numbers, folder, bool(record["error"])))
    names = [name for name in is_numeric if is_numeric[name] and not name.startswith("run.")]
    return format_table([*first, *is_numeric, *ORIGIN_COLUMNS], rows), Results(
        flags, names, samples
    )


def write_tables(
    folder: Path, table: bytes, results: Results, baseline: Baseline | None, runs: Sequence[Run]
) -> None:
    about = {
        "format": SWEEP_FORMAT,
        "program": Path(runs[0].build.program).name,
        "flags": results.flags,
        "seeds": sorted({run.seed for run in runs}),
        "baseline": str(baseline) if baseline else None,
        "environment": runs[0].environment,
        "versions": runs[0].build.describe(),
    }
    write_files(
        {
            folder / "sweep.json": encode(about),
            folder / "results.csv": table,
            folder / "means.csv": format_means(results),
            folder / "differences.csv": format_differences(results, results.names, baseline),
        }
    )


def print_headlines(results: Results, baseline: Baseline | None) -> None:
    names = [name for name in HEADLINES if name in results.names] or results.names[: len(HEADLINES)]
    if not names:
        return
    header = [*swept(results.flags), *names]
    means = [results.means(name) for name in names]
    rows = [
        [*results.swept_values(values), *(results.describe(column[values]) for column in means)]
        for values in means[0]
    ]
    print_table("Means, with 95% confidence intervals", header, rows)
    if baseline:
        rows = [
            [*results.swept_values(row[0].values), *(results.describe(c.difference) for c in row)]
            for row in zip(*(results.comparisons(name, baseline) for name in names), strict=True)
        ]
        print_table(f"Differences from {baseline}, paired by seed", header, rows)
