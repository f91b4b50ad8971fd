# SPDX-License-Identifier: GPL-2.0-only
"""Language models, cuts, variants and clocks through edge-inference-sim."""

import json

import pandas as pd
import pytest
from test_sim import SCHEDULERS, SIM

CLIENT = "--ns3::edge::InferenceClient::"
LLAMA = ("--dnn=llama-3.1-8b", "--accelerator=h100", "--stations=3", "--side=400", "--drain=5s")
ONE = ("--users=1", "--stations=2", "--side=200", "--duration=1ms", "--drain=60s")
PI = "--deviceAccelerator=raspberry-pi-4"


@pytest.fixture
def run(program, tmp_path):
    """Returns the summary and the requests, whatever the profiles warn of."""

    def simulate(*flags, name=SIM):
        done = program(name, f"--output={tmp_path}/out", *flags)
        assert done.returncode == 0, done.stderr
        summary = json.loads((tmp_path / "out/summary.json").read_text())
        return summary, pd.read_csv(tmp_path / "out/requests.csv").sort_values("request")

    return simulate


def describe(program, *flags):
    return json.loads(program("edge-inference-dnn", "--json", *flags).stdout)


@pytest.mark.parametrize(
    "flags",
    [
        f"--scheduler={name}"
        for name in sorted({*SCHEDULERS, "min-energy", "split", "device", "cloud"})
    ]
    + ["--forward --backhaul=point-to-point", "--radio=nr", "--clusterSize=2 --speed=30"],
)
def test_every_token_of_a_trace_arrives(run, tmp_path, flags):
    trace = tmp_path / "trace.csv"
    trace.write_text("time,user,prompt_tokens,output_tokens\n0,0,3000,40\n0,1,7,1\n0.2,1,90,25\n")
    summary, rows = run(*LLAMA, "--users=2", f"--arrivalFile={trace}", *flags.split())
    assert rows["output_tokens"].tolist() == [40, 1, 25]
    tokens = summary["tokens"]
    assert (tokens["prompt"], tokens["output"]) == (3097, 66)
    assert tokens["energy_per_output_token_j"] * 66 == pytest.approx(summary["energy_j"]["total"])
    assert tokens["first_token_ms"]["mean"] == pytest.approx(rows["first_token_ms"].mean())
    streaming = (rows["latency_ms"] - rows["first_token_ms"]).sum()
    assert tokens["between_tokens_ms"]["mean"] == pytest.approx(streaming / 63)


@pytest.mark.parametrize(
    "text",
    [
        "TIMESTAMP,ContextTokens,GeneratedTokens\n2023-11-16 18:17:03.97,48,10\n",
        "Timestamp,Model,Request tokens,Response tokens,Total tokens\n5,ChatGPT,48,10,58\n",
        '{"timestamp": 0, "input_length": 48, "output_length": 10, "hash_ids": [1, 2]}\n',
    ],
)
def test_public_traces_give_their_tokens(run, tmp_path, text):
    (tmp_path / "trace").write_text(text)
    summary, _ = run(*LLAMA, f"--arrivalFile={tmp_path}/trace")
    assert (summary["tokens"]["prompt"], summary["tokens"]["output"]) == (48, 10)
    summary, _ = run(f"--arrivalFile={tmp_path}/trace", "--drain=1s")
    assert (summary["requests"]["completed"], summary["tokens"]["output"]) == (1, 0)
    assert any("no effect on googlenet" in note for note in summary["notes"])


@pytest.mark.parametrize("count", ["-3", "2.5", "many"])
def test_a_column_that_holds_no_counts_is_ignored_with_a_warning(run, tmp_path, count):
    (tmp_path / "trace.csv").write_text(f"time,output_tokens\n0,9\n1,{count}\n")
    summary, rows = run(*LLAMA, "--outputTokens=3", f"--arrivalFile={tmp_path}/trace.csv")
    assert rows["output_tokens"].tolist() == [3, 3]
    assert any("the whole column is ignored" in warning for warning in summary["warnings"])


def test_random_lengths_do_not_depend_on_the_policy(run):
    flags = (
        *LLAMA,
        "--duration=1s",
        f"{CLIENT}OutputVariable=ns3::UniformRandomVariable[Min=2|Max=10]",
    )
    drawn = [run(*flags, f"--scheduler={name}")[1]["output_tokens"] for name in ("cloud", "device")]
    assert drawn[0].tolist() == drawn[1].tolist()
    assert (drawn[0].min(), drawn[0].max(), drawn[0].mean()) == (2, 10, pytest.approx(6, abs=0.6))


@pytest.mark.parametrize("access", ["wifi", "wired"])
def test_tokens_stream_over_other_networks(run, access):
    summary, rows = run(
        f"--access={access}",
        "--users=2",
        "--duration=0.3s",
        f"{CLIENT}Dnn=llama-3.1-8b",
        f"{CLIENT}OutputTokens=5",
        "--ns3::edge::ServiceHelper::Accelerator=h100",
        name="edge-inference-access",
    )
    assert summary["tokens"]["output"] == 5 * summary["requests"]["completed"] > 0
    assert (rows["latency_ms"] - rows["first_token_ms"]).min() > 20


@pytest.mark.parametrize(
    ("flags", "reason", "words"),
    [
        (
            "--dnn=llama-3.1-8b --accelerator=rtx-4090 --promptTokens=50000",
            "context-too-long",
            "41408",
        ),
        (
            "--dnn=llama-3.1-8b --accelerator=h100 --promptTokens=200000",
            "context-too-long",
            "131072",
        ),
        ("--dnn=llama-2-70b --accelerator=rtx-4090 --deadline=1s", "model-does-not-fit", "memory"),
        (
            "--dnn=llama-2-70b --accelerator=rtx-4090 --scheduler=device",
            "model-does-not-fit",
            "memory",
        ),
        ("--dnn=llama-3.1-8b", "model-does-not-fit", "runs no language models"),
        ("--dnn=resnet --minAccuracy=99", "accuracy-unreachable", "more accuracy than resnet's"),
    ],
)
def test_what_cannot_run_is_dropped_with_its_reason(run, flags, reason, words):
    summary, _ = run(*ONE, *flags.split())
    assert summary["drop_reasons"] == {reason: 1}
    assert any(words in warning for warning in summary["warnings"])


@pytest.mark.parametrize("objective", ["power", "energy"])
@pytest.mark.parametrize("rate", [2e5, 2e6, 2e7, 1e9])
def test_the_best_cut_is_that_of_trying_every_cut(program, run, rate, objective):
    flags = (
        *ONE,
        PI,
        "--dnn=alexnet",
        "--accelerator=jetson-agx-orin",
        "--scheduler=split",
        "--dispatch=arrival",
        f"--objective={objective}",
        f"{CLIENT}RequestBytes=150528",
        f"--ns3::edge::RateUplink::RateBps={rate}",
    )

    def measure(*more):
        summary, rows = run(*flags, *more)
        cost = (
            summary["latency_ms"]["mean"] if objective == "power" else summary["energy_j"]["total"]
        )
        return cost, rows["site"].item(), rows["device_layers"].item()

    layers = len(describe(program, "--dnn=alexnet")["layers"])
    tried = [measure(f"--ns3::edge::SplitPolicy::Layers={count}") for count in range(layers + 1)]
    assert measure() == min(tried)


def test_a_split_uploads_its_cut_and_computes_each_layer_once(run):
    flags = ("--dnn=vgg16", "--scheduler=split", "--ns3::edge::SplitPolicy::Layers=13")
    summary, rows = run(*ONE, *flags, f"{CLIENT}BytesPerElement=2")
    assert summary["completed_by_site"] == {"station": 0, "device": 0, "cloud": 0, "split": 1}
    cut = 2 * 7 * 7 * 512  # After the last pool, in 35 datagrams.
    assert rows["upload_ms"].item() == pytest.approx(1 + 8 * (cut + 35 * 40) / 1e4)
    assert rows["compute_ms"].item() == pytest.approx(15470264320 / 33.6e6)
    assert summary["energy_j"]["compute"] == pytest.approx(0.45 * 123633664 / 33.6e9, rel=1e-6)


def test_a_cut_that_the_network_lacks_gets_those_that_it_has(program, tmp_path):
    layers = [{"name": name, "type": "dense", "inputs": 8, "outputs": 8} for name in "abc"]
    (tmp_path / "net.json").write_text(
        json.dumps(
            {
                "format": "edge-inference-dnn/1",
                "layers": layers,
                "cuts": [{"layers": 2, "elements": 8}],
            }
        )
    )
    flags = (f"--dnn={tmp_path}/net.json", "--scheduler=split", f"--output={tmp_path}")
    done = program(SIM, *flags, "--ns3::edge::SplitPolicy::Layers=1")
    assert done.returncode == 1
    assert "cannot be cut after 1 layers; it can after 2" in done.stderr


@pytest.mark.parametrize("scheduler", ["log-sum", "split", "min-energy"])
def test_the_smallest_variant_that_is_accurate_enough_runs(program, run, scheduler):
    variants = describe(program, "--dnn=resnet")["variants"]
    enough = min(
        (each for each in variants if each["accuracy"] >= 75), key=lambda each: each["macs"]
    )
    summary, rows = run(*ONE, "--dnn=resnet", "--minAccuracy=75", f"--scheduler={scheduler}")
    assert (rows["dnn"].item(), summary["accuracy"]) == (enough["name"], enough["accuracy"])


def test_min_energy_weighs_the_users_joules(run):
    flags = (*ONE, "--scheduler=min-energy", "--accelerator=dell-l4", "--dnn=resnet50")
    flags += ("--deviceAccelerator=jetson-orin-nx",)
    (own, rows), (spared, _) = (
        run(*flags, f"--ns3::edge::MinEnergyPolicy::UserWeight={weight}") for weight in (1, 20)
    )
    assert (rows["site"].item(), own["energy_bound_j"]) == ("device", None)
    assert own["energy_j"]["total"] == pytest.approx(19.4e-3)
    assert spared["completed_by_site"]["station"] == 1


def test_min_energy_lowers_the_clock_while_there_is_time(run):
    flags = (*ONE, "--accelerator=jetson-orin-nano", "--dnn=resnet50", "--dispatch=arrival")
    fast = run(*flags, "--scheduler=least-loaded")[1].iloc[0]
    slow = run(*flags, "--scheduler=min-energy")[1].iloc[0]
    assert slow["compute_ms"] > fast["compute_ms"]
    assert slow["compute_energy_j"] < fast["compute_energy_j"]
    tight = f"--deadline={fast['latency_ms'] + 3:.0f}ms"
    assert (
        run(*flags, "--scheduler=min-energy", tight)[1]["compute_ms"].item() == fast["compute_ms"]
    )


STREAMS = ("--dnn=llama-3.2-3b", "--accelerator=rtx-4090", "--dispatch=arrival", "--drain=20s")
PHONE = "--deviceAccelerator=snapdragon-8-elite-gen5"


@pytest.mark.parametrize("scheduler", ["min-energy", "split --objective=energy"])
@pytest.mark.parametrize(
    "limit", ["--deadline=2s", "--tokenDeadline=25ms", "--firstTokenDeadline=300ms"]
)
def test_a_phone_that_is_too_slow_or_busy_is_passed_over(run, scheduler, limit):
    flags = ("--users=1", "--duration=0.5s", "--promptTokens=64", PHONE, limit)
    summary, _ = run(*STREAMS, *flags, *f"--scheduler={scheduler}".split())
    assert summary["requests"]["completed"] == 5


def test_what_outgrows_the_phones_cache_is_uploaded(run):
    flags = ("--scheduler=min-energy", "--promptTokens=4000", "--deadline=20s")
    summary, rows = run(*ONE, *STREAMS, PHONE, *flags)
    assert (rows["site"].item(), rows["output_tokens"].item()) == ("station", 128)
    assert any("are uploaded" in warning for warning in summary["warnings"])


def test_min_energy_batches_streams_as_far_as_their_deadlines_allow(run):
    flags = (*STREAMS, "--duration=0.5s", "--outputTokens=32", "--dispatch=epoch")
    spread = run(*flags, "--scheduler=nearest")[0]["energy_per_request_j"]
    assert (
        run(*flags, "--scheduler=min-energy", "--firstTokenDeadline=5s")[0]["energy_per_request_j"]
        < spread
    )
    flags = (*STREAMS, "--dnn=llama-3.1-8b", "--users=4", "--duration=4s", "--outputTokens=64")
    summary, _ = run(*flags, "--scheduler=min-energy", "--arrivals=poisson", "--deadline=2s")
    assert summary["on_time_share"] > 0.9


def test_tokens_that_the_downlink_cannot_carry_are_not_blamed_on_compute(run):
    flags = ("--duration=0.5s", "--promptTokens=1", "--scheduler=least-loaded")
    summary, _ = run(*STREAMS, *flags, f"{CLIENT}BytesPerToken=20000", "--tokenDeadline=100ms")
    assert summary["bottleneck"] == "downlink"


def test_a_variable_that_only_a_script_can_set_up_is_refused(program, tmp_path):
    done = program(SIM, f"{CLIENT}PromptVariable=ns3::EmpiricalRandomVariable", cwd=tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
