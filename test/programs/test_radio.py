# SPDX-License-Identifier: GPL-2.0-only
"""The link models, the slotted uplink and the traces, through the programs."""

import re
import shutil
import subprocess
from collections import Counter

import pytest
from test_sim import SIM, read_results, read_rows, simulate

needs_tcpdump = pytest.mark.skipif(not shutil.which("tcpdump"), reason="tcpdump is not installed")
REAL = ["--uplink=slotted", "--link=finite-blocklength"]


def decode(path):
    """tcpdump's line for each packet of a file."""
    with path.open("rb") as file:
        done = subprocess.run(
            ["tcpdump", "-n", "-tt", "-r", "-"], stdin=file, capture_output=True, check=True
        )
    lines = done.stdout.decode().splitlines()
    assert not [line for line in lines if " IP " not in line or "[|" in line]
    return lines


@needs_tcpdump
def test_tcpdump_reads_the_scenario(program, tmp_path):
    simulate(program, tmp_path, "--pcap", "--users=2", "--side=100", "--duration=190ms")
    user = decode(tmp_path / "user-1.pcap")
    # Two requests of seven datagrams, and one result. Each datagram has a header of 12 bytes.
    assert Counter(re.sub(r"^\S+ |\.49\d+", "", line) for line in user) == {
        "IP 10.128.0.3 > 10.128.0.1.7100: UDP, length 1472": 12,
        "IP 10.128.0.3 > 10.128.0.1.7100: UDP, length 1252": 2,
        "IP 10.128.0.1.7100 > 10.128.0.3: UDP, length 1012": 1,
    }
    assert [line.split()[0] for line in user[:2]] == ["0.000000", "0.001200"]
    assert len(decode(tmp_path / "controller.pcap")) == 2 * len(user)


def test_no_capture_is_left_by_a_failed_run(program, tmp_path):
    done = program(SIM, f"--output={tmp_path}", "--pcap", "--sinrDb=-40", *REAL)
    assert done.returncode == 1
    assert "carries no data" in done.stderr
    assert not list(tmp_path.iterdir())


@needs_tcpdump
def test_tcp_example_and_its_traces_agree(program, tmp_path):
    done = program("edge-inference-tcp", f"--traces={tmp_path / 'run'}")
    assert (done.returncode, done.stderr) == (0, "")
    assert re.search(r"TCP +1000000 bytes", done.stdout)
    monitored = int(re.search(r"FlowMonitor +(\d+) of", done.stdout)[1])

    # Four stations come first, so the first user is node 4 and the controller node 9.
    for node in (4, 9):
        lines = decode(tmp_path / f"run-{node}-0.pcap")
        segments = [line for line in lines if "> 10.128.0.2.5001: Flags" in line]
        assert len(segments) == monitored
        assert sum(int(line.rpartition("length ")[2]) for line in segments) == 1_000_000

    events = (tmp_path / "run-9-0.tr").read_text().splitlines()
    kinds = Counter(line[0] for line in events if "> 5001" in line)
    assert kinds == {"+": monitored, "-": monitored}
    shared = (tmp_path / "run.tr").read_text().splitlines()
    received = [line for line in shared if "/NodeList/4/" in line and "> 5001" in line]
    assert [line[0] for line in received] == ["r"] * monitored


def test_ascii_traces_show_drops(program, tmp_path):
    flags = [f"--traces={tmp_path / 'run'}", "--ns3::edge::Downlink::QueueBytes=5000"]
    done = program("edge-inference-tcp", *flags)
    received, sent = map(int, re.search(r"FlowMonitor +(\d+) of (\d+)", done.stdout).groups())
    events = (tmp_path / "run-9-0.tr").read_text().splitlines()
    dropped = sum(line[0] == "d" and "> 5001" in line for line in events)
    assert 0 < dropped <= sent - received


@pytest.mark.parametrize("link", ["threshold", "finite-blocklength"])
@pytest.mark.parametrize("sinr_db", [-10, 4, 30])
def test_uplink_carries_the_default_load_at_any_downlink_target(program, tmp_path, link, sinr_db):
    flags = ["--uplink=slotted", f"--link={link}", f"--sinrDb={sinr_db}", "--scheduler=nearest"]
    summary = simulate(
        program, tmp_path, *flags, "--duration=3s", warns=["not ended"] * (sinr_db == 30)
    )
    uploads = [float(row["upload_ms"]) for row in read_rows(tmp_path / "requests.csv")]
    assert len(uploads) == 15 * 30
    # No backlog can build up if each request is in before its user's next one.
    assert max(uploads) < 100
    # At 4 dB a slot carries 9,061 bits, so the 82,240 of a request need at least ten.
    assert min(uploads) >= 5
    assert (summary["uplink"]["failed_blocks"] > 0) == (link == "finite-blocklength")


@pytest.mark.parametrize("users", [0, 1, 5, 65, 300])
def test_any_number_of_users_shares_the_uplink(program, tmp_path, users):
    flags = [f"--users={users}", "--scheduler=coordinated", "--duration=250ms"]
    assert program("edge-inference-sim", *REAL, *flags, cwd=tmp_path).returncode == 0
    summary = read_results(tmp_path)
    counts = summary["requests"]
    assert counts["generated"] == 3 * users
    assert counts["completed"] >= min(users, 15)
    # Sixteen antennas serve at most sixteen users in a slot.
    assert summary["uplink"]["blocks"] <= 16 * summary["uplink"]["slots"]
    assert summary["energy_j"]["users"] <= 0.2 * 0.0005 * summary["uplink"]["blocks"]


def test_a_margin_buys_reliability_with_watts(program, tmp_path):
    flags = ["--link=finite-blocklength", "--scheduler=coordinated", "--duration=3s"]
    bare = simulate(program, tmp_path, *flags)
    safe = simulate(program, tmp_path, *flags, "--marginDb=0.5")
    assert bare["downlink"]["retries"] > 0
    assert bare["downlink"]["margin_power_w"] == 0
    assert safe["downlink"]["retries"] == 0
    assert safe["downlink"]["mean_margin_db"] == pytest.approx(0.5)
    assert safe["downlink"]["margin_power_w"] > 0
    # Interference makes the least power grow at least as fast as the targets.
    planned = [summary["planned_power_w"]["transmit"] for summary in (bare, safe)]
    assert planned[1] >= 10**0.05 * planned[0]
