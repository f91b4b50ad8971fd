# SPDX-License-Identifier: GPL-2.0-only
"""Random problems from the paper's scenario."""

from typing import NamedTuple

import numpy as np

from .records import Record

NOISE_DBM = -97.0
TASK_POWER_W = 0.45
TARGETS_DB = (0.0, 2.0, 4.0, 6.0, 8.0)


class Size(NamedTuple):
    stations: int
    users: int
    antennas: int

    def __str__(self) -> str:
        return f"{self.stations}x{self.users}x{self.antennas}"


PAPER_SIZE = Size(8, 15, 2)


def draw_problem(rng: np.random.Generator, size: Size, target_db: float) -> Record:
    """Uniform places in a square with the paper's 8 stations per km², and Rayleigh fading."""
    side_km = np.sqrt(size.stations / PAPER_SIZE.stations)
    stations = rng.uniform(0, side_km, (size.stations, 1, 2))
    users = rng.uniform(0, side_km, (1, size.users, 2))
    distance_km = np.maximum(np.linalg.norm(stations - users, axis=2), 1e-3)
    amplitude = 10 ** (-(128.1 + 37.6 * np.log10(distance_km)) / 20)
    real, imaginary = amplitude[:, :, None] * rng.normal(0, np.sqrt(0.5), (2, *size))
    return {
        "format": "edge-inference-problem/1",
        "channel_re": real.tolist(),
        "channel_im": imaginary.tolist(),
        "noise_w": 10 ** (NOISE_DBM / 10 - 3),
        "sinr_target_db": target_db,
        "max_power_w": 1.0,
        "pa_efficiency": 0.25,
        "compute_power_w": TASK_POWER_W,
    }


def draw_paper_set(seed: int, draws: int = 40) -> list[Record]:
    """Each draw at each of the paper's SINR targets."""
    rng = np.random.default_rng(seed)
    problems = [draw_problem(rng, PAPER_SIZE, 0.0) for _ in range(draws)]
    return [
        problem | {"name": f"draw-{index}-{target_db:g}dB", "sinr_target_db": target_db}
        for index, problem in enumerate(problems)
        for target_db in TARGETS_DB
    ]
