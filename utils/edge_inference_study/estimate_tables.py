# SPDX-License-Identifier: GPL-2.0-only
"""A sweep's means and paired differences, as CSV."""

from collections.abc import Sequence

from .results import DIFFERENCE_COLUMNS, MEAN_COLUMNS, Baseline, Results, flag_column
from .tables import Cell, format_table


def format_means(results: Results) -> bytes:
    columns = [*map(flag_column, results.flags), *MEAN_COLUMNS]
    rows: list[Sequence[Cell]] = [
        (*values, name, mean.samples, mean.mean, mean.low, mean.high)
        for name in results.names
        for values, mean in results.means(name).items()
    ]
    return format_table(columns, (dict(zip(columns, row, strict=True)) for row in rows))


def format_differences(results: Results, names: Sequence[str], baseline: Baseline | None) -> bytes:
    columns = [*map(flag_column, results.flags), *DIFFERENCE_COLUMNS]
    rows: list[Sequence[Cell]] = []
    for name in names:
        for pair in results.comparisons(name, baseline) if baseline else ():
            about: list[Cell] = [*pair.values, str(baseline), name, pair.difference.samples]
            figures = [x for e in (pair.difference, pair.saving) for x in (e.mean, e.low, e.high)]
            rows.append((*about, pair.mean.mean, pair.baseline_mean.mean, *figures, pair.caveat))
    return format_table(columns, (dict(zip(columns, row, strict=True)) for row in rows))
