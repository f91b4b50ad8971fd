# SPDX-License-Identifier: GPL-2.0-only
"""Sweeps on a real dask scheduler with dask worker processes."""

import os
import re
import shutil
import signal
import socket
from pathlib import Path

import dask.config
import psutil
import pytest
from sweeping import SMALL, allow_interrupts, read_files, wait_for

from edge_inference_study.benchmark.loopback import start_cluster
from edge_inference_study.programs import find_program
from edge_inference_study.sweep.build import list_files


@pytest.fixture
def servers(bench):
    (bench.folder / "dask").mkdir()
    with start_cluster(bench.folder / "dask") as started:
        yield started


def test_losing_a_worker_part_way_changes_no_byte(bench, servers):
    cluster, _ = servers
    # The workers' own settings must not count.
    workers = [cluster.add_worker(NS_GLOBAL_VALUE=f"RngSeed={seed}") for seed in (5, 6)]
    cluster.wait_for_workers(2)
    inputs = {"stations.csv": "x,y\n0,0\n90,9\n9,90\n", "users.csv": "x,y\n5,5\n70,70\n30,0\n"}
    for name, text in inputs.items():
        Path(name).write_text(text)
    files = ["--stationFile=stations.csv", f"--userFile={bench.folder}/users.csv"]
    grid = ["--set=scheduler=coordinated,log-sum", "--runs=8", "--", "--duration=3s", *files]
    bench.sweep(*grid, output="serial", toy=False)

    options = ["--program=edge-inference-sim", f"--cluster={cluster.address}", "--output=out"]
    sweep = bench.start_sweep(*options, *grid)
    wait_for(lambda: list(Path("out/runs").glob("run-*")))
    for name in inputs:
        Path(name).unlink()
    victim = psutil.Process(workers[0].pid)
    wait_for(victim.children)
    victim.kill()
    assert len(list(Path("out/runs").glob("run-*"))) < 16
    assert sweep.wait(300) == 0, bench.log_of(sweep)
    for path in Path().glob("*/runs/*/stdout.txt"):
        path.unlink()  # It names the scratch folder.
    assert read_files(Path("out")) == read_files(Path("serial"))


def test_no_run_outlives_its_sweep_its_worker_or_its_scheduler(bench, servers):
    cluster, scheduler = servers
    arguments = ["--set=a=1,9", f"--cluster={cluster.address}", "--output=out"]
    sweep = bench.start_sweep(*arguments, preexec_fn=allow_interrupts)
    wait_for(lambda: "no workers" in bench.log_of(sweep))
    workers = {worker.pid: worker for worker in (cluster.add_worker(), cluster.add_worker())}
    (first,) = wait_for(bench.waiting)
    workers[first[2]].kill()
    bench.check_nothing_is_left([first])

    wait_for(lambda: len(bench.waiting()) == 2)
    os.killpg(sweep.pid, signal.SIGINT)
    assert sweep.wait(60) == 130
    bench.check_nothing_is_left(bench.waiting())

    sweep = bench.start_sweep(*arguments, env={"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "5s"})
    wait_for(lambda: len(bench.waiting()) == 3)
    scheduler.kill()
    assert sweep.wait(120) == 1
    assert "the cluster stopped taking runs" in bench.log_of(sweep)
    assert "Traceback" not in bench.log_of(sweep)
    bench.check_nothing_is_left(bench.waiting())


def test_a_worker_uses_its_own_copy_and_is_refused_if_that_differs(bench, servers):
    cluster, _ = servers
    files = list_files(Path(find_program("edge-inference-sim")))
    theirs = bench.folder / "theirs"
    theirs.mkdir()
    name = next(name for name in files if name.startswith("libedge-inference"))
    library = Path(shutil.copy(files[name], theirs / name))
    shutil.copy(files["edge-inference-sim"], theirs)
    cluster.add_worker(EDGE_INFERENCE_BIN=str(theirs), LD_LIBRARY_PATH=str(theirs))
    place = f"--cluster={cluster.address}"
    assert list(bench.sweep("--", *SMALL, place=place, toy=False)["status"]) == ["ok"]

    earlier = read_files(Path("out"))
    library.write_bytes(library.read_bytes() + b"\0")
    bench.sweep("--runs=2", "--", *SMALL, place=place, toy=False, status=1)
    words = rf"worker tcp://127.0.0.1:\d+: {theirs}/\S+ is another build, which differs in {name}"
    assert re.search(words, bench.err)
    assert read_files(Path("out")) == earlier


def test_a_worker_without_the_companion_is_named_and_lives_on(bench, servers):
    cluster, _ = servers
    # Hides any installed copy from the worker.
    (bench.folder / "edge_inference_study.py").write_text("raise ImportError('absent')")
    worker = cluster.add_worker(PYTHONPATH=str(bench.folder))
    bench.sweep(place=f"--cluster={cluster.address}", status=1)
    assert re.search(r"worker tcp://\S+ install this edge-inference-study there", bench.err)
    assert worker.poll() is None


def test_an_address_without_a_scheduler_gets_one_message(bench):
    with socket.socket() as unheard, dask.config.set({"distributed.comm.timeouts.connect": "1s"}):
        unheard.bind(("127.0.0.1", 0))
        bench.sweep(place=f"--cluster=127.0.0.1:{unheard.getsockname()[1]}", status=1)
    assert "--cluster: no Dask scheduler answers at '127.0.0.1:" in bench.err
