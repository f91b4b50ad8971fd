# SPDX-License-Identifier: GPL-2.0-only
"""Means over the draws that every algorithm solved, with the paper's numbers beside them."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from scipy.stats import binomtest

from ..intervals import CONFIDENCE, Estimate, mean_interval, paired_saving
from ..records import Record
from ..storage import write_files
from .draws import ALGORITHMS, BASELINE
from .published import published


@dataclass(frozen=True)
class Results:
    """Each table has `target_db`, and `low` and `high` for the ends of its intervals."""

    feasibility: pd.DataFrame
    tasks: pd.DataFrame
    transmit_power_w: pd.DataFrame
    total_power_w: pd.DataFrame
    saving_percent: pd.DataFrame
    convergence: pd.DataFrame


def _columns(estimate: Estimate, scale: float = 1) -> Record:
    return {
        "mean": scale * estimate.mean,
        "low": scale * estimate.low,
        "high": scale * estimate.high,
        "draws": estimate.samples,
    }


def _spread(answers: pd.DataFrame, column: str) -> Iterator[tuple[float, pd.DataFrame]]:
    """For each target, a row for each draw and a column for each algorithm."""
    for target_db in answers["target_db"].unique():
        chosen = answers[answers["target_db"] == target_db]
        yield target_db, chosen.pivot(index="draw", columns="algorithm", values=column)


def _count_feasible(answers: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for target_db, status in _spread(answers, "status"):
        infeasible = int((status[BASELINE] == "infeasible").sum())
        solved = int((status == "solved").all(axis=1).sum())
        low, high = binomtest(infeasible, len(status)).proportion_ci(CONFIDENCE, "wilson")
        rows.append(
            {
                "target_db": target_db,
                "draws": len(status),
                "solved": solved,
                "unsettled": len(status) - solved - infeasible,
                "infeasible": infeasible,
                "infeasible_percent": 100 * infeasible / len(status),
                "low": 100 * low,
                "high": 100 * high,
            }
        )
    return pd.DataFrame(rows)


def _average(answers: pd.DataFrame, measure: str) -> pd.DataFrame:
    paper = published()[measure].reindex(columns=ALGORITHMS)
    return pd.DataFrame(
        {"target_db": target_db, "algorithm": name, "paper": paper[name][target_db]}
        | _columns(mean_interval(values.dropna()[name]))
        for target_db, values in _spread(answers, measure)
        for name in ALGORITHMS
    )


def _compare(answers: pd.DataFrame) -> pd.DataFrame:
    paper_w = published()["total_power_w"].reindex(columns=ALGORITHMS)
    paper = 100 * (1 - paper_w.div(paper_w[BASELINE], axis=0))
    return pd.DataFrame(
        {"target_db": target_db, "algorithm": name, "paper": paper[name][target_db]}
        | _columns(paired_saving(watts.dropna()[name], watts.dropna()[BASELINE]), scale=100)
        for target_db, watts in _spread(answers, "total_power_w")
        for name in ALGORITHMS
        if name != BASELINE
    )


def _follow_objective(answers: pd.DataFrame) -> pd.DataFrame:
    """A draw that has met the stopping rule keeps its last objective."""
    solved = answers["status"] == "solved"
    paired = solved.groupby([answers["target_db"], answers["draw"]]).transform("all")
    chosen = answers[paired & (answers["algorithm"] == "log-sum")]
    traces = pd.DataFrame([dict(enumerate(trace)) for trace in chosen["objective_trace"]])
    padded = traces.ffill(axis=1).to_numpy()
    rows = [
        {"target_db": target_db, "iteration": iteration} | _columns(mean_interval(objectives))
        for target_db in chosen["target_db"].unique()
        for iteration, objectives in enumerate(padded[chosen["target_db"] == target_db].T, 1)
    ]
    return pd.DataFrame(rows, columns=["target_db", "iteration", "mean", "low", "high", "draws"])


def summarise(answers: pd.DataFrame) -> Results:
    return Results(
        feasibility=_count_feasible(answers),
        tasks=_average(answers, "tasks"),
        transmit_power_w=_average(answers, "transmit_power_w"),
        total_power_w=_average(answers, "total_power_w"),
        saving_percent=_compare(answers),
        convergence=_follow_objective(answers),
    )


def write_tables(folder: Path, answers: pd.DataFrame, results: Results) -> None:
    tables = vars(results) | {"draws": answers.drop(columns="objective_trace")}
    write_files(
        {
            folder / f"{name}.csv": table.to_csv(
                index=False, float_format="%.8g", lineterminator="\n"
            ).encode()
            for name, table in tables.items()
        }
    )
