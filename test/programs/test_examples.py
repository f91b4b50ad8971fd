# SPDX-License-Identifier: GPL-2.0-only
"""The manual's example of each base class does what a closed form says."""

import csv
import math
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
HELPER = "--ns3::edge::InferenceHelper"
SLOT_MS = 0.5
SYMBOLS = 10e6 * SLOT_MS / 1000
TARGET = 10**0.4
NOISE_W = 10e6 * 10 ** ((-174 - 30 + 7) / 10)
DISTANCE_M = 50
VGG16_MACS = 15_470_264_320


def approx(value):
    return pytest.approx(value, rel=1e-5)


def count_bits(payload):
    """With 40 bytes of headers on each datagram of up to 1,500."""
    return 8 * (payload + 40 * math.ceil(payload / 1460))


def read_column(rows, name):
    return [float(row[name]) for row in rows]


@pytest.fixture
def run(program, tmp_path):
    """Runs an example, with an arrival file of these lines if any, and returns its requests."""

    def run(example, *flags, arrivals=()):
        if arrivals:
            (tmp_path / "arrivals.csv").write_text("\n".join(arrivals))
            flags += ("--arrivalFile=arrivals.csv",)
        done = program(f"edge-inference-custom-{example}", "--duration=1s", *flags, cwd=tmp_path)
        assert (done.returncode, done.stderr) == (0, "")
        rows = csv.DictReader((tmp_path / "requests.csv").read_text().splitlines())
        return sorted(rows, key=lambda row: int(row["request"]))

    return run


@pytest.fixture
def run_link(run, tmp_path):
    """Runs the models on one station and one user, which by default makes one request."""
    (tmp_path / "station.csv").write_text("x_m,y_m\n0,0\n")
    (tmp_path / "user.csv").write_text(f"x_m,y_m\n{DISTANCE_M},0\n")
    link = "--stationFile=station.csv", "--userFile=user.csv", "--channel=ns3::FreeSpace"

    def run_link(*flags, arrivals=("time", "0")):
        policy = "--scheduler=least-loaded", "--dispatch=arrival"
        return run("models", *link, *policy, *flags, arrivals=arrivals)

    return run_link


@pytest.mark.parametrize("example", ["placement", "slots"])
def test_a_policy_takes_under_40_lines(example):
    source = EXAMPLES / f"edge-inference-custom-{example}.cc"
    assert len(source.read_text("utf-8").splitlines()) < 40


def test_placement_deals_one_users_requests_to_all_stations(run):
    flags = "--scheduler=ns3::Dealer", "--forward", "--stations=3", "--users=1", "--side=100"
    rows = run("placement", *flags, arrivals=["time", *["0"] * 6])
    assert {row["outcome"] for row in rows} == {"completed"}
    assert read_column(rows, "stations") == [(request + 1) % 3 for request in range(6)]


def test_placement_passes_over_a_failed_station(run):
    flags = "--scheduler=ns3::Dealer", "--forward", "--stations=3", "--users=1", "--side=100"
    (row,) = run("placement", *flags, "--failures=1@0s", arrivals=["time", "0"])
    assert (row["outcome"], row["stations"]) == ("completed", "2")


def test_placement_without_forwarding_is_refused_by_name(program, tmp_path):
    done = program("edge-inference-custom-placement", "--scheduler=ns3::Dealer", cwd=tmp_path)
    assert done.returncode == 1
    assert "ns3::Dealer" in done.stderr
    assert "needs --forward" in done.stderr


def test_slots_go_as_under_the_built_in_earliest_deadline(run):
    # One antenna serves one user at a time, and the later users are the more urgent.
    flags = "--stations=1", "--antennas=1", "--users=4", "--side=50", "--scheduler=nearest"
    arrivals = ["time,user,deadline_ms,result_bytes"]
    arrivals += [f"0,{user},{900 - 100 * user},20000" for user in range(4)]
    own, built_in, default = (
        run("slots", *flags, f"--slotScheduler={name}", arrivals=arrivals)
        for name in ("ns3::UrgentFirst", "earliest-deadline", "priority")
    )
    assert own == built_in != default
    latencies = read_column(own, "latency_ms")
    airtime_ms = SLOT_MS * math.ceil(count_bits(20000) / (SYMBOLS * math.log2(1 + TARGET)))
    assert [latencies[user] - latencies[user + 1] for user in range(3)] == approx([airtime_ms] * 3)


def test_a_small_network_overtakes_a_large_one(run_link):
    flags = "--ns3::edge::ConstantAcceleratorModel::Lanes=1", "--queue=ns3::SmallFirst"
    arrivals = ["time,dnn", "0,googlenet", "0.01,vgg16", "0.02,alexnet"]
    first, large, small = run_link(*flags, arrivals=arrivals)

    def get_start_ms(row):
        return 1000 * float(row["generated_s"]) + float(row["upload_ms"]) + float(row["wait_ms"])

    assert get_start_ms(small) == approx(get_start_ms(first) + float(first["compute_ms"]))
    assert get_start_ms(large) == approx(get_start_ms(small) + float(small["compute_ms"]))


def test_the_cameras_frames(run_link):
    rows = run_link("--arrivals=ns3::Camera", arrivals=())
    assert read_column(rows, "generated_s") == approx([frame / 25 for frame in range(1, 25)])
    sizes = [20000 if frame % 10 == 0 else 2000 for frame in range(24)]
    assert read_column(rows, "upload_ms") == approx([1 + count_bits(n) / 1e4 for n in sizes])


def test_the_client_falls_back_when_the_server_rejects(run_link):
    flags = f"{HELPER}::Client=ns3::Fallback", f"{HELPER}::Server=ns3::Gatekeeper", "--dnn=vgg16"
    rows = run_link(*flags)
    ends = [(row["dnn"], row["outcome"], row["drop_reason"]) for row in rows]
    assert ends == [("vgg16", "dropped", "rejected"), ("alexnet", "completed", "")]
    assert 1000 * float(rows[1]["generated_s"]) == approx(1 + count_bits(10000) / 1e4)


def test_the_accelerator_shares_a_launch_among_a_batch(run_link):
    flags = "--accelerator=ns3::Gpu", "--ns3::edge::AcceleratorQueue::BatchWindow=50ms"
    rows = run_link(*flags, "--dnn=vgg16", arrivals=["time", "0", "0", "0"])
    batch_ms = 2 + 3 * VGG16_MACS / 1e9
    assert read_column(rows, "compute_ms") == approx([batch_ms] * 3)
    assert read_column(rows, "compute_energy_j") == approx([20 * batch_ms / 3000] * 3)


@pytest.mark.parametrize(("estimator", "factor"), [("edge::DelayedEstimator", 1), ("Cautious", 2)])
def test_the_channel_and_its_estimate_set_the_transmit_energy(run_link, estimator, factor):
    (row,) = run_link(f"{HELPER}::Estimator=ns3::{estimator}")
    gain = 2 * (0.15 / (4 * math.pi * DISTANCE_M)) ** 2
    energy_j = factor * TARGET * NOISE_W / gain / 0.25 * SLOT_MS / 1000
    assert float(row["transmit_energy_j"]) == pytest.approx(energy_j, rel=1e-5, abs=0)


def test_the_links_gap_lengthens_the_download(run_link):
    (row,) = run_link("--link=ns3::GapLink", arrivals=["time,result_bytes", "0,100000"])
    slots = math.ceil(count_bits(100000) / (SYMBOLS * math.log2(1 + TARGET / 2)))
    assert math.floor(float(row["download_ms"]) / SLOT_MS) == slots  # After a wait for the first.


def test_the_uplink_and_the_backhaul_take_their_delays(run_link):
    (row,) = run_link("--uplink=ns3::SteadyUplink", "--backhaul=ns3::SteadyBackhaul")
    assert row["outcome"] == "completed"
    assert [float(row["upload_ms"]), float(row["wait_ms"])] == approx([10, 3])
