# SPDX-License-Identifier: GPL-2.0-only
"""Writes files whole or not at all."""

import contextlib
import os
from collections.abc import Mapping
from pathlib import Path

from .errors import StudyError


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StudyError(f"cannot create the folder {folder}: {error.strerror}") from error


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Replaces the files once all are on the disk, so a full disk leaves the earlier ones."""
    drafts = {path: path.with_name(f".{path.name}.{os.getpid()}.part") for path in contents}
    try:
        for path, draft in drafts.items():
            make_folder(path.parent)
            with draft.open("wb") as file:
                file.write(contents[path])
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise StudyError(f"cannot write {path}: {error.strerror}") from error
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink()
