# SPDX-License-Identifier: GPL-2.0-only
"""Holds an answer to its problem, from the two JSON objects alone and with none of the C++."""

import json
from pathlib import Path

import numpy as np

DATA = Path(__file__).resolve().parents[1] / "data"
SLACK = 1e-6  # relative, on SINR targets, power limits and reported powers


def parse_lines(text):
    return [json.loads(line) for line in text.splitlines()]


def read_lines(path):
    return parse_lines(Path(path).read_text(encoding="utf-8"))


def complex_array(record, stem):
    """The N x K x L array in `stem_re` and `stem_im`. With no users it is N x 0 x 1."""
    real, imaginary = (np.array(record[stem + part], dtype=float) for part in ("_re", "_im"))
    assert real.shape == imaginary.shape
    values = real + 1j * imaginary
    return values if values.size else values.reshape(len(values), 0, 1)


def compute_sinr(channel, beams, noise_w):
    """Each user's SINR as a ratio, with all the beams on the air."""
    stations, users, antennas = channel.shape
    # One row for each user, across the antennas of all stations.
    h, v = (a.swapaxes(0, 1).reshape(users, stations * antennas) for a in (channel, beams))
    heard_w = np.abs(h.conj() @ v.T) ** 2
    others = ~np.eye(users, dtype=bool)
    return heard_w.diagonal() / (np.sum(heard_w, axis=1, where=others) + noise_w)


def flags(values, shape):
    array = np.array(values)
    assert array.shape == shape
    assert np.isin(array, (0, 1)).all()
    return array.astype(bool)


def check_answer(problem, answer):
    """Asserts that the answer is solved, meets every constraint and reports its true powers."""
    name = problem.get("name", "")
    assert (answer["name"], answer["status"]) == (name, "solved")
    channel = complex_array(problem, "channel")
    beams = complex_array(answer, "beam")
    assert beams.shape == channel.shape, f"{name}: the beams have the wrong shape"
    assert np.isfinite(beams).all(), f"{name}: a beam is not finite"
    stations, users, _ = channel.shape
    tasks = flags(answer["tasks"], (stations, users))
    admitted = flags(answer.get("admitted", [1] * users), (users,))

    def given(key, default=None):
        return np.array(problem[key] if default is None else problem.get(key, default), dtype=float)

    beam_w = np.sum(np.abs(beams) ** 2, axis=2)
    radiated_w = beam_w.sum(axis=1)
    sinr = compute_sinr(channel, beams, given("noise_w"))
    faults = {
        "a beam has no task": (beams != 0).any(axis=2) & ~tasks,
        "a task is not allowed": tasks & (given("allowed", 1) == 0),
        "a user with a task is not admitted": tasks & ~admitted,
        "a station has too many tasks": tasks.sum(axis=1) > given("max_tasks", users),
        "a station radiates too much": radiated_w > (1 + SLACK) * given("max_power_w"),
        "a target is missed": admitted
        & (sinr < (1 - SLACK) * 10 ** (given("sinr_target_db") / 10)),
    }
    for fault, where in faults.items():
        assert not where.any(), f"{name}: {fault} at {np.argwhere(where).tolist()}"

    powers = {
        "transmit_power_w": np.sum(radiated_w / given("pa_efficiency")),
        "compute_power_w": np.sum(tasks * given("compute_power_w")),
        "wake_power_w": np.sum(tasks.any(axis=1) * given("wake_power_w", 0)),
    }
    powers["total_power_w"] = sum(powers.values())
    for key, power_w in powers.items():
        assert abs(answer[key] - power_w) <= SLACK * power_w, f"{name}: {key} is not {power_w}"
