# SPDX-License-Identifier: GPL-2.0-only
"""A run's summary as a row of results, with those that follow from the others."""

import json
import math
from collections.abc import Iterator, Mapping

from .records import Record
from .tables import Cell

Row = dict[str, Cell]

ENERGY = "energy_per_request_j"
ON_TIME = "on_time_share"
PENDING = "pending_share"
COMPLETED = "completed_share"
ACCURACY = "accuracy"
PLANNED = "planned_power_w.total"
SPAN = ("span_s.from", "span_s.to")
STAGES = ("upload", "wait", "compute", "download")

# What is shown by default, in its order.
LEADING = (ENERGY, ON_TIME, PENDING, "latency_ms.p95")
LATENCY_PARTS = tuple(f"latency_parts_ms.{stage}" for stage in STAGES)
TOTALS = ("energy_j.total", COMPLETED, PLANNED)
HEADLINES = (*LEADING, *LATENCY_PARTS, *TOTALS)

# Text, even where every cell is empty or looks like a number.
TEXTS = ("bottleneck", "warnings", "notes", "version", "error", "dnn")
SETTINGS = "settings."
_BETWEEN_SENTENCES = " | "

_STATIONS = [f"energy_j.{part}" for part in ("compute", "transmit", "static", "backhaul")]
# Each is the sum of some results over the sum of others.
_RATIOS = {
    ENERGY: (["energy_j.total"], ["requests.completed"]),
    ON_TIME: (["requests.completed"], ["requests.completed", "requests.dropped"]),
    PENDING: (["requests.pending"], ["requests.generated"]),
    COMPLETED: (["requests.completed"], ["requests.generated"]),
    "station_energy_per_request_j": (_STATIONS, ["requests.completed"]),
}
SOURCES = (
    *dict.fromkeys(name for above, below in _RATIOS.values() for name in (*above, *below)),
    *("run.duration_s", "compute.is_bottleneck"),
)


def list_sentences(value: object) -> list[str]:
    """From a summary's list or a table's cell, each once."""
    if isinstance(value, str):
        value = value.split(_BETWEEN_SENTENCES)
    items = value if isinstance(value, list) else []
    return list(dict.fromkeys(str(item) for item in items if item))


def flatten(summary: Record, prefix: str = "") -> Iterator[tuple[str, Cell]]:
    for key, value in summary.items():
        name = prefix + key
        if isinstance(value, dict):
            yield from flatten(value, f"{name}.")
        elif isinstance(value, list) and name in TEXTS:
            yield name, _BETWEEN_SENTENCES.join(list_sentences(value))
        elif isinstance(value, list):
            yield name, json.dumps(value)
        else:
            yield name, int(value) if isinstance(value, bool) else value


def numbers_of(cells: Mapping[str, Cell]) -> dict[str, float]:
    return {name: cell for name, cell in cells.items() if isinstance(cell, int | float)}


def add_derived(cells: Mapping[str, Cell]) -> Row:
    """What the row holds stands. A summary that has no span is of a run without a warm-up."""
    numbers = numbers_of(cells)
    derived: Row = {}
    for name, sides in _RATIOS.items():
        if all(source in cells for side in sides for source in side):
            above, below = (sum(numbers.get(each, math.nan) for each in side) for side in sides)
            derived[name] = above / below if below else None
    if "run.duration_s" in numbers:
        end_s = numbers["run.duration_s"]
        derived |= zip(SPAN, (0 * end_s, end_s), strict=True)
    if "compute.is_bottleneck" in numbers:
        derived["bottleneck"] = "compute" if numbers["compute.is_bottleneck"] == 1 else None
    return {**cells, **derived, **cells}
