# SPDX-License-Identifier: GPL-2.0-only
"""The figures of the files that --traceBlocks writes."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from ..errors import StudyError
from ..figures import COLOURS, add_note, figure, say_empty, series_style
from ..reading import read_table
from .latency import distribution

Numbers = NDArray[np.float64]

_DIRECTIONS = {"down": "Downlink", "up": "Uplink"}
_HIGHEST_MCS = 31


class Blocks(NamedTuple):
    """Each by direction, where that has any."""

    sinr_db: dict[str, Numbers]
    mcs: dict[str, Numbers]  # Of first attempts, whose MCS a retry keeps.


class Coverage(NamedTuple):
    places: Numbers
    sinr_db: Numbers


def read_blocks(path: Path) -> Blocks:
    table = read_table(path, ["direction", "attempt", "mcs", "sinr_db"])
    directions = np.array(table.cells["direction"], str)
    for row in np.flatnonzero(~np.isin(directions, list(_DIRECTIONS))):
        raise table.fault(int(row), "direction", "down or up")
    sinr_db, mcs = table.numbers("sinr_db"), table.numbers("mcs", allow_missing=True)
    for row in np.flatnonzero((mcs < 0) | (mcs > _HIGHEST_MCS) | (mcs % 1 > 0)):
        raise table.fault(int(row), "mcs", f"a whole number from 0 to {_HIGHEST_MCS}")
    counted = (table.numbers("attempt") == 1) & ~np.isnan(mcs)
    rows = {name: directions == name for name in _DIRECTIONS}
    return Blocks(
        {name: sinr_db[own] for name, own in rows.items() if own.any()},
        {name: mcs[own & counted] for name, own in rows.items() if (own & counted).any()},
    )


def read_coverage(path: Path, users: int) -> Coverage:
    table = read_table(path, ["x_m", "y_m", "sinr_db"])
    if len(table.lines) != users:
        raise StudyError(f"{path} has {len(table.lines)} users, but users.csv has {users}")
    return Coverage(np.c_[table.numbers("x_m"), table.numbers("y_m")], table.numbers("sinr_db"))


def draw_sinr(stem: Path, blocks: Blocks) -> None:
    with figure(stem) as drawing:
        axes = drawing.subplots()
        for index, (name, words) in enumerate(_DIRECTIONS.items()):
            if (values := blocks.sinr_db.get(name)) is not None:
                style = series_style(index)
                style.update(marker="", label=f"{words} ({values.size:,})")
                axes.step(*distribution(values), where="post", **style)
        axes.set(xlabel="SINR (dB)", ylabel="Share of attempts", ylim=(0, 1.03))
        if blocks.sinr_db:
            drawing.legend(loc="outside upper center", ncols=2)
        else:
            say_empty(axes, "No block was sent")


def draw_mcs(stem: Path, blocks: Blocks) -> None:
    with figure(stem) as drawing:
        axes = drawing.subplots()
        for index, (name, words) in enumerate(_DIRECTIONS.items()):
            if (values := blocks.mcs.get(name)) is not None:
                mcs, counts = np.unique(values, return_counts=True)
                shares, label = counts / values.size, f"{words} ({values.size:,})"
                axes.bar(mcs + 0.4 * index - 0.2, shares, 0.4, color=COLOURS[index], label=label)
        highest = max(values.max() for values in blocks.mcs.values())
        axes.set(xlabel="MCS", ylabel="Share of first attempts", xlim=(-0.6, highest + 0.6))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        drawing.legend(loc="outside upper center", ncols=2)


def draw_coverage(stem: Path, coverage: Coverage, stations: Numbers) -> None:
    with figure(stem, (5.6, 4.8)) as drawing:
        axes = drawing.subplots()
        if users := coverage.sinr_db.size:
            size = np.clip(12000 / users, 2, 36)
            x, y = coverage.places.T
            dots = axes.scatter(x, y, size, coverage.sinr_db, cmap="viridis", lw=0)
            drawing.colorbar(dots, label="SINR (dB)")
        x, y = stations.T
        axes.scatter(x, y, 50, COLOURS[1], marker="^", edgecolors="black", lw=0.8)
        axes.set(xlabel="x (m)", ylabel="y (m)")
        axes.set_aspect("equal", adjustable="datalim")
        axes.grid(False)
        note = "A user's SINR is from its strongest station, with all at full power and no fading."
        add_note(drawing, ["Triangles are stations.", note])
