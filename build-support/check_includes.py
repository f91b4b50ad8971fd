# SPDX-License-Identifier: GPL-2.0-only
"""Checks the includes of the module whose root is given, against the rules in doc/design.rst."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# From the bottom up. A folder may include itself and lower rows, but not the rest of its own row.
LAYERS = [
    ["model/optimizer"],
    ["model/core"],
    ["model/energy", "model/channel", "model/access"],
    ["model/radio", "model/backhaul", "model/compute"],
    ["model/placement"],
    ["model/app", "model/min-energy"],
    ["model/network"],
    ["helper"],
]
# The service knows no radio, but through model/access.
SERVICE = ("model/placement", "model/app")
RADIO = ("model/radio", "model/channel")
HEIGHTS = {folder: height for height, row in enumerate(LAYERS) for folder in row}
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')
STANDARD_HEADER = re.compile(r"[a-z_]+")


def layer_of(file: Path) -> str:
    """The folder that gives a file its place. Deeper folders share it."""
    return "/".join(file.parent.parts[: 2 if file.parts[0] == "model" else 1])


def is_public(file: Path) -> bool:
    return file.match("edge-*.h")


class Module:
    """The sources of the library and the examples, as paths from the root."""

    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self.files = sorted(
            file.relative_to(self.root)
            for folder in ("model", "helper", "examples")
            for file in (self.root / folder).rglob("*")
            if file.suffix in (".h", ".cc")
        )
        self.installed = {f"ns3/{file.name}": file for file in self.files if is_public(file)}
        self.installed["ns3/edge-inference-module.h"] = Path("helper/edge-inference-module.h")

    def find(self, file: Path, name: str) -> Path | None:
        """The file of the module that an include names, if any."""
        nearby = (self.root / file.parent / name).resolve()
        if nearby.is_file() and nearby.is_relative_to(self.root):
            return nearby.relative_to(self.root)
        return self.installed.get(name)

    def faults(self) -> Iterator[str]:
        for file in self.files:
            if layer_of(file) not in (*HEIGHTS, "examples"):
                yield f"{file}: its folder has no layer in {Path(__file__).name}"
                continue
            lines = (self.root / file).read_text(encoding="utf-8").splitlines()
            for number, line in enumerate(lines, 1):
                if match := INCLUDE.match(line):
                    name = match[1]
                    for fault in broken_rules(file, name, self.find(file, name)):
                        yield f"{file}:{number}: {name}: {fault}"


def broken_rules(file: Path, name: str, target: Path | None) -> Iterator[str]:
    """What is wrong with including `name`, which is `target` if it is one of the module's files."""
    layer = layer_of(file)
    of_ns3 = name.startswith("ns3/")
    if layer == "model/optimizer" and of_ns3:
        yield "the optimizer includes nothing from ns3/"
    if target is None:
        if is_public(file) and not of_ns3 and not STANDARD_HEADER.fullmatch(name):
            yield "a public header includes no library but ns-3 and the standard one"
        return
    if (is_public(file) or layer == "examples") and not is_public(target):
        yield "that header is internal, and is not installed"
    elif is_public(file) and not of_ns3 and name != target.name:
        yield f"headers are installed flat, so include it as ns3/{target.name}"
    other = layer_of(target)
    is_above = layer != "examples" and HEIGHTS.get(other, len(LAYERS)) >= HEIGHTS[layer]
    if (is_above and layer != other) or (layer in SERVICE and other in RADIO):
        yield f"{layer} may not include {other}"


def main() -> int:
    module = Module(Path(sys.argv[1]))
    faults = list(module.faults()) if module.files else [f"{module.root} holds no sources"]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
