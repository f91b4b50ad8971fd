# SPDX-License-Identifier: GPL-2.0-only
"""A sweep from start to end."""

import argparse
import contextlib
import math
import os
import sys
from collections import defaultdict
from collections.abc import Generator, Sequence

from tqdm import tqdm

from ..caveats import print_warnings
from ..errors import StudyError
from ..records import Record
from ..results import choose_baseline
from . import report, store
from .build import Build, can_list_libraries
from .grid import parse_flags
from .headlines import print_headlines
from .inputs import Inputs
from .runs import Run, plan_runs
from .worker import Outcome, execute

MOST_RUNS = 1_000_000
_MOST_FAULTS_SHOWN = 10
_PROGRESS = "{l_bar}{bar}| {n_fmt}/{total_fmt} runs, {elapsed} so far, {remaining} left"


def _say(text: str) -> None:
    tqdm.write(text, file=sys.stderr)


def _count_cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _start(
    runs: Sequence[Run], inputs: Inputs, arguments: argparse.Namespace
) -> Generator[tuple[Run, Outcome], None, None]:
    if arguments.serial or not runs:
        return ((run, execute(run, inputs.contents, arguments.timeout)) for run in runs)
    from .cluster import run_on_cluster

    workers = min(arguments.workers or _count_cores(), len(runs))
    place = workers if arguments.cluster is None else arguments.cluster
    return run_on_cluster(place, runs, inputs.contents, arguments.timeout, _say)


def _find_finished(runs: dict[str, Run], arguments: argparse.Namespace) -> dict[str, Record]:
    if not can_list_libraries():
        _say("Without ldd one build cannot be told from another, so no earlier run is reused.")
        return {}
    folder = arguments.output / "runs"
    found = {key: store.load_finished(folder / key, run.identity()) for key, run in runs.items()}
    return {key: record for key, record in found.items() if record}


def _finish(runs: Sequence[Run], inputs: Inputs, arguments: argparse.Namespace) -> list[Record]:
    """Carries out the runs that the folder lacks."""
    distinct = {run.key: run for run in runs}
    records = _find_finished(distinct, arguments)
    # Seed by seed, so that each combination shows its faults early.
    todo = sorted(
        (run for key, run in distinct.items() if key not in records), key=lambda r: r.seed
    )
    _say(f"Runs: {len(distinct)} in all, {len(records)} finished earlier, {len(todo)} to do.")
    has_failed = False
    # A log file gets a line now and then, where a terminal gets a moving bar.
    pace = {} if sys.stderr.isatty() else {"mininterval": 30, "maxinterval": 300}
    with (
        # Runs end in bursts, so the time left follows the mean rate and not the latest.
        tqdm(
            total=len(distinct), initial=len(records), bar_format=_PROGRESS, smoothing=0, **pace
        ) as bar,
        contextlib.closing(_start(todo, inputs, arguments)) as outcomes,
    ):
        for run, outcome in outcomes:
            record = records[run.key] = store.save(
                arguments.output / "runs" / run.key, run, outcome
            )
            bar.update()
            if record["error"] and not has_failed:
                _say(f"A run failed, and the others go on: {run}")
                has_failed = True
    return [records[run.key] for run in runs]


def _describe_failures(runs: Sequence[Run], records: Sequence[Record]) -> str | None:
    faults = defaultdict(list)
    for run, record in zip(runs, records, strict=True):
        if record["error"]:
            faults[record["error"]].append(run)
    if not faults:
        return None
    count = sum(map(len, faults.values()))
    lines = [f"{count} of {len(runs)} runs failed; the same command tries them again."]
    for fault, (first, *others) in list(faults.items())[:_MOST_FAULTS_SHOWN]:
        lines.append(f"  {first}{f' and {len(others)} more' if others else ''}\n    {fault}")
    return "\n".join(lines)


def run_sweep(arguments: argparse.Namespace) -> None:
    flags = parse_flags(arguments.set, arguments.fixed)
    baseline = choose_baseline(arguments.baseline, flags)
    count = arguments.runs * math.prod(map(len, flags.values()))
    if count > MOST_RUNS:
        raise StudyError(f"that is {count:,} runs, and a sweep can hold {MOST_RUNS:,}")
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.runs)
    inputs = Inputs()
    runs = list(plan_runs(flags, seeds, Build.of(arguments.program), inputs))

    with store.claim_folder(arguments.output):
        try:
            records = _finish(runs, inputs, arguments)
        except KeyboardInterrupt:
            _say("Interrupted. The finished runs are kept, and the same command resumes.")
            raise
        except StudyError as error:
            raise StudyError(f"{error}. The finished runs are kept.") from error
        table, results = report.tabulate(flags, runs, records)
        report.write_tables(arguments.output, table, results, baseline, runs)

    print_headlines(results, baseline)
    print(f"\nResults in {arguments.output / 'results.csv'}")
    print_warnings(results.samples)
    if bare := sum(record["summary"] is None and not record["error"] for record in records):
        _say(f"{bare} runs wrote no summary.json, so their rows hold no results.")
    if failures := _describe_failures(runs, records):
        raise StudyError(failures)
