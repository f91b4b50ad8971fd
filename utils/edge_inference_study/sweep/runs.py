# SPDX-License-Identifier: GPL-2.0-only
"""One run of a sweep: what decides its result, and what a worker needs for it."""

import hashlib
import itertools
import json
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..records import Record
from .build import Build
from .inputs import Inputs

FORMAT = "edge-inference-run/1"


def fingerprint(record: Record) -> str:
    return hashlib.sha256(json.dumps(record, sort_keys=True).encode()).hexdigest()[:20]


@dataclass(frozen=True)
class Run:
    flags: dict[str, str]  # As the user wrote them.
    seed: int
    arguments: list[str]
    environment: dict[str, str]
    files: dict[str, str]  # Digests, by their path from the run's folder.
    build: Build

    def identity(self) -> Record:
        """Runs that are equal in this have equal results."""
        return {
            "arguments": self.arguments,
            "environment": self.environment,
            "inputs": self.files,
            "versions": self.build.describe(),
        }

    @property
    def key(self) -> str:
        return f"run-{fingerprint(self.identity())}"

    def __str__(self) -> str:
        flags = [f"--{flag}={value}" for flag, value in self.flags.items()]
        return " ".join([*flags, f"--RngRun={self.seed}"])


def is_ns3_variable(name: str) -> bool:
    return name.startswith("NS_")


def plan_runs(
    flags: dict[str, list[str]], seeds: Iterable[int], build: Build, inputs: Inputs
) -> Iterator[Run]:
    """In the order of the table: the last flag changes fastest, but for the seed."""
    environment, inherited = {}, []
    for name in filter(is_ns3_variable, sorted(os.environ)):
        environment[name], values = inputs.resolve_variable(os.environ[name])
        inherited += values
    for *texts, seed in itertools.product(*flags.values(), map(str, seeds)):
        values = list(map(inputs.resolve_flag, flags, texts))
        arguments = [f"--{flag}={value.text}" for flag, value in zip(flags, values, strict=True)]
        yield Run(
            flags=dict(zip(flags, texts, strict=True)),
            seed=int(seed),
            arguments=[*arguments, f"--RngRun={seed}"],
            environment=environment,
            files={path: digest for v in inherited + values for path, digest in v.files.items()},
            build=build,
        )
