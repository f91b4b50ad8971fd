# SPDX-License-Identifier: GPL-2.0-only
"""The power that was drawn over time, by part."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..figures import COLOURS, add_note, figure, say_empty
from ..reading import read_table

# From the bottom of the stack, with a hatch for print without colour.
PARTS = {
    "static": ("Static", COLOURS[5], ""),
    "users": ("Users", COLOURS[2], "xxx"),
    "backhaul": ("Backhaul", COLOURS[4], "..."),
    "compute": ("Compute", COLOURS[0], "///"),
    "cloud": ("Cloud", COLOURS[1], "\\\\\\"),
    "transmit": ("Transmit", COLOURS[3], ""),
}


@dataclass(frozen=True)
class Power:
    edges_s: NDArray[np.float64]
    parts_w: dict[str, NDArray[np.float64]]

    def mean_w(self, part: str) -> float:
        return float(np.average(self.parts_w[part], weights=np.diff(self.edges_s)))


def read_power(path: Path) -> Power:
    columns = {part: f"{part}_power_w" for part in PARTS}
    optional = [columns["cloud"]]  # Earlier releases did not write it.
    required = [column for column in columns.values() if column not in optional]
    table = read_table(path, ["start_s", "end_s", *required], optional)
    table.require_rows()
    starts, ends = table.numbers("start_s"), table.numbers("end_s")
    order = np.argsort(starts)
    for row in np.flatnonzero(ends <= starts):
        raise table.fault(int(row), "end_s", "after start_s")
    for row in order[1:][~np.isclose(starts[order[1:]], ends[order[:-1]], atol=0)]:
        raise table.fault(int(row), "start_s", "the end of the interval before")
    parts_w = {
        part: table.numbers(name)[order] for part, name in columns.items() if name in table.cells
    }
    return Power(np.r_[starts[order[:1]], ends[order]], parts_w)


def _format_watts(power_w: float) -> str:
    return f"{power_w:,.0f} W" if power_w >= 100 else f"{power_w:.3g} W"


def draw_power(stem: Path, power: Power, warmup_s: float) -> None:
    with figure(stem, (5.8, 3.3)) as drawing:
        axes = drawing.subplots()
        axes.set(xlabel="Time (s)", ylabel="Power drawn (W)")
        drawn = [part for part, power_w in power.parts_w.items() if power_w.any()]
        if not drawn:
            say_empty(axes, "No power was drawn")
            return
        below = np.zeros(power.edges_s.size - 1)
        for part in drawn:
            name, colour, hatch = PARTS[part]
            above = below + power.parts_w[part]
            axes.stairs(
                above,
                power.edges_s,
                baseline=below,
                fill=True,
                facecolor=colour,
                edgecolor="#FFFFFF70",
                linewidth=0,
                hatch=hatch,
                label=f"{name}, {_format_watts(power.mean_w(part))}",
            )
            below = above
        axes.set(xlim=power.edges_s[[0, -1]], ylim=(0, 1.05 * below.max()))
        axes.set_title(f"Means over intervals of {power.edges_s[1] - power.edges_s[0]:g} s")
        drawing.legend(loc="outside right upper", title="Part, and its mean", reverse=True)
        if warmup_s:
            axes.axvline(warmup_s, color="black", linestyle="--", linewidth=1)
            note = (
                "The warm-up ends at the dashed line. It is in these means, and not in the summary."
            )
            add_note(drawing, [note])
