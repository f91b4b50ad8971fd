# SPDX-License-Identifier: GPL-2.0-only
"""The layer-level accelerator model against the measurements of Eyeriss."""

from collections.abc import Iterator

import pandas as pd

from .findings import Case, Finding, Inputs, near
from .questions import describe_dnn


def _compare(inputs: Inputs, name: str, flags: str, by: float, fitted: bool) -> list[Case]:
    chip = pd.read_csv(inputs.find(f"fodlam-eyeriss/eyeriss-{name}.csv")).to_dict("records")
    model = describe_dnn("--accelerator=eyeriss", "--layers=conv", *flags.split())
    cases = []
    for row, ours in zip(chip, [*model["layers"], model], strict=True):  # The last is the total.
        time_s = row["Total Latency (ms)"] / 1e3
        measured = {"latency_s": time_s, "chip_energy_j": time_s * row["Power (mW)"] / 1e3}
        cases += [
            near(f"{name} {row['Layer'].lower()} {key}", value, ours[key], by, fitted)
            for key, value in measured.items()
        ]
    return cases


def check_chip(inputs: Inputs) -> Iterator[Finding]:
    alexnet = _compare(inputs, "alexnet", "--dnn=alexnet-227 --batch=4", 0.1, fitted=True)
    yield Finding("AlexNet, fitted", alexnet, "10%")
    vgg = _compare(inputs, "vgg16", "--dnn=vgg16 --batch=3", 0.3, fitted=False)
    yield Finding("VGG-16", vgg, "30%", is_claimed=False)
