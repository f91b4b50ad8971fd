# SPDX-License-Identifier: GPL-2.0-only
"""The figures of a sweep."""

import re
import sys
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..benchmark.report import print_table
from ..estimate_tables import format_differences
from ..intervals import Estimate
from ..results import SHARE, Baseline, Results, Values, choose_baseline, not_one_of
from ..storage import write_files
from .labels import describe_result, describe_value, scale_axis, with_unit
from .latency import Times, draw_latencies
from .layout import Layout
from .reading import read_table
from .sweep_files import read_baseline, read_sweep
from .trends import Estimates, draw_trends

_COSTS = ("energy_j.total", "planned_power_w.total")


def _choose_x(given: str | None, flags: dict[str, list[str]]) -> str | None:
    if given is not None and given not in flags:
        raise not_one_of("--x, of the flags with several values", given, list(flags))
    ranked = sorted(flags, key=lambda f: (scale_axis(f, flags[f]) is None, f == "scheduler"))
    return given or next(iter(ranked), None)


def _name_figure(name: str, x: str | None) -> str:
    text = f"{name}-by-{x.rpartition('::')[2]}" if x else name
    return re.sub(r"[^\w.-]", "_", text)


def _in_percent(share: Estimate) -> Estimate:
    return Estimate(100 * share.mean, 100 * share.half_width, share.samples)


def _draw_over_share(
    stem: Path, layout: Layout, results: Results, label: str, ys: Estimates
) -> list[Path]:
    """With the share of requests completed, so that serving fewer cannot pass for a gain."""
    quantities = {label: ys}
    if SHARE in results.names:
        quantities.setdefault(describe_result(SHARE)[0], results.means(SHARE))
    return draw_trends(stem, layout, quantities, results.seed_count)


def _print_savings(results: Results, names: Sequence[str], baseline: Baseline) -> None:
    """In the first of the results. Each mean is over the seeds that its baseline's is over."""
    header = [*results.flags, "Saving (%)", *(text for n in names for text in (n, "baseline's"))]
    rows = []
    for pairs in zip(*(results.comparisons(name, baseline) for name in names), strict=True):
        means = [mean for pair in pairs for mean in (pair.mean, pair.baseline_mean)]
        cells = map(results.describe, [_in_percent(pairs[0].saving), *means])
        rows.append([*pairs[0].values, *cells])
    title = f"Saving in {names[0]} over {baseline}, paired by seed, with 95% confidence intervals"
    print_table(title, header, rows)


def _plot_saving(
    output: Path, layout: Layout, results: Results, name: str, baseline: Baseline
) -> list[Path]:
    savings = {
        pair.values: _in_percent(pair.saving) for pair in results.comparisons(name, baseline)
    }
    words = describe_result(name)[0]
    flag = "" if baseline.flag == "scheduler" else f"{baseline.flag.rpartition('::')[2]}="
    label = f"Saving in {words[0].lower()}{words[1:]} over {flag}{describe_value(*baseline)} (%)"
    stem = output / _name_figure(f"saving-{name}", layout.x)
    names = [each for each in dict.fromkeys((name, SHARE)) if each in results.names]
    write_files({Path(f"{stem}.csv"): format_differences(results, names, baseline)})
    _print_savings(results, names, baseline)
    return _draw_over_share(stem, layout, results, label, savings)


def _warn_of_failures(folder: Path, results: Results) -> None:
    if failed := sum(sample.has_failed for sample in results.samples):
        print(
            f"{failed} of {len(results.samples)} runs failed and are left out; "
            f"{folder / 'results.csv'} has their errors.",
            file=sys.stderr,
        )


def _read_latencies(folder: Path, results: Results) -> dict[Values, Times]:
    """Nothing unless each run that has a result still has its requests."""
    groups = defaultdict(list)
    for sample in results.samples:
        if sample.has_failed:
            continue
        path = folder / sample.folder / "requests.csv"
        if sample.folder and path.exists():
            table = read_table(path, ["request", "latency_ms"])
            groups[sample.values].append(table.numbers("latency_ms", allow_missing=True))
        elif not np.isnan(list(sample.numbers.values())).all():
            print(f"No distribution of latency is drawn, as there is no {path}.", file=sys.stderr)
            return {}
    return {values: np.concatenate(parts) for values, parts in groups.items()}


def plot_sweep(
    folder: Path, output: Path, x: str | None, ys: Sequence[str] | None, baseline_text: str | None
) -> list[Path]:
    results = read_sweep(folder, ys or ())
    if baseline_text is None:
        baseline = read_baseline(folder, results.flags)
    else:
        baseline = choose_baseline(baseline_text, results.flags)
    favourite = baseline.flag if baseline else "scheduler"
    layout = Layout.choose(results.flags, _choose_x(x, results.flags), favourite)
    _warn_of_failures(folder, results)
    latencies = _read_latencies(folder, results) if not ys and SHARE in results.names else {}

    stems = []
    for name in dict.fromkeys(ys or results.names):
        stem, label = output / _name_figure(name, layout.x), with_unit(*describe_result(name))
        stems += _draw_over_share(stem, layout, results, label, results.means(name))
        if baseline and name != SHARE and (ys or name in _COSTS or SHARE not in results.names):
            stems += _plot_saving(output, layout, results, name, baseline)
    if latencies:
        by_flag = Layout.choose(results.flags, None, favourite)
        stems += draw_latencies(output / "latency", by_flag, latencies)
    return stems
