# SPDX-License-Identifier: GPL-2.0-only
"""The layer-level accelerator model against the measurements of Eyeriss."""

from collections.abc import Iterator

import pandas as pd

from .findings import Case, Finding, Inputs, near
from .questions import describe_dnn


def _compare(inputs: Inputs, name: str, flags: str, by: tuple[float, float]) -> list[Case]:
    """`by` has the limits on time and on energy."""
    chip = pd.read_csv(inputs.find(f"fodlam-eyeriss/eyeriss-{name}.csv")).to_dict("records")
    model = describe_dnn("--accelerator=eyeriss", "--layers=conv", *flags.split())
    cases = []
    for row, ours in zip(chip, [*model["layers"], model], strict=True):  # The last is the total.
        time_s = row["Total Latency (ms)"] / 1e3
        measured = {"latency_s": time_s, "chip_energy_j": time_s * row["Power (mW)"] / 1e3}
        cases += [
            near(f"{name} {row['Layer'].lower()} {key}", value, ours[key], limit, fitted=True)
            for (key, value), limit in zip(measured.items(), by, strict=True)
        ]
    return cases


def check_chip(inputs: Inputs) -> Iterator[Finding]:
    alexnet = _compare(inputs, "alexnet", "--dnn=alexnet-227 --batch=4", (0.1, 0.1))
    yield Finding("AlexNet, fitted", alexnet, "10%")
    # The mapper's rule was read from VGG-16's table, so this is no blind test either.
    vgg = _compare(inputs, "vgg16", "--dnn=vgg16 --batch=3", (0.15, 0.25))
    yield Finding("VGG-16, total", vgg[-2:], "15%; 25% in energy")
    yield Finding("VGG-16, layers", vgg[:-2], "15%; 25% in energy", is_claimed=False)
