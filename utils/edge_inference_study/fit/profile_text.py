# SPDX-License-Identifier: GPL-2.0-only
"""Writes a fitted profile as JSON that a person can read."""

import json
from typing import Any

from ..records import Record

_WIDTH = 96


def _format(value: Any, indent: str, used: int) -> str:
    flat = json.dumps(value)
    if not isinstance(value, dict | list) or used + len(flat) <= _WIDTH:
        return flat
    inner = indent + "  "
    if isinstance(value, list):
        parts = [_format(entry, inner, len(inner)) for entry in value]
    else:
        parts = [f'"{k}": {_format(v, inner, len(inner) + len(k) + 4)}' for k, v in value.items()]
    lines = [inner + parts[0]]
    for part in parts[1:]:
        if "\n" in lines[-1] + part or len(lines[-1]) + len(part) + 2 > _WIDTH:
            lines[-1] += ","
            lines.append(inner + part)
        else:
            lines[-1] += f", {part}"
    return "\n".join([flat[0], *lines, indent + flat[-1]])


def format_profile(profile: Record) -> str:
    return _format({"format": "edge-inference-accelerator/1", "model": "fitted"} | profile, "", 0)
