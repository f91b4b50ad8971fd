# SPDX-License-Identifier: GPL-2.0-only
"""Compare a language model's joules and first token on the phone, at the edge and in a cloud."""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from . import sweep
from .outside_data import add_data_argument, find_data, list_melbourne_flags
from .records import Record

if TYPE_CHECKING:
    import pandas as pd

SCENARIO = [
    "--dnn=llama-3.1-8b",
    "--accelerator=rtx-pro-6000",
    "--dispatch=arrival",
    "--drain=1min",
    # A burst then waits at the GPU, and not at the controller.
    "--ns3::edge::TaskDispatcher::MaxBacklog=10000",
]
_IDLE = "ns3::edge::FittedAcceleratorModel::IdlePowerW"
# Each place's flags, and its accelerators' idle watts. A phone is on anyway.
PLACES = {
    "device": (["--scheduler=device", "--deviceAccelerator=snapdragon-8-elite-gen5"], "0"),
    "edge": (["--scheduler=least-loaded"], "0,20"),
    "cloud": (["--scheduler=cloud"], "0,20"),
}


class Run(NamedTuple):
    place: str
    idle_w: float
    total_j: float
    requests: "pd.DataFrame"  # Indexed by their numbers, which are the same in every run.

    @property
    def completed(self) -> "pd.DataFrame":
        return self.requests[self.requests["outcome"] == "completed"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--output", type=Path, required=True, metavar="DIR", help="for the sweeps and the figure")
    add_data_argument(parser)
    add("--serial", action="store_true", help="one run at a time, without Dask")
    add("fixed", nargs="*", metavar="-- --FLAG=VALUE", help="flags that change the scenario")


def _simulate(arguments: argparse.Namespace, place: str) -> Iterator[Run]:
    import pandas as pd

    own, idle_w = PLACES[place]
    city = list_melbourne_flags(find_data(arguments.data), arguments.fixed)
    folder = arguments.output / place
    options = [f"--set={_IDLE}={idle_w}", *["--serial"] * arguments.serial]
    sweep.run_for_study(folder, options, [*city, *SCENARIO, *own, *arguments.fixed])
    for row in pd.read_csv(folder / "results.csv").to_dict("records"):
        requests = pd.read_csv(folder / row["folder"] / "requests.csv", index_col="request")
        yield Run(place, row[_IDLE], row["energy_j.total"], requests)


def _per_token_j(run: Run, chosen: "pd.DataFrame") -> float:
    """Their own joules, and an even share of what no completed request was charged with."""
    if chosen.empty:
        return float("nan")
    rest_j = run.total_j - run.completed.filter(like="energy_j").to_numpy().sum()
    own_j = chosen.filter(like="energy_j").to_numpy().sum()
    return float(
        own_j / chosen["output_tokens"].sum() + rest_j / run.completed["output_tokens"].sum()
    )


def compare(runs: Sequence[Run]) -> Iterator[Record]:
    """Over the requests that every run completed, and over all that each did."""
    common = sorted(set.intersection(*(set(run.completed.index) for run in runs)))
    for name in ("common", "all"):
        for run in runs:
            chosen = run.completed.loc[common] if name == "common" else run.completed
            yield {
                "requests": name,
                "place": run.place,
                "idle_w": run.idle_w,
                "completed": len(chosen),
                "generated": len(run.requests),
                "energy_per_output_token_j": _per_token_j(run, chosen),
                "first_token_ms.p50": chosen["first_token_ms"].quantile(0.5),
                "first_token_ms.p95": chosen["first_token_ms"].quantile(0.95),
                "latency_ms.p50": chosen["latency_ms"].quantile(0.5),
            }


def _draw(stem: Path, runs: Sequence[Run], common: "pd.DataFrame") -> None:
    from .figures import add_note, figure, series_style, use_log_x
    from .plot.latency import distribution

    styles = {place: series_style(index) for index, place in enumerate(PLACES)}
    with figure(stem, (6.8, 3.0)) as drawing:
        energy, first = drawing.subplots(1, 2)
        bars = energy.barh(
            [run.place + f", {run.idle_w:g} W idle" * bool(run.idle_w) for run in runs],
            common["energy_per_output_token_j"].fillna(0),
            color=[styles[run.place]["color"] for run in runs],
        )
        energy.bar_label(bars, [f"{j:.3g}" for j in common["energy_per_output_token_j"]], padding=2)
        energy.set(xlabel="Energy per output token (J)", xmargin=0.15)
        energy.invert_yaxis()
        energy.grid(False, axis="y")
        for run in runs:
            if not run.idle_w and len(run.completed):
                times_ms = run.completed["first_token_ms"].reindex(run.requests.index)
                style = styles[run.place] | {"marker": "", "label": run.place}
                first.step(*distribution(times_ms.to_numpy() / 1e3), where="post", **style)
        first.set(xlabel="Time to the first token (s)", ylabel="Share of all requests")
        first.set_ylim(0, 1.03)
        use_log_x(first)
        first.legend(loc="lower right")
        counts = "{completed:,} of {generated:,}".format_map(common.iloc[0].to_dict())
        notes = [
            f"Energy is over the {counts} requests that every place completed.",
            "A curve ends at the share completed. The default devices' powers are assumed.",
        ]
        add_note(drawing, notes)


def run(arguments: argparse.Namespace) -> None:
    import pandas as pd

    from .storage import write_files

    runs = [each for place in PLACES for each in _simulate(arguments, place)]
    points = pd.DataFrame(compare(runs))
    stem = arguments.output / "token-study"
    write_files({stem.with_suffix(".csv"): points.to_csv(index=False).encode()})
    _draw(stem, runs, points[points["requests"] == "common"])
    print(f"\n{points.round(2).to_string(index=False)}\n\nThe figure is {stem}.png")
