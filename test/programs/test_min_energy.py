# SPDX-License-Identifier: GPL-2.0-only
"""min-energy against closed forms, its own bound and the other schedulers."""

import math

import pytest
from test_comparisons import E
from test_sim import SIM, TASK_J, read_results, read_rows, simulate

BURSTS = ("--channel=doppler", "--deadline=250ms", "--duration=0.3s", "--drain=0.3s")
OURS = "--scheduler=min-energy"


def size(result_bytes):
    return f"{E}InferenceClient::ResultBytes={result_bytes}"


def get_station_j(summary):
    return summary["energy_j"]["total"] - summary["energy_j"]["users"]


def test_a_short_result_costs_one_task(program, tmp_path):
    summary = simulate(program, tmp_path, *BURSTS, OURS)
    assert summary["requests"]["completed"] == 45
    assert 45 * TASK_J < summary["energy_bound_j"] < get_station_j(summary) < 1.02 * 45 * TASK_J
    assert simulate(program, tmp_path, *BURSTS)["energy_bound_j"] is None


@pytest.mark.parametrize(
    ("flags", "window_s"),
    [
        ("--deadline=200ms", 0.057),
        (f"{E}MinEnergyPolicy::LatencyBudget=200ms", 0.057),
        ("", 0.1),
        ("--deadline=343ms", 0.1),
    ],
)
def test_one_user_is_sent_as_slowly_as_its_time_allows(program, tmp_path, flags, window_s):
    (tmp_path / "gains.csv").write_text("time_s,station,user,antenna,re,im\n0,0,0,0,2e-6,0\n")
    link = ("--stations=1", "--users=1", "--antennas=1", f"--channelFile={tmp_path / 'gains.csv'}")
    times = ("--duration=0.1s", "--drain=0.3s")
    summary = simulate(program, tmp_path, *link, *times, OURS, size(146_000), *flags.split())

    def get_shannon_j(seconds):
        return seconds * math.expm1(8 * 150_000 * math.log(2) / 1e7 / seconds) * 10**-12.7 / 1e-12

    assert summary["latency_ms"]["mean"] <= 143.001 + 1e3 * window_s
    # Up to 8% of the window is kept for retries.
    assert (
        get_shannon_j(window_s) <= summary["energy_j"]["transmit"] < get_shannon_j(0.92 * window_s)
    )


@pytest.mark.parametrize(
    "flags",
    [
        size(100_000),
        f"{size(100_000)} --forward",
        f"{size(50_000)} --channel=block-rayleigh",
        f"{size(30_000)} --speed=3",
        f"{size(30_000)} {E}ConstantAcceleratorModel::Lanes=1",
        f"{size(30_000)} --backhaul=point-to-point",
        f"{size(10_000)} --clusterSize=4",
        "--stationClass=pico --sleep",
        "--accelerator=jetson-orin-nx --dnn=resnet50",
    ],
)
def test_no_other_scheduler_does_better(program, tmp_path, flags):
    def run(*more):
        assert program(SIM, *BURSTS, *flags.split(), *more, cwd=tmp_path).returncode == 0
        return read_results(tmp_path)

    ours = run(OURS)
    assert ours["requests"]["completed"] == 45
    assert ours["energy_bound_j"] <= ours["energy_j"]["compute"] + ours["energy_j"]["transmit"]
    for scheduler in ("nearest", "local-search"):
        for target in (-10, 0, 4):
            other = run(f"--scheduler={scheduler}", f"--sinrDb={target}", "--objective=energy")
            if other["requests"]["completed"] == 45:
                energy = other["energy_j"]
                assert ours["energy_bound_j"] <= energy["compute"] + energy["transmit"]
                assert get_station_j(ours) < 1.02 * get_station_j(other)


def test_a_budget_that_can_be_kept_is(program, tmp_path):
    flags = ("--deadline=0s", f"{E}MinEnergyPolicy::LatencyBudget=200ms", size(100_000))
    assert simulate(program, tmp_path, *BURSTS, OURS, *flags)["latency_ms"]["p99"] <= 200


def test_forwarding_computes_once_if_that_is_cheaper(program, tmp_path):
    def count_copies(price):
        flags = ("--forward", "--backhaul=point-to-point", size(200_000), "--duration=0.1s")
        cost = f"{E}PointToPointBackhaul::EnergyPerBitJ={price}"
        assert simulate(program, tmp_path, *BURSTS, OURS, *flags, cost)["on_time_share"] == 1
        rows = read_rows(tmp_path / "requests.csv")
        return [sum(len(row[name].split()) for row in rows) for name in ("stations", "senders")]

    copies, senders = count_copies(1e-10)
    assert copies == 15 < senders
    copies, senders = count_copies(1e-7)
    assert copies == senders > 15


def test_under_overload_the_lanes_are_kept_full(program, tmp_path):
    flags = ("--stations=1", "--users=6", "--side=50", "--deadline=200ms", "--duration=0.5s")
    lanes = f"{E}ConstantAcceleratorModel::Lanes=1"
    summary = simulate(program, tmp_path, *flags, "--drain=0.3s", OURS, lanes)
    # Two tasks fit between the decision and the deadline, and none is run in vain.
    assert summary["requests"]["completed"] == 10
    assert summary["energy_j"]["compute"] == pytest.approx(10 * TASK_J)


def test_another_slot_scheduler_is_named(program, tmp_path):
    simulate(
        program, tmp_path, *BURSTS, OURS, "--slotScheduler=round-robin", warns=["its own slot"]
    )
