# SPDX-License-Identifier: GPL-2.0-only
"""Puts the user's words in place of ours, in any figure."""

import re
import sys
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FixedLocator

from .errors import StudyError

NOTE = "note"  # The gid of a text that is no label, and stays.

_LEAST_LINE = 30


class _Renaming:
    def __init__(self, labels: Mapping[str, str], shown: Mapping[str, Sequence[str]]) -> None:
        self.labels = labels
        self.unused = dict.fromkeys(labels)
        self.olds = {
            " ".join(text.split()): old for old in labels for text in shown.get(old, [old])
        }
        phrases = sorted(self.olds, key=len, reverse=True)
        choices = "|".join(r"\s+".join(map(re.escape, phrase.split())) for phrase in phrases)
        self.pattern = re.compile(rf"(?<![\w.-])(?:{choices})(?![\w.-])")

    def _replace(self, match: re.Match[str]) -> str:
        old = self.olds[" ".join(match[0].split())]
        self.unused.pop(old, None)
        return self.labels[old]

    def apply(self, text: str) -> str:
        changed, count = self.pattern.subn(self._replace, text)
        if not count:
            return text
        width = max(_LEAST_LINE, *map(len, text.splitlines()))
        lines = changed.splitlines()
        return "\n".join(textwrap.fill(line, width, break_on_hyphens=False) for line in lines)


_current: ContextVar[_Renaming | None] = ContextVar("renaming", default=None)


@contextmanager
def renamed(labels: Mapping[str, str], shown: Mapping[str, Sequence[str]]) -> Iterator[None]:
    """For the figures drawn meanwhile. `shown` has the words for an old label that is a name."""
    if not all(map(str.strip, labels)):
        raise StudyError("--label: the words to replace are empty")
    renaming = _Renaming(labels, shown)
    token = _current.set(renaming if labels else None)
    try:
        yield
    finally:
        _current.reset(token)
    for old in renaming.unused:
        print(f"Warning: --label had no effect, as no figure shows '{old}'.", file=sys.stderr)


def rename_labels(drawing: Figure) -> None:
    if (renaming := _current.get()) is None:
        return
    every_axis = [axis for axes in drawing.axes for axis in (axes.xaxis, axes.yaxis)]
    # A tick gets its text anew at each drawing, from a formatter that panels may share.
    ticks = {text for axis in every_axis for text in axis.get_ticklabels(which="both")}
    named = {
        axis: [renaming.apply(text.get_text()) for text in axis.get_ticklabels()]
        for axis in every_axis
        if isinstance(axis.get_major_locator(), FixedLocator) and axis.get_ticklabels()
    }
    for text in set(drawing.findobj(Text)) - ticks:
        if text.get_gid() != NOTE:
            text.set_text(renaming.apply(text.get_text()))
    for axis, names in named.items():
        axis.set_ticklabels(names)
