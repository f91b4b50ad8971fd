# SPDX-License-Identifier: GPL-2.0-only
"""The look that all figures share, and how they are saved."""

import io
import itertools
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .renaming import NOTE, rename_labels
from .storage import write_files

# Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#000000")
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")
LINES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))

# Each keeps its look from one figure to the next.
SCHEDULERS = (
    "coordinated",
    "mixed-l12",
    "log-sum",
    "local-search",
    "exact",
    "nearest",
    "min-energy",
)

_STYLE: dict[Any, Any] = {
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.grid": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 9,
    "errorbar.capsize": 2.5,
    "font.size": 9,
    "grid.color": "#E4E4E4",
    "grid.linewidth": 0.6,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "lines.linewidth": 1.3,
    "lines.markersize": 4.5,
    "pdf.fonttype": 42,  # Publishers refuse the default, Type 3.
    "savefig.dpi": 200,
    "text.parse_math": False,  # Labels hold users' text, where $ is a character.
}


def series_style(index: int) -> dict[str, Any]:
    """Keywords for `plot` or `errorbar`. Neighbours differ in colour, marker and line."""
    return {
        "color": COLOURS[index % len(COLOURS)],
        "marker": MARKERS[index % len(MARKERS)],
        "linestyle": LINES[index % len(LINES)],
    }


def named_styles(names: Sequence[str]) -> list[dict[str, Any]]:
    """A different style for each name, and always the same one for a built-in scheduler."""
    fixed = {name: index for index, name in enumerate(SCHEDULERS) if name in names}
    free = (index for index in itertools.count() if index not in fixed.values())
    return [series_style(fixed[name] if name in fixed else next(free)) for name in names]


def use_log_x(axes: Axes) -> None:
    """With plain numbers, as the usual labels are formulas, which this style leaves unparsed."""
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter("")


def say_empty(axes: Axes, reason: str) -> None:
    axes.text(0.5, 0.5, reason, transform=axes.transAxes, ha="center", va="center")
    axes.grid(False)


def add_note(drawing: Figure, sentences: Sequence[str]) -> None:
    """At the foot of the figure, which grows to make room."""
    lines = textwrap.wrap(
        " ".join(sentences), int(17 * drawing.get_figwidth()), break_on_hyphens=False
    )
    drawing.supxlabel("\n".join(lines), x=0.01, ha="left", size=7, color="#555555", gid=NOTE)
    drawing.set_figheight(drawing.get_figheight() + 0.11 * max(0, len(lines) - 1))


def _render(drawing: Figure, kind: str, metadata: dict[str, None]) -> bytes:
    buffer = io.BytesIO()
    drawing.savefig(buffer, format=kind, metadata=metadata)
    return buffer.getvalue()


@contextmanager
def figure(stem: Path, size_in: tuple[float, float] = (5.0, 3.4)) -> Iterator[Figure]:
    """A figure to draw on, saved as STEM.png and STEM.pdf. Equal drawings give equal bytes."""
    with matplotlib.style.context(["default", _STYLE]):
        drawing = Figure(figsize=size_in, layout="constrained")
        yield drawing
        rename_labels(drawing)
        png = _render(drawing, "png", {"Software": None})
        pdf = _render(drawing, "pdf", {"CreationDate": None, "Creator": None, "Producer": None})
    write_files({Path(f"{stem}.png"): png, Path(f"{stem}.pdf"): pdf})
