# SPDX-License-Identifier: GPL-2.0-only
"""Shares a sweep's flags out over the x axis, the curves and the panels."""

import itertools
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..figures import add_note, figure, named_styles
from ..results import Values
from .labels import describe_flag, describe_value, wrap

_MOST_CURVES = 8
_COLUMNS = 3
_PANELS_ON_A_PAGE = 6

Choice = dict[str, str]  # A value for each of some flags.
Item = TypeVar("Item")


def paginate(stem: Path, items: list[Item], most: int) -> dict[Path, list[Item]]:
    """The pages are numbered if there are several."""
    pages = [items[i : i + most] for i in range(0, len(items), most)]
    if len(pages) == 1:
        return {stem: items}
    return {Path(f"{stem}-{number}"): page for number, page in enumerate(pages, 1)}


@dataclass(frozen=True)
class Curve:
    choice: Choice
    label: str
    style: dict[str, Any]


@dataclass(frozen=True)
class Layout:
    flags: dict[str, list[str]]
    x: str | None
    by: str | None  # The flag that tells the curves apart.

    @classmethod
    def choose(cls, flags: dict[str, list[str]], x: str | None, favourite: str) -> "Layout":
        free = [flag for flag in flags if flag != x and len(flags[flag]) <= _MOST_CURVES]
        return cls(flags, x, favourite if favourite in free else next(iter(free), None))

    def curves(self) -> list[Curve]:
        if self.by is None:
            return [Curve({}, "", named_styles([""])[0])]
        values = self.flags[self.by]
        return [
            Curve({self.by: value}, describe_value(self.by, value), style)
            for value, style in zip(values, named_styles(values), strict=True)
        ]

    def pages(self, stem: Path) -> dict[Path, list[Choice]]:
        others = {
            flag: values for flag, values in self.flags.items() if flag not in (self.x, self.by)
        }
        panels = [
            dict(zip(others, each, strict=True)) for each in itertools.product(*others.values())
        ]
        return paginate(stem, panels, _PANELS_ON_A_PAGE)

    def values(self, choice: Choice) -> Values:
        return tuple(choice[flag] for flag in self.flags)


def _add_legend(drawing: Figure, layout: Layout) -> None:
    handles: dict[str, Any] = {}
    for axes in reversed(drawing.axes):
        found, labels = axes.get_legend_handles_labels()
        handles |= dict(zip(labels, found, strict=True))
    curves = [curve for curve in layout.curves() if str(curve.choice) in handles]
    if layout.by is not None and curves:
        drawing.legend(
            [handles[str(curve.choice)] for curve in curves],
            [wrap(curve.label, 24) for curve in curves],
            title=wrap(describe_flag(layout.by)[0], 20),
            loc="outside right upper",
            alignment="left",
            handlelength=3,
        )


def curve_keywords(curve: Curve) -> dict[str, Any]:
    return curve.style | {"label": str(curve.choice)}


@contextmanager
def page(
    stem: Path, layout: Layout, panels: list[Choice], y_labels: list[str], notes: Sequence[str]
) -> Iterator[list[list[Axes]]]:
    """For each panel, a stack of axes with these labels. Equal labels share a scale."""
    columns = 2 if len(panels) == 4 else min(len(panels), _COLUMNS)
    rows = math.ceil(len(panels) / columns) * len(y_labels)
    width = max(4.2, 0.6 + 2.3 * columns) + (1.3 if layout.by else 0)
    with figure(stem, (width, max(3.3, 0.9 + 2.1 * rows))) as drawing:
        stacks: list[list[Axes]] = []
        for index, choice in enumerate(panels):
            row, column = divmod(index, columns)
            stack: list[Axes] = []
            for level, label in enumerate(y_labels):
                axes = drawing.add_subplot(
                    rows,
                    columns,
                    (row * len(y_labels) + level) * columns + column + 1,
                    sharex=drawing.axes[0] if drawing.axes else None,
                    sharey=stacks[0][level] if stacks else None,
                )
                axes.set_ylabel("" if column else wrap(label, 42 if rows == 1 else 30))
                axes.tick_params(labelleft=not column)
                stack.append(axes)
            names = [f"{describe_flag(f)[0]}: {describe_value(f, v)}" for f, v in choice.items()]
            stack[0].set_title("\n".join(wrap(name, 34) for name in names))
            stacks.append(stack)
        yield stacks
        _add_legend(drawing, layout)
        add_note(drawing, notes)
