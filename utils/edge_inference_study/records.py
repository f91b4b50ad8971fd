# SPDX-License-Identifier: GPL-2.0-only
"""Files of JSON objects, one a line or indented."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from .errors import StudyError

Record = dict[str, Any]


def _decode(data: bytes) -> str:
    try:
        return data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def read_text(path: Path) -> str:
    try:
        return _decode(path.read_bytes())
    except OSError as error:
        raise StudyError(f"{path}: {error.strerror}") from error


def read_records(path: Path) -> list[Record]:
    text = read_text(path)
    decoder = json.JSONDecoder()
    records: list[Record] = []
    position = 0
    while position < len(text):
        if text[position].isspace():
            position += 1
            continue
        try:
            record, position = decoder.raw_decode(text, position)
        except json.JSONDecodeError as error:
            raise StudyError(f"{path}, line {error.lineno}: not JSON: {error.msg}") from error
        if not isinstance(record, dict):
            raise StudyError(f"{path}: entry {len(records) + 1} is not a JSON object")
        records.append(record)
    return records


def read_record(path: Path, format_name: str) -> Record:
    """A file that holds one object, of this format."""
    records = read_records(path)
    found = records[0].get("format") if len(records) == 1 else None
    if found != format_name:
        raise StudyError(f"{path}: the format is {found!r}; this release reads '{format_name}'")
    return records[0]


def write_records(path: Path, records: Iterable[Record]) -> None:
    path.write_text("".join(json.dumps(record) + "\n" for record in records))
