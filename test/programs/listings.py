# SPDX-License-Identifier: GPL-2.0-only
"""What the programs say of their own attributes and flags."""

import re

PREFIX = "ns3::edge::"
SECONDS = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1, None: 1}
READ_ONLY = {"RadioNetDevice::TxQueue"}


def list_attributes(program):
    """The default of each attribute that can be set, by Type::Name."""
    defaults = {}
    for name in program("edge-inference-sim", "--PrintTypeIds").stdout.split():
        if name.startswith(PREFIX):
            text = program("edge-inference-sim", f"--PrintAttributes={name}").stdout
            defaults.update(re.findall(rf"--{PREFIX}(\w+::\w+)=\[(.*)\]$", text, re.MULTILINE))
    return {name: default for name, default in defaults.items() if name not in READ_ONLY}


def list_flags(program, name):
    """The default of each of a program's own flags."""
    own = program(name, "--PrintHelp").stdout.split("General Arguments:")[0]
    return dict(re.findall(r"^ +(--\w+): .*?(?: \[(.*)\])?$", own, re.MULTILINE))


def to_number(text):
    """A number, or a time in seconds; None for any other text."""
    found = re.fullmatch(r"([-+]?\d[\d,.]*(?:e[-+]?\d+)?) ?(ns|us|ms|s)?", text)
    return found and float(found[1].replace(",", "")) * SECONDS[found[2]]
