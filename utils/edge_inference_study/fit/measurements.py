# SPDX-License-Identifier: GPL-2.0-only
"""Reads a user's table of measurements."""

import json
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ..errors import StudyError
from ..programs import find_program
from ..reading import Table, read_table
from ..records import Record
from .language import Step, Timing, make_batch, make_step
from .networks import Inferences
from .regression import Floats

_LATENCIES = {"latency_ms": 1e-3, "latency_s": 1.0}
_ENERGIES = {"energy_mj": 1e-3, "energy_j": 1.0, "power_w": 1.0}
_COUNTS = ("macs", "layers", "weights", "activations")
_STEP = ("prefill_tokens", "prefill_cached", "sequences", "cached_tokens")
_BATCH = ("batch", "prompt_tokens", "output_tokens")
_TEXTS = ("dnn", "family")
_COLUMNS = (*_TEXTS, *_LATENCIES, *_ENERGIES, *_COUNTS, *_STEP, *_BATCH, "clock_mhz")


@dataclass
class Measurements:
    inferences: Inferences | None = None
    families: list[str] = field(default_factory=list)  # For each inference, or none.
    clocks_hz: Floats | None = None  # For each inference.
    models: list[tuple[Record, list[Timing]]] = field(default_factory=list)  # By name and sizes.
    unused: list[str] = field(default_factory=list)  # Columns.


def _open(path: Path) -> Table:
    try:
        table = read_table(path, ["latency_ms"], _COLUMNS, _TEXTS)
    except StudyError as error:
        if "no column" not in str(error):
            raise
        try:
            table = read_table(path, ["latency_s"], _COLUMNS, _TEXTS)
        except StudyError as other:
            lacking = StudyError(f"{error} or latency_s")
            raise (lacking if "no column" in str(other) else other) from None
    if "latency_ms" in table.cells and "latency_s" in table.cells:
        raise StudyError(f"{path}: the header has latency_ms and latency_s; keep one")
    table.require_rows()
    for row, name in enumerate(table.cells.get("dnn", [])):
        if name.casefold().rstrip("s:") in ("total", "grand total", "subtotal", "sum", "average"):
            raise table.fault(row, "dnn", "a measurement; delete that row")
    return table


def _read_column(table: Table, column: str) -> Floats:
    """NaN where a cell is empty or the column is absent."""
    if column not in table.cells:
        return np.full(len(table.lines), np.nan)
    numbers = table.numbers(column, allow_missing=column not in _LATENCIES)
    least = 0 if column in (*_STEP, "weights") else 1e-9
    is_count = column in (*_STEP, *_BATCH, *_COUNTS)
    most = 1e18 if column in _COUNTS else 1e9 if is_count else 1e6
    for row in np.flatnonzero(
        (numbers < least) | (numbers > most) | (is_count & (numbers % 1 > 0))
    ):
        kind = "a whole number" if is_count else "a number"
        raise table.fault(
            int(row), column, f"{kind} {'above' if least else 'from'} 0, up to {most:g}"
        )
    return numbers


def _describe(table: Table, row: int, name: str) -> Record:
    """What edge-inference-dnn says of a network. A file is looked for beside the table too."""
    beside = table.path.parent / name
    command = [
        find_program("edge-inference-dnn"),
        "--json",
        f"--dnn={beside if beside.is_file() else name}",
    ]
    done = subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL, check=False)
    if done.returncode != 0:
        cause = done.stderr.decode(errors="replace").strip().partition(": ")[2]
        raise StudyError(f"{table.path}, line {table.lines[row]}, dnn: {cause}")
    report: Record = json.loads(done.stdout)
    if "variants" in report:
        raise table.fault(row, "dnn", "one network, but a family")
    return report | {"layers": len(report.get("layers", []))}


class _Rows:
    def __init__(self, table: Table, step_tokens: int) -> None:
        self.table = table
        self.step_tokens = step_tokens
        self.numbers = {c: _read_column(table, c) for c in _COLUMNS if c not in _TEXTS}
        self.seconds = np.fmin(*(self.numbers[c] * unit for c, unit in _LATENCIES.items()))
        self.joules = self.numbers["power_w"] * self.seconds
        for column in ("energy_mj", "energy_j"):
            given = self.numbers[column] * _ENERGIES[column]
            self.joules = np.where(np.isnan(given), self.joules, given)
        self.reports: list[Record] = []
        known: dict[str, Record] = {"": {}}
        for row, name in enumerate(table.cells.get("dnn", [""] * len(table.lines))):
            if np.isfinite(self.numbers["macs"][row]):
                name = ""  # It is only a label.
            if name not in known:
                known[name] = _describe(table, row, name)
            self.reports.append(known[name])

    def refuse(self, row: int, fault: str) -> StudyError:
        return StudyError(f"{self.table.path}, line {self.table.lines[row]}: {fault}")

    def get_steps(self, row: int) -> list[Step]:
        chunk, before, sequences, cached = (np.nan_to_num(self.numbers[c][row]) for c in _STEP)
        batch, prompt, output = (self.numbers[column][row] for column in _BATCH)
        if chunk + sequences > 0 and np.isnan([prompt, output]).all():
            return [make_step(chunk, before, sequences, cached)]
        if chunk + sequences == 0 and np.isfinite([prompt, output]).all():
            count = int(np.nan_to_num(batch, nan=1))
            return make_batch(count, int(prompt), int(output), self.step_tokens)
        raise self.refuse(
            row,
            "a language model needs prefill_tokens or sequences for one iteration, "
            "or else prompt_tokens and output_tokens for whole requests",
        )

    def get_count(self, row: int, column: str) -> float:
        return float(self.reports[row].get(column, self.numbers[column][row]))

    def get_inferences(self, rows: list[int]) -> Inferences:
        for row in rows:
            if np.isnan(self.get_count(row, "macs")):
                raise self.refuse(row, "a network needs its name in dnn, or its count in macs")
            if self.numbers["batch"][row] > 1:
                raise self.table.fault(
                    row, "batch", "1; --accelerator reads a table of batches itself"
                )
        counts = {c: np.array([self.get_count(row, c) for row in rows]) for c in _COUNTS}
        given = {c: values for c, values in counts.items() if self.is_given(c, values, rows)}
        return Inferences.of(given, self.seconds[rows], self.joules[rows])

    def is_given(self, column: str, values: Floats, rows: list[int]) -> bool:
        if np.isnan(values).all():
            return False
        for place in np.flatnonzero(np.isnan(values)):
            raise self.refuse(rows[place], f"{column} is missing, though other networks have it")
        return True


def read_measurements(path: Path, step_tokens: int) -> Measurements:
    table = _open(path)
    rows = _Rows(table, step_tokens)
    found = Measurements(unused=[c for c in table.header if c and c.casefold() not in _COLUMNS])
    models: dict[str, tuple[Record, list[Timing]]] = {}
    networks = []
    for row, report in enumerate(rows.reports):
        if "language" not in report:
            networks.append(row)
            continue
        if np.isfinite(rows.numbers["clock_mhz"][row]):
            raise table.fault(row, "clock_mhz", "empty, as a language model has one clock")
        sizes = {key: report["language"][key] for key in ("parameters", "cache_bytes_per_token")}
        timings = models.setdefault(str(sizes), ({"name": report["dnn"]} | sizes, []))[1]
        seconds = rows.seconds[row]
        timings.append(Timing(rows.get_steps(row), seconds, rows.joules[row] / seconds))
    found.models = list(models.values())
    if networks:
        found.inferences = rows.get_inferences(networks)
        found.families = [table.cells["family"][row] for row in networks if "family" in table.cells]
        clocks_hz = 1e6 * rows.numbers["clock_mhz"][networks]
        found.clocks_hz = clocks_hz if rows.is_given("clock_mhz", clocks_hz, networks) else None
    return found
