# SPDX-License-Identifier: GPL-2.0-only
"""Requests that vLLM served on an RTX 4090, replayed on a profile fitted only to kernel times."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from ..records import read_records
from .findings import Finding, Inputs, in_median, near
from .questions import simulate

# Each part's measured end, our column for it, and its limit.
_PARTS = {
    "end to end": ("last_token_ts", "latency_ms", 0.15),
    "first token": ("first_token_ts", "first_token_ms", 0.3),
}


def _replay(measured: pd.DataFrame) -> pd.DataFrame:
    """On one user's device, so that no network is in the way."""
    times = measured["queued_ts"] - measured["queued_ts"].min()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "arrivals.csv")
        measured[["input_toks", "output_toks"]].assign(time_s=times).to_csv(path, index=False)
        requests = simulate(
            "requests.csv",
            f"--arrivalFile={path}",
            "--dnn=llama-3.1-8b",
            "--accelerator=rtx-4090",
            "--scheduler=device",
            "--dispatch=arrival",
            "--users=1",
            "--drain=1h",
            f"--ns3::edge::TaskDispatcher::MaxBacklog={len(measured)}",
        )
    return requests.sort_values("request")


def check_requests(inputs: Inputs) -> Iterator[Finding]:
    path = inputs.find("devices/llm-vllm-requests/RTX4090_Llama-3.1-8B.requests.jsonl")
    measured = pd.DataFrame(read_records(path)).sort_values("queued_ts", kind="stable")
    ours = _replay(measured)
    for part, (end, column, limit) in _PARTS.items():
        seconds = measured[end] - measured["queued_ts"]
        rows = zip(measured["request_id"], seconds, ours[column] / 1e3, strict=True)
        cases = [near(f"{name} {part} s", expected, got, limit) for name, expected, got in rows]
        yield in_median(f"{part}, held out", cases, limit)
