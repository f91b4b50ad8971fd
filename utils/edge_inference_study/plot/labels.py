# SPDX-License-Identifier: GPL-2.0-only
"""Names and units for axes."""

import re
import textwrap
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..measures import ACCURACY
from ..tables import is_number

_FLAGS = {
    "side": ("Side of the square", "m"),
    "speed": ("Users' speed", "m/s"),
    "sinrDb": ("SINR target", "dB"),
    "marginDb": ("SINR margin", "dB"),
    "csiDelay": ("Age of the channel estimate", "s"),
    "csiError": ("Relative error variance of the estimate", ""),
    "duration": ("Duration", "s"),
    "epoch": ("Epoch", "s"),
    "deadline": ("Deadline", "s"),
    "antennas": ("Antennas at each station", ""),
    "clusterSize": ("Most stations in a cluster", ""),
    "dnn": ("DNN", ""),
    "minAccuracy": ("Least accuracy", "%"),
    "firstTokenDeadline": ("Deadline of the first token", "s"),
    "tokenDeadline": ("Deadline between tokens", "s"),
}
# What 0 stands for where it is no amount, by flag or by attribute of ns3::edge.
_ZEROS = {
    "clusterSize": "all",
    "Clusters::Size": "all",
    "threads": "all cores",
    "Clusters::Threads": "all cores",
    "deadline": "none",
    "InferenceClient::Deadline": "none",
    "firstTokenDeadline": "none",
    "InferenceClient::FirstTokenDeadline": "none",
    "tokenDeadline": "none",
    "InferenceClient::TokenDeadline": "none",
    "stationBatteryJ": "mains",
    "StationEnergyModel::BatteryJ": "mains",
    "userBatteryJ": "no limit",
    "UserEnergyModel::BatteryJ": "no limit",
    "marginErrorRate": "fixed margin",
    "InferenceClient::Timeout": "default",
    "UserNetDevice::MarginErrorRate": "fixed margin",
    "ChannelModel::Period": "one epoch",
    "PeriodicArrivals::Period": "one epoch",
    "PoissonArrivals::Period": "one epoch",
    "ConstantAcceleratorModel::Lanes": "no limit",
    "LayerAcceleratorModel::Lanes": "no limit",
    "MeasuredAcceleratorModel::Lanes": "no limit",
}
_RESULTS = {
    "on_time_share": "Share on time",
    "pending_share": "Share pending at the stop",
    "completed_share": "Share completed by the stop",
    "admitted_share": "Share of waiting users admitted",
    "energy_per_request_j": "Energy per request",
    "station_energy_per_request_j": "Stations' energy per request",
    "energy_j.users": "Users' energy",
    "tokens.prompt": "Prompt tokens",
    "tokens.output": "Output tokens",
    "tokens.energy_per_output_token_j": "Energy per output token",
}
_RESULTS |= {
    f"{column}.{key}": f"{statistic} {words}"
    for column, words in (
        ("latency_ms", "latency"),
        ("tokens.first_token_ms", "time to the first token"),
        ("tokens.between_tokens_ms", "time between tokens"),
    )
    for key, statistic in (
        ("mean", "Mean"),
        ("p50", "Median"),
        ("p95", "95th percentile of"),
        ("p99", "99th percentile of"),
    )
}
_TYPE = re.compile(r"\bns3::(?:\w+::)*(\w+)")
_UNITS = {"j": "J", "w": "W", "s": "s", "ms": "ms", "db": "dB", "dbm": "dBm", "hz": "Hz", "m": "m"}
_UNITS |= {"bps": "bit/s", "mps": "m/s"}
_SCALES = {
    "s": {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1, "min": 60, "h": 3600, "d": 86400},
    "bit/s": {"bps": 1, "kbps": 1e3, "Kbps": 1e3, "Mbps": 1e6, "Gbps": 1e9},
}
_SHOWN = {"s": {"s": 1, "ms": 1e-3}, "bit/s": {"Mbit/s": 1e6, "kbit/s": 1e3}}


class Axis(NamedTuple):
    label: str
    positions: dict[str, float]
    is_numeric: bool
    flag: str = ""


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def _name_and_unit(words: list[str]) -> tuple[str, str]:
    unit = _UNITS.get(words[-1].lower(), "") if len(words) > 1 else ""
    return " ".join(words[:-1] if unit else words).lower(), unit


def _split_name(name: str) -> list[str]:
    return re.findall(r"[A-Z]?[^A-Z_]+|[A-Z]+(?![a-z])", name.rpartition("::")[2]) or [name]


def describe_flag(flag: str) -> tuple[str, str]:
    """Its name in words and its unit, from a name such as ns3::Class::MaxPowerW."""
    if flag in _FLAGS:
        return _FLAGS[flag]
    name, unit = _name_and_unit(_split_name(flag))
    return name.capitalize(), unit


def describe_result(column: str) -> tuple[str, str]:
    """Its name in words and its unit, from a name such as energy_j.total."""
    parts = [_name_and_unit(part.split("_")) for part in column.split(".")]
    unit = next((unit for _, unit in reversed(parts) if unit), "%" * (column == ACCURACY))
    if len(parts) == 2 and parts[0][1]:
        parts.reverse()
    words = _RESULTS.get(column, " ".join(name for name, _ in parts).capitalize())
    return words + " by the paper's measure" * column.startswith("planned_power_w."), unit


def lower_first(words: str) -> str:
    return words[:1].lower() + words[1:]


def _name_zero(flag: str, value: str) -> str | None:
    is_zero = _measure(value, _SCALES["s"]) == 0
    return _ZEROS.get(flag.removeprefix("ns3::edge::")) if is_zero else None


def _name_type(flag: str, name: str) -> str:
    """In words, without the last ones if they only say what the flag does."""
    words = _split_name(name)
    known = {"model", "policy", *map(str.lower, _split_name(flag))}
    while len(words) > 1 and words[-1].lower() in known:
        words.pop()
    return " ".join([words[0], *(word if word.isupper() else word.lower() for word in words[1:])])


def describe_value(flag: str, value: str) -> str:
    if meaning := _name_zero(flag, value):
        return meaning
    unit = describe_flag(flag)[1]
    if unit and is_number(value):
        return f"{value} {unit}"
    return _TYPE.sub(lambda match: _name_type(flag, match[1]), value) or "(empty)"


def list_shown(flags: Mapping[str, Sequence[str]], results: Sequence[str]) -> dict[str, list[str]]:
    """The words by which figures show each flag, value and result."""
    shown = defaultdict(list)
    for flag, values in flags.items():
        shown[flag].append(describe_flag(flag)[0])
        for value in values:
            shown[value] += [describe_value(flag, value), value]
    for name in results:
        words = describe_result(name)[0]
        shown[name] += [words, lower_first(words)]
    return dict(shown)


def wrap(text: str, width: int) -> str:
    return "\n".join(textwrap.wrap(text, width, break_on_hyphens=False))


def _measure(value: str, scales: dict[str, float]) -> float | None:
    number = value.rstrip("abcdfghijklmnopqrstuvwxyzGKM")
    scale = (scales | {"": 1}).get(value[len(number) :])
    return float(number) * scale if scale and is_number(number) else None


def scale_axis(flag: str, values: Sequence[str]) -> Axis | None:
    """Nothing unless the values are different numbers, times or data rates."""
    name, own_unit = describe_flag(flag)
    for unit, scales in ((own_unit, {}), *_SCALES.items()):
        measures = {v: number for v in values if (number := _measure(v, scales)) is not None}
        if len(set(measures.values())) == len(values) > 0:
            top = max(map(abs, measures.values()))
            shown = _SHOWN.get(unit, {unit: 1.0})
            unit = next((name for name, scale in shown.items() if top >= scale), list(shown)[-1])
            positions = {v: x / shown[unit] for v, x in measures.items()}
            return Axis(with_unit(name, unit), positions, True, flag)
    return None


def make_axis(flag: str, values: Sequence[str]) -> Axis:
    """To scale if all values are amounts. Otherwise in a row, with a 0 that is no amount last."""
    zeros = [value for value in values if _name_zero(flag, value)]
    others = [value for value in values if value not in zeros]
    if scaled := scale_axis(flag, others):
        if not zeros:
            return scaled
        others.sort(key=scaled.positions.__getitem__)
    positions = {value: float(index) for index, value in enumerate(others + zeros)}
    return Axis(describe_flag(flag)[0], positions, False, flag)
