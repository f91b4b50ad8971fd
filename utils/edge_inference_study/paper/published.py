# SPDX-License-Identifier: GPL-2.0-only
"""The two tables of Yang et al., "Sparse Optimization for Green Edge AI Inference"."""

import pandas as pd

from ..scenario import TARGETS_DB, TASK_POWER_W

# One value for each target.
TASKS = {
    "coordinated": (120.0, 120.0, 120.0, 120.0, 120.0),
    "mixed-l12": (17.79, 22.50, 34.47, 52.17, 77.36),
    "log-sum": (16.49, 21.00, 30.08, 43.57, 67.76),
}
TRANSMIT_POWER_W = {
    "coordinated": (0.41, 0.88, 1.99, 4.57, 10.79),
    "mixed-l12": (4.68, 8.31, 11.76, 14.70, 18.58),
    "log-sum": (4.16, 9.12, 12.24, 15.81, 18.81),
}


def published() -> dict[str, pd.DataFrame]:
    """For each measure, a row for each target and a column for each algorithm.

    The paper draws its total power without printing it, so that is worked out from the tables.
    """
    tasks = pd.DataFrame(TASKS, index=TARGETS_DB)
    transmit_w = pd.DataFrame(TRANSMIT_POWER_W, index=TARGETS_DB)
    return {
        "tasks": tasks,
        "transmit_power_w": transmit_w,
        "total_power_w": TASK_POWER_W * tasks + transmit_w,
    }
