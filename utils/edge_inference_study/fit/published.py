# SPDX-License-Identifier: GPL-2.0-only
"""Reads the public measurements behind the built-in profiles. doc/devices.rst credits them."""

from pathlib import Path

import numpy as np
import pandas as pd

from .language import Step, Timing, make_batch, make_step
from .networks import Inferences
from .regression import Floats

STEP_TOKENS = 2048  # The budget of the vLLM runs, and assumed for Argonne's.
PHONE = "Snapdragon 8 Elite Gen 5 QRD"
PHONE_CHUNK = 128

# Each board's CPU under its latest TensorFlow Lite.
BOARDS = {
    "raspberry-pi-4": "rpi4-tflite-v2.7.1-ruy",
    "odroid-n2-plus": "odroid-tflite-v2.7.1-ruy",
    "khadas-vim4": "vim4-tflite-v2.11.0-ruy",
    "firefly-rk3588s": "firefly-tflite-v2.11.0-ruy",
    "jetson-agx-xavier-cpu": "xavier-power.0-fan.cool-tflite-v2.7.1-ruy",
    "jetson-agx-orin-cpu": "orin-tflite-v2.7.1-ruy",
}


def read(data: Path, name: str) -> pd.DataFrame:
    return pd.read_csv(data / "devices" / name)


def _floats(column: "pd.Series[float]") -> Floats:
    return np.asarray(column, np.float64)


def read_board(data: Path, platform: str) -> tuple[list[str], Inferences]:
    """The networks' names, and their measurements at 32 bits."""
    runs = read(data, "mlperf-edge-power/open-singlestream.csv")
    runs = runs[(runs["platform"] == platform) & (runs["precision"] == "fp32")]
    runs = runs.merge(read(data, "mlperf-edge-power/networks.csv"), on="network")
    counts = {term: _floats(runs[term]) for term in ("layers", "macs", "weights", "activations")}
    seconds, joules = _floats(runs["p90_latency_ms"]) / 1e3, _floats(runs["energy_mj"]) / 1e3
    return list(runs["network"]), Inferences.of(counts, seconds, joules)


def read_phone_networks(data: Path) -> tuple[list[str], Inferences]:
    """The source counts compiled operators and not layers, so there is no term for those."""
    runs = read(data, "phones-qualcomm/vision-latency.csv")
    runs = runs.query(f"device == '{PHONE}' and precision == 'float' and runtime == 'tflite'")
    runs = runs.merge(read(data, "phones-qualcomm/networks.csv"), on="model")
    counts = {
        "macs": 1e9 * _floats(runs["gmacs"]),
        "weights": 1e6 * _floats(runs["mparams"]),
        "activations": 1e6 * _floats(runs["macts"]),
    }
    seconds = _floats(runs["latency_ms"]) / 1e3
    return list(runs["model"]), Inferences.of(counts, seconds, np.full(len(runs), np.nan))


def read_clock_sweep(data: Path, workload: str) -> tuple[Floats, Floats]:
    """The Orin Nano's GPU clocks, rising, and the seconds at each, with the fastest memory."""
    runs = read(data, "dvfs-orin-nano/latency.csv")
    runs = runs[(runs["workload"] == workload) & (runs["emc_mhz"] == runs["emc_mhz"].max())]
    runs = runs.sort_values("gpu_mhz")
    return 1e6 * _floats(runs["gpu_mhz"]), _floats(runs["p50_us"]) / 1e6


def read_vllm(data: Path, gpu: str) -> list[Timing]:
    rows = read(data, f"llm-vllm-requests/{gpu}_Llama-3.1-8B.iterations.csv")
    columns = ["prefill_chunk", "kv_prefill", "n_decode", "kv_decode", "ms"]
    return [
        Timing([make_step(chunk, before, sequences, sequences * each)], ms / 1e3)
        for chunk, before, sequences, each, ms in rows[columns].to_numpy()
    ]


def read_splitwise(data: Path, model: str, hardware: str, gpus: int) -> list[Timing]:
    """The median of each point. Runs of more than 128 output tokens stopped early."""
    rows = read(data, "llm-splitwise/perf_model.csv")
    rows = rows.query(
        f"model == '{model}' and hardware == '{hardware}' and tensor_parallel == {gpus} "
        "and token_size == 128"
    )
    points = rows.groupby(["batch_size", "prompt_size"])[["prompt_time", "token_time"]].median()
    timings = []
    for batch, prompt, prefill_ms, decode_ms in points.reset_index().to_numpy():
        timings.append(Timing([Step(0, 0, batch, batch * (prompt + 64))], decode_ms / 1e3))
        if (gpus, batch) != (2, 64):  # It is far shorter than at a batch of 32.
            timings.append(Timing([Step(batch * prompt, batch * prompt**2 / 2)], prefill_ms / 1e3))
    return timings


def read_argonne(data: Path) -> list[Timing]:
    """Llama 3 8B, which has the sizes of Llama 3.1 8B, on one H100 under vLLM."""
    keys = ["Hardware", "Num of Hardware", "Framework", "Model"]
    sizes = ["Batch Size", "Input Output Length"]
    power = read(data, "llm-argonne/power_results.csv")[[*keys, *sizes, "avg_power"]]
    rows = read(data, "llm-argonne/All_results.csv").merge(power, how="left")
    rows = rows[
        (rows[keys] == ["Nvidia H100 GPU", 1, "vLLM", "meta-llama/Meta-Llama-3-8B"]).all(axis=1)
    ]
    return [
        Timing(make_batch(int(batch), int(length), int(length), STEP_TOKENS), seconds, mw / 1e3)
        for batch, length, seconds, mw in rows[[*sizes, "Latency", "avg_power"]].to_numpy()
    ]


def read_jetson_prefill(data: Path, model: str) -> list[Timing]:
    """Power was sampled about once a second, so only that of long prompts is kept."""
    rows = read(data, "llm-jetson-orin/prefill.csv")
    rows = rows[(rows["model"] == model) & (rows["ttft_ms"] < 20_000)]  # One run stalled.
    return [
        Timing([make_step(tokens)], ms / 1e3, watts if ms > 3000 else np.nan)
        for tokens, ms, watts in rows[["input_tokens", "ttft_ms", "avg_power_w"]].to_numpy()
    ]


def read_jetson_decode(data: Path, model: str) -> list[Timing]:
    """Each run's time is its energy over its power. That of a short run takes off the start."""
    rows = read(data, "llm-jetson-orin/decode.csv")
    rows = rows[rows["model"] == model].assign(s=rows["total_energy_j"] / rows["avg_power_w"])
    short = rows[rows["output_tokens"] == 256].set_index("input_tokens")
    long = rows[rows["output_tokens"] == 2048].set_index("input_tokens")
    more = (long[["s", "total_energy_j"]] - short[["s", "total_energy_j"]]).reset_index()
    return [
        Timing([Step(0, 0, 1, prompt + (256 + 2048) / 2)], seconds / (2048 - 256), joules / seconds)
        for prompt, seconds, joules in more.to_numpy()
    ]


def read_jetson_idle_w(data: Path) -> float:
    """What the meter reads before a run has raised it."""
    return float(read(data, "llm-jetson-orin/prefill.csv")["avg_power_w"].min())


def read_phone_language(data: Path, model: str) -> list[Timing]:
    """The phone pads a prompt's chunk to its full size."""
    rows = read(data, "phones-qualcomm/llm.csv")
    row = rows.query(f"model == '{model}' and device == '{PHONE}' and precision == 'w4a16'").iloc[0]
    prefill = [Timing([Step(tokens)], row["ttft_min_ms"] / 1e3) for tokens in (2, PHONE_CHUNK)]
    return [Timing([Step(sequences=1)], 1 / row["tokens_per_s"]), *prefill]
