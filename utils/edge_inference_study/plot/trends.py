# SPDX-License-Identifier: GPL-2.0-only
"""Results against a swept flag, with error bars."""

import itertools
import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.ticker import EngFormatter, NullLocator
from matplotlib.transforms import Affine2D, Transform

from ..figures import say_empty, use_log_x
from ..intervals import CONFIDENCE, Estimate
from ..renaming import NOTE
from ..results import Values
from .labels import Axis, describe_value, make_axis, wrap
from .layout import Choice, Layout, curve_keywords, page

_NOTHING = Estimate(math.nan, math.nan, 0)
_LOG_RATIO = 50
_MOST_TICKS = 7
_CAP_PT = 2.5


class Quantity(NamedTuple):
    label: str
    estimates: Mapping[Values, Estimate]
    gaps: Mapping[Values, str]  # Why there is no estimate.


class _Dodge(NamedTuple):
    """How far apart the curves stand, so that their error bars do not cover each other."""

    step: float  # As a share of the panel's width.
    cap_pt: float


def _name_tick(value: float) -> str:
    """Thousands are shortened, so that neighbours do not run into each other."""
    is_large = 1e3 <= abs(value) < 1e15
    text = EngFormatter(sep="")(value) if is_large else f"{value:g}"
    return text.replace("-", "\N{MINUS SIGN}")


def _set_up_x(axes: Axes, axis: Axis, is_narrow: bool, abreast: int) -> _Dodge:
    """With room for so many error bars at each value."""
    width_pt = 140 if is_narrow else 250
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
        step = 0.6 / abreast / len(places)
        return _Dodge(step, min(_CAP_PT, 0.4 * step * width_pt))
    is_log = places[0] > 0 and places[-1] / places[0] >= _LOG_RATIO
    if is_log:
        use_log_x(axes)
    spots = [math.log(place) for place in places] if is_log else places
    gap = min(b - a for a, b in itertools.pairwise(spots))
    if len(places) <= _MOST_TICKS and gap >= (spots[-1] - spots[0]) / 10:
        axes.set_xticks(places, [_name_tick(place) for place in places])
        axes.xaxis.set_minor_locator(NullLocator())
    room_pt = 0.6 * width_pt * gap / (spots[-1] - spots[0]) / abreast
    step_pt = min(max(room_pt, 2), 2.5 * _CAP_PT)
    # Keeps a place for the values at which there is no result.
    margin = (0.06 + 0.7 * (abreast - 1) * step_pt / width_pt) * (spots[-1] - spots[0])
    low, high = spots[0] - margin, spots[-1] + margin
    axes.set_xlim((math.exp(low), math.exp(high)) if is_log else (low, high))
    return _Dodge(step_pt / width_pt * (abreast > 1), 0.4 * step_pt)


def _shift(axes: Axes, share: float) -> Transform:
    """Draws data to the side by a share of the panel's width, and leaves their values alone."""
    return axes.transScale + axes.transLimits + Affine2D().translate(share, 0) + axes.transAxes


def _mark_count(axes: Axes, x: float, point: Estimate, colour: str, shift: Transform) -> None:
    """Above the marks that are there already, as curves may coincide."""
    earlier = sum(getattr(text, "xy", None) == (x, point.mean) for text in axes.texts)
    axes.annotate(
        f"n={point.samples}",
        (x, point.mean),
        (4, 4 + 7 * earlier),
        xycoords=shift,
        textcoords="offset points",
        gid=NOTE,
        size=7,
        color=colour,
    )


def _draw_curves(
    axes: Axes, layout: Layout, axis: Axis, panel: Choice, ys: Quantity, seeds: int, dodge: _Dodge
) -> None:
    values = sorted(axis.positions, key=axis.positions.__getitem__)
    xs = [axis.positions[value] for value in values]
    curves = layout.curves()
    gaps: dict[float, set[str]] = {}
    for index, curve in enumerate(curves):
        choices = [panel | curve.choice | ({layout.x: v} if layout.x else {}) for v in values]
        keys = list(map(layout.values, choices))
        for x, key in zip(xs, keys, strict=True):
            if key in ys.gaps:
                gaps.setdefault(x, set()).add(ys.gaps[key])
        points = [ys.estimates.get(key, _NOTHING) for key in keys]
        if all(math.isnan(point.mean) for point in points):
            continue
        keywords = curve_keywords(curve)
        if not axis.is_numeric:
            keywords["linestyle"] = "none"
        bars = axes.errorbar(
            xs,
            [point.mean for point in points],
            [point.half_width for point in points],
            capsize=dodge.cap_pt,
            # Hollow markers let a curve show through another that it coincides with.
            markerfacecolor="none",
            markersize=5.5,
            **keywords,
        )
        shift = _shift(axes, (index - (len(curves) - 1) / 2) * dodge.step)
        for artist in bars.get_children():
            artist.set_transform(shift)
        for x, point in zip(xs, points, strict=True):
            if point.samples < seeds and not math.isnan(point.mean):
                _mark_count(axes, x, point, keywords["color"], shift)
    for x, reasons in gaps.items():
        text, upright = "\n".join(sorted(reasons)), axes.get_xaxis_transform()
        axes.text(
            x, 0.5, text, transform=upright, rotation=90, ha="center", va="center", size=7, gid=NOTE
        )
    if not axes.containers and not gaps:
        say_empty(axes, "No run has this result")


def _describe_bars(quantities: Sequence[Quantity], seeds: int, is_dodged: bool) -> list[str]:
    counts = {point.samples for ys in quantities for point in ys.estimates.values()} - {0}
    reasons = sorted({reason for ys in quantities for reason in ys.gaps.values()})
    gaps = [f"There is no saving where {' or '.join(reasons)}."] if reasons else []
    if not counts:
        return gaps
    if seeds == 1:
        return ["One seed, so no confidence intervals.", *gaps]
    fewer = " (or of n, where marked)" if min(counts) < seeds else ""
    apart = ", set side by side" if is_dodged else ""
    return [
        f"Means of {seeds} seeds{fewer}, with {CONFIDENCE:.0%} confidence intervals{apart}.",
        *gaps,
    ]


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
    stem: Path, layout: Layout, quantities: Sequence[Quantity], seeds: int, caveats: Sequence[str]
) -> list[Path]:
    """The quantities, one above the other."""
    axis = (
        make_axis(layout.x, layout.flags[layout.x])
        if layout.x
        else Axis("", {"All runs": 0}, False)
    )
    pages = layout.pages(stem)
    abreast = len(layout.curves()) if seeds > 1 or not axis.is_numeric else 1
    notes = [*_describe_bars(quantities, seeds, abreast > 1), *caveats]
    for path, panels in pages.items():
        with page(path, layout, panels, [ys.label for ys in quantities], notes) as stacks:
            for panel, stack in zip(panels, stacks, strict=True):
                stack[-1].set_xlabel(wrap(axis.label, 36))
                for axes, ys in zip(stack, quantities, strict=True):
                    dodge = _set_up_x(axes, axis, len(panels) > 1, abreast)
                    _draw_curves(axes, layout, axis, panel, ys, seeds, dodge)
            for level in zip(*stacks, strict=True):
                _set_up_y(level, is_log_x=level[0].get_xscale() == "log")
    return list(pages)
