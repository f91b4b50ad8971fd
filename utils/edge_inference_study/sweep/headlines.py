# SPDX-License-Identifier: GPL-2.0-only
"""What a sweep prints when it ends."""

from collections.abc import Sequence

from ..benchmark.report import print_table
from ..caveats import name_bottlenecks, print_caveats
from ..measures import COMPLETED, LATENCY_PARTS, LEADING, PLANNED, STAGES, TOTALS
from ..results import Baseline, Results, swept

_MEANINGS = {
    COMPLETED: "counts a request that was pending at the stop as not completed",
    PLANNED: "is the paper's measure: what the scheduler plans with, not what is drawn",
}


def _list_means(results: Results, names: Sequence[str]) -> list[list[str]]:
    means = [results.means(name) for name in names]
    return [
        [*results.swept_values(values), *(results.describe(column[values]) for column in means)]
        for values in results.groups
    ]


def _print_leading(results: Results, names: Sequence[str], baseline: Baseline | None) -> None:
    header = [*swept(results.flags), *names]
    stages = [name_bottlenecks(samples) for samples in results.groups.values()]
    rows = _list_means(results, names)
    if any(stages):
        rows = [[*row, stage] for row, stage in zip(rows, stages, strict=True)]
    print_table("Means, with 95% confidence intervals", header + ["bottleneck"] * any(stages), rows)
    if baseline:
        rows = [
            [*results.swept_values(row[0].values), *(results.describe(c.difference) for c in row)]
            for row in zip(*(results.comparisons(name, baseline) for name in names), strict=True)
        ]
        print_table(f"Differences from {baseline}, paired by seed", header, rows)


def print_headlines(results: Results, baseline: Baseline | None) -> None:
    leading, parts, totals = (
        [name for name in group if name in results.names]
        for group in (LEADING, LATENCY_PARTS, TOTALS)
    )
    flags = swept(results.flags)
    if names := leading or results.names[: len(LEADING)]:
        _print_leading(results, names, baseline)
    if len(parts) == len(STAGES):
        print_table(
            "Parts of the mean latency (ms)", [*flags, *STAGES], _list_means(results, parts)
        )
    if leading and totals:
        print_table("Other means", [*flags, *totals], _list_means(results, totals))
        print("", *(f"{n} {_MEANINGS[n]}." for n in totals if n in _MEANINGS), sep="\n")
    print_caveats(results.samples)
