# SPDX-License-Identifier: GPL-2.0-only
"""The findings as a file and as text."""

from collections.abc import Mapping
from pathlib import Path

from ..records import Record
from ..storage import write_files
from ..tables import format_table
from .findings import Finding

_COLUMNS = ("check", "case", "expected", "got", "fitted", "low", "high", "ok")


def write_cases(path: Path, findings: Mapping[str, list[Finding]]) -> None:
    rows: list[Record] = [
        vars(case) | {"check": check, "fitted": int(case.fitted), "ok": int(case.ok)}
        for check, own in findings.items()
        for finding in own
        for case in finding.cases
    ]
    write_files({path: format_table(_COLUMNS, rows)})


def _describe(finding: Finding) -> list[str]:
    cases, is_relative = finding.cases, finding.unit == "%"
    errors = [(c.got - c.expected) * (100 / c.expected if is_relative else 1) for c in cases]
    worst = max(errors, key=abs, default=0)
    return [
        finding.part,
        f"{sum(case.ok for case in cases)} of {len(cases)}",
        f"{worst:+.3g}{'' if is_relative else ' '}{finding.unit}" if worst else "0",
        finding.limit,
        "pass" if finding.agrees else "MISS" if finding.is_miss else "disagrees",
    ]


def print_summary(findings: Mapping[str, list[Finding]], skipped: Mapping[str, str]) -> None:
    rows = [["Check", "Part", "Agree", "Worst error", "Limit", "Result"]]
    rows += [[check, *_describe(finding)] for check, own in findings.items() for finding in own]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows if findings else ():
        print("  ".join(map(str.ljust, row, widths)).rstrip())
    for check, reason in skipped.items():
        print(f"{check} is skipped: {reason}")
