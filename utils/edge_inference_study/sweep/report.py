# SPDX-License-Identifier: GPL-2.0-only
"""The tables that a sweep writes."""

from collections.abc import Sequence
from pathlib import Path

from ..estimate_tables import format_differences, format_means
from ..measures import HEADLINES, SETTINGS, TEXTS, Row, add_derived, flatten
from ..records import Record
from ..results import (
    ORIGIN_COLUMNS,
    RESULTS_FORMAT,
    RUN_COLUMNS,
    SUMMARY_FORMAT,
    SWEEP_FORMAT,
    Baseline,
    Results,
    Sample,
    flag_column,
)
from ..storage import write_files
from ..tables import format_table
from .runs import Run, fingerprint
from .store import encode


def _tabulate_summaries(summaries: Sequence[Record | None]) -> list[Row]:
    rows = [dict(flatten(summary or {})) for summary in summaries]
    reasons = {name: 0 for row in rows for name in row if name.startswith("drop_reasons.")}
    for row in rows:
        if row.get("format") == SUMMARY_FORMAT:
            del row["format"]
            row |= reasons | add_derived(row)
        row.setdefault("warnings", None)
    return rows


def _rank(name: str) -> tuple[bool, int]:
    """The main results come first, and the settings last."""
    first = (*HEADLINES, "bottleneck", "warnings")
    return name.startswith(SETTINGS), first.index(name) if name in first else len(first)


def _is_result(name: str, samples: Sequence[Sample]) -> bool:
    if name.removeprefix("summary.") in TEXTS:
        return any(name in sample.numbers for sample in samples)
    return not name.startswith(("run.", SETTINGS))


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
        rows.append(cells | _describe_run(run, record))
        values, folder = tuple(run.flags.values()), f"runs/{run.key}"
        samples.append(Sample(values, run.seed, summary | cells, folder, bool(record["error"])))
    columns = sorted(is_numeric, key=_rank)
    names = [name for name in columns if is_numeric[name] and _is_result(name, samples)]
    return format_table([*first, *columns, *ORIGIN_COLUMNS], rows), Results(flags, names, samples)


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
