# SPDX-License-Identifier: GPL-2.0-only
"""Finds the public data that is not part of the module."""

import argparse
import os
from collections.abc import Sequence
from pathlib import Path

from .errors import StudyError

CHECKOUT = Path(__file__).resolve().parents[2]
_MELBOURNE_FILES = {
    "--stationFile": "eua-dataset/site-optus-melbCBD.csv",
    "--userFile": "eua-dataset/users-melbcbd-generated.csv",
    "--arrivalFile": "azure-llm-2023/AzureLLMInferenceTrace_code.csv",
}


def add_data_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data",
        type=Path,
        metavar="DIR",
        help="the outside data (EDGE_INFERENCE_DATA, or else ../shared/data)",
    )


def find_data(given: Path | None) -> Path:
    if given and not given.is_dir():
        raise StudyError(f"--data: '{given}' is not a folder")
    if named := given or os.environ.get("EDGE_INFERENCE_DATA"):
        return Path(named)
    beside = CHECKOUT.parent / "shared/data"
    return beside if beside.is_dir() else Path.cwd().parent / "shared/data"


def list_melbourne_flags(data: Path, others: Sequence[str] = ()) -> list[str]:
    """Central Melbourne under the Azure trace, without the files that the other flags replace."""
    given = {flag.partition("=")[0] for flag in others}
    files = {flag: data / name for flag, name in _MELBOURNE_FILES.items() if flag not in given}
    for path in files.values():
        if not path.is_file():
            raise StudyError(f"{path} is absent; EDGE_INFERENCE_DATA names the data's folder")
    return [*(f"{flag}={path}" for flag, path in files.items()), "--clusterSize=8"]
