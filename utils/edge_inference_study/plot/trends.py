# SPDX-License-Identifier: GPL-2.0-only
"""Results against a swept flag, with error bars."""

import itertools
import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.ticker import EngFormatter, NullLocator

from ..figures import say_empty, use_log_x
from ..intervals import CONFIDENCE, Estimate
from ..results import Values
from .labels import Axis, describe_value, make_axis, wrap
from .layout import Choice, Layout, curve_keywords, page

Estimates = Mapping[Values, Estimate]

_NOTHING = Estimate(math.nan, math.nan, 0)
_LOG_RATIO = 50
_MOST_TICKS = 7


def _name_tick(value: float) -> str:
    """Thousands are shortened, so that neighbours do not run into each other."""
    is_large = 1e3 <= abs(value) < 1e15
    text = EngFormatter(sep="")(value) if is_large else f"{value:g}"
    return text.replace("-", "\N{MINUS SIGN}")


def _set_up_x(axes: Axes, axis: Axis, is_narrow: bool) -> None:
    places = sorted(axis.positions.values())
    if not axis.is_numeric:
        labels = [wrap(describe_value(axis.flag, value), 22) for value in axis.positions]
        is_crowded = len(labels) * min(22, max(map(len, labels))) > (26 if is_narrow else 46)
        if is_crowded:
            axes.set_xticks(places, labels, rotation=35, ha="right", rotation_mode="anchor")
        else:
            axes.set_xticks(places, labels)
        axes.set_xlim(-0.5, len(places) - 0.5)
        axes.grid(False, axis="x")
        return
    is_log = places[0] > 0 and places[-1] / places[0] >= _LOG_RATIO
    if is_log:
        use_log_x(axes)
    spots = [math.log(place) for place in places] if is_log else places
    gap = min(b - a for a, b in itertools.pairwise(spots))
    if len(places) <= _MOST_TICKS and gap >= (spots[-1] - spots[0]) / 10:
        axes.set_xticks(places, [_name_tick(place) for place in places])
        axes.xaxis.set_minor_locator(NullLocator())
    # Keeps a place for the values at which there is no result.
    margin = 0.06 * (spots[-1] - spots[0])
    low, high = spots[0] - margin, spots[-1] + margin
    axes.set_xlim((math.exp(low), math.exp(high)) if is_log else (low, high))


def _mark_count(axes: Axes, x: float, point: Estimate, colour: str) -> None:
    """Above the marks that are there already, as curves may coincide."""
    earlier = sum(getattr(text, "xy", None) == (x, point.mean) for text in axes.texts)
    axes.annotate(
        f"n={point.samples}",
        (x, point.mean),
        (4, 4 + 7 * earlier),
        textcoords="offset points",
        size=7,
        color=colour,
    )


def _draw_curves(
    axes: Axes, layout: Layout, axis: Axis, panel: Choice, ys: Estimates, seeds: int
) -> None:
    values = sorted(axis.positions, key=axis.positions.__getitem__)
    curves = layout.curves()
    for index, curve in enumerate(curves):
        choices = [panel | curve.choice | ({layout.x: v} if layout.x else {}) for v in values]
        points = [ys.get(layout.values(choice), _NOTHING) for choice in choices]
        if all(math.isnan(point.mean) for point in points):
            continue
        shift = 0 if axis.is_numeric else (index - (len(curves) - 1) / 2) * 0.5 / len(curves)
        keywords = curve_keywords(curve)
        if not axis.is_numeric:
            keywords["linestyle"] = "none"
        xs = [axis.positions[value] + shift for value in values]
        axes.errorbar(
            xs,
            [point.mean for point in points],
            [point.half_width for point in points],
            # Hollow markers let a curve show through another that it coincides with.
            markerfacecolor="none",
            markersize=5.5,
            **keywords,
        )
        for x, point in zip(xs, points, strict=True):
            if point.samples < seeds and not math.isnan(point.mean):
                _mark_count(axes, x, point, keywords["color"])
    if not axes.containers:
        say_empty(axes, "No run has this result")


def _describe_bars(quantities: Mapping[str, Estimates], seeds: int) -> str:
    counts = {point.samples for ys in quantities.values() for point in ys.values()} - {0}
    if not counts:
        return ""
    if seeds == 1:
        return "One seed, so no confidence intervals."
    fewer = " (or of n, where marked)" if min(counts) < seeds else ""
    return f"Means of {seeds} seeds{fewer}, with {CONFIDENCE:.0%} confidence intervals."


def _set_up_y(stack: Sequence[Axes], is_log_x: bool) -> None:
    """For axes that share a scale. It starts at zero, lest a rounding error look like a trend,
    unless the result spans orders of magnitude as its flag does."""
    ends = [y for axes in stack for y in axes.dataLim.intervaly if math.isfinite(y)]
    if is_log_x and ends and 0 < _LOG_RATIO * min(ends) <= max(ends):
        stack[0].set_yscale("log")
        stack[0].yaxis.set_major_formatter("{x:g}")
        stack[0].yaxis.set_minor_formatter("")
        return
    low, high = min([0, *ends]), max([0, *ends])
    margin = 0.06 * (high - low)
    stack[0].set_ylim(low - (margin if low else margin / 3), high + (margin or 1))


def draw_trends(
    stem: Path, layout: Layout, quantities: Mapping[str, Estimates], seeds: int
) -> list[Path]:
    """The quantities, by label, one above the other."""
    axis = (
        make_axis(layout.x, layout.flags[layout.x])
        if layout.x
        else Axis("", {"All runs": 0}, False)
    )
    pages = layout.pages(stem)
    note = _describe_bars(quantities, seeds)
    for path, panels in pages.items():
        with page(path, layout, panels, list(quantities), note) as stacks:
            for panel, stack in zip(panels, stacks, strict=True):
                stack[-1].set_xlabel(wrap(axis.label, 36))
                for axes, ys in zip(stack, quantities.values(), strict=True):
                    _draw_curves(axes, layout, axis, panel, ys, seeds)
                    _set_up_x(axes, axis, is_narrow=len(panels) > 1)
            for level in zip(*stacks, strict=True):
                _set_up_y(level, is_log_x=level[0].get_xscale() == "log")
    return list(pages)
