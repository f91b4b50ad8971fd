# SPDX-License-Identifier: GPL-2.0-only
"""A real Dask scheduler and real workers, as processes that listen on this machine only."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from distributed import Client

from ..errors import StudyError

_PATIENCE_S = 120
_LOOPBACK = ("--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0")


@dataclass
class Cluster:
    folder: Path
    stack: ExitStack
    address: str = ""

    def start(self, *arguments: str, environment: Mapping[str, str]) -> subprocess.Popen[bytes]:
        source = {"PYTHONPATH": str(Path(__file__).parents[2])}
        with (self.folder / "dask.log").open("ab") as log:
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", *arguments, *_LOOPBACK],
                cwd=self.folder,
                env={**os.environ, **source, **environment},
                stdout=log,
                stderr=log,
            )
        self.stack.enter_context(process)
        self.stack.callback(process.kill)
        return process

    def add_worker(self, **environment: str) -> subprocess.Popen[bytes]:
        options = ("--nthreads=1", "--no-nanny", f"--local-directory={self.folder}")
        return self.start("worker", self.address, *options, environment=environment)

    def wait_for_workers(self, count: int) -> None:
        with Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(count, _PATIENCE_S)


@contextmanager
def start_cluster(folder: Path) -> Iterator[tuple[Cluster, subprocess.Popen[bytes]]]:
    """A cluster without workers, and its scheduler's process."""
    path = folder.absolute() / "scheduler.json"
    with ExitStack() as stack:
        cluster = Cluster(path.parent, stack)
        scheduler = cluster.start(
            "scheduler", "--port=0", f"--scheduler-file={path}", environment={}
        )
        deadline = time.monotonic() + _PATIENCE_S
        while not cluster.address:
            if scheduler.poll() is not None or time.monotonic() > deadline:
                raise StudyError(
                    f"dask scheduler did not start: {(folder / 'dask.log').read_text()}"
                )
            time.sleep(0.05)
            with suppress(FileNotFoundError, ValueError):
                cluster.address = json.loads(path.read_text())["address"]
        yield cluster, scheduler
