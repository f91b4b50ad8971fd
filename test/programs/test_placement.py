# SPDX-License-Identifier: GPL-2.0-only
"""Requests, sites and forwarding, through the simulator's flags and files."""

import json

import pytest
from test_sim import SIM, TASK_J, add_up, read_rows, simulate

TASK_MS = 1e3 * TASK_J / 0.45
UPLOAD_MS = 9.224  # 10,280 bytes at 10 Mb/s, and 1 ms
ONE_LANE = "--ns3::edge::ConstantAcceleratorModel::Lanes=1"
NEAR = ("--stations=2", "--users=1", "--side=50")


def replay(program, folder, table, *flags):
    (folder / "arrivals.csv").write_text(table)
    done = program(SIM, *NEAR, "--arrivalFile=arrivals.csv", *flags, cwd=folder)
    path = folder / "requests.csv"
    rows = sorted(read_rows(path), key=lambda row: int(row["request"])) if path.exists() else None
    return done, rows


def test_placing_on_arrival_saves_the_wait_for_an_epoch(program, tmp_path):
    summary = simulate(program, tmp_path, "--dispatch=arrival", "--scheduler=least-loaded")
    assert summary["requests"]["completed"] == 1500
    assert UPLOAD_MS + TASK_MS < summary["latency_ms"]["mean"] < 60
    assert summary["planned_power_w"]["total"] is None
    assert {row["transmit_power_w"] for row in read_rows(tmp_path / "epochs.csv")} == {""}


def test_forwarding_computes_each_request_once(program, tmp_path):
    summary = simulate(program, tmp_path, "--forward")
    assert summary["requests"] == {
        "generated": 1500,
        "completed": 1485,
        "dropped": 0,
        "pending": 15,
    }
    assert summary["energy_j"]["compute"] == pytest.approx(1485 * TASK_J)
    rows = [row for row in read_rows(tmp_path / "requests.csv") if row["outcome"] == "completed"]
    assert all(row["stations"] in row["senders"].split() for row in rows)
    assert any(" " in row["senders"] for row in rows)


@pytest.mark.parametrize("result_bytes", [1000, 14720])
def test_forwarding_trades_copies_for_backhaul(program, tmp_path, result_bytes):
    """A beam of m saves m - 1 tasks and inputs, and costs m transfers of the result."""
    flags = (
        "--backhaul=point-to-point",
        f"--ns3::edge::InferenceClient::ResultBytes={result_bytes}",
        "--ns3::edge::PeriodicArrivals::MaxRequests=2",
        "--duration=0.5s",
    )
    copies = simulate(program, tmp_path / "copies", *flags)["energy_j"]
    once = simulate(program, tmp_path / "once", *flags, "--forward")["energy_j"]
    beams = [len(row["senders"].split()) for row in read_rows(tmp_path / "copies/requests.csv")]
    input_j, result_j = (8e-8 * (size + 30 * -(-size // 1472)) for size in (10000, result_bytes))
    saved = sum((m - 1) * (TASK_J + input_j) - m * result_j for m in beams if m > 1)
    spent = [energy["compute"] + energy["backhaul"] for energy in (copies, once)]
    assert spent[0] - spent[1] == pytest.approx(saved, rel=1e-6)


@pytest.mark.parametrize(("site", "part"), [("device", "users"), ("cloud", "cloud")])
def test_a_site_has_its_accelerator_and_its_energy(program, tmp_path, site, part):
    flags = (*NEAR, f"--scheduler={site}", "--duration=0.99s", "--dispatch=arrival")
    summary = simulate(program, tmp_path, *flags, "--ns3::edge::UserNetDevice::TxPowerW=0")
    energy = summary["energy_j"]
    assert (energy[part], energy["compute"]) == (pytest.approx(9.9 * TASK_J, rel=0.02), 0)
    assert 2 * energy["total"] == pytest.approx(sum(energy.values()))
    rows = read_rows(tmp_path / "requests.csv")
    assert {(row["site"], row["stations"]) for row in rows} == {(site, "")}
    assert summary["completed_by_site"][site] == summary["requests"]["completed"] >= 9
    parts = ("upload_ms", "wait_ms", "compute_ms", "download_ms")
    assert sum(float(rows[0][name]) for name in parts) == pytest.approx(
        float(rows[0]["latency_ms"])
    )
    power = read_rows(tmp_path / "power.csv")
    for column, joules in ((f"{part}_power_w", energy[part]), ("total_power_w", energy["total"])):
        drawn = sum(float(r[column]) * (float(r["end_s"]) - float(r["start_s"])) for r in power)
        assert drawn == pytest.approx(joules)

    def run(*more):
        simulate(program, tmp_path, *flags, *more)
        return read_rows(tmp_path / "requests.csv")[0]["compute_ms"]

    own = run(f"--{site}Accelerator=jetson-orin-nx")
    assert own == run("--accelerator=jetson-orin-nx") != rows[0]["compute_ms"]


def test_the_cloud_is_two_delays_away(program, tmp_path):
    def measure(delay):
        flags = (*NEAR, "--scheduler=cloud", f"--cloudDelay={delay}", "--duration=1s")
        return simulate(program, tmp_path, *flags)["latency_ms"]["p50"]

    assert measure("35ms") - measure("5ms") == pytest.approx(60)


def test_a_described_site_joins_least_loaded(program, tmp_path):
    flags = (*NEAR, "--scheduler=least-loaded", "--duration=0.5s")
    for flag, site in (("--cloudAccelerator", "cloud"), ("--deviceAccelerator", "device")):
        summary = simulate(program, tmp_path, *flags, f"{flag}=jetson-orin-nx")
        assert summary["completed_by_site"][site] == summary["requests"]["completed"] > 0


def test_three_requests_at_once_use_both_stations(program, tmp_path):
    replay(program, tmp_path, "time,user\n0,0\n0,0\n0,0\n", "--scheduler=least-loaded", ONE_LANE)
    assert sorted(row["tasks"] for row in read_rows(tmp_path / "stations.csv")) == ["1", "2"]


def test_a_row_has_its_own_figures(program, tmp_path):
    layer = {"type": "dense", "inputs": 3360, "outputs": 10_000}  # 1 ms on the paper's accelerator
    network = {"format": "edge-inference-dnn/1", "name": 'a "tiny", net', "layers": [layer]}
    (tmp_path / "tiny.json").write_text(json.dumps(network))
    table = (
        "time;user;DNN;Deadline (ms);request_bytes;result_bytes;priority\n"
        "0;0;tiny.json;250,5;1460;14600;2,5\n"
        "1;0;;;;;\n"
        "2;0;alexnet;0;;;\n"
    )
    done, rows = replay(program, tmp_path, table, "--deadline=400ms", "--sinrDb=0")
    assert (done.returncode, done.stderr) == (0, "")
    assert [(row["dnn"], row["deadline_ms"], row["priority"]) for row in rows] == [
        (network["name"], "250.5", "2.5"),
        ("googlenet", "400", "1"),
        ("alexnet", "", "1"),
    ]
    assert [float(row["upload_ms"]) for row in rows[:2]] == pytest.approx([2.2, UPLOAD_MS])
    assert float(rows[0]["compute_ms"]) == pytest.approx(1)
    assert 12 <= float(rows[0]["download_ms"]) <= 12.5  # 24 slots of 5,000 bits


@pytest.mark.parametrize(
    ("column", "value"),
    [
        ("dnn", "no-such-net"),
        ("dnn", "-"),
        ("deadline_ms", "-1"),
        ("deadline_ms", "soon"),
        ("request_bytes", "0"),
        ("request_bytes", "1.5"),
        ("result_bytes", "1e9"),
    ],
)
def test_a_bad_field_is_refused_by_line_and_name(program, tmp_path, column, value):
    done, rows = replay(program, tmp_path, f"time,user,{column}\n0,0,\n1,0,{value}\n")
    assert (done.returncode, done.stderr.count("\n"), rows) == (1, 1, None)
    assert "line 3" in done.stderr
    assert column in done.stderr


def test_a_trace_with_priority_classes_still_opens(program, tmp_path):
    done, rows = replay(program, tmp_path, "time,user,priority\n0,0,5\n1,0,high\n")
    assert done.returncode == 0
    assert "line 3" in done.stderr
    assert "the whole column is ignored" in done.stderr
    assert add_up(rows, "priority") == 2


def test_a_closed_loop_keeps_one_request_under_way(program, tmp_path):
    flags = (*NEAR, "--arrivals=closed-loop", "--dispatch=arrival", "--duration=1s")
    simulate(program, tmp_path, *flags)
    *done, last = read_rows(tmp_path / "requests.csv")
    assert add_up(done, "latency_ms") == pytest.approx(1e3 * float(last["generated_s"]))
    assert (len(done), last["outcome"]) == (19, "pending")  # of 52.5 ms each
