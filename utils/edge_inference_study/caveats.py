# SPDX-License-Identifier: GPL-2.0-only
"""What must be said beside results, lest they mislead."""

import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from .measures import PENDING
from .results import Sample


def describe_warnings(runs: Sequence[Iterable[str]]) -> list[str]:
    """Each distinct warning once, with how many of the runs gave it."""
    counts = Counter(warning for warnings in runs for warning in warnings)
    if len(runs) == 1:
        return list(counts)
    return [f"{text} ({count} of {len(runs)} runs)" for text, count in counts.most_common()]


def print_warnings(samples: Sequence[Sample]) -> None:
    sys.stdout.flush()
    for text in describe_warnings([sample.warnings for sample in samples]):
        print(f"Warning: {text}", file=sys.stderr)


def name_bottlenecks(samples: Sequence[Sample]) -> str:
    """The overloaded stages, each with its number of runs unless that is all."""
    counts = Counter(sample.bottleneck for sample in samples if sample.bottleneck)
    return ", ".join(
        stage if count == len(samples) else f"{stage} ({count} of {len(samples)} runs)"
        for stage, count in counts.most_common()
    )


def _compare_spans(samples: Sequence[Sample]) -> str:
    by_seed = defaultdict(set)
    for sample in samples:
        if sample.span_s:
            by_seed[sample.seed].add(sample.span_s)
    spans = {span for each in by_seed.values() if len(each) > 1 for span in each}
    if not spans:
        return ""
    first, *_, last = (f"{a:.10g}-{b:.10g} s" for a, b in sorted(spans))
    return (
        f"The measured spans differ between settings, as in {first} and {last}, "
        "so their energies are not like for like."
    )


def list_caveats(samples: Sequence[Sample]) -> list[str]:
    """For the terminal and for the foot of a figure."""
    several = len(samples) > 1
    stages = name_bottlenecks(samples)
    pending = max((x for s in samples if (x := s.numbers.get(PENDING, 0)) > 0), default=0)
    warned = sum(bool(sample.warnings) for sample in samples)
    sentences = [
        stages and f"Overloaded: {stages}.",
        _compare_spans(samples),
        pending
        and f"{'Up to ' * several}{100 * pending:.3g}% of the requests were pending at the stop, "
        "and count neither as on time nor as lost; a longer --drain lets them finish.",
        warned and f"{f'{warned} of {len(samples)} runs' if several else 'The run'} gave warnings.",
    ]
    return [sentence for sentence in sentences if sentence]


def print_caveats(samples: Sequence[Sample]) -> None:
    if caveats := list_caveats(samples):
        print("", *caveats, sep="\n")
