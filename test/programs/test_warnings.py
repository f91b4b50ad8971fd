# SPDX-License-Identifier: GPL-2.0-only
"""Whatever is ignored or assumed is said, on the terminal and in the summary."""

import csv
import json
import os
from pathlib import Path

import pytest
from test_comparisons import CASES, E
from test_sim import SIM, simulate

ROOT = Path(__file__).parents[2]
SMALL = ("--stations=2", "--users=2", "--side=100", "--duration=0.3s")
NAKAGAMI = f"{E}InferenceHelper::PropagationLoss=ns3::NakagamiPropagationLossModel"


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (f"{E}PoissonArrivals::Period=10ms", "PoissonArrivals::Period has no effect"),
        (f"{E}ExactScheduler::NodeLimit=5", "NodeLimit has no effect"),
        (f"{E}SlottedUplink::QueueBytes=5", "QueueBytes has no effect"),
        (f"{E}ConstantAcceleratorModel::Lanes=2 --accelerator=eyeriss", "Lanes has no effect"),
        (f"{E}ServiceHelper::Scheduler=cloud", "ServiceHelper::Scheduler has no effect"),
        ("--phases=random --arrivals=poisson", "--phases has no effect"),
        (
            f"--phases=random --arrivalFile={CASES}/hundred-requests.csv --users=15",
            "--phases has no",
        ),
        (f"--deadline=120ms {E}InferenceClient::Deadline=200ms", "--deadline has no effect"),
        (f"{E}InferenceClient::Dnn=alexnet --dnn=googlenet", "Dnn has no effect"),
        ("--ns3::LogDistancePropagationLossModel::Exponent=3", "Exponent has no effect"),
        (f"--scheduler=least-loaded --cloudDelay=1ms {E}LeastLoadedPolicy::UseCloud=0", "--cloudD"),
        ("--userBatteryJ=0.002", "batteries ran out"),
        ("--scheduler=device --deadline=30ms", "a run without one shows"),
        ("--cloudDelay=1ms", "--cloudDelay has no effect"),
        ("--deviceAccelerator=eyeriss", "devices: Accelerator=eyeriss has no effect"),
        ("--cloudAccelerator=eyeriss", "cloud: Accelerator=eyeriss has no effect"),
        ("--ns3::TcpSocket::SegmentSize=1000", "uses no ns3::TcpSocket"),
        ("--ns3::FriisPropagationLossModel::Frequency=2e9", "Frequency has no effect"),
        ("--backhaul=point-to-point --ns3::PointToPointChannel::Delay=5ms", "sets another value"),
        ("--speed=1 --ns3::RandomWalk2dMobilityModel::Time=3s", "sets another value"),
        ("--objective=energy --scheduler=nearest", "nearest minimises no cost"),
        (f"{E}StationState::WakeDelay=1ms", "does not sleep"),
        ("--failures=0@100-200", "starts at 100s and the run ends at 300ms"),
        ("--scheduler=cloud --dumpProblems", "problems are dumped only from"),
        ("--deadline=100", "--deadline=100 has no unit, and so is in seconds"),
        ("--epoch=10", "--epoch=10 has no unit"),
        ("--channel=doppler --speed=0.001 --marginDb=3 --csiDelay=5", "--csiDelay=5 has no unit"),
        (f"{E}RateBackhaul::Delay=2", "Delay=2 has no unit"),
        ("--csiDelay=1ns", "block-rayleigh cannot age"),
        (f"{E}DelayedEstimator::Interval=40ms", "--channel=doppler with a --speed can"),
        (f"--dnn={CASES}/partial.json", "layers are missing"),
    ],
)
def test_one_warning(program, tmp_path, flags, words):
    simulate(program, tmp_path, *SMALL, *flags.split(), warns=[words])


@pytest.mark.parametrize(
    ("flag", "words"),
    [
        ("--ns3::ThreeGppPropagationLossModel::Frequency=28e9", "Frequency has no effect"),
        (NAKAGAMI, "NakagamiPropagationLossModel has no effect"),
    ],
)
def test_what_the_standard_s_channel_overrides(program, tmp_path, flag, words):
    done = program(SIM, *SMALL, "--channel=3gpp-umi", flag, cwd=tmp_path)
    if "need ns-3.37" in done.stderr:
        pytest.skip("this ns-3 is too old for TR 38.901")
    assert (done.stderr.count("\n"), words in done.stderr) == (1, True)


@pytest.mark.parametrize(
    "flags",
    [
        "--duration=1 --deadline=0.5 --epoch=50ms",
        f"--arrivals=poisson {E}PoissonArrivals::Period=10ms",
        "--cloudDelay=20ms --phases=aligned --users=9 --users=2 --sinrDb=1 --sinrDb=2",
        f"{NAKAGAMI} --ns3::NakagamiPropagationLossModel::m0=2",
        "--ns3::Ipv4L3Protocol::DefaultTtl=9 --ns3::UdpSocket::RcvBufSize=200000",
        "--SchedulerType=ns3::CalendarScheduler --ns3::CalendarScheduler::Reverse=true",
        "--channel=doppler --speed=3 --csiDelay=1ms --marginDb=3 --clusterSize=1",
        "--scheduler=least-loaded --cloudDelay=1ms --deviceAccelerator=eyeriss",
        f"--sleep {E}StationState::WakeDelay=1ms --dnn=alexnet --accelerator=eyeriss",
    ],
)
def test_settings_that_act_get_no_warning(program, tmp_path, flags):
    assert simulate(program, tmp_path, *SMALL, *flags.split())["requests"]["completed"] > 0


def test_the_other_programs_warn_too(program):
    done = program("edge-inference-dnn", f"--dnn={CASES}/partial.json", f"{E}Downlink::Slot=1ms")
    assert (done.returncode, done.stderr.count("\n")) == (0, 2)
    assert "layers are missing" in done.stderr
    assert "Downlink::Slot has no effect" in done.stderr


def test_defaults_from_the_environment_are_not_passed_over(program, tmp_path):
    variables = os.environ | {"NS_ATTRIBUTE_DEFAULT": "ns3::edge::Downlink::Slot=1ms"}
    assert "does not record it" in program(SIM, *SMALL, cwd=tmp_path, env=variables).stderr


def test_the_seed_and_the_version_can_be_found(program):
    assert "--RngRun" in program(SIM, "--seed=3").stderr
    assert "--RngRun" in program(SIM, "--PrintHelp").stdout
    assert "between requests" in program(SIM, "--PrintHelp").stdout
    version = (ROOT / "VERSION").read_text().strip()
    for name in ("sim", "dnn", "solve"):
        assert (
            program(f"edge-inference-{name}", "--version").stdout == f"edge-inference {version}\n"
        )


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("=1+1", "'=1+1"),
        (" @SUM(A1)", "' @SUM(A1)"),
        ("'-a", "''-a"),
        ("\ta", "'\ta"),
        ("-5", "-5"),
        ('a,"b"\nc', 'a,"b"\nc'),
    ],
)
def test_a_name_stays_text(program, tmp_path, name, cell):
    dnn = json.loads((CASES / "partial.json").read_text()) | {"name": name, "uncounted": [name]}
    (tmp_path / "dnn.json").write_text(json.dumps(dnn))
    simulate(program, tmp_path, *SMALL, f"--dnn={tmp_path / 'dnn.json'}", warns=["are missing"])
    with (tmp_path / "requests.csv").open(newline="") as file:
        assert {row["dnn"] for row in csv.DictReader(file)} == {cell}


def test_one_time_unit_for_two_files_is_named(program, tmp_path):
    (tmp_path / "moves.csv").write_text("time,user,x,y\n0,a,0,0\n100,a,1,0\n")
    (tmp_path / "trace.csv").write_text("time\n0\n50\n")
    arrivals = (f"--arrivalFile={tmp_path / 'trace.csv'}", "--timeUnit=ms", "--side=100")
    simulate(program, tmp_path, *arrivals)
    moves = f"--mobilityFile={tmp_path / 'moves.csv'}"
    simulate(program, tmp_path, *arrivals, moves, warns=["both the moving users and"])


def test_kilometres_are_not_taken_for_metres(program, tmp_path):
    (tmp_path / "sites.csv").write_text("x_km,y_km\n0,0\n0.4,0.1\n")
    done = program(SIM, "--stationFile=sites.csv", "--columns=x=x_km,y=y_km", cwd=tmp_path)
    assert (done.returncode, "must be in metres" in done.stderr) == (1, True)
