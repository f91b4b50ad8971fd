# SPDX-License-Identifier: GPL-2.0-only
"""Fits the built-in devices to public measurements.

python -m edge_inference_study.fit.built_in DATA > helper/io/fitted-devices.h
"""

import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..records import Record
from . import published
from .language import StepFit, Timing
from .networks import CLOCK_POWER_ASSUMED, Inferences, fit_clocks, fit_networks
from .profile_text import format_profile

# Parameters, and bytes of cache for a token, as in the module's catalogue.
SIZES = {
    "llama-3.2-1b": (1_235_814_400, 32_768),
    "llama-3.2-3b": (3_212_749_824, 114_688),
    "llama-3.1-8b": (8_030_261_248, 131_072),
    "llama-2-70b": (68_976_648_192, 327_680),
    "deepseek-r1-1.5b": (1_777_088_000, 28_672),
    "deepseek-r1-8b": (8_030_261_248, 131_072),
    "deepseek-r1-14b": (14_770_033_664, 196_608),
}

GIB = 2**30
# The RTX 4090's weights and its cache of 41,408 tokens took 85% of its memory.
RTX_4090_BYTES = 2 * SIZES["llama-3.1-8b"][0] + 41_408 * SIZES["llama-3.1-8b"][1]
USABLE_SHARE = 0.85
H100_RATED_W = 700
PHONE_POWER_W = 5
ORIN_NANO_POWER_W = 15

Power = tuple[float, float]


def _model(
    name: str, timings: Sequence[Timing], assumed: str = "", power_w: Power | None = None
) -> Record:
    fit = StepFit.of(timings)
    power_w = power_w or fit.fit_power(timings)
    assert power_w
    parameters, cache_bytes = SIZES[name]
    sizes = {"name": name, "parameters": parameters, "cache_bytes_per_token": cache_bytes}
    return sizes | fit.to_record(power_w) | ({"assumed": assumed} if assumed else {})


def _engine(models: list[Record], memory_bytes: float, sequences: int, **others: int) -> Record:
    usual = {"step_tokens": published.STEP_TOKENS, "sequences": sequences, "weight_bits": 16}
    return usual | others | {"memory_bytes": round(memory_bytes), "models": models}


def _gpus(data: Path) -> dict[str, Record]:
    unmeasured = (
        "only whole requests were timed, "
        "so a prompt's token is taken to add as much as a decoded one"
    )
    h100 = _model("llama-3.1-8b", published.read_argonne(data), unmeasured)

    def like_h100(name: str, timings: list[Timing], rated_w: int) -> list[Record]:
        base, load = (
            h100[key] * rated_w / H100_RATED_W for key in ("base_power_w", "load_power_w")
        )
        assumed = (
            f"no energy was measured; {base:.0f} to {load:.0f} W is assumed while it works, "
            f"the shares of its rated {rated_w} W that an H100 draws"
        )
        return [_model(name, timings, assumed, (base, load))]

    rtx_4090 = like_h100("llama-3.1-8b", published.read_vllm(data, "RTX4090"), 450)
    rtx_pro = like_h100("llama-3.1-8b", published.read_vllm(data, "RTXPRO6000"), 600)
    splitwise = published.read_splitwise(data, "llama2-70b", "h100-80gb", 8)
    dgx = like_h100("llama-2-70b", splitwise, 8 * H100_RATED_W)
    return {
        "rtx-4090": {"language": _engine(rtx_4090, RTX_4090_BYTES, 256)},
        "rtx-pro-6000": {"language": _engine(rtx_pro, USABLE_SHARE * 96 * GIB, 128)},
        "h100": {"language": _engine([h100], USABLE_SHARE * 80 * GIB, 256)},
        "dgx-h100": {"language": _engine(dgx, USABLE_SHARE * 640 * GIB, 64)},
    }


def _jetson_orin(data: Path) -> Record:
    sources = {
        "deepseek-r1-1.5b": "DeepSeek_R1_Distill_Qwen_1.5B",
        "deepseek-r1-8b": "DeepSeek_R1_Distill_Llama_8B",
        "deepseek-r1-14b": "DeepSeek_R1_Distill_Qwen_14B",
    }
    small, middle, large = sources
    decode = {name: published.read_jetson_decode(data, sources[name]) for name in (small, large)}
    share = (SIZES[middle][0] - SIZES[small][0]) / (SIZES[large][0] - SIZES[small][0])
    decode[middle] = [
        Timing(
            a.steps,
            a.seconds + share * (b.seconds - a.seconds),
            a.power_w + share * (b.power_w - a.power_w),
        )
        for a, b in zip(decode[small], decode[large], strict=True)
    ]
    assumed = {
        small: "the power of prefill was not measured, and is taken as that of decoding",
        middle: f"decoding was not measured at 8B, and is interpolated between {small} and {large}",
        large: "",
    }
    models = [
        _model(name, published.read_jetson_prefill(data, source) + decode[name], assumed[name])
        for name, source in sources.items()
    ]
    return {
        "idle_power_w": published.read_jetson_idle_w(data),
        "language": _engine(models, USABLE_SHARE * 64 * GIB, 1),
    }


def _phone(data: Path) -> Record:
    assumed = f"no energy was measured; {PHONE_POWER_W} W is assumed while it works"
    sources = {
        "llama-3.2-1b": "llama_v3_2_1b_instruct",
        "llama-3.2-3b": "llama_v3_2_3b_instruct",
        "llama-3.1-8b": "llama_v3_1_8b_instruct",
    }
    models = [
        _model(
            name,
            published.read_phone_language(data, source),
            assumed,
            (PHONE_POWER_W, PHONE_POWER_W),
        )
        for name, source in sources.items()
    ]
    networks = fit_networks(published.read_phone_networks(data)[1], PHONE_POWER_W)
    return {
        "networks": networks | {"assumed": assumed},
        "language": _engine(
            models, 8 * GIB, 1, step_tokens=published.PHONE_CHUNK, weight_bits=4, cache_tokens=4096
        ),
    }


def _orin_nano(data: Path) -> Record:
    sweeps = [published.read_clock_sweep(data, workload) for workload in ("mobilenet", "vit")]
    # MobileNet v2, and ViT-S/16 with 12 blocks of six products on 197 tokens of 384 channels.
    vit_macs = 12 * (197 * 12 * 384**2 + 2 * 197**2 * 384) + 196 * 768 * 384 + 384 * 1000
    counts = {"layers": np.array([53.0, 74]), "macs": np.array([300_774_272.0, vit_macs])}
    fastest = np.array([seconds[-1] for _, seconds in sweeps])
    networks = fit_networks(Inferences.of(counts, fastest, np.full(2, np.nan)), ORIN_NANO_POWER_W)
    hz = np.concatenate([hz for hz, _ in sweeps])
    ratios = np.concatenate([seconds / seconds[-1] for _, seconds in sweeps])
    networks["clocks"] = fit_clocks(hz, ratios, np.full(len(hz), np.nan))
    networks["assumed"] = (
        f"only two networks were timed, and no energy was measured; {ORIN_NANO_POWER_W} W is "
        f"assumed; {CLOCK_POWER_ASSUMED}"
    )
    return {"networks": networks}


def fit_devices(data: Path) -> dict[str, Record]:
    boards = {
        name: {"networks": fit_networks(published.read_board(data, platform)[1])}
        for name, platform in published.BOARDS.items()
    }
    return boards | {
        "jetson-orin-nano": _orin_nano(data),
        "snapdragon-8-elite-gen5": _phone(data),
        "jetson-orin-llm": _jetson_orin(data),
        **_gpus(data),
    }


def format_header(devices: dict[str, Record]) -> str:
    entries = "".join(
        f'{{"{name}", R"({format_profile(profile)})"}},\n' for name, profile in devices.items()
    )
    return f"""// SPDX-License-Identifier: GPL-2.0-only

// Written by `python -m edge_inference_study.fit.built_in`. doc/devices.rst credits the sources.

#ifndef EDGE_FITTED_DEVICES_H
#define EDGE_FITTED_DEVICES_H

#include <array>

namespace ns3::edge
{{

struct FittedDevice
{{
    const char* name;
    const char* profile; //!< As in an accelerator's file.
}};

// clang-format off
inline constexpr std::array<FittedDevice, {len(devices)}> FITTED_DEVICES{{{{
{entries}}}}};
// clang-format on

}} // namespace ns3::edge

#endif // EDGE_FITTED_DEVICES_H
"""


if __name__ == "__main__":
    sys.stdout.write(format_header(fit_devices(Path(sys.argv[1]))))
