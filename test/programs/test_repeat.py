# SPDX-License-Identifier: GPL-2.0-only
"""A run records all its settings, and can be repeated from its summary."""

import json
import re

import pytest
from test_comparisons import CASES, E
from test_released import RUNS
from test_sim import SIM

SHORT = "--duration=0.3s"
TRACE = f"--arrivalFile={CASES}/hundred-requests.csv"
GAP = f"{E}RandomArrivals::Gap=ns3::ExponentialRandomVariable[Mean=0.0712345678]"
AWKWARD = [
    f"{SHORT} --warmup=0.1 --drain=200ms --phases=random --sinrDb=3.14159265358979",
    f"{SHORT} --arrivals=random {GAP}",
    f"{SHORT} --stationClass=macro {E}StationNetDevice::MaxPowerW=1",
    f"{SHORT} --scheduler=least-loaded --cloudDelay=20ms {E}ConstantAcceleratorModel::Lanes=1",
    f"{SHORT} {E}InferenceClient::Dnn=alexnet --dnn=googlenet",
    f"{SHORT} --dnn=alexnet {E}InferenceClient::Dnn=resnet50",
    f"{SHORT} {E}UserNetDevice::SinrTargetDb=1 --sinrDb=2 --RngSeed=7 --RngRun=9007199254740993",
    f"{SHORT} --ChecksumEnabled=true --ns3::Ipv4L3Protocol::DefaultTtl=9 --pcap",
    f"{TRACE} --scheduler=nearest",
    f"{TRACE} --scheduler=nearest --duration=10s",
    f"{SHORT} --channelFile={CASES}/short-fade.csv --stations=1 --users=1 --antennas=1",
]


def run(program, folder, *flags, name=SIM):
    done = program(name, *flags, f"--output={folder}")
    assert done.returncode == 0, done.stderr
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("flags", AWKWARD + [pin["flags"] for pin in RUNS[::4]], ids=lambda _: "")
def test_a_repeat_gives_the_same_bytes(program, tmp_path, flags):
    first = run(program, tmp_path / "a", *flags.split())
    assert run(program, tmp_path / "b", f"--repeat={tmp_path / 'a' / 'summary.json'}") == first


def test_the_settings_are_every_flag_and_can_be_passed_back(program, tmp_path):
    slot = "ns3::edge::Downlink::Slot"
    first = run(program, tmp_path / "a", SHORT, "--users=3.0", "--sleep", f"--{slot}=0.001")
    settings = json.loads(first["summary.json"])["settings"]
    lines = program(SIM, "--PrintHelp").stdout.split("General Arguments:")[0]
    flags = re.findall(r"^ +--(\w+):", lines, re.MULTILINE)
    assert list(settings) == [*flags, "RngSeed", "RngRun", slot]
    assert [settings[name] for name in ("users", "sleep", "duration", slot)] == [
        3,
        True,
        "300ms",
        "1ms",
    ]
    assert run(program, tmp_path / "b", *(f"--{k}={v}" for k, v in settings.items())) == first


@pytest.mark.parametrize(
    ("name", "flags"),
    [
        ("custom-scheduler", f"{SHORT} --ns3::StrongestScheduler::Copies=2"),
        ("access", "--scheduler=cloud --duration=0.8s"),
    ],
)
def test_other_programs_repeat_too(program, tmp_path, name, flags):
    name = f"edge-inference-{name}"
    first = run(program, tmp_path / "a", *flags.split(), name=name)
    assert run(program, tmp_path / "b", f"--repeat={tmp_path}/a/summary.json", name=name) == first


def test_flags_win_over_the_summary(program, tmp_path):
    run(program, tmp_path / "a", SHORT, "--users=3", "--sinrDb=1")
    changed = run(program, tmp_path / "b", "--users=15", f"--repeat={tmp_path}/a/summary.json")
    assert changed == run(program, tmp_path / "c", SHORT, "--sinrDb=1")


def test_what_cannot_be_repeated_as_it_was_is_said(program, tmp_path):
    summary = json.loads(run(program, tmp_path, SHORT)["summary.json"])

    def repeat(text):
        (tmp_path / "edited.json").write_text(text)
        done = program(SIM, "--repeat=edited.json", cwd=tmp_path)
        assert done.stderr.count("\n") == 1
        return done.returncode, done.stderr

    status, said = repeat(json.dumps(summary | {"version": "0.0.1"}))
    assert (status, "results may differ" in said) == (0, True)
    status, said = repeat((CASES.parent / "results-v1" / "summary.json").read_text())
    assert (status, "holds no settings" in said) == (1, True)
    status, said = repeat(json.dumps(summary | {"settings": {"users": -1}}))
    assert (status, "--users" in said) == (1, True)
    assert repeat("")[0] == repeat("{}")[0] == repeat("time\n0\n")[0] == 1
