# SPDX-License-Identifier: GPL-2.0-only
"""The flags and values that the user asked for."""

import csv
import re
from collections import Counter
from collections.abc import Sequence

from ..errors import StudyError

_SETTING = re.compile(r"-{0,2}([^\s=-][^\s=]*)=(.*)", re.DOTALL)
_SWITCH = re.compile(r"--[^\s=]+")


def _split(text: str) -> tuple[str, str]:
    match = _SETTING.fullmatch(text)
    if match is None:
        raise StudyError(f"'{text}' is not a flag with a value, such as sinrDb=0,4,8")
    return match[1], match[2]


def _parse_values(flag: str, text: str) -> list[str]:
    try:
        cells = next(csv.reader([text], skipinitialspace=True, strict=True)) or [""]
    except csv.Error as error:
        raise StudyError(
            f"--set {flag}: cannot split '{text}'; put double quotes around a whole value"
        ) from error
    values = [cell.strip() for cell in cells]
    value, count = Counter(values).most_common(1)[0]
    if count > 1:
        raise StudyError(f"--set {flag}: the value '{value}' is given twice")
    return values


def parse_flags(settings: Sequence[str], fixed: Sequence[str]) -> dict[str, list[str]]:
    """Each flag's values, in the order in which the program gets the flags."""
    pairs = [(flag, _parse_values(flag, text)) for flag, text in map(_split, settings)]
    for text in fixed:
        if not text.startswith("--"):
            raise StudyError(f"'{text}' needs a --set before it; values are separated by commas")
        flag, value = _split(f"{text}=true" if _SWITCH.fullmatch(text) else text)
        pairs.append((flag, [value]))

    flags: dict[str, list[str]] = {}
    for flag, values in pairs:
        if flag in flags:
            raise StudyError(f"the flag {flag} is given twice; list its values as {flag}=A,B")
        if flag == "RngRun":
            raise StudyError("the sweep sets RngRun itself; use --runs and --first-seed")
        if flag == "output" and values != ["."]:
            raise StudyError("each run has a folder of its own, so the flag output can only be .")
        flags[flag] = values
    return flags
