# SPDX-License-Identifier: GPL-2.0-only
"""What is released keeps its results: seeded runs, and users' scripts.

These expected values alone come from the module itself. To pin a run, add a line with its flags to
runs.jsonl, and run this file with the released edge-inference-sim as its argument.
"""

import csv
import json
import subprocess
import sys
import tempfile
import zlib
from pathlib import Path

import pytest

RELEASED = Path(__file__).parents[1] / "released"
RUNS = [json.loads(line) for line in (RELEASED / "runs.jsonl").read_text().splitlines()]
TOLERANCE = 1e-5  # The optimizer's answers move within its own tolerance between compilers.


def flatten(value, path):
    if not isinstance(value, dict):
        return {path: value}
    return {k: v for name in value for k, v in flatten(value[name], f"{path}.{name}").items()}


def digest(column):
    """One number, which a changed, missing or moved field changes."""
    try:
        return sum((1 + i % 7) * float(field or -1) for i, field in enumerate(column))
    except ValueError:
        return f"{zlib.crc32(','.join(column).encode()):x}"


def read_figures(folder):
    figures = flatten(json.loads((folder / "summary.json").read_text()), "summary")
    for table in sorted(folder.glob("*.csv")):
        header, *rows = csv.reader(table.read_text().splitlines())
        for i, name in enumerate(header):
            figures[f"{table.stem}.{name}"] = digest([row[i] for row in rows])
    return figures


@pytest.mark.parametrize("run", RUNS, ids=range(len(RUNS)))
def test_a_seeded_run(program, tmp_path, run):
    done = program("edge-inference-sim", *run["flags"].split(), cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    figures = read_figures(tmp_path)
    expected = {
        name: pytest.approx(value, rel=TOLERANCE, abs=1e-12) if isinstance(value, float) else value
        for name, value in run["figures"].items()
    }
    assert {name: figures[name] for name in expected} == expected


@pytest.mark.parametrize("script", sorted(source.stem for source in RELEASED.glob("*.cc")))
def test_a_script(program, tmp_path, script):
    done = program(f"released-{script}", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == (RELEASED / f"{script}.expected").read_text()


def pin(simulator, flags):
    with tempfile.TemporaryDirectory() as folder:
        command = [simulator, *flags.split(), f"--output={folder}"]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        figures = read_figures(Path(folder))
    rounded = {k: float(f"{v:.8g}") if isinstance(v, float) else v for k, v in figures.items()}
    return {"flags": flags, "figures": rounded}


if __name__ == "__main__":
    pinned = [run if "figures" in run else pin(sys.argv[1], run["flags"]) for run in RUNS]
    (RELEASED / "runs.jsonl").write_text("".join(json.dumps(run) + "\n" for run in pinned))
