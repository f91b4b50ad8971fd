# SPDX-License-Identifier: GPL-2.0-only
"""What a check is given, and what it gives back."""

from dataclasses import dataclass
from pathlib import Path


class AbsentError(Exception):
    """Skips a check. Its text says what is lacking."""


def require(path: Path) -> Path:
    if not path.exists():
        raise AbsentError(f"{path} is absent")
    return path


@dataclass(frozen=True)
class Inputs:
    data: Path
    output: Path
    users: int
    workers: int

    def find(self, name: str) -> Path:
        return require(self.data / name)


@dataclass(frozen=True)
class Case:
    """It agrees if `got` lies from `low` to `high`."""

    case: str
    expected: float
    got: float
    low: float
    high: float
    fitted: bool = False

    @property
    def ok(self) -> bool:
        return self.low <= self.got <= self.high


def within(case: str, expected: float, got: float, by: float = 0, fitted: bool = False) -> Case:
    return Case(case, expected, got, expected - by, expected + by, fitted)


def near(case: str, expected: float, got: float, share: float, fitted: bool = False) -> Case:
    return within(case, expected, got, share * abs(expected), fitted)


@dataclass(frozen=True)
class Finding:
    """A row of the summary."""

    part: str
    cases: list[Case]
    limit: str
    unit: str = "%"  # Of the errors, which are differences in any other unit.
    share: float = 1  # Of the cases, that must agree.
    is_claimed: bool = True  # If not, the manual owns to a disagreement, which fails nothing.

    @property
    def agrees(self) -> bool:
        return sum(case.ok for case in self.cases) >= self.share * len(self.cases) > 0

    @property
    def is_miss(self) -> bool:
        return self.is_claimed and not self.agrees


def in_median(part: str, cases: list[Case], share: float) -> Finding:
    return Finding(part, cases, f"{share:.0%} in the median", share=0.5)
