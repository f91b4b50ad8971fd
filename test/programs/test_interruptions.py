# SPDX-License-Identifier: GPL-2.0-only
"""A full disk or a signal leaves earlier results whole, and nothing else behind."""

import contextlib
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest
from conftest import ROOT

SMALL = ["--stations=2", "--users=2", "--side=100"]
SIM = ["edge-inference-sim", *SMALL, "--pcap", "--dumpProblems"]
TCP = ["edge-inference-tcp", "--traces=run"]


def read_folder(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def is_writing(process, folder):
    for descriptor in Path(f"/proc/{process.pid}/fd").iterdir():
        with contextlib.suppress(OSError):
            if descriptor.readlink().parent == folder and descriptor.stat().st_size > 0:
                return True
    return False


def restore_signals():
    """A shell's background jobs ignore Ctrl-C."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@pytest.mark.skipif(not Path("/proc/self/fd").is_dir(), reason="there is no /proc")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
@pytest.mark.parametrize(
    ("command", "short", "long"),
    [(SIM, "--duration=0.3s", "--duration=1d"), (TCP, "--bytes=1", "--bytes=1e9")],
)
def test_a_signal_changes_no_file(program, tmp_path, command, short, long, number):
    assert program(*command, short, cwd=tmp_path).returncode == 0
    earlier = read_folder(tmp_path)
    programs = Path(os.environ.get("EDGE_INFERENCE_BIN", ROOT / "build" / "bin")).resolve()
    arguments = [programs / command[0], *command[1:], long]
    with subprocess.Popen(arguments, cwd=tmp_path, preexec_fn=restore_signals) as process:
        while process.poll() is None and not is_writing(process, tmp_path.resolve()):
            time.sleep(0.002)
        process.send_signal(number)
    assert process.returncode == -number
    assert read_folder(tmp_path) == earlier


@pytest.mark.parametrize(
    ("command", "flags", "room"),
    [
        (SIM, ["--duration=2s"], 10_000),  # In the run.
        (SIM, ["--duration=1ms", "--users=0"], 500),  # At summary.json, when the pcap is whole.
        (TCP, [], 100_000),
    ],
)
def test_a_full_disk_changes_no_file(program, tmp_path, command, flags, room):
    def fill_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    short = "--duration=0.3s" if command is SIM else "--bytes=1"
    assert program(*command, short, cwd=tmp_path).returncode == 0
    earlier = read_folder(tmp_path)
    done = program(*command, *flags, cwd=tmp_path, preexec_fn=fill_disk)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "cannot write" in done.stderr
    assert read_folder(tmp_path) == earlier
