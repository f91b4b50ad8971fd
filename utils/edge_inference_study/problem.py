# SPDX-License-Identifier: GPL-2.0-only
"""One epoch's problem as arrays, for N stations, K users and L antennas."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from .records import Record

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Problem:
    channel: Complexes  # N x K x L, divided by each user's noise amplitude
    target: Reals  # K, as ratios
    max_power_w: Reals  # N
    efficiency: Reals  # N
    compute_power_w: Reals  # N x K
    allowed: Flags  # N x K
    max_tasks: Reals  # N
    wake_power_w: Reals  # N

    @classmethod
    def from_record(cls, record: Record) -> Self:
        """From a record that edge-inference-solve accepts."""
        gains = np.array(record["channel_re"], float) + 1j * np.array(record["channel_im"], float)
        stations, users, _ = gains.shape

        def spread(value: object, *shape: int) -> Reals:
            return np.broadcast_to(np.array(value, float), shape)

        return cls(
            channel=gains / np.sqrt(spread(record["noise_w"], users))[:, None],
            target=10 ** (spread(record["sinr_target_db"], users) / 10),
            max_power_w=spread(record["max_power_w"], stations),
            efficiency=spread(record["pa_efficiency"], stations),
            compute_power_w=spread(record["compute_power_w"], stations, users),
            allowed=spread(record.get("allowed", 1), stations, users) != 0,
            max_tasks=spread(record.get("max_tasks", users), stations),
            wake_power_w=spread(record.get("wake_power_w", 0), stations),
        )

    def transmit_power_w(self, beams: Complexes) -> float:
        return float(np.sum(abs(beams) ** 2 / self.efficiency[:, None, None]))

    def total_power_w(self, tasks: Flags, beams: Complexes) -> float:
        fixed = self.compute_power_w[tasks].sum() + self.wake_power_w[tasks.any(axis=1)].sum()
        return self.transmit_power_w(beams) + float(fixed)
