# SPDX-License-Identifier: GPL-2.0-only
"""The figures of one run."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from ..caveats import list_caveats, print_caveats, print_warnings
from ..errors import StudyError
from ..measures import add_derived, flatten
from ..reading import Table, read_table
from ..records import read_record
from ..renaming import renamed
from ..results import SUMMARY_FORMAT, Sample
from .bars import describe_run, draw_summary
from .latency import STAGES, average_stages, draw_stages
from .network_map import Network, draw_map
from .power import draw_power, read_power
from .radio import draw_coverage, draw_mcs, draw_sinr, read_blocks, read_coverage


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


def plot_run(folder: Path, output: Path, labels: Mapping[str, str] | None = None) -> list[Path]:
    """Reads everything first, so that a bad file leaves the earlier figures as a set."""
    summary = read_record(folder / "summary.json", SUMMARY_FORMAT)
    requests = read_table(folder / "requests.csv", ["user", "stations", *STAGES], ["senders"])
    network = read_network(folder, requests)
    power = read_power(folder / "power.csv")
    traced, covered = folder / "blocks.csv", folder / "coverage.csv"
    # An untraced run leaves those of an earlier run in its folder.
    is_traced = dict(flatten(summary)).get("settings.traceBlocks", True)
    blocks = read_blocks(traced) if is_traced and traced.exists() else None
    users = len(network.user_places)
    coverage = read_coverage(covered, users) if is_traced and covered.exists() else None
    times_ms = {column: requests.numbers(column, allow_missing=True) for column in STAGES}
    run = Sample((), 0, average_stages(times_ms) | add_derived(dict(flatten(summary))), "")
    print(*describe_run(run), sep="\n")
    print_caveats([run])
    print_warnings([run])
    names = ["summary", "latency", "power", "map"]
    with renamed(labels or {}, {}):
        draw_summary(output / "summary", run)
        draw_stages(output / "latency", times_ms, list_caveats([run]))
        draw_power(output / "power", power, run.span_s[0] if run.span_s else 0)
        draw_map(output / "map", network)
        if blocks:
            draw_sinr(output / "sinr", blocks)
            names.append("sinr")
        if blocks and blocks.mcs:
            draw_mcs(output / "mcs", blocks)
            names.append("mcs")
        if coverage:
            draw_coverage(output / "coverage", coverage, network.station_places)
            names.append("coverage")
    return [output / name for name in names]
