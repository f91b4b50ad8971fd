# SPDX-License-Identifier: GPL-2.0-only
"""The figures of one run."""

from collections import Counter
from pathlib import Path

import numpy as np

from ..errors import StudyError
from ..records import read_record
from ..results import SUMMARY_FORMAT
from .latency import STAGES, draw_stages
from .network_map import Network, draw_map
from .power import draw_power, read_power
from .reading import Table, read_table


def _index_rows(table: Table, column: str) -> dict[int, int]:
    rows: dict[int, int] = {}
    for row, number in enumerate(table.whole_numbers(column)):
        if rows.setdefault(number, row) != row:
            raise table.fault(row, column, "new to the file")
    return rows


def _find_shares(stations: Table, users: Table, requests: Table) -> dict[tuple[int, int], float]:
    station_rows = {str(n): row for n, row in _index_rows(stations, "station").items()}
    user_rows = _index_rows(users, "user")
    askers = requests.whole_numbers("user")
    column = "senders" if "senders" in requests.cells else "stations"  # As in earlier releases.
    results, links = Counter[int](), Counter[tuple[int, int]]()
    for row in map(int, np.flatnonzero(~np.isnan(requests.numbers("latency_ms", True)))):
        senders = requests.cells[column][row].split()
        if askers[row] not in user_rows:
            raise requests.fault(row, "user", f"in {users.path.name}")
        if not all(sender in station_rows for sender in senders):
            raise requests.fault(row, column, f"a list of stations in {stations.path.name}")
        user = user_rows[askers[row]]
        results[user] += 1
        links.update((station_rows[sender], user) for sender in senders)
    return {link: count / results[link[1]] for link, count in sorted(links.items())}


def read_network(folder: Path, requests: Table) -> Network:
    stations = read_table(folder / "stations.csv", ["station", "x_m", "y_m"], ["cluster"])
    users = read_table(
        folder / "users.csv", ["user", "x_m", "y_m", "generated", "completed"], ["cluster"]
    )
    stations.require_rows()
    shares = _find_shares(stations, users, requests)
    generated = users.numbers("generated")
    if generated.sum() != len(requests.lines):
        raise StudyError(
            f"{requests.path} has {len(requests.lines)} requests, "
            f"but {users.path.name} counts {generated.sum():.0f}"
        )
    places = [np.c_[table.numbers("x_m"), table.numbers("y_m")] for table in (stations, users)]
    clusters = [
        np.array(t.whole_numbers("cluster") if "cluster" in t.cells else [0] * len(t.lines), int)
        for t in (stations, users)
    ]
    return Network(
        station_places=places[0],
        station_clusters=clusters[0],
        user_places=places[1],
        user_clusters=clusters[1],
        generated=generated,
        completed=users.numbers("completed"),
        shares=shares,
    )


def plot_run(folder: Path, output: Path) -> list[Path]:
    """Reads everything first, so that a bad file leaves the earlier figures as a set."""
    read_record(folder / "summary.json", SUMMARY_FORMAT)
    requests = read_table(folder / "requests.csv", ["user", "stations", *STAGES], ["senders"])
    network = read_network(folder, requests)
    power = read_power(folder / "power.csv")
    times_ms = {column: requests.numbers(column, allow_missing=True) for column in STAGES}
    draw_map(output / "map", network)
    draw_power(output / "power", power)
    draw_stages(output / "latency", times_ms)
    return [output / name for name in ("map", "power", "latency")]
