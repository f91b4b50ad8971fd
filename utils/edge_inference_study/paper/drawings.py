# SPDX-License-Identifier: GPL-2.0-only
"""The convergence figure and the power figure."""

from pathlib import Path
from typing import Any

from matplotlib.lines import Line2D

from ..figures import figure, named_styles, series_style
from .draws import ALGORITHMS
from .tables import Results

_PAPER_STYLE: dict[str, Any] = {
    "linestyle": ":",
    "linewidth": 1,
    "markerfacecolor": "white",
    "markersize": 3.5,
    "zorder": 3,
}


def draw_convergence(stem: Path, results: Results) -> None:
    table = results.convergence
    with figure(stem) as drawing:
        axes = drawing.subplots()
        for index, target_db in enumerate(table["target_db"].unique()):
            rows = table[table["target_db"] == target_db]
            style = series_style(index)
            steps = rows["iteration"]
            axes.plot(steps, rows["mean"], label=f"{target_db:g} dB", markersize=3, **style)
            axes.fill_between(
                steps, rows["low"], rows["high"], color=style["color"], alpha=0.18, linewidth=0
            )
        axes.set_xlabel("Iteration of stage 1")
        axes.set_ylabel(r"Log-sum objective $\Omega(v)$ ($\sqrt{\mathrm{W}}$)", parse_math=True)
        axes.set_ylim(bottom=0)
        if not table.empty:
            drawing.legend(title="SINR target", loc="outside right center", reverse=True)


def draw_power(stem: Path, results: Results) -> None:
    table, feasibility = results.total_power_w, results.feasibility
    with figure(stem, (5.0, 3.8)) as drawing:
        axes = drawing.subplots()
        for name, style in zip(ALGORITHMS, named_styles(ALGORITHMS), strict=True):
            rows = table[table["algorithm"] == name]
            ours: dict[str, Any] = style | {"linestyle": "-"}
            paper: dict[str, Any] = ours | _PAPER_STYLE
            axes.plot(rows["target_db"], rows["paper"], **paper)
            half_width = rows["high"] - rows["mean"]
            axes.errorbar(rows["target_db"], rows["mean"], half_width, label=name, **ours)
        handles, _ = axes.get_legend_handles_labels()
        hollow = Line2D([], [], color="grey", marker="o", label="in the paper", **_PAPER_STYLE)
        axes.legend(handles=[*handles, hollow], loc="lower right")
        axes.set_xticks(feasibility["target_db"])
        axes.set_xlabel("SINR target (dB)")
        axes.set_ylabel("Total power: compute and transmit (W)")
        axes.set_ylim(bottom=0)
        top = axes.secondary_xaxis("top")
        shares = [f"{share:.3g}" for share in feasibility["infeasible_percent"]]
        top.set_xticks(feasibility["target_db"], shares)
        top.set_xlabel("Infeasible draws, left out (%)")
