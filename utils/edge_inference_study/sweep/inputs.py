# SPDX-License-Identifier: GPL-2.0-only
"""Finds the files that a sweep's settings name, so that they can travel to the workers."""

import hashlib
import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import StudyError

# A word or a number may also be a built-in name, such as googlenet, whatever the folder holds.
_WORD = re.compile(r"[^./]+|[-+.\d]+")


@dataclass(frozen=True)
class Value:
    """A setting as the program gets it. With a digest, the text is also where the file goes."""

    text: str
    digest: str | None = None


@dataclass
class Inputs:
    """Reads each file once, so that editing it cannot change a sweep that is under way."""

    contents: dict[str, bytes] = field(default_factory=dict)  # By digest.
    _values: dict[str, Value] = field(default_factory=dict)

    def resolve(self, text: str) -> Value:
        if text not in self._values:
            self._values[text] = self._read(text)
        return self._values[text]

    def _read(self, text: str) -> Value:
        path = Path(os.path.expanduser(text))  # noqa: PTH111, as pathlib's fails on ~text
        if not os.path.isfile(path):  # noqa: PTH113, as pathlib's fails on long text
            return Value(text)
        try:
            content = path.read_bytes()
        except OSError as error:
            raise StudyError(f"cannot read {path}: {error.strerror}") from error
        digest = hashlib.sha256(content).hexdigest()
        self.contents[digest] = content
        is_word = _WORD.fullmatch(text)
        return Value(text if is_word else f"../inputs/{digest[:12]}/{path.name}", digest)

    def resolve_variable(self, text: str) -> tuple[str, list[Value]]:
        """A list such as NS_ATTRIBUTE_DEFAULT's, NAME=VALUE;..., and the values in it."""
        parts = [entry.partition("=") for entry in text.split(";")]
        values = [self.resolve(value) for _, _, value in parts]
        entries = [name + equals + self.resolve(value).text for name, equals, value in parts]
        return ";".join(entries), values
