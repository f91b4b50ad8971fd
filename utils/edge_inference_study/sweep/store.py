# SPDX-License-Identifier: GPL-2.0-only
"""The folder of a sweep, in which each run appears whole or not at all."""

import contextlib
import fcntl
import hashlib
import json
import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from ..errors import StudyError
from ..records import Record, read_record
from ..results import SWEEP_FORMAT
from ..storage import make_folder, write_files
from .runs import FORMAT, Run
from .worker import Outcome

TABLES = ("results.csv", "means.csv", "differences.csv")
_RECORD = "run.json"


def encode(record: Record) -> bytes:
    return (json.dumps(record, indent=2) + "\n").encode()


def _checksum(record: Record) -> str:
    return hashlib.sha256(json.dumps(record).encode()).hexdigest()


def _parse_summary(data: bytes) -> Record:
    summary = json.loads(data, parse_constant=lambda _: None)
    if not isinstance(summary, dict):
        raise ValueError("it is not an object")
    return summary


def _describe(run: Run, outcome: Outcome) -> Record:
    error, summary = outcome.error, None
    if _RECORD in outcome.files:
        error = f"it wrote {_RECORD}, a name that the sweep needs"
    if error is None and "summary.json" in outcome.files:
        try:
            summary = _parse_summary(outcome.files["summary.json"])
        except (ValueError, RecursionError) as fault:
            error = f"its summary.json cannot be read: {fault}"
    about = {"format": FORMAT, "flags": run.flags, "seed": run.seed}
    record = about | {"identity": run.identity(), "error": error, "summary": summary}
    return record | {"checksum": _checksum(record)}


def load_finished(folder: Path, identity: Record) -> Record | None:
    """Nothing for a run that is absent, failed, edited or of other settings."""
    try:
        record = read_record(folder / _RECORD, FORMAT)
    except StudyError:
        return None
    is_whole = record.pop("checksum", None) == _checksum(record)
    return record if is_whole and record["identity"] == identity and not record["error"] else None


def save(folder: Path, run: Run, outcome: Outcome) -> Record:
    record = _describe(run, outcome)
    draft = folder.with_name(f".{folder.name}.part")
    try:
        files = outcome.files | {_RECORD: encode(record)}
        write_files({draft / name: content for name, content in files.items()})
        # What is there is of no use. Without its record it stays so, if this is interrupted.
        (folder / _RECORD).unlink(missing_ok=True)
        shutil.rmtree(folder, ignore_errors=True)
        draft.rename(folder)
    except OSError as error:
        raise StudyError(f"cannot write {folder}: {error.strerror}") from error
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return record


def _check_tables_are_ours(folder: Path) -> None:
    if (folder / "sweep.json").exists():
        read_record(folder / "sweep.json", SWEEP_FORMAT)
        return
    for name in TABLES:
        if (folder / name).exists():
            raise StudyError(f"{folder / name} is not from a sweep; choose another --output")


@contextlib.contextmanager
def claim_folder(folder: Path) -> Iterator[None]:
    """Keeps other sweeps out, and clears away what a killed one left half written."""
    make_folder(folder)
    _check_tables_are_ours(folder)
    make_folder(folder / "runs")
    if not all(os.access(path, os.R_OK | os.W_OK) for path in (folder, folder / "runs")):
        raise StudyError(f"cannot write in {folder}")
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise StudyError(f"another sweep is writing to {folder}") from error
        except OSError:
            pass  # Some network file systems have no locks.
        for draft in folder.glob("runs/.run-*.part"):
            shutil.rmtree(draft, ignore_errors=True)
        yield
    finally:
        os.close(descriptor)
