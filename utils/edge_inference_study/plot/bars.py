# SPDX-License-Identifier: GPL-2.0-only
"""Wholes split into their parts: a run's summary, and the latency of a sweep's settings."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from ..caveats import list_caveats, name_bottlenecks
from ..figures import COLOURS, add_note, figure
from ..measures import ENERGY, LATENCY_PARTS, ON_TIME, STAGES
from ..results import Results, Sample
from .labels import describe_flag, describe_value, wrap
from .layout import paginate
from .power import PARTS

Look = tuple[str, str, str]  # A name, a colour and a hatch.

_LATENCY = {
    column: (stage.capitalize(), colour, hatch)
    for column, stage, colour, hatch in zip(
        LATENCY_PARTS,
        STAGES,
        (COLOURS[i] for i in (1, 5, 0, 4)),
        ("xxx", "", "///", "..."),
        strict=True,
    )
}
_ENERGY = {f"energy_j.{part}": look for part, look in PARTS.items()}
_OUTCOMES = {
    "requests.completed": ("On time", COLOURS[2], ""),
    "requests.dropped": ("Dropped", COLOURS[1], "xxx"),
    "requests.pending": ("Pending", "#BBBBBB", "///"),
}
_BARS_ON_A_PAGE = 24


def _stack(axes: Axes, looks: Mapping[str, Look], rows: Sequence[Mapping[str, float]]) -> None:
    """A bar for each row, from the top."""
    ends = np.zeros(len(rows))
    for column, (name, colour, hatch) in looks.items():
        widths = np.nan_to_num([row.get(column, 0) for row in rows])
        axes.barh(
            range(len(rows)),
            widths,
            0.7,
            ends,
            label=name,
            fc=colour,
            ec="#FFFFFF70",
            lw=0,
            hatch=hatch,
        )
        ends = ends + widths
    axes.set(xlim=(0, 1.02 * ends.max() or 1), ylim=(len(rows) - 0.5, -0.5), yticks=[])
    axes.grid(False, axis="y")


def _format(number: float) -> str:
    return f"{number:,.0f}" if number >= 1000 else f"{number:.4g}"


def describe_run(run: Sample) -> list[str]:
    """Its joules per request, its share on time and its latency."""
    energy_j, share = (run.numbers.get(name, math.nan) for name in (ENERGY, ON_TIME))
    latency_ms = sum(run.numbers.get(name, math.nan) for name in LATENCY_PARTS)
    return [
        "No energy per request" if math.isnan(energy_j) else f"{_format(energy_j)} J per request",
        "No outcome is known" if math.isnan(share) else f"{100 * share:.6g}% on time",
        "No request completed"
        if math.isnan(latency_ms)
        else f"{_format(latency_ms)} ms on average",
    ]


def draw_summary(stem: Path, run: Sample) -> None:
    span = " from {:g} to {:g} s".format(*run.span_s) if run.span_s else ""
    spent = {column: look for column, look in _ENERGY.items() if run.numbers.get(column)}
    panels = [(spent, f"Energy{span} (J)"), (_OUTCOMES, "Requests"), (_LATENCY, "Latency (ms)")]
    with figure(stem, (6.2, 4.2)) as drawing:
        for index, title in enumerate(describe_run(run)):
            axes = drawing.add_subplot(len(panels), 1, index + 1)
            looks, label = panels[index]
            known = {
                column: (f"{name}, {_format(run.numbers[column])}", colour, hatch)
                for column, (name, colour, hatch) in looks.items()
                if not math.isnan(run.numbers.get(column, math.nan))
            }
            _stack(axes, known, [run.numbers])
            axes.set_title(title, loc="left", size=11, weight="bold")
            axes.set_xlabel(label)
            if known:
                axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), labelspacing=0.2)
        add_note(drawing, list_caveats([run]))


def draw_latency_parts(stem: Path, results: Results) -> list[Path]:
    means = {name: results.means(name) for name in LATENCY_PARTS}
    pages = paginate(stem, list(results.groups), _BARS_ON_A_PAGE)
    for path, settings in pages.items():
        rows = [{name: means[name][values].mean for name in means} for values in settings]
        names = [", ".join(map(describe_value, results.flags, values)) for values in settings]
        with figure(path, (6.2, 1.8 + 0.3 * len(rows))) as drawing:
            axes = drawing.subplots()
            _stack(axes, _LATENCY, rows)
            axes.set_yticks(range(len(rows)), [wrap(name or "All runs", 40) for name in names])
            axes.set_xlabel("Mean latency of the completed requests (ms)")
            flags = ", ".join(describe_flag(flag)[0] for flag in results.flags)
            axes.set_title(wrap(flags, 60), loc="left")
            for place, values in enumerate(settings):
                count = means[LATENCY_PARTS[0]][values].samples
                stages = name_bottlenecks(results.groups[values])
                remarks = [
                    f"n={count}" * (0 < count < results.seed_count),
                    "no latency" * (not count),
                    f"overloaded: {stages}" * bool(stages),
                ]
                text = wrap("; ".join(filter(None, remarks)), 34)
                axes.text(
                    1.01, place, text, transform=axes.get_yaxis_transform(), va="center", size=7
                )
            drawing.legend(loc="outside upper center", ncols=len(STAGES))
            add_note(drawing, list_caveats(results.samples))
    return list(pages)
