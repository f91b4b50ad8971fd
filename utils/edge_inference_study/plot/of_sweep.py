# SPDX-License-Identifier: GPL-2.0-only
"""The figures of a sweep."""

import math
import re
import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..benchmark.report import print_table
from ..caveats import list_caveats, print_caveats, print_warnings
from ..estimate_tables import format_differences
from ..intervals import Estimate
from ..measures import ACCURACY, COMPLETED, ENERGY, LATENCY_PARTS, ON_TIME, PENDING, PLANNED
from ..reading import read_table
from ..renaming import renamed
from ..results import Baseline, Results, Values, choose_baseline, not_one_of
from ..storage import write_files
from .bars import draw_latency_parts
from .labels import describe_result, describe_value, list_shown, lower_first, scale_axis, with_unit
from .latency import STAGES, Times, average_stages, draw_latencies
from .layout import Layout
from .sweep_files import read_baseline, read_sweep
from .trends import Quantity, draw_trends

_COSTS = (ENERGY, "energy_j.total", PLANNED)
_SHARES = (ON_TIME, PENDING, COMPLETED)
_NOTABLE_SHARE = 0.01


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


def _average(results: Results, name: str) -> Quantity:
    return Quantity(with_unit(*describe_result(name)), results.means(name), {})


def _choose_shares(results: Results) -> list[str]:
    """They go with each result, so that serving fewer cannot pass for a gain."""
    pending = [share.mean for share in results.means(PENDING).values() if share.samples]
    is_uneven = bool(pending and np.ptp(pending) > _NOTABLE_SHARE)
    return [ON_TIME] * (ON_TIME in results.names) + [PENDING] * is_uneven


def _draw_over_shares(stem: Path, layout: Layout, results: Results, top: Quantity) -> list[Path]:
    shares = [_average(results, name) for name in _choose_shares(results)]
    below = [share for share in shares if share.label != top.label]
    return draw_trends(
        stem, layout, [top, *below], results.seed_count, list_caveats(results.samples)
    )


def _print_savings(results: Results, names: Sequence[str], baseline: Baseline) -> None:
    """In the first of the results. Each mean is over the seeds that its baseline's is over."""
    header = [*results.flags, "Saving (%)", *(text for n in names for text in (n, "baseline's"))]
    rows = []
    for pairs in zip(*(results.comparisons(name, baseline) for name in names), strict=True):
        means = [mean for pair in pairs for mean in (pair.mean, pair.baseline_mean)]
        cells = map(results.describe, [_in_percent(pairs[0].saving), *means])
        rows.append([*pairs[0].values, *cells, pairs[0].caveat])
    title = f"Saving in {names[0]} over {baseline}, paired by seed, with 95% confidence intervals"
    print_table(title, [*header, "caveat" * any(row[-1] for row in rows)], rows)
    if names[0] == PLANNED:
        print("Planned power is the paper's measure, not what is drawn.")


def _plot_saving(
    output: Path, layout: Layout, results: Results, name: str, baseline: Baseline
) -> list[Path]:
    pairs = list(results.comparisons(name, baseline))
    savings = {pair.values: _in_percent(pair.saving) for pair in pairs}
    gaps = {pair.values: pair.why_no_saving for pair in pairs if pair.why_no_saving}
    words = lower_first(describe_result(name)[0])
    flag = "" if baseline.flag == "scheduler" else f"{baseline.flag.rpartition('::')[2]}="
    label = f"Saving in {words} over {flag}{describe_value(*baseline)} (%)"
    stem = output / _name_figure(f"saving-{name}", layout.x)
    names = [each for each in dict.fromkeys((name, *_SHARES)) if each in results.names]
    write_files({Path(f"{stem}.csv"): format_differences(results, names, baseline)})
    _print_savings(results, [name, *_choose_shares(results)], baseline)
    return _draw_over_shares(stem, layout, results, Quantity(label, savings, gaps))


def _warn_of_failures(folder: Path, results: Results) -> None:
    if failed := sum(sample.has_failed for sample in results.samples):
        print(
            f"{failed} of {len(results.samples)} runs failed and are left out; "
            f"{folder / 'results.csv'} has their errors.",
            file=sys.stderr,
        )


def _read_latencies(folder: Path, results: Results) -> tuple[Results, dict[Values, Times]]:
    """Also fills in the parts of the latency, which earlier releases left to requests.csv. There
    are no times unless each run that has a result still has its requests."""
    groups, samples = defaultdict(list), []
    stages = [] if LATENCY_PARTS[0] in results.names else list(STAGES)
    for sample in results.samples:
        path = folder / sample.folder / "requests.csv"
        if not sample.has_failed and sample.folder and path.exists():
            table = read_table(path, ["request", "latency_ms"], stages)
            times = {c: table.numbers(c, allow_missing=True) for c in STAGES if c in table.cells}
            groups[sample.values].append(times["latency_ms"])
            sample = replace(sample, cells={**average_stages(times), **sample.cells})
        elif not sample.has_failed and not all(map(math.isnan, sample.numbers.values())):
            lost = "distribution of latency is drawn" + ", nor its parts" * bool(stages)
            print(f"No {lost}, as there is no {path}.", file=sys.stderr)
            return results, {}
        samples.append(sample)
    pooled = {values: np.concatenate(parts) for values, parts in groups.items()}
    return replace(results, samples=samples), pooled


def plot_sweep(
    folder: Path,
    output: Path,
    x: str | None,
    ys: Sequence[str] | None,
    baseline_text: str | None,
    labels: Mapping[str, str] | None = None,
) -> list[Path]:
    results = read_sweep(folder, ys or ())
    if baseline_text is None:
        baseline = read_baseline(folder, results.flags)
    else:
        baseline = choose_baseline(baseline_text, results.flags)
    favourite = baseline.flag if baseline else "scheduler"
    layout = Layout.choose(results.flags, _choose_x(x, results.flags), favourite)
    _warn_of_failures(folder, results)
    print_warnings(results.samples)
    has_requests = COMPLETED in results.names
    latencies: dict[Values, Times] = {}
    if has_requests and not ys:
        results, latencies = _read_latencies(folder, results)
    names = ys or [name for name in results.names if name not in (PENDING, *LATENCY_PARTS)]

    stems = []
    with renamed(labels or {}, list_shown(results.flags, results.names)):
        for name in dict.fromkeys(names):
            stem = output / _name_figure(name, layout.x)
            stems += _draw_over_shares(stem, layout, results, _average(results, name))
            can_save = name not in (*_SHARES, ACCURACY)
            if baseline and can_save and (ys or name in _COSTS or not has_requests):
                stems += _plot_saving(output, layout, results, name, baseline)
        if not ys and any(LATENCY_PARTS[0] in sample.cells for sample in results.samples):
            stems += draw_latency_parts(output / "latency-parts", results)
        if latencies:
            by_flag = Layout.choose(results.flags, None, favourite)
            notes = list_caveats(results.samples)
            stems += draw_latencies(output / "latency", by_flag, latencies, notes)
    print_caveats(results.samples)
    return stems
