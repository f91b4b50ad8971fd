# SPDX-License-Identifier: GPL-2.0-only
"""A sweep's results, and the estimates that follow from them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from .errors import StudyError
from .intervals import Estimate, format_estimate, mean_interval, paired_difference, paired_saving
from .measures import SPAN, list_sentences, numbers_of
from .tables import Cell

SUMMARY_FORMAT = "edge-inference-summary/1"
SWEEP_FORMAT = "edge-inference-sweep/1"
RESULTS_FORMAT = "edge-inference-results/1"

# The tables' own columns, which follow those of the flags.
RUN_COLUMNS = ("seed", "status")
ORIGIN_COLUMNS = ("error", "folder", "build", "ns3_version", "study_version", "format")
MEAN_COLUMNS = ("result", "runs", "mean", "low", "high")
DIFFERENCE_COLUMNS = (
    *("baseline", "result", "runs", "mean", "baseline_mean", "difference", "low", "high"),
    *("saving", "saving_low", "saving_high", "caveat"),
)

Values = tuple[str, ...]  # One for each flag.


class Baseline(NamedTuple):
    flag: str
    value: str

    def __str__(self) -> str:
        return f"{self.flag}={self.value}"


class Comparison(NamedTuple):
    """A combination against its baseline, over the seeds for which both have the result."""

    values: Values
    mean: Estimate
    baseline_mean: Estimate
    difference: Estimate
    saving: Estimate
    do_spans_differ: bool

    @property
    def why_no_saving(self) -> str:
        if not self.difference.samples:
            return "no seed has both results"
        return "the baseline is 0" if math.isnan(self.saving.mean) else ""

    @property
    def caveat(self) -> str:
        reasons = (self.why_no_saving, "the measured spans differ" * self.do_spans_differ)
        return "; ".join(filter(None, reasons))


@dataclass(frozen=True)
class Sample:
    values: Values
    seed: int
    cells: Mapping[str, Cell]  # Its results, of which a run that failed has none.
    folder: str
    has_failed: bool = False

    @cached_property
    def numbers(self) -> dict[str, float]:
        return numbers_of(self.cells)

    @property
    def warnings(self) -> list[str]:
        return list_sentences(self.cells.get("warnings"))

    @property
    def bottleneck(self) -> str:
        stage = self.cells.get("bottleneck")
        return stage if isinstance(stage, str) else ""

    @property
    def span_s(self) -> tuple[float, float] | None:
        start, end = (self.numbers.get(name, math.nan) for name in SPAN)
        return None if math.isnan(end - start) else (start, end)


@dataclass(frozen=True)
class Results:
    flags: dict[str, list[str]]
    names: list[str]  # Of the results that are numbers.
    samples: list[Sample]

    @cached_property
    def seed_count(self) -> int:
        return len({sample.seed for sample in self.samples})

    @cached_property
    def groups(self) -> dict[Values, list[Sample]]:
        """Each combination's runs."""
        groups = defaultdict(list)
        for sample in self.samples:
            groups[sample.values].append(sample)
        return dict(groups)

    @cached_property
    def _spans(self) -> dict[tuple[Values, int], tuple[float, float] | None]:
        return {(sample.values, sample.seed): sample.span_s for sample in self.samples}

    def describe(self, estimate: Estimate) -> str:
        """With its number of seeds, unless it rests on all of them."""
        text = format_estimate(estimate)
        if estimate.samples < self.seed_count:
            return f"{text} ({estimate.samples} of {self.seed_count} seeds)"
        return text

    def swept_values(self, values: Values) -> list[str]:
        pairs = zip(values, self.flags.values(), strict=True)
        return [value for value, choices in pairs if len(choices) > 1]

    def by_seed(self, name: str) -> dict[Values, dict[int, float]]:
        """Each combination's values of a result, where it has one."""
        groups: dict[Values, dict[int, float]] = defaultdict(dict)
        for sample in self.samples:
            seeds = groups[sample.values]
            if math.isfinite(number := sample.numbers.get(name, math.nan)):
                seeds[sample.seed] = number
        return dict(groups)

    def means(self, name: str) -> dict[Values, Estimate]:
        groups = self.by_seed(name)
        return {values: mean_interval(list(seeds.values())) for values, seeds in groups.items()}

    def comparisons(self, name: str, baseline: Baseline) -> Iterator[Comparison]:
        place = list(self.flags).index(baseline.flag)
        groups = self.by_seed(name)
        for values, seeds in groups.items():
            if values[place] == baseline.value:
                continue
            base = (*values[:place], baseline.value, *values[place + 1 :])
            others = groups.get(base, {})
            shared = sorted(seeds.keys() & others.keys())
            ours, theirs = [seeds[seed] for seed in shared], [others[seed] for seed in shared]
            yield Comparison(
                values,
                mean_interval(ours),
                mean_interval(theirs),
                paired_difference(ours, theirs),
                paired_saving(ours, theirs),
                any(self._spans[values, seed] != self._spans[base, seed] for seed in shared),
            )


def flag_column(flag: str) -> str:
    is_taken = flag in (*RUN_COLUMNS, *ORIGIN_COLUMNS, *DIFFERENCE_COLUMNS)
    return f"flag.{flag}" if is_taken else flag


def swept(flags: dict[str, list[str]]) -> list[str]:
    return [flag for flag, values in flags.items() if len(values) > 1]


def not_one_of(option: str, given: str, choices: Sequence[str]) -> StudyError:
    valid = f"one of {', '.join(choices)}" if choices else "valid, as there is nothing to choose"
    return StudyError(f"{option}: '{given}' is not {valid}")


def choose_baseline(text: str | None, flags: dict[str, list[str]]) -> Baseline | None:
    """From FLAG=VALUE, or FLAG for its first value. Otherwise the first scheduler, if swept."""
    if text is None:
        return Baseline("scheduler", flags["scheduler"][0]) if "scheduler" in swept(flags) else None
    flag, equals, value = text.partition("=")
    if flag not in swept(flags):
        raise not_one_of("--baseline, of the flags with several values", flag, swept(flags))
    if equals and value not in flags[flag]:
        raise not_one_of(f"--baseline {flag}", value, flags[flag])
    return Baseline(flag, value if equals else flags[flag][0])
