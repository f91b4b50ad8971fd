# SPDX-License-Identifier: GPL-2.0-only
"""Fits four numbers of the layer-level model to Eyeriss's measurements on AlexNet.

python -m edge_inference_study.fit.eyeriss DATA test/data/chip-eyeriss.json
"""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from ..programs import find_program
from ..records import Record, read_record
from .regression import Floats

# Where the search starts: the buses' width, the chip's DRAM traffic over the time in which it did
# not process, and the published energy and power.
_START = {
    "filter_words_per_cycle": 4,
    "dram_bytes_per_s": 1.3e9,
    "mac_energy_j": 2e-12,
    "clock_power_w": 0.106,
}
_TOTAL_WEIGHT = 2


def fit_chip(data: Path, chip: Record) -> dict[str, float]:
    """By least squares on the relative errors in time and energy, of each layer and in total."""
    rows = pd.read_csv(data / "fodlam-eyeriss/eyeriss-alexnet.csv")
    seconds = rows["Total Latency (ms)"] / 1e3
    measured = np.column_stack([seconds, seconds * rows["Power (mW)"] / 1e3])
    flags = ["--dnn=alexnet-227", "--batch=4", "--layers=conv", "--accelerator=-", "--json"]

    def scale(factors: Floats) -> dict[str, float]:
        return {key: f * start for f, (key, start) in zip(factors, _START.items(), strict=True)}

    def find_errors(factors: Floats) -> Floats:
        command = [find_program("edge-inference-dnn"), *flags]
        text = json.dumps(chip | scale(factors))
        report = json.loads(subprocess.check_output(command, input=text, text=True))
        ours = [[row["latency_s"], row["chip_energy_j"]] for row in [*report["layers"], report]]
        errors: Floats = ours / measured - 1
        errors[-1] *= _TOTAL_WEIGHT
        return errors.ravel()

    start = np.ones(len(_START))
    return scale(least_squares(find_errors, start, bounds=(0.1, 10), diff_step=1e-3, ftol=1e-5).x)


if __name__ == "__main__":
    fitted = fit_chip(
        Path(sys.argv[1]), read_record(Path(sys.argv[2]), "edge-inference-accelerator/1")
    )
    print("\n".join(f"{key}: {value:.3g}" for key, value in fitted.items()))
