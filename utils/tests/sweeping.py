# SPDX-License-Identifier: GPL-2.0-only
"""What the tests of sweep and plot share."""

import contextlib
import json
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import psutil

import edge_inference_study
from edge_inference_study.cli import main
from edge_inference_study.programs import find_program

DATA = Path(__file__).parent / "data"
SMALL = ["--duration=0.35s", "--stations=3", "--users=3", "--side=300"]
COMMAND = [sys.executable, "-m", "edge_inference_study"]

# A user's own program, whose cost is a * seed + seed ^ 2. It logs each start. With a=9 it has a
# child, and both wait until the file `go` exists.
TOY = r"""#!/bin/sh
a=0
for argument; do
    case $argument in
    --a=*) a=${argument#*=} ;;
    --RngRun=*) seed=${argument#*=} ;;
    --do=*) action=${argument#*=} ;;
    esac
done
echo "$a $seed" >>HOME/starts
printf '%s\n' "$@" >arguments.txt
if [ "$a" = 9 ] && [ ! -e HOME/go ]; then
    while [ ! -e HOME/go ]; do sleep 0.05; done &
    echo "$$ $! $PPID $PWD" >>HOME/waiting
    wait
fi
echo "{\"cost_j\": $((a * seed + seed * seed)), \"note\": \"=1+1\"}" >summary.json
eval "$action"
"""


def summary_of(completed=10, dropped=0, pending=0, **changes):
    """Of a run of 5 s that spent 20 J."""
    counts = {"completed": completed, "dropped": dropped, "pending": pending}
    return {
        "format": "edge-inference-summary/1",
        "run": {"duration_s": 5},
        "requests": {"generated": sum(counts.values())} | counts,
        "energy_j": {"total": 20},
        "planned_power_w": {"total": 1000},
        "latency_ms": {"mean": 100, "p95": 120},
        "latency_parts_ms": {"upload": 10, "wait": 20, "compute": 30, "download": 40},
        "bottleneck": None,
        "warnings": [],
    } | changes


def rows_of(text):
    return [re.split(r"  +", line) for line in text.splitlines()]


def legend_of(drawing):
    return [text.get_text() for text in drawing.legends[0].get_texts()]


def notes_of(axes):
    return [text.get_text() for text in axes.texts]


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return value


def allow_interrupts():
    """A shell's background job inherits an order to ignore them."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def is_running(pid):
    with contextlib.suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    return False


def read_files(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


class Bench:
    def __init__(self, folder, capsys=None):
        self.folder, self.capsys, self.processes = folder, capsys, []
        self.toy = folder / "toy"
        self.toy.write_text(TOY.replace("HOME", str(folder)))
        self.toy.chmod(0o755)
        self.out = self.err = ""

    def run(self, *arguments, status=0):
        actual = main(list(map(str, arguments)))
        self.out, self.err = self.capsys.readouterr()
        assert actual == status, self.err

    def sweep(self, *arguments, output="out", place="--serial", toy=True, status=0):
        """Returns results.csv as pandas reads it, if there is one."""
        program = [f"--program={self.toy}"] if toy else []
        self.run("sweep", f"--output={output}", place, *program, *arguments, status=status)
        path = self.folder / output / "results.csv"
        return pd.read_csv(path) if path.exists() else None

    def sweep_summaries(self, summaries, *arguments):
        """Over the toy's flag a, for each value of which it writes the given summary."""
        for a, summary in summaries.items():
            (self.folder / f"{a}.json").write_text(json.dumps(summary))
        grid = [
            f"--set=a={','.join(map(str, summaries))}",
            *["--baseline=a"] * (len(summaries) > 1),
        ]
        action = f"--do=cp {self.folder}/$a.json summary.json"
        return self.sweep(*grid, *arguments, "--", action)

    def simulate(self, *flags):
        """Into the folder `run`. Returns its summary."""
        subprocess.run([find_program("edge-inference-sim"), "--output=run", *flags], check=True)
        return json.loads((self.folder / "run" / "summary.json").read_text())

    def start(self, *command, env=None, **keywords):
        source = str(Path(edge_inference_study.__file__).parents[1])
        environment = os.environ | {"PYTHONPATH": source} | (env or {})
        with (self.folder / f"{len(self.processes)}.log").open("w") as log:
            keywords = {"stdout": log, "stderr": log, "cwd": self.folder} | keywords
            process = subprocess.Popen(
                list(map(str, command)), env=environment, start_new_session=True, **keywords
            )
        self.processes.append(process)
        return process

    def start_sweep(self, *arguments, **keywords):
        return self.start(*COMMAND, "sweep", f"--program={self.toy}", *arguments, **keywords)

    def log_of(self, process):
        return (self.folder / f"{self.processes.index(process)}.log").read_text()

    def lines(self, name):
        path = self.folder / name
        return path.read_text().splitlines() if path.exists() else []

    def waiting(self):
        """For each toy that waits: its process, its child, its parent and its folder."""
        rows = [line.split(maxsplit=3) for line in self.lines("waiting")]
        return [(*map(int, row[:3]), Path(row[3])) for row in rows]

    def check_nothing_is_left(self, waiting):
        assert waiting
        for toy, child, _, scratch in waiting:
            wait_for(lambda t=toy, c=child: not is_running(t) and not is_running(c), 30)
            wait_for(lambda s=scratch: not s.parent.exists(), 30)

    def stop_all(self):
        (self.folder / "go").touch()
        for process in self.processes:
            process.kill()
            process.wait()
