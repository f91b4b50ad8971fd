# SPDX-License-Identifier: GPL-2.0-only
"""Channels, motion, estimates and the backhaul, through edge-inference-sim's flags and files."""

import math
from pathlib import Path

import numpy as np
import pytest
from test_sim import SIM, add_up, check_answer, read_lines, read_rows, simulate

SAMPLE = Path(__file__).parents[1] / "data" / "channel-v1.csv"
HEADER = "time_s,station,user,antenna,re,im\n"
ONE_LINK = ("--stations=1", "--users=1")
NOISE_W = 10 ** (-97 / 10) / 1000
TARGET = 10**0.4


def read_channels(folder):
    lines = read_lines(folder / "problems.jsonl")
    return np.array([np.array(p["channel_re"]) + 1j * np.array(p["channel_im"]) for p in lines])


def read_places(folder):
    return np.array([[float(r["x_m"]), float(r["y_m"])] for r in read_rows(folder / "users.csv")])


def test_old_estimates_cost_retries_and_requests(program, tmp_path):
    flags = ("--channel=doppler", "--speed=10", "--duration=1s")
    fresh = simulate(program, tmp_path, *flags)
    old = simulate(program, tmp_path, *flags, "--csiDelay=10ms", warns=["try --marginDb"])
    assert (fresh["downlink"]["retries"], fresh["requests"]["dropped"]) == (0, 0)
    assert old["downlink"]["retries"] > old["requests"]["generated"]
    assert old["requests"]["dropped"] > old["requests"]["generated"] / 2


def test_a_noisy_estimate_fails_blocks(program, tmp_path):
    summary = simulate(
        program, tmp_path, "--csiError=0.01", "--duration=0.5s", warns=["lost to failed blocks"]
    )
    assert summary["downlink"]["failed_blocks"] > summary["downlink"]["blocks"] / 3


def test_with_every_impairment_off_the_power_is_the_papers(program, tmp_path):
    off = ("--channel=block-rayleigh", "--speed=0", "--csiDelay=0s", "--csiError=0")
    flags = ("--duration=1s", "--dumpProblems")
    paper = simulate(program, tmp_path / "paper", *flags)
    summary = simulate(program, tmp_path, *flags, *off, "--backhaul=ideal")
    assert summary == paper
    assert (summary["downlink"]["retries"], summary["energy_j"]["backhaul"]) == (0, 0)
    answers = zip(
        read_lines(tmp_path / "problems.jsonl"),
        read_lines(tmp_path / "solutions.jsonl"),
        strict=True,
    )
    watts = [sum(check_answer(problem, answer)) for problem, answer in answers]
    assert summary["planned_power_w"]["total"] == pytest.approx(np.mean(watts))


def test_age_is_harmless_to_users_that_stand_still(program, tmp_path):
    flags = ("--channel=doppler", "--duration=0.5s")
    fresh = simulate(program, tmp_path, *flags)
    assert simulate(program, tmp_path, *flags, "--csiDelay=10ms", warns=["nobody moving"]) == fresh


@pytest.mark.parametrize("channel", ["block-rayleigh", "doppler", "3gpp-umi", "3gpp-uma"])
def test_schedulers_see_the_same_estimates(program, tmp_path, channel):
    flags = ("--stations=3", "--users=2", "--side=100", "--duration=0.6s", "--dumpProblems")
    world = (f"--channel={channel}", "--speed=20", "--csiDelay=3ms", "--csiError=0.01")
    for scheduler in ("coordinated", "nearest"):
        output = f"--output={tmp_path / scheduler}"
        done = program(SIM, output, f"--scheduler={scheduler}", *flags, *world)
        if "need ns-3.37" in done.stderr:
            pytest.skip("this ns-3 is too old for TR 38.901")
        assert done.returncode == 0, done.stderr
        assert ("cannot age" in done.stderr) == (channel == "block-rayleigh")
    channels = read_channels(tmp_path / "nearest")
    assert channels.shape == (5, 3, 2, 2)
    assert np.array_equal(channels, read_channels(tmp_path / "coordinated"))


def test_users_go_straight_and_turn_at_the_edge(program, tmp_path):
    def place(seconds):
        flags = ("--users=20", "--side=100", "--speed=10", f"--duration={seconds}s")
        simulate(program, tmp_path, *flags, "--ns3::edge::PeriodicArrivals::MaxRequests=0")
        return read_places(tmp_path)

    start = place(0.001)
    velocity = (place(0.002) - start) / 0.001
    assert np.hypot(*velocity.T) == pytest.approx(10, rel=1e-6)
    unfolded = start + velocity * 60
    assert place(60.001) == pytest.approx(np.abs((unfolded - 50) % 200 - 100) - 50, abs=0.01)


def test_each_copy_pays_for_the_backhaul(program, tmp_path):
    flags = ("--backhaul=point-to-point", "--ns3::edge::PointToPointBackhaul::EnergyPerBitJ=2e-8")
    summary = simulate(program, tmp_path, *flags, "--duration=0.39s")
    copy_j = 8 * (10_000 + 30 * math.ceil(10_000 / 1472)) * 2e-8
    requests = read_rows(tmp_path / "requests.csv")
    for row in requests:
        copies = len(row["stations"].split())
        assert float(row["backhaul_energy_j"]) == pytest.approx(copies * copy_j)
    total_j = add_up(read_rows(tmp_path / "epochs.csv"), "tasks") * copy_j
    assert total_j > 45 * copy_j
    assert summary["energy_j"]["backhaul"] == pytest.approx(total_j)
    assert add_up(requests, "backhaul_energy_j") == pytest.approx(total_j)


@pytest.mark.parametrize("spreadsheet", [False, True])
def test_replay_holds_each_gain_until_the_next(program, tmp_path, spreadsheet):
    file = SAMPLE
    if spreadsheet:
        header, *rows = SAMPLE.read_text().replace(",", ";").replace(".", ",").splitlines()
        file = tmp_path / "gains.csv"
        file.write_text("\r\n".join([header.upper(), *reversed(rows)]), encoding="utf-16")
    flags = (f"--channelFile={file}", "--duration=0.35s", "--dumpProblems")
    assert simulate(program, tmp_path, *ONE_LINK, *flags)["run"]["channel"] == "replay"
    gains = np.array([[3e-6 + 4e-6j, -12e-6j], [-0.9e-6, -12e-6j], [-0.9e-6, -12e-6j]])
    assert np.array_equal(read_channels(tmp_path)[:, 0, 0], gains)
    watts = [float(row["transmit_power_w"]) for row in read_rows(tmp_path / "epochs.csv")]
    assert watts == pytest.approx(TARGET * NOISE_W / (np.abs(gains) ** 2).sum(axis=1) / 0.25)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (HEADER, "no row at time 0 for station 0, user 0, antenna 0"),
        (
            HEADER + "0,0,0,0,1,0\n1,0,0,1,1,0\n",
            "no row at time 0 for station 0, user 0, antenna 1",
        ),
        (HEADER + "0,0,0,0,1,0\n0,0,0,0,2,0\n", "line 3: station 0, user 0, antenna 0 has another"),
        (HEADER + "0,0,1,0,1,0\n", "line 2: user is"),
        (HEADER + "-1,0,0,0,1,0\n", "line 2: time_s is"),
        (HEADER + "0,0,0,0,nan,0\n", "line 2: re is"),
        ("time_s,station,user,re,im\n0,0,0,1,0\n", "antenna"),
        ("format," + HEADER + "edge-inference-channel/2,0,0,0,0,1,0\n", "channel/1"),
    ],
)
def test_a_bad_channel_file_is_refused(program, tmp_path, text, words):
    file = tmp_path / "gains.csv"
    file.write_text(text)
    done = program(SIM, *ONE_LINK, f"--channelFile={file}", f"--output={tmp_path / 'out'}")
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "gains.csv" in done.stderr
    assert words in done.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--speed=-1", "--speed"),
        ("--speed=10 --side=0", "--side=0"),
        ("--csiDelay=-1ms", "--csiDelay"),
        ("--csiError=nan", "--csiError"),
        ("--backhaul=fibre", "point-to-point"),
        ("--channel=replay", "--channelFile"),
        ("--channel=doppler --channelFile=gains.csv", "--channel=replay"),
        ("--channel=3gpp-umi --ns3::edge::Tr38901ChannelModel::Rows=3", "Rows is 3"),
    ],
)
def test_bad_flags_are_refused(program, tmp_path, flags, words):
    done = program(SIM, *flags.split(), cwd=tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert words in done.stderr


def test_the_example_shows_what_a_margin_buys_and_costs(program):
    done = program("edge-inference-mobility", "--duration=2s")
    assert (done.returncode, done.stderr) == (0, "")
    fresh, _, old, _, guarded = np.genfromtxt(done.stdout.splitlines(), names=True)
    assert fresh["failed_blocks_"] == 0
    assert guarded["failed_blocks_"] < old["failed_blocks_"] / 2
    assert guarded["total_w"] > old["total_w"]
