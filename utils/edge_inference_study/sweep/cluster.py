# SPDX-License-Identifier: GPL-2.0-only
"""Spreads runs over a Dask cluster."""

import functools
import logging
import pickle
import queue
import threading
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

import dask.config
import distributed
from distributed.comm import inproc

from ..errors import StudyError
from .runs import Run
from .worker import Outcome, execute

_PATIENCE_S = 3

# Set while a local cluster closes, which does not wait for its workers to learn of cancellations.
_closing = threading.Event()


@contextmanager
def _local_client(workers: int) -> Iterator[Any]:
    """Threads are enough, as each run is a process. They also need no port that takes tasks."""
    # Otherwise Dask looks up the route to a public address, only to name its queues.
    inproc.global_manager._ip = "127.0.0.1"
    _closing.clear()
    with (
        dask.config.set({"distributed.scheduler.http.routes": []}),
        distributed.LocalCluster(
            n_workers=1,
            threads_per_worker=workers,
            processes=False,
            memory_limit=0,
            dashboard_address="127.0.0.1:0",
            worker_dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            silence_logs=logging.CRITICAL,
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        try:
            yield client
        finally:
            _closing.set()


def _remote_client(address: str) -> Any:
    try:
        return distributed.Client(address, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise StudyError(f"--cluster: no Dask scheduler answers at '{address}': {error}") from error


def _task(run: Run, contents: Mapping[str, bytes], timeout_s: int | None) -> Outcome | str:
    """Text says why this worker cannot take part."""
    worker = distributed.get_worker()
    state = worker.state.tasks.get(worker.get_current_task())

    def is_wanted() -> bool:
        is_closing = _closing.is_set() or worker.status.name in ("closing", "closed")
        return not is_closing and state is not None and state.state != "cancelled"

    try:
        outcome = execute(run, contents, timeout_s, is_wanted)
    except StudyError as error:
        return f"on the worker {worker.address}: {error}"
    if outcome.error and not is_wanted() and not _closing.is_set():
        raise distributed.Reschedule  # Dask may want a cancelled task after all.
    return outcome


def _collect(future: Any) -> Outcome:
    try:
        outcome: Outcome | str = future.result()
    except distributed.KilledWorker:
        return Outcome("each worker that took it died")
    if isinstance(outcome, str):
        raise StudyError(outcome)
    return outcome


def _wait(client: Any, done: "queue.SimpleQueue[Any]", say: Callable[[str], None]) -> Any:
    said = False
    while True:
        try:
            return done.get(timeout=_PATIENCE_S)
        except queue.Empty:
            if client.status != "running":
                raise CancelledError from None
            if not said and not client.nthreads():
                say("The cluster has no workers; waiting for one.")
                said = True


def _submit(
    client: Any, runs: Sequence[Run], contents: Mapping[str, bytes], timeout_s: int | None
) -> dict[Any, Run]:
    # Dask sends a nested function whole. A task that named this package would end any worker that
    # lacks it, so the job goes as bytes.
    def open_job(job: bytes, needed: dict[str, bytes]) -> object:
        try:
            task = pickle.loads(job)
        except (ImportError, AttributeError) as error:
            address = distributed.get_worker().address
            return f"on the worker {address}: install this edge-inference-study there ({error})"
        return task(needed)

    jobs = [pickle.dumps(functools.partial(_task, run, timeout_s=timeout_s)) for run in runs]
    # A file is a task's result, which is sent once and which Dask can make again if a worker dies.
    files = {digest: client.submit(bytes, data, pure=False) for digest, data in contents.items()}
    needs = [{digest: files[digest] for digest in run.files.values()} for run in runs]
    futures = client.map(open_job, jobs, needs, pure=False)
    return dict(zip(futures, runs, strict=True))


def run_on_cluster(
    place: str | int,
    runs: Sequence[Run],
    contents: Mapping[str, bytes],
    timeout_s: int | None,
    say: Callable[[str], None],
) -> Generator[tuple[Run, Outcome], None, None]:
    """At an address, or on so many local workers. Closing the generator ends what is running."""
    # What matters among Dask's complaints also reaches us as an exception.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    with _remote_client(place) if isinstance(place, str) else _local_client(place) as client:
        try:
            pending = _submit(client, runs, contents, timeout_s)
            done: queue.SimpleQueue[Any] = queue.SimpleQueue()
            for future in pending:
                future.add_done_callback(done.put)
            while pending:
                future = _wait(client, done, say)
                yield pending.pop(future), _collect(future)
                future.release()
        except (CancelledError, OSError, RuntimeError) as error:
            reason = str(error).partition("\n")[0].rstrip(".") or "the connection was lost"
            raise StudyError(f"the cluster stopped taking runs: {reason}") from error
