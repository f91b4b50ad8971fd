# SPDX-License-Identifier: GPL-2.0-only
"""The tables as text."""

import math

import pandas as pd

from ..benchmark.report import print_table
from ..records import Record
from .tables import Results


def _ours(row: Record, digits: int) -> str:
    if math.isnan(row["mean"]):
        return "no draws"
    half_width = row["high"] - row["mean"]
    return f"{row['mean']:.{digits}f}" + (f" +- {half_width:.{digits}f}" if half_width > 0 else "")


def _paper(row: Record, digits: int) -> str:
    outside = row["paper"] < row["low"] or row["paper"] > row["high"]
    return f"{row['paper']:.{digits}f}" + (" *" if outside else "")


def _records(table: pd.DataFrame) -> list[Record]:
    return [{str(key): value for key, value in row.items()} for row in table.to_dict("records")]


def _print_measure(title: str, table: pd.DataFrame, digits: int) -> None:
    lines = []
    for name in table["algorithm"].unique():
        rows = _records(table[table["algorithm"] == name])
        lines.append([name, *(_ours(row, digits) for row in rows)])
        if not math.isnan(rows[0]["paper"]):
            lines.append(["  in the paper", *(_paper(row, digits) for row in rows)])
    print_table(title, ["Target", *(f"{db:g} dB" for db in table["target_db"].unique())], lines)


def _print_feasibility(table: pd.DataFrame) -> None:
    rows = _records(table)
    lines = [
        ["averaged", *(f"{row['solved']} of {row['draws']}" for row in rows)],
        ["infeasible, %", *(f"{row['infeasible_percent']:.3g}" for row in rows)],
        ["  its interval", *(f"{row['low']:.1f} to {row['high']:.1f}" for row in rows)],
    ]
    if table["unsettled"].any():
        lines.append(["not converged", *(str(row["unsettled"]) for row in rows)])
    print_table("Draws", ["Target", *(f"{row['target_db']:g} dB" for row in rows)], lines)


def print_report(results: Results) -> None:
    print("Means over the draws that every algorithm solved, with 95% intervals.")
    print("A * marks a number of the paper's that is outside our interval.")
    _print_feasibility(results.feasibility)
    _print_measure("Tasks", results.tasks, 2)
    _print_measure("Transmit power, W", results.transmit_power_w, 2)
    _print_measure("Total power, W", results.total_power_w, 1)
    _print_measure("Saving in total power over coordinated, %", results.saving_percent, 1)
