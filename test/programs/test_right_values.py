# SPDX-License-Identifier: GPL-2.0-only
"""Results that are easy to get wrong, each against a closed form."""

import math

import numpy as np
import pytest
from test_comparisons import CASES, E
from test_sim import SIM, TASK_J, add_up, read_lines, read_rows, simulate

ONE_LINK = ("--stations=1", "--users=1", "--antennas=1")
FADE = (*ONE_LINK, "--duration=3s", f"{E}PeriodicArrivals::MaxRequests=1")
LONG_RESULT = f"{E}InferenceClient::ResultBytes=2000000"


def write_fade(folder, start, end):
    gains = f"0,0,0,0,1e-5,0\n{start},0,0,0,1e-9,0\n{end},0,0,0,1e-5,0\n"
    (folder / "fade.csv").write_text(f"time_s,station,user,antenna,re,im\n{gains}")
    return f"--channelFile={folder / 'fade.csv'}"


def test_a_short_fade_costs_its_own_length(program, tmp_path):
    summary = simulate(
        program, tmp_path, *FADE, LONG_RESULT, f"--channelFile={CASES}/short-fade.csv"
    )
    # From the slot at 143 ms: 1,370 datagrams in blocks of 5,000 symbols at 4 dB, one lost.
    slots = math.ceil(8 * (2e6 + 1370 * 40) / (5000 * math.log2(1 + 10**0.4)))
    assert summary["latency_ms"]["mean"] == 143 + 0.5 * (slots + 1) == 1051


@pytest.mark.parametrize(
    "flags", [LONG_RESULT, f"--uplink=slotted {E}InferenceClient::RequestBytes=3000000"]
)
@pytest.mark.parametrize(("end", "drops"), [(0.6005, {}), (1.09, {}), (1.11, {"out-of-reach": 1})])
def test_the_reach_timeout_counts_the_fade(program, tmp_path, flags, end, drops):
    summary = simulate(program, tmp_path, *FADE, *flags.split(), write_fade(tmp_path, 0.6, end))
    assert (summary["drop_reasons"], summary["requests"]["pending"]) == (drops, 0)


@pytest.mark.parametrize(
    ("attribute", "key", "value"),
    [("MaxPowerW", "max_power_w", 1), ("PaEfficiency", "pa_efficiency", 0.25)],
)
def test_a_value_set_to_its_default_wins_over_the_class(program, tmp_path, attribute, key, value):
    flags = ("--stationClass=macro", "--duration=0.11s", "--dumpProblems")
    simulate(program, tmp_path, *flags, f"{E}StationNetDevice::{attribute}={value}")
    assert np.all(np.array(read_lines(tmp_path / "problems.jsonl")[0][key]) == value)


def test_a_static_power_of_zero_wins_over_the_class(program, tmp_path):
    flags = ("--stationClass=macro", "--duration=0.1s", f"{E}StationEnergyModel::StaticPowerW=0")
    assert simulate(program, tmp_path, *flags)["energy_j"]["static"] == 0


def test_the_objective_energy_prices_the_backhaul_and_the_headers(program, tmp_path):
    """A second copy halves the joules on the air, and is made if that pays for it."""
    gain = 2e-6
    rows = "".join(f"0,{n},0,0,{gain},0\n" for n in (0, 1))
    (tmp_path / "gains.csv").write_text(f"time_s,station,user,antenna,re,im\n{rows}")
    slots = math.ceil(8 * (4e5 + 274 * 40) / (5000 * math.log2(1 + 10**0.4)))
    alone_j = 10**0.4 * 10**-12.7 / gain**2 / 0.25 * slots * 0.5e-3
    even_j_per_bit = (alone_j / 2 - TASK_J) / (8 * (10_000 + 7 * 30))
    flags = [*FADE, "--stations=2", f"--channelFile={tmp_path / 'gains.csv'}", "--objective=energy"]
    flags += [
        "--scheduler=exact",
        "--backhaul=point-to-point",
        f"{E}InferenceClient::ResultBytes=4e5",
    ]
    for factor, copies in ((0.99, 2), (1.01, 1)):
        price = f"{E}PointToPointBackhaul::EnergyPerBitJ={factor * even_j_per_bit}"
        simulate(program, tmp_path, *flags, price)
        assert add_up(read_rows(tmp_path / "epochs.csv"), "tasks") == copies


@pytest.mark.parametrize("seed", range(1, 7))
def test_under_replay_the_nearest_station_is_the_strongest(program, tmp_path, seed):
    flags = (*ONE_LINK, "--stations=2", "--scheduler=nearest", "--duration=1s", f"--RngRun={seed}")
    summary = simulate(program, tmp_path, *flags, f"--channelFile={CASES}/nearest-under-replay.csv")
    assert summary["requests"]["completed"] == 9


@pytest.mark.parametrize("scheduler", ["log-sum", "nearest", "least-loaded"])
def test_unreachable_users_are_dropped_as_such(program, tmp_path, scheduler):
    flags = ("--channel=doppler", "--side=6000", "--duration=4s", f"--scheduler={scheduler}")
    summary = simulate(program, tmp_path, *flags)
    assert summary["unserved_users"] > 0
    assert summary["drop_reasons"] == {"out-of-reach": summary["unserved_users"] * (40 - 32)}


def test_a_reachable_user_s_full_queue_is_named_as_that(program, tmp_path):
    flags = (*ONE_LINK, "--side=10", "--duration=0.1s", f"{E}PeriodicArrivals::Period=10ms")
    summary = simulate(program, tmp_path, *flags, f"{E}EpochLoop::MaxWaiting=4")
    assert summary["drop_reasons"] == {"server-queue-full": 6}


def test_the_tutorial_s_scheduler_heeds_the_stations_time(program, tmp_path):
    flags = ("--deadline=200ms", f"{E}ConstantAcceleratorModel::Lanes=1", "--duration=1s")
    own = simulate(program, tmp_path, *flags, name="edge-inference-custom-scheduler")
    assert own["requests"]["completed"] >= 0.95 * 9 * 15


@pytest.mark.parametrize("model", ["TwoRayGround", "ThreeGppRma", "ThreeGppUma", "OkumuraHata"])
def test_a_loss_model_that_needs_heights_gets_them(program, tmp_path, model):
    loss = f"{E}InferenceHelper::PropagationLoss=ns3::{model}PropagationLossModel"
    done = program(
        SIM, loss, "--stations=3", "--users=2", "--side=300", "--duration=0.2s", cwd=tmp_path
    )
    assert "2 completed" in done.stdout, done.stderr
    assert "takes the users that have no height to be 1.5 m high" in done.stdout
