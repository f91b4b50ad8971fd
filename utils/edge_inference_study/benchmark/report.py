# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's printed output."""

import platform
import re
from collections.abc import Iterable, Sequence
from importlib import metadata
from pathlib import Path
from typing import TypeVar, cast

from tqdm import tqdm

Item = TypeVar("Item")


def describe_machine() -> str:
    cpu_info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpu_info.read_text()) if cpu_info.exists() else None
    return f"{model[1] if model else platform.machine()}, {platform.system()}, one thread each"


def versions(*packages: str) -> str:
    return ", ".join(f"{package} {metadata.version(package)}" for package in packages)


def progress(items: Sequence[Item], title: str) -> Iterable[Item]:
    """Shows a bar if standard error is a terminal."""
    return cast(Iterable[Item], tqdm(items, desc=title, leave=False, disable=None))


def times(ratio: float) -> str:
    return f"{ratio:,.0f}x" if ratio >= 10 else f"{ratio:.2g}x"


def duration(seconds: float) -> str:
    return f"{seconds * 1e3:.3g} ms" if seconds < 0.9995 else f"{seconds:,.2f} s"


def verdict(target: str, met: bool) -> str:
    return f"{target} {'met' if met else 'MISSED'}"


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Short rows are left empty at the end."""
    lines = [[*line, *[""] * (len(header) - len(line))] for line in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    print(f"\n{title}\n")
    for line in lines:
        print("  ".join(map(str.ljust, line, widths)).rstrip(), flush=True)
