# SPDX-License-Identifier: GPL-2.0-only
"""Runs a program so that neither it nor its children outlive this process."""

import contextlib
import os
import signal
import subprocess
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

_POLL_S = 0.2

# Its input ends when this process dies, even by SIGKILL. It then ends its group and tidies up.
_WATCHDOG = 'trap "" TERM HUP; read _; kill -TERM 0; sleep 1; rm -rf -- "$1"; kill -KILL 0'


@contextlib.contextmanager
def _process_group(scratch: Path) -> Iterator[int]:
    command = ["/bin/sh", "-c", _WATCHDOG, "watchdog", str(scratch)]
    quiet = subprocess.DEVNULL
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, process_group=0
    ) as watchdog:
        try:
            yield watchdog.pid
        finally:
            os.killpg(watchdog.pid, signal.SIGKILL)


def _describe(status: int) -> str | None:
    if status < 0:
        return f"ended by signal {-status} ({signal.strsignal(-status)})"
    return f"exit status {status}" if status else None


def run_program(
    command: Sequence[str],
    environment: Mapping[str, str],
    folder: Path,
    timeout_s: int | None,
    is_wanted: Callable[[], bool],
) -> str | None:
    """Says what went wrong, if anything. The folder's parent is scratch space."""
    start = time.monotonic()
    with (
        (folder / "stdout.txt").open("wb") as stdout,
        (folder / "stderr.txt").open("wb") as stderr,
        _process_group(folder.parent) as group,
    ):
        process = subprocess.Popen(
            command,
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=stderr,
            process_group=group,
        )
        try:
            while is_wanted():
                with contextlib.suppress(subprocess.TimeoutExpired):
                    return _describe(process.wait(_POLL_S))
                if timeout_s is not None and time.monotonic() - start > timeout_s:
                    return f"stopped after {timeout_s} s"
            return "cancelled"
        finally:
            process.kill()
            process.wait()
