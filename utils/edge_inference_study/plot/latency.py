# SPDX-License-Identifier: GPL-2.0-only
"""Distributions of latency. Each curve ends at the share of all requests that completed."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from ..figures import add_note, figure, say_empty, series_style, use_log_x
from ..measures import LATENCY_PARTS, Row
from ..results import Values
from .layout import Layout, curve_keywords, page

Times = NDArray[np.float64]  # One for each request, and NaN unless it completed.

STAGES = {
    "latency_ms": "Whole request",
    "upload_ms": "Upload",
    "wait_ms": "Wait",
    "compute_ms": "Compute",
    "download_ms": "Download",
}
_Y_LABEL = "Share of all requests"
_MOST_STEPS = 1000
_LOG_RATIO = 20


def average_stages(times_ms: Mapping[str, Times]) -> Row:
    """The parts of the mean latency, for a summary that lacks them."""
    done = ~np.isnan(times_ms["latency_ms"])
    return {
        name: float(times_ms[column][done].mean()) if done.any() else None
        for name, column in zip(LATENCY_PARTS, list(STAGES)[1:], strict=True)
        if column in times_ms
    }


def distribution(times_ms: Times) -> tuple[Times, Times]:
    """Points of the empirical distribution, from a share of 0, with a bound on their number."""
    finished = np.sort(times_ms[~np.isnan(times_ms)])
    ranks = np.unique(np.linspace(0, finished.size - 1, _MOST_STEPS).round().astype(int))
    return np.r_[finished[0], finished[ranks]], np.r_[0, ranks + 1] / times_ms.size


def _draw_curve(axes: Axes, times_ms: Times, end_ms: float, keywords: dict[str, Any]) -> None:
    if np.isnan(times_ms).all():
        axes.plot([], [], **keywords)
        return
    xs, ys = distribution(times_ms)
    # Curves that coincide still show, as each has its markers at heights of its own.
    shift = (0.37 * len(axes.lines)) % 1
    marks = np.searchsorted(ys, ys[-1] * (np.arange(4) + 0.1 + 0.8 * shift) / 4)
    axes.step(np.r_[xs, end_ms], np.r_[ys, ys[-1]], where="post", markevery=list(marks), **keywords)


def _find_range(all_times: list[Times]) -> tuple[float, bool]:
    """The longest time, and whether a tail needs a logarithmic scale."""
    finished = np.concatenate([times[~np.isnan(times)] for times in all_times] or [np.empty(0)])
    if not finished.size:
        return 1, False
    return float(finished.max()), bool(finished.max() > _LOG_RATIO * np.quantile(finished, 0.1) > 0)


def _finish_axes(axes: Axes, label: str, end_ms: float, is_log: bool) -> None:
    axes.set(xlabel=label, ylim=(0, 1.03))
    if not any(np.size(line.get_xdata()) for line in axes.lines):
        say_empty(axes, "No request completed")
    if is_log:
        use_log_x(axes)
    else:
        axes.set_xlim(0, 1.08 * end_ms or 1)


def draw_stages(stem: Path, times_ms: Mapping[str, Times], notes: Sequence[str]) -> None:
    whole = times_ms["latency_ms"]
    end_ms, is_log = _find_range([whole])
    with figure(stem, (5.5, 3.3)) as drawing:
        axes = drawing.subplots()
        for index, (column, name) in enumerate(STAGES.items()):
            times = np.where(np.isnan(whole), np.nan, times_ms[column])
            _draw_curve(axes, times, 1.08 * end_ms, series_style(index) | {"label": name})
        _finish_axes(axes, "Time (ms)", end_ms, is_log)
        axes.set_ylabel(_Y_LABEL)
        axes.set_title(
            f"{np.count_nonzero(~np.isnan(whole)):,} of {whole.size:,} requests completed"
        )
        drawing.legend(loc="outside right upper", handlelength=3)
        add_note(drawing, notes)


def draw_latencies(
    stem: Path, layout: Layout, times_ms: Mapping[Values, Times], notes: Sequence[str]
) -> list[Path]:
    end_ms, is_log = _find_range(list(times_ms.values()))
    pages = layout.pages(stem)
    note = "All finished runs together. A curve ends at the share of requests that completed."
    for path, panels in pages.items():
        with page(path, layout, panels, [_Y_LABEL], [note, *notes]) as stacks:
            for panel, (axes,) in zip(panels, stacks, strict=True):
                for curve in layout.curves():
                    times = times_ms.get(layout.values(panel | curve.choice), np.empty(0))
                    _draw_curve(axes, times, 1.08 * end_ms, curve_keywords(curve))
                _finish_axes(axes, "Latency (ms)", end_ms, is_log)
    return list(pages)
