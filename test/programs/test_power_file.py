# SPDX-License-Identifier: GPL-2.0-only
"""power.csv holds the power that was really drawn."""

import numpy as np
import pytest
from test_sim import TASK_J, read_rows, simulate

PARTS = ["compute", "transmit", "static", "backhaul", "users", "total"]


def read_power(folder):
    rows = read_rows(folder / "power.csv")
    return {name: np.array([float(row[name]) for row in rows]) for name in rows[0]}


@pytest.mark.parametrize(
    "flags",
    [
        ["--duration=0.5173s", "--stationClass=pico", "--sleep", "--failures=2@0.13s-0.31s"],
        ["--duration=0.45s", "--backhaul=point-to-point", "--uplink=slotted"],
        ["--duration=0.45s", "--stationBatteryJ=0.1", "--userBatteryJ=0.003"],
        ["--duration=250.05s", "--users=1", "--stations=1", "--side=100", "--stationClass=pico"],
        ["--duration=1ns", "--stationClass=pico"],
    ],
)
def test_each_part_adds_up_to_the_summary(program, tmp_path, flags):
    warns = ["batteries ran out"] * ("--userBatteryJ=0.003" in flags)
    summary = simulate(program, tmp_path, *flags, warns=warns)
    power = read_power(tmp_path)
    assert list(power["start_s"]) == [0, *power["end_s"][:-1]]
    assert power["end_s"][-1] == summary["run"]["duration_s"]
    for part in PARTS:
        energy_j = power[f"{part}_power_w"] @ (power["end_s"] - power["start_s"])
        assert energy_j == pytest.approx(summary["energy_j"][part], rel=1e-9, abs=0), part


def test_a_task_in_each_epoch_is_its_energy_over_the_epoch(program, tmp_path):
    simulate(program, tmp_path, "--users=1", "--stations=1", "--side=100", "--duration=1s")
    assert read_power(tmp_path)["compute_power_w"] == pytest.approx([0] + [TASK_J / 0.1] * 9)


def test_an_outage_falls_in_the_right_intervals(program, tmp_path):
    flags = ["--users=0", "--stations=1", "--stationClass=pico", "--duration=0.5s"]
    simulate(program, tmp_path, *flags, "--failures=0@0.125s-0.35s")
    static_w = read_power(tmp_path)["static_power_w"]
    assert static_w / static_w[0] == pytest.approx([1, 0.25, 0, 0.5, 1])


@pytest.mark.parametrize(
    ("duration_s", "interval_s", "rows"), [(100, 0.1, 1000), (100.1, 0.2, 501), (3420, 6.4, 535)]
)
def test_the_interval_doubles_to_bound_the_rows(program, tmp_path, duration_s, interval_s, rows):
    simulate(program, tmp_path, "--users=0", "--stationClass=pico", f"--duration={duration_s}s")
    power = read_power(tmp_path)
    assert power["start_s"] == pytest.approx(interval_s * np.arange(rows))
    assert power["static_power_w"] == pytest.approx([power["static_power_w"][0]] * rows)
