# SPDX-License-Identifier: GPL-2.0-only
"""The fitted devices against their measurements.

A fitted case asks the module's built-in profile. A held-out one repeats the fit without it.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ..fit import language, networks, published
from ..fit.language import Timing
from ..fit.regression import Floats, number_groups
from .findings import Case, Finding, Inputs, in_median, near
from .questions import describe_dnn

_SPLITWISE = [
    (model, hardware, gpus)
    for hardware in ("a100-80gb", "h100-80gb")
    for model, gpus in (("llama2-70b", 2), ("llama2-70b", 4), ("llama2-70b", 8), ("bloom-176b", 8))
]


def _compare(
    names: Sequence[str], measured: Floats, got: Floats, share: float, fitted: bool = False
) -> list[Case]:
    rows = zip(names, measured, got, strict=True)
    return [near(name, float(value), float(ours), share, fitted) for name, value, ours in rows]


def _name_step(timing: Timing) -> str:
    step = timing.steps[0]
    prefill = f"prefill {step.prefill_tokens:.0f} context {step.prefill_context:.0f}"
    return (
        prefill
        if step.prefill_tokens
        else f"decode {step.sequences:.0f} cached {step.cached_tokens:.0f}"
    )


def _ask_dgx(timing: Timing) -> float:
    """The seconds of a step, whose prefill is not cut into chunks."""
    step = timing.steps[0]
    tokens = step.prefill_tokens or step.cached_tokens
    batch = step.sequences or tokens**2 / (2 * step.prefill_context)
    report = describe_dnn(
        "--dnn=llama-2-70b",
        "--accelerator=dgx-h100",
        "--ns3::edge::FittedAcceleratorModel::StepTokens=100000",
        f"--batch={batch:.0f}",
        f"--promptTokens={tokens / batch:.0f}",
    )
    return float((report["prefill"] if step.prefill_tokens else report)["latency_s"])


def check_splitwise(inputs: Inputs) -> Iterator[Finding]:
    inputs.find("devices/llm-splitwise/perf_model.csv")
    limits = {"decode": 0.03, "prefill": 0.08}
    held_out: dict[str, list[Case]] = {phase: [] for phase in limits}
    fitted: dict[str, list[Case]] = {phase: [] for phase in limits}
    for system in _SPLITWISE:
        timings = published.read_splitwise(inputs.data, *system)
        for timing, seconds in zip(timings, language.predict_held_out(timings)[0], strict=True):
            name = _name_step(timing)
            phase, label = name.split()[0], "{} {} x{}".format(*system)
            held_out[phase].append(
                near(f"{label} {name} s", timing.seconds, seconds, limits[phase])
            )
            if system == ("llama2-70b", "h100-80gb", 8):
                fitted[phase].append(
                    near(
                        f"dgx-h100 {name} s", timing.seconds, _ask_dgx(timing), limits[phase], True
                    )
                )
    for phase, limit in limits.items():
        yield in_median(f"{phase}, held out", held_out[phase], limit)
        yield in_median(f"{phase}, fitted", fitted[phase], limit)


def check_token_energy(inputs: Inputs) -> Iterator[Finding]:
    inputs.find("devices/llm-argonne/power_results.csv")
    timings = published.read_argonne(inputs.data)
    held_out, fitted = [], []
    for timing, seconds, watts in zip(timings, *language.predict_held_out(timings), strict=True):
        if np.isnan(timing.power_w):
            continue
        decode = timing.steps[-1]
        batch, length = int(decode.sequences), int(decode.repeats) + 1
        flags = ["--dnn=llama-3.1-8b", "--accelerator=h100", f"--batch={batch}"]
        ours = describe_dnn(*flags, f"--promptTokens={length}")["prefill"]["energy_j"]
        # The caches hold one and a half prompts on average.
        ours += (
            decode.repeats * describe_dnn(*flags, f"--promptTokens={3 * length // 2}")["energy_j"]
        )
        tokens, name = batch * length, f"h100 batch {batch} J a token"
        measured = timing.seconds * timing.power_w / tokens
        held_out.append(near(f"{name}, held out", measured, seconds * watts / tokens, 0.1))
        fitted.append(near(name, measured, ours / tokens, 0.1, fitted=True))
    yield Finding("held out", held_out, "10%")
    yield Finding("fitted", fitted, "10%")


def check_boards(inputs: Inputs) -> Iterator[Finding]:
    inputs.find("devices/mlperf-edge-power/open-singlestream.csv")
    parts: dict[tuple[str, float], list[Case]] = {}
    for board, platform in published.BOARDS.items():
        names, data = published.read_board(inputs.data, platform)
        families = number_groups(np.array([name[: len("mobilenet-v1")] for name in names]))
        # A family's report has the cost of each variant.
        ours = {
            variant["name"]: variant
            for family in ("mobilenet-v1", "mobilenet-v2", "efficientnet-lite")
            for variant in describe_dnn(f"--dnn={family}", f"--accelerator={board}")["variants"]
        }
        for what, key, measured in (
            ("time", "latency_s", data.seconds),
            ("energy", "energy_j", data.joules),
        ):
            for how, limit, got in (
                ("network out", 0.1, data.predict_held_out(measured, np.arange(len(names)))),
                ("family out", 0.18, data.predict_held_out(measured, families)),
                ("fitted", 0.1, np.array([ours[name][key] for name in names])),
            ):
                labels = [f"{board} {name} {key}, {how}" for name in names]
                cases = _compare(labels, measured, got, limit, how == "fitted")
                parts.setdefault((f"{what}, {how}", limit), []).extend(cases)
    yield from (in_median(part, cases, limit) for (part, limit), cases in parts.items())


def check_phone(inputs: Inputs) -> Iterator[Finding]:
    inputs.find("devices/phones-qualcomm/vision-latency.csv")
    names, data = published.read_phone_networks(inputs.data)
    got = data.predict_held_out(data.seconds, number_groups(data.counts))
    cases = _compare([f"{name} latency_s" for name in names], data.seconds, got, 0.1)
    yield in_median("time, network out", cases, 0.1)


def check_clocks(inputs: Inputs) -> Iterator[Finding]:
    inputs.find("devices/dvfs-orin-nano/latency.csv")
    levels = describe_dnn("--dnn=mobilenet-v2-1.0-224", "--accelerator=jetson-orin-nano")["clocks"]
    ours = np.array([level["latency_s"] for level in reversed(levels)])
    held_out, fitted = [], []
    for workload in ("mobilenet", "vit"):
        hz, seconds = published.read_clock_sweep(inputs.data, workload)
        names = np.array([f"{workload} {f / 1e6:.0f} MHz" for f in hz])
        given = np.isin(np.arange(len(hz)), [0, len(hz) // 2, len(hz) - 1])
        got = seconds[-1] * networks.fit_time_factors(hz[given], seconds[given] / seconds[-1], hz)
        held_out += _compare([f"{n} s" for n in names[~given]], seconds[~given], got[~given], 0.03)
        labels = [f"{name} over the fastest" for name in names]
        fitted += _compare(labels, seconds / seconds[-1], ours / ours[-1], 0.03, fitted=True)
    yield Finding("held out", held_out, "3%")
    # The profile has one curve for all networks, though these two differ by 5% at the slowest.
    yield Finding("one curve, fitted", fitted, "3%", is_claimed=False)
