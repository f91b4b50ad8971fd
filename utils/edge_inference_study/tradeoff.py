# SPDX-License-Identifier: GPL-2.0-only
"""Draw energy against latency for every scheduler."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from . import sweep
from .arguments import at_least

if TYPE_CHECKING:
    import pandas as pd

ON_TIME = 0.99
SCENARIO = [
    "--channel=doppler",
    "--duration=1s",
    "--drain=300ms",
    "--ns3::edge::InferenceClient::ResultBytes=100000",
]
_TARGETS = "sinrDb=-1,1,3,5"
# Each sweep's schedulers, the setting that trades their energy for latency, and their other flags.
SWEEPS = {
    "min-energy": ("min-energy", "deadline=175ms,190ms,210ms,230ms,250ms", []),
    "optimizers": (
        "coordinated,mixed-l12,log-sum,local-search",
        _TARGETS,
        ["--deadline=250ms", "--objective=energy"],
    ),
    "others": ("nearest,least-loaded,cloud", _TARGETS, ["--deadline=250ms"]),
    "device": ("device", "deadline=250ms", []),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--output", type=Path, required=True, metavar="DIR", help="for the sweeps and the figure")
    add("--runs", type=at_least(1), default=10, metavar="N", help="seeds for each point (10)")
    add("--serial", action="store_true", help="one run at a time, without Dask")
    add("fixed", nargs="*", metavar="-- --FLAG=VALUE", help="flags that change the scenario")


def _measure(arguments: argparse.Namespace, name: str) -> "pd.DataFrame":
    from .loading import load_results

    schedulers, knob, own = SWEEPS[name]
    options = [f"--runs={arguments.runs}", *["--serial"] * arguments.serial]
    options += [f"--set=scheduler={schedulers}", f"--set={knob}"]
    sweep.run_for_study(arguments.output / name, options, [*SCENARIO, *own, *arguments.fixed])

    runs = load_results(arguments.output / name)
    flag = knob.partition("=")[0]
    runs["setting"] = f"{flag}=" + runs[flag].astype(str)
    runs["latency_sum_ms"] = runs["latency_ms.mean"].fillna(0) * runs["requests.completed"]
    parts = ["energy_j.total", "latency_sum_ms", "requests.completed", "requests.generated"]
    sums = runs.groupby(["scheduler", "setting"], sort=False)[parts].sum().reset_index()
    completed = sums["requests.completed"].where(sums["requests.completed"] > 0)
    return sums[["scheduler", "setting"]].assign(
        energy_per_request_j=sums["energy_j.total"] / completed,
        mean_latency_ms=sums["latency_sum_ms"] / completed,
        completed_share=sums["requests.completed"] / sums["requests.generated"],
    )


def _draw(stem: Path, points: "pd.DataFrame", runs: int) -> None:
    from .figures import add_note, figure, named_styles

    names = list(points["scheduler"].unique())
    with figure(stem, (6.4, 3.8)) as drawing:
        axes = drawing.subplots()
        for name, style in zip(names, named_styles(names), strict=True):
            own = points[points["scheduler"] == name].sort_values("mean_latency_ms")
            x, y = own["mean_latency_ms"], 1e3 * own["energy_per_request_j"]
            good = own["completed_share"] >= ON_TIME
            axes.plot(x[good], y[good], label=name, **style)
            style.update(linestyle="", markerfacecolor="none")
            axes.plot(x[~good], y[~good], **style)
        axes.set(xlabel="Mean latency (ms)", ylabel="Energy per completed request (mJ)")
        axes.set_ylim(bottom=0)
        drawing.legend(loc="outside right center")
        notes = [
            f"Each point is a SINR target, or for min-energy a deadline, over {runs} seeds.",
            f"An open one completed under {ON_TIME:.0%} in time.",
            "Unless flags say otherwise, devices and the cloud have the stations' accelerator.",
        ]
        add_note(drawing, notes)


def run(arguments: argparse.Namespace) -> None:
    import pandas as pd

    from .storage import write_files

    points = pd.concat([_measure(arguments, name) for name in SWEEPS], ignore_index=True)
    write_files({arguments.output / "tradeoff.csv": points.to_csv(index=False).encode()})
    _draw(arguments.output / "tradeoff", points, arguments.runs)
    print(f"\n{points.to_string(index=False)}\n\nThe figure is {arguments.output / 'tradeoff.png'}")
