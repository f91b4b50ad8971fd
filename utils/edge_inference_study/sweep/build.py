# SPDX-License-Identifier: GPL-2.0-only
"""Tells one build of a program from another, by its bytes and those of its shared libraries."""

import functools
import hashlib
import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from .. import __version__
from ..errors import StudyError
from ..programs import find_program
from ..records import Record

_LIBRARY = re.compile(r"^\s*(?:(\S+) => )?(/.*) \(0x[0-9a-f]+\)$", re.MULTILINE)
_MISSING = re.compile(r"(\S+) => not found")
_NS3 = re.compile(r"libns(3\.\d+(?:\.\d+)?|3-dev)-core|libns3-core\.so\.(\d+)")


@functools.cache
def _digest(path: Path, *_state: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def digest_files(paths: dict[str, Path]) -> dict[str, str]:
    """Reads a file again only if it may have changed."""
    digests = {}
    for name, path in paths.items():
        try:
            state = path.stat()
            digests[name] = _digest(path, state.st_ino, state.st_size, state.st_ctime_ns)
        except OSError as error:
            raise StudyError(f"cannot read {path}: {error.strerror}") from error
    return digests


def can_list_libraries() -> bool:
    return shutil.which("ldd") is not None


def list_files(program: Path) -> dict[str, Path]:
    """The program and the libraries that it would load here, by name."""
    files = {program.name: program}
    if can_list_libraries():
        listing = os.fsdecode(subprocess.run(["ldd", program], capture_output=True).stdout)
        if missing := _MISSING.search(listing):
            raise StudyError(f"{program} needs {missing[1]}, which is not found")
        files |= {Path(name or path).name: Path(path) for name, path in _LIBRARY.findall(listing)}
    return files


@dataclass(frozen=True)
class Build:
    program: str  # Its absolute path on the machine that started the sweep.
    files: dict[str, str]  # Digests, by name.
    companion: str

    @classmethod
    def of(cls, name_or_path: str) -> "Build":
        path = shutil.which(name_or_path) if os.sep in name_or_path else find_program(name_or_path)
        if path is None:
            raise StudyError(f"--program: {name_or_path} is not a file that can be run")
        program = Path(path).absolute()
        return cls(str(program), digest_files(list_files(program)), __version__)

    def describe(self) -> Record:
        match = _NS3.search(" ".join(self.files))
        ns3 = match and (match[1] or f"3.{match[2]}")
        return {"edge-inference-study": self.companion, "ns-3": ns3, "sha256": self.files}

    def differences(self, files: dict[str, Path]) -> list[str]:
        found = digest_files(files)
        names = sorted(found.keys() | self.files.keys())
        return [name for name in names if found.get(name) != self.files.get(name)]

    def locate(self) -> tuple[Path, dict[str, Path]]:
        """The same build on this machine: by the program's name, or else at the same path."""
        if __version__ != self.companion:
            raise StudyError(f"edge-inference-study is {__version__} there, not {self.companion}")
        name = Path(self.program).name
        by_name = shutil.which(name, path=os.environ.get("EDGE_INFERENCE_BIN") or None)
        faults = []
        for place in dict.fromkeys(filter(None, (by_name, shutil.which(self.program)))):
            program = Path(place).absolute()
            files = list_files(program)
            if not (changed := self.differences(files)):
                return program, files
            faults.append(f"{program} is another build, which differs in {', '.join(changed)}")
        missing = f"{name} is not in EDGE_INFERENCE_BIN, on PATH or at {self.program}"
        raise StudyError(faults[0] if faults else missing)
