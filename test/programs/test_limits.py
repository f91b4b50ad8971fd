# SPDX-License-Identifier: GPL-2.0-only
"""Input past a limit is refused, in little memory and little CPU time."""

import json
import os
import resource

import pytest

SIM, DNN, SOLVE = (f"edge-inference-{name}" for name in ("sim", "dnn", "solve"))
E = "--ns3::edge::"
SAMPLED_LOSS = f"{E}InferenceHelper::PropagationLoss=ns3::NakagamiPropagationLossModel"
READERS = [
    (SIM, "--stationFile", 64 << 20, 2 * 10**6),
    (SIM, "--userFile", 64 << 20, 2 * 10**6),
    (SIM, "--mobilityFile", 256 << 20, 5 * 10**6),
    (SIM, "--channelFile", 1 << 30, 2 * 10**7),
    (DNN, "--dnn", 64 << 20, 2 * 10**6),
    (DNN, "--accelerator", 64 << 20, 2 * 10**6),
    (SOLVE, "--input", 1 << 30, 2 * 10**7),
]

uncapped_under_sanitizers = pytest.mark.skipif(
    os.environ.get("EDGE_INFERENCE_SANITIZED") == "1",
    reason="the sanitizers need more memory and time than the caps allow",
)
pytestmark = uncapped_under_sanitizers


def cap():
    resource.setrlimit(resource.RLIMIT_DATA, (200 << 20, 200 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (5, 5))


@pytest.fixture
def refuse(program, tmp_path):
    """Runs a program under the caps, with any text as the file f, and returns its one message."""

    def run(name, *flags, text=None):
        if text is not None:
            (tmp_path / "f").write_text(text, newline="")
        done = program(name, *flags, cwd=tmp_path, preexec_fn=cap)
        (tmp_path / "f").unlink(missing_ok=True)
        assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
        return done.stderr

    return run


@pytest.mark.parametrize(("name", "flag", "size", "lines"), READERS)
def test_size_of_a_file(refuse, tmp_path, name, flag, size, lines):
    with (tmp_path / "f").open("wb") as file:
        file.truncate(size + 1)
    assert f"larger than the limit of {size} bytes" in refuse(name, f"{flag}=f")
    assert f"lines than the limit of {lines}" in refuse(name, f"{flag}=f", text="\n" * (lines + 1))
    assert "not text" in refuse(name, f"{flag}=/dev/zero")


def test_size_of_a_trace(refuse, tmp_path):
    def refuse_trace(text):
        return refuse(SIM, "--arrivalFile=f", text=text)

    with (tmp_path / "f").open("wb") as file:
        file.truncate((64 << 30) + 1)
    assert f"larger than the limit of {64 << 30} bytes" in refuse(SIM, "--arrivalFile=f")
    assert "not text" in refuse(SIM, "--arrivalFile=/dev/zero")
    assert "over 1 MiB" in refuse_trace("time\n" + "1" * (8 << 20))
    assert 'line 2: count is "1e15"' in refuse_trace("time,count\n0,1e15\n")
    assert "line 3: there are more requests" in refuse_trace("time,count\n0,6e8\n900,6e8\n")
    assert "at most 1000000, or that for each" in refuse_trace("time,count\n0,1\n2,3e6\n")
    assert "1000 different keys" in refuse_trace("".join(f'{{"{i}":0}}\n' for i in range(10**5)))
    assert "under 1 MiB on each line" in refuse_trace('{"time":[' + "0," * 10**7)


def test_size_of_motion(refuse):
    nodes = "".join(f"$node_({i}) set X_ 0\n" for i in range(10**6))
    assert "line 65001: there are more nodes" in refuse(SIM, "--mobilityFile=f", text=nodes)
    rows = "time,user,x,y\n" + "".join(f"0,{i},0,0\n" for i in range(10**6))
    assert "line 65002: there are more rows" in refuse(SIM, "--mobilityFile=f", text=rows)


def test_size_of_a_table(refuse):
    def refuse_users(text):
        return refuse(SIM, "--userFile=f", text=text)

    assert "lines than the limit" in refuse_users("x,y\r" + "1,2\r" * 2 * 10**6)
    assert "line 65002: there are more rows" in refuse_users("x,y\n" + "1,2\n" * 10**6)
    assert "over 1 MiB" in refuse_users("x,y\n1,2," + "a" * (1 << 20) + "\n3,4\n")
    assert "no header" in refuse_users(("a," * 200_000 + "\n") * 100)
    layers = "Layer,M,N,K\n" + "a,1,1,1\n" * 100_001
    assert "layers than the limit of 100000" in refuse(DNN, "--dnn=f", text=layers)


@pytest.mark.parametrize(("name", "flag"), [reader[:2] for reader in READERS[4:]])
def test_size_of_json(refuse, name, flag):
    def refuse_json(text):
        return refuse(name, f"{flag}=f", text=text)

    assert "limit of 32 levels" in refuse_json('{"a":' * 10**6)
    assert "limit of 1000 keys" in refuse_json(json.dumps(dict.fromkeys(range(10**5))))
    assert "limit of 1000000 values" in refuse_json('{"a":[' + "0," * 10**7)
    assert "limit of 1000000 values" in refuse_json('{"' + "a" * 10**6 + '":[' + "{}," * 10**6)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--stations=20001", "20000"),
        ("--users=65001", "65000"),
        ("--stations=20000 --users=65000", "1024"),
        ("--stations=20000 --users=65000 --clusterSize=8 --channel=3gpp-umi", "250000"),
        ("--stations=20000 --users=65000 --clusterSize=8 --channelFile=f", "4000000"),
        (f"--stations=3200 --users=3200 --clusterSize=8 {SAMPLED_LOSS}", "must be sampled"),
        ("--stationFile=f --clusterSize=8", "20000"),
        (f"--users=200 {E}InferenceClient::RequestBytes=100000000", "4000000000"),
        (f"--users=65000 {E}InferenceClient::ResultBytes=1000000", "4000000000"),
        (f"{E}PeriodicArrivals::Period=1ns", "PeriodicArrivals::Period"),
        (f"--arrivals=poisson {E}PoissonArrivals::Period=1us", "PoissonArrivals::Period"),
        (f"--arrivals=random {E}RandomArrivals::Gap=ns3::UniformRandomVariable[Max=1e-8]", "Gap"),
        (f"--arrivals=closed-loop --users=999 {E}ClosedLoopArrivals::Window=9999", "Window"),
        (f"--arrivals=random {E}RandomArrivals::Gap=ns3::ConstantRandomVariable", "Gap"),
        ("--epoch=1us", "--epoch"),
        ("--epoch=1ms --users=65000", "--users x requests in a second"),
        ("--duration=1e8s", "requests in --duration"),
        (f"--speed=1 {E}ChannelModel::Period=1ns", "samples in a second"),
    ],
)
def test_size_of_a_scenario(refuse, flags, words):
    assert words in refuse(SIM, *flags.split(), text="x,y\n" + "1,2\n" * 20_001)


def test_load_in_a_script(refuse):
    flag = f"{E}PeriodicArrivals::Period=1ns"
    assert "a user's requests in a second" in refuse(
        "edge-inference-access", "--access=wired", flag
    )
