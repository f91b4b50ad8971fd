# SPDX-License-Identifier: GPL-2.0-only
"""Draw what is left on 5G NR of the gain of joint beams, and of the paper's saving."""

import argparse
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from . import sweep
from .arguments import at_least
from .records import Record

if TYPE_CHECKING:
    import pandas as pd

SCHEDULERS = ("coordinated", "log-sum", "nearest")
SCENARIO = [
    "--side=400",
    "--channel=3gpp-umi",
    "--frequency=3.5e9",
    "--bandwidth=20e6",
    "--speed=1",
    "--duration=1s",
    "--drain=200ms",
    "--traceBlocks=true",
]
# Each swept flag's values, and its axis. The paper's radio has none of these impairments.
SWEEPS = {
    "radio": ("paper", ""),
    "speed": ("0,1,3,10", "Speed (m/s)"),
    # A longer period that divides the epoch would always sound just before the results are sent.
    "soundingPeriod": ("5ms,16ms,32ms,80ms", "Sounding period"),
    "phaseErrorDeg": ("0,10,30,60", "Phase error (degrees)"),
}
MEASURES = {
    "radiated_gain_db": "Joint gain,\nradiated (dB)",
    "transmit_gain_db": "Joint gain,\ntransmit (dB)",
    "saving_percent": "Saving, compute\n+ transmit (%)",
    "total_saving_percent": "Saving,\ntotal (%)",
    "completed_percent": "Least share\ncompleted (%)",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--output", type=Path, required=True, metavar="DIR", help="for the sweeps and the figure")
    add("--runs", type=at_least(1), default=10, metavar="N", help="seeds for each point (10)")
    add("--serial", action="store_true", help="one run at a time, without Dask")
    add("fixed", nargs="*", metavar="-- --FLAG=VALUE", help="flags that change the scenario")


def _sum_radiated(folder: Path) -> float:
    """In watts times slots, which are of one length within a setting."""
    import pandas as pd

    return float(
        pd.read_csv(folder / "blocks.csv").query("direction == 'down'")["radiated_w"].sum()
    )


def _sweep(arguments: argparse.Namespace, flag: str) -> "pd.DataFrame":
    from .loading import RunWarning, load_results

    flags = ["--radio=nr", *SCENARIO, *arguments.fixed]
    fixed = [given for given in flags if given.partition("=")[0] != f"--{flag}"]
    options = [f"--runs={arguments.runs}", *["--serial"] * arguments.serial]
    options += [f"--set=scheduler={','.join(SCHEDULERS)}", f"--set={flag}={SWEEPS[flag][0]}"]
    sweep.run_for_study(arguments.output / flag, options, fixed)
    with warnings.catch_warnings(action="ignore", category=RunWarning):  # The sweep printed them.
        runs = load_results(arguments.output / flag)
    return runs.assign(
        radiated=[_sum_radiated(arguments.output / flag / f) for f in runs["folder"]]
    )


def compare(runs: "pd.DataFrame") -> Iterator[Record]:
    """The measures of one setting, paired by seed, from the joules for each completed request."""
    import numpy as np

    from .intervals import mean_interval, paired_saving

    table = runs.set_index(["seed", "scheduler"]).unstack()
    completed = table["requests.completed"].where(table["requests.completed"] > 0)
    transmit, compute, total = (
        table[f"energy_j.{part}"] / completed for part in ("transmit", "compute", "total")
    )
    radiated = table["radiated"] / completed
    active, shares = compute + transmit, table["completed_share"]
    estimates = [
        # In decibels for each seed, as one far user can outweigh all the other seeds' joules.
        (10, mean_interval(np.log10(radiated["nearest"] / radiated["coordinated"]))),
        (10, mean_interval(np.log10(transmit["nearest"] / transmit["coordinated"]))),
        (100, paired_saving(active["log-sum"], active["coordinated"])),
        (100, paired_saving(total["log-sum"], total["coordinated"])),
        (100, min((mean_interval(shares[name]) for name in SCHEDULERS), key=lambda e: e.mean)),
    ]
    for name, (scale, (mean, half_width, _)) in zip(MEASURES, estimates, strict=True):
        yield {"measure": name, "mean": scale * mean, "half_width": scale * half_width}


def _draw(stem: Path, points: "pd.DataFrame", runs: int) -> None:
    from .figures import COLOURS, add_note, figure, series_style

    flags = [flag for flag in SWEEPS if flag != "radio"]
    with figure(stem, (6.8, 7.0)) as drawing:
        grid = drawing.subplots(len(MEASURES), len(flags), sharex="col", sharey="row")
        for row, (measure, label) in zip(grid, MEASURES.items(), strict=True):
            own = points[points["measure"] == measure]
            paper = own[own["flag"] == "radio"].iloc[0]
            low, high = paper["mean"] - paper["half_width"], paper["mean"] + paper["half_width"]
            for axes, flag in zip(row, flags, strict=True):
                nr = own[own["flag"] == flag]
                axes.axhline(paper["mean"], color=COLOURS[1], ls="--", label="The paper's radio")
                axes.axhspan(low, high, color=COLOURS[1], alpha=0.15, lw=0)
                axes.errorbar(
                    nr["value"], nr["mean"], nr["half_width"], label="NR", **series_style(0)
                )
            row[0].set_ylabel(label)
        for axes, flag in zip(grid[-1], flags, strict=True):
            axes.set_xlabel(SWEEPS[flag][1])
        drawing.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=2)
        add_note(
            drawing, [f"Means of {runs} seeds, with 95% intervals. The x axes are not to scale."]
        )


def run(arguments: argparse.Namespace) -> None:
    import pandas as pd

    from .storage import write_files

    points = pd.DataFrame(
        {"flag": flag, "value": str(value)} | measure
        for flag in SWEEPS
        for value, runs in _sweep(arguments, flag).groupby(flag, sort=False)
        for measure in compare(runs)
    )
    write_files({arguments.output / "nr-study.csv": points.to_csv(index=False).encode()})
    _draw(arguments.output / "nr-study", points, arguments.runs)
    print(f"\n{points.to_string(index=False)}\n\nThe figure is {arguments.output / 'nr-study.png'}")
