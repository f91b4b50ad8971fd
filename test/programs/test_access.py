# SPDX-License-Identifier: GPL-2.0-only
"""edge-inference-access: the service over ns-3's Wi-Fi, LTE and wires."""

import csv
import json
import math
import re
from collections import Counter
from types import SimpleNamespace

import pytest

NAME = "edge-inference-access"
ACCESSES = ["wifi", "lte", "wired"]
START_S = 0.2
PERIOD_S = 0.1

# A datagram holds 1,460 bytes of a message. A request has 10,000 bytes, and a result 1,000.
DATAGRAMS = math.ceil(10000 / 1460) + 1

# GoogLeNet's multiply-accumulates, at the paper's rate.
COMPUTE_MS = 1e3 * 1431556352 / 33.6e9


@pytest.fixture
def run(program, tmp_path):
    def run(*flags):
        done = program(NAME, f"--output={tmp_path}", *flags)
        assert done.returncode == 0, done.stderr
        files = {path.name: path.read_text("utf-8") for path in tmp_path.iterdir()}
        tables = {
            name: list(csv.DictReader(files[f"{name}.csv"].splitlines()))
            for name in ("requests", "power", "stations")
        }
        summary = json.loads(files["summary.json"])
        return SimpleNamespace(
            out=done.stdout, err=done.stderr, files=files, summary=summary, **tables
        )

    return run


def column(rows, name):
    return [float(row[name]) for row in rows]


@pytest.mark.parametrize("users", [1, 15])
@pytest.mark.parametrize("access", ACCESSES)
def test_every_request_that_has_the_time_completes(run, access, users):
    result = run(f"--access={access}", f"--users={users}", "--duration=0.8s")
    turns = [START_S + PERIOD_S * turn / users for turn in range(6 * users)]
    assert column(result.requests, "generated_s") == pytest.approx(turns, abs=1e-8)
    assert {row["outcome"] for row in result.requests[: 5 * users]} == {"completed"}
    assert result.summary["requests"]["dropped"] == 0
    assert f"{6 * users} generated" in result.out
    assert "from 0.2 s" in result.out


@pytest.mark.parametrize("access", ACCESSES)
def test_missing_joules_are_the_only_warning(run, access):
    lines = run(f"--access={access}", "--duration=0.3s").err.splitlines()
    assert ["joules are missing" in line for line in lines] == ([] if access == "wifi" else [True])


def test_a_link_that_is_not_up_is_reported(run):
    result = run("--users=1", "--duration=0.3s", "--ns3::WifiPhy::RxGain=-100")
    assert "user 0 starts before its link is up" in result.err


def test_a_run_that_ends_before_the_clients_start_is_reported(run):
    result = run("--duration=0.2s")
    assert result.requests == []
    assert "ends before the first client starts" in result.err


@pytest.mark.parametrize(
    ("flags", "rate", "more_ms"),
    [
        ([], 1e9, 0),
        (["--ns3::PointToPointNetDevice::DataRate=10Mbps"], 1e7, 0),
        (["--scheduler=cloud"], 1e9, 2 * 20 + 8e3 * 11000 / 10e9),
    ],
)
def test_wired_latency(run, flags, rate, more_ms):
    # Each datagram has the headers of the service, UDP, IPv4 and PPP.
    wire_ms = 8e3 * (11000 + DATAGRAMS * (12 + 8 + 20 + 2)) / rate + 2 * 0.1
    result = run("--access=wired", "--users=3", "--duration=1s", *flags)
    latencies = column(result.requests[:21], "latency_ms")
    assert latencies == pytest.approx([wire_ms + COMPUTE_MS + more_ms] * 21, abs=2e-5)


def test_dispatch_each_epoch_waits_for_the_grid(run):
    result = run("--access=wired", "--users=1", "--duration=0.4s", "--dispatch=epoch")
    first = result.requests[0]
    assert float(first["upload_ms"]) + float(first["wait_ms"]) == pytest.approx(1e3 * PERIOD_S)


@pytest.mark.parametrize(
    ("access", "users", "seconds"), [("wifi", 5, 16), ("lte", 2, 5), ("wired", 5, 16)]
)
def test_with_losses_every_request_ends_once(run, access, users, seconds):
    loss = 0.1
    result = run(
        f"--access={access}", f"--users={users}", f"--duration={seconds}", f"--lossRate={loss}"
    )
    generated = round(users * (seconds - START_S) / PERIOD_S)
    assert sorted(int(row["request"]) for row in result.requests) == list(range(generated))
    outcomes = Counter(row["outcome"] for row in result.requests)
    assert result.summary["requests"] == {"generated": generated, **outcomes}
    assert result.summary["drop_reasons"] == {"timeout": outcomes["dropped"]}

    # The timeout is 2 s: no request is dropped sooner, and none is pending for longer.
    old = [row for row in result.requests if float(row["generated_s"]) < seconds - 2]
    ends = Counter(row["outcome"] for row in old)
    assert ends["pending"] == 0
    assert ends["dropped"] == outcomes["dropped"]

    share = 1 - (1 - loss) ** DATAGRAMS
    deviation = math.sqrt(share * (1 - share) / len(old))
    assert ends["dropped"] / len(old) == pytest.approx(share, abs=3 * deviation)


@pytest.mark.parametrize("access", ACCESSES)
def test_the_seed_decides_every_byte(run, access):
    flags = [f"--access={access}", "--users=3", "--duration=0.8s", "--lossRate=0.1"]
    first, again, other = (run(*flags, f"--RngRun={seed}") for seed in (4, 4, 5))
    assert (first.files, first.out) == (again.files, again.out)
    assert first.requests != other.requests


def test_the_ledgers_hold_what_the_wifi_model_counts(run):
    result = run("--users=3", "--duration=1.5s")
    printed = re.search(r"([\d.]+) J at the access point and ([\d.]+) J at the users", result.out)
    point_j, users_j = map(float, printed.groups())
    energy = result.summary["energy_j"]
    assert energy["transmit"] + energy["static"] == pytest.approx(point_j, abs=1e-6)
    assert energy["users"] == pytest.approx(users_j, abs=1e-6)
    for part in ("transmit", "static", "users"):
        joules = sum(
            float(row[f"{part}_power_w"]) * (float(row["end_s"]) - float(row["start_s"]))
            for row in result.power
        )
        assert joules == pytest.approx(energy[part], rel=1e-9)


def test_a_wifi_radio_is_always_in_one_state(run):
    """With one current for sending and one for the rest, the joules tell the seconds."""
    currents = {"Tx": 2, "Rx": 0.5, "Idle": 0.5, "CcaBusy": 0.5}
    flags = [f"--ns3::WifiRadioEnergyModel::{state}CurrentA={a}" for state, a in currents.items()]
    energy = run("--users=2", "--duration=3s", *flags).summary["energy_j"]
    sending_s, rest_s = energy["transmit"] / (3 * 2), energy["static"] / (3 * 0.5)
    assert sending_s + rest_s == pytest.approx(3, rel=1e-9)
    assert 0 < sending_s < 0.05 * rest_s


@pytest.mark.parametrize(
    ("flag", "words"),
    [
        ("--access=5g", ["--access", "5g", "wifi", "lte", "wired"]),
        ("--users=0", ["--users", "1 to 100"]),
        ("--users=101", ["--users", "101", "1 to 100"]),
        ("--duration=soon", ["--duration", "soon"]),
        ("--lossRate=1.5", ["--lossRate", "1.5", "0 to 1"]),
        ("--scheduler=log-sum", ["--scheduler", "log-sum", "least-loaded"]),
        ("--dispatch=never", ["--dispatch", "never", "arrival"]),
        ("--output=", ["--output", "folder"]),
        ("--ns3::edge::ServiceHelper::Scheduler=nearest", ["nearest", "cooperative radio"]),
    ],
)
def test_a_bad_flag_gets_one_line(program, tmp_path, flag, words):
    done = program(NAME, flag, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "")
    (line,) = done.stderr.splitlines()
    assert [word for word in words if word not in line] == []
    assert list(tmp_path.iterdir()) == []
