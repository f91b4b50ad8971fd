# SPDX-License-Identifier: GPL-2.0-only
"""Runs are measured over a span that their policy does not choose, and say what holds them back."""

import json
from pathlib import Path

import pytest
from test_sim import SIM, TASK_J, add_up, read_rows, simulate

CASES = Path(__file__).parents[1] / "data" / "cases"
E = "--ns3::edge::"
PICO_W = 8 * 2 * 6.8  # Eight stations of two chains.


def test_a_trace_has_one_span_for_every_policy(program, tmp_path):
    flags = (f"--arrivalFile={CASES / 'hundred-requests.csv'}", "--stationClass=pico")
    served = simulate(program, tmp_path, *flags)
    stuck = simulate(
        program, tmp_path, *flags, "--sinrDb=60", warns=["100 of the requests had not"]
    )
    assert (served["requests"]["completed"], stuck["requests"]["pending"]) == (100, 100)
    assert served["span_s"] == stuck["span_s"]
    static_j = pytest.approx(PICO_W * served["span_s"]["to"])
    assert served["energy_j"]["static"] == stuck["energy_j"]["static"] == static_j


@pytest.mark.parametrize(
    ("last", "flags", "end"),
    [(1.5, "", 2), (1.95, "", 3), (1.5, "--deadline=3s", 5), (1.5, "--drain=250ms", 2.25)],
)
def test_the_span_leaves_the_last_request_its_time(program, tmp_path, last, flags, end):
    (tmp_path / "trace.csv").write_text(f"time_s,user\n0,0\n{last},1\n")
    summary = simulate(program, tmp_path, f"--arrivalFile={tmp_path / 'trace.csv'}", *flags.split())
    assert (summary["span_s"]["to"], summary["requests"]["completed"]) == (end, 2)


def test_warm_up_and_drain(program, tmp_path):
    times = ("--warmup=0.2s", "--duration=0.5s", "--drain=0.3s")
    summary = simulate(program, tmp_path, *times, "--scheduler=coordinated", "--stationClass=rrh")
    assert summary["requests"] == {"generated": 45, "completed": 45, "dropped": 0, "pending": 0}
    assert (summary["on_time_share"], summary["span_s"]) == (1, {"from": 0.2, "to": 0.8})
    rows = read_rows(tmp_path / "requests.csv")
    assert {float(row["generated_s"]) for row in rows} == {0.2, 0.3, 0.4}
    energy = summary["energy_j"]
    assert energy["static"] == pytest.approx(8 * 2 * 84 * 0.6)
    # The requests of 0.1 s are computed within the span, and are no part of the joules per request.
    assert energy["compute"] == pytest.approx(60 * 8 * TASK_J)
    own_j = 45 * 8 * TASK_J + add_up(rows, "transmit_energy_j") + energy["static"] + energy["users"]
    assert summary["energy_per_request_j"] == pytest.approx(own_j / 45, rel=1e-9)
    stations_j = add_up(read_rows(tmp_path / "stations.csv"), "total_energy_j")
    users_j = add_up(read_rows(tmp_path / "users.csv"), "energy_j")
    assert stations_j + users_j == pytest.approx(energy["total"])
    assert summary["downlink"]["blocks"] == 60


def test_a_warm_up_must_leave_something(program, tmp_path):
    done = program(SIM, "--warmup=1s", "--duration=1s", cwd=tmp_path)
    assert done.returncode == 1
    assert "--warmup is 1s; it must be less than the duration" in done.stderr


def test_the_share_on_time_leaves_out_what_is_pending(program, tmp_path):
    flags = ("--stations=1", "--users=4", "--side=50", "--deadline=200ms", "--duration=0.95s")
    summary = simulate(program, tmp_path, *flags, f"{E}ConstantAcceleratorModel::Lanes=1")
    requests = summary["requests"]
    assert requests["pending"] > 0
    # Two tasks of 42.6 ms fit in the 100 ms that the wait for an epoch leaves.
    assert requests["completed"] == 2 * 8 + 1
    assert summary["on_time_share"] == 17 / (17 + requests["dropped"])


def test_the_printed_summary_leads_with_joules(program, tmp_path):
    done = program(SIM, "--duration=0.25s", "--scheduler=nearest", cwd=tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text())
    joules = f"{summary['energy_j']['total'] / 30:.4g} J for each completed, with 100% on time"
    assert done.stdout.splitlines()[1] == f"Per request    {joules}; 15 still pending"
    assert "the paper's measure" in done.stdout
    assert "users took turns in 2 epochs" in done.stdout
    parts = summary["latency_parts_ms"]
    rows = [row for row in read_rows(tmp_path / "requests.csv") if row["latency_ms"]]
    assert parts == pytest.approx({part: add_up(rows, f"{part}_ms") / 30 for part in parts})
    assert sum(parts.values()) == pytest.approx(summary["latency_ms"]["mean"])
    assert "upload 9.2, wait 90.8, compute 42.6, download" in done.stdout


@pytest.mark.parametrize(
    ("flags", "stage"),
    [
        ("", None),
        ("--arrivals=poisson --dispatch=arrival --scheduler=least-loaded", None),
        ("--scheduler=cloud --cloudDelay=300ms", None),
        (f"--deadline=250ms {E}InferenceClient::ResultBytes=50000", None),
        (f"--backhaul=point-to-point {E}PointToPointBackhaul::RateBps=2e6", "backhaul"),
        (f"{E}RateBackhaul::RateBps=1e6 --deadline=400ms", "backhaul"),
        (
            f"--forward {E}RateBackhaul::RateBps=8e6 {E}InferenceClient::ResultBytes=50000",
            "backhaul",
        ),
        (f"--scheduler=cloud {E}CloudLink::RateBps=6e6", "backhaul"),
        (f"{E}RateUplink::RateBps=5e5", "uplink"),
        (f"--uplink=slotted {E}InferenceClient::RequestBytes=500000", "uplink"),
        (f"{E}ConstantAcceleratorModel::Lanes=1", "compute"),
        (f"--scheduler=device --dnn=vgg16 {E}ConstantAcceleratorModel::Lanes=1", "compute"),
        (f"{E}InferenceClient::ResultBytes=400000", "downlink"),
        ("--stations=2 --users=60 --side=300 --scheduler=coordinated", "admission"),
    ],
)
def test_the_overloaded_stage_is_named(program, tmp_path, flags, stage):
    done = program(SIM, "--duration=1.5s", *flags.split(), cwd=tmp_path)
    assert json.loads((tmp_path / "summary.json").read_text())["bottleneck"] == stage
    assert (f"Bottleneck     {stage}" in done.stdout) == (stage is not None)


def test_a_deadline_that_the_epoch_uses_up_gets_a_hint(program, tmp_path):
    flags = ("--deadline=100ms", "--duration=0.5s")
    assert simulate(program, tmp_path, *flags, warns=["--dispatch=arrival"])["on_time_share"] == 0


def test_random_phases_are_uniform_and_keep_the_period(program, tmp_path):
    flags = ("--phases=random", "--users=400", "--duration=0.2s", "--scheduler=device")
    simulate(program, tmp_path, *flags)
    times = {}
    for row in read_rows(tmp_path / "requests.csv"):
        times.setdefault(row["user"], []).append(float(row["generated_s"]))
    assert [max(pair) - min(pair) for pair in times.values()] == pytest.approx([0.1] * 400)
    phases = sorted(min(pair) / 0.1 for pair in times.values())
    # Kolmogorov's bound at the level of 0.1%.
    assert max(abs(phase - (i + 0.5) / 400) for i, phase in enumerate(phases)) < 1.95 / 400**0.5


@pytest.mark.parametrize("arrivals", ["--arrivals=poisson", "--arrivals=random", "--phases=random"])
def test_arrivals_do_not_depend_on_the_channel(program, tmp_path, arrivals):
    def arrive(*flags):
        simulate(
            program, tmp_path, "--stations=2", "--users=2", "--duration=0.5s", arrivals, *flags
        )
        rows = read_rows(tmp_path / "requests.csv")
        return sorted((row["generated_s"], row["user"]) for row in rows)

    gains = tmp_path / "gains.csv"
    links = "".join(f"0,{n},{k},0,1e-5,0\n" for n in (0, 1) for k in (0, 1))
    gains.write_text(f"time_s,station,user,antenna,re,im\n{links}")
    usual = arrive()
    assert len(usual) > 4
    assert arrive(f"{E}InferenceHelper::PropagationLoss=ns3::NakagamiPropagationLossModel") == usual
    assert arrive("--channel=doppler", "--speed=3") == usual
    assert arrive(f"--channelFile={gains}", "--antennas=1") == usual
