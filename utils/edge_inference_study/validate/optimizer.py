# SPDX-License-Identifier: GPL-2.0-only
"""The optimizer against the answers of ECOS, and against the paper's tables."""

import math
from collections.abc import Iterator

from ..benchmark.optimizer import solve_file
from ..outside_data import CHECKOUT
from ..paper.draws import BASELINE, solve_draws
from ..paper.tables import summarise
from ..records import Record, read_records
from .findings import Case, Finding, Inputs, near, require, within

_SETS = ("small", "awkward", "paper")


def _solve(algorithm: str, sets: tuple[str, ...] = _SETS) -> list[tuple[Record, Record]]:
    """Each answer, with the reference's."""
    pairs: list[tuple[Record, Record]] = []
    for name in sets:
        answers = solve_file(require(CHECKOUT / f"test/data/{name}.problems.jsonl"), algorithm)
        references = read_records(CHECKOUT / f"test/data/{name}.expected.jsonl")
        pairs += zip(answers, references, strict=True)
    return pairs


def _compare(pairs: list[tuple[Record, Record]], against: str, key: str, by: float) -> list[Case]:
    return [
        near(f"{ecos['name']} {against} {key}", ecos[against][key], ours.get(key) or math.nan, by)
        for ours, ecos in pairs
        if ecos["feasible"]
    ]


def check_ecos(_: Inputs) -> Iterator[Finding]:
    pairs = _solve("coordinated")
    verdicts = [
        within(f"{ecos['name']} feasible", int(ecos["feasible"]), int(ours["status"] == "solved"))
        for ours, ecos in pairs
    ]
    yield Finding("feasibility", verdicts, "exact", unit="")
    yield Finding("coordinated", _compare(pairs, "coordinated", "transmit_power_w", 1e-4), "0.01%")
    optima = _compare(_solve("exact", ("small",)), "exact", "total_power_w", 1e-4)
    yield Finding("exact", optima, "0.01%")
    for name in ("mixed-l12", "log-sum"):
        # ECOS stalled on some problems, and near ties in stage 2's order can fall either way.
        sure = [pair for pair in _solve(name) if not pair[1].get("doubtful_solves")]
        yield Finding(name, _compare(sure, name, "total_power_w", 1e-3), "0.1% for 90%", share=0.9)


def check_paper(inputs: Inputs) -> Iterator[Finding]:
    """The paper's numbers are means of other draws, so chance puts some outside our intervals."""
    results = summarise(solve_draws(seed=1, draws=100, workers=inputs.workers))
    for part, table in (("tasks", results.tasks), ("transmit power", results.transmit_power_w)):
        cases = [
            within(
                f"{part} {row['algorithm']} {row['target_db']:g} dB",
                row["paper"],
                row["mean"],
                row["high"] - row["mean"],
                fitted=part == "transmit power" and row["algorithm"] == BASELINE,
            )
            for row in table.dropna().to_dict("records")
        ]
        yield Finding(part, cases, "our 95% interval", is_claimed=False)
