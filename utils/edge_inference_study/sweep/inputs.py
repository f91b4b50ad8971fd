# SPDX-License-Identifier: GPL-2.0-only
"""Finds the files that a sweep's settings name, so that they can travel to the workers."""

import hashlib
import json
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import StudyError
from ..records import read_record
from ..results import SUMMARY_FORMAT

# A word or a number may also be a built-in name, such as googlenet, whatever the folder holds.
_WORD = re.compile(r"[^./]+|[-+.\d]+")
# What parts a value, outermost first: as in ns3::Type[File=a.csv|Other=b.csv], and in lists.
_SEPARATORS = [re.compile(text) for text in (r"([][{}|;])", r"^(\s*[\w:.-]+=)", r"(\s*,\s*)")]


def _split(text: str) -> list[str]:
    """Parts, with a separator between each two. Empty for text that has no parts."""
    return next((parts for each in _SEPARATORS if len(parts := each.split(text)) > 1), [])


def list_possible_paths(text: str) -> Iterator[str]:
    yield text
    for part in _split(text)[::2]:
        yield from list_possible_paths(part)


@dataclass(frozen=True)
class Value:
    """A setting as the program gets it."""

    text: str
    files: dict[str, str] = field(default_factory=dict)  # Digests, by their path in the text.


def _join(values: list[Value]) -> Value:
    files = {path: digest for value in values for path, digest in value.files.items()}
    return Value("".join(value.text for value in values), files)


@dataclass
class Inputs:
    """Reads each file once, so that editing it cannot change a sweep that is under way."""

    contents: dict[str, bytes] = field(default_factory=dict)  # By digest.
    _values: dict[str, Value] = field(default_factory=dict)
    _summaries: dict[str, Value] = field(default_factory=dict)

    def resolve(self, text: str) -> Value:
        if text not in self._values:
            self._values[text] = self._read(text)
        return self._values[text]

    def _read(self, text: str) -> Value:
        path = Path(os.path.expanduser(text))  # noqa: PTH111, as pathlib's fails on ~text
        if not os.path.isfile(path):  # noqa: PTH113, as pathlib's fails on long text
            parts = [Value(p) if i % 2 else self.resolve(p) for i, p in enumerate(_split(text))]
            return _join(parts) if parts else Value(text)
        try:
            content = path.read_bytes()
        except OSError as error:
            raise StudyError(f"cannot read {path}: {error.strerror}") from error
        return self._keep(content, path.name, text if _WORD.fullmatch(text) else None)

    def _keep(self, content: bytes, name: str, place: str | None = None) -> Value:
        digest = hashlib.sha256(content).hexdigest()
        self.contents[digest] = content
        place = place or f"../inputs/{digest[:12]}/{name}"
        return Value(place, {place: digest})

    def resolve_flag(self, flag: str, text: str) -> Value:
        """The settings in a summary that is to be repeated may name files in their turn."""
        path = Path(os.path.expanduser(text))  # noqa: PTH111
        if flag != "repeat" or not os.path.isfile(path):  # noqa: PTH113
            return self.resolve(text)
        if text not in self._summaries:
            self._summaries[text] = self._read_summary(path)
        return self._summaries[text]

    def _read_summary(self, path: Path) -> Value:
        summary = read_record(path, SUMMARY_FORMAT)
        settings = summary.get("settings")
        if not isinstance(settings, dict):
            raise StudyError(f"--repeat: {path} holds no settings")
        named = {key: self.resolve(text) for key, text in settings.items() if isinstance(text, str)}
        settings |= {key: value.text for key, value in named.items()}
        copy = self._keep(json.dumps(summary).encode(), path.name)
        return Value(copy.text, _join([copy, *named.values()]).files)

    def resolve_variable(self, text: str) -> tuple[str, list[Value]]:
        """A list such as NS_ATTRIBUTE_DEFAULT's, NAME=VALUE;..., and the values in it."""
        parts = [entry.partition("=") for entry in text.split(";")]
        values = [self.resolve(value) for _, _, value in parts]
        entries = [name + equals + self.resolve(value).text for name, equals, value in parts]
        return ";".join(entries), values
