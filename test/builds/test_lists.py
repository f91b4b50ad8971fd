# SPDX-License-Identifier: GPL-2.0-only
"""The two lists that ns-3 reads as plain text agree with the module's own."""

import re
import runpy
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_cmake_names_the_modules_that_the_file_list_uses():
    named = re.findall(r"\{lib([^}]*)\}", (ROOT / "CMakeLists.txt").read_text())
    listing = (ROOT / "build-support/files.txt").read_text()
    used = " ".join(re.findall(r"^(?:uses|needs test) (.+)", listing, re.MULTILINE)).split()
    assert "core" in used
    for_ns3_tests = ["csma"]
    assert sorted(named) == sorted(used + for_ns3_tests)


def test_every_program_runs_under_test_py():
    listed = runpy.run_path(str(ROOT / "test/examples-to-run.py"))["cpp_examples"]
    programs = {source.stem for source in ROOT.glob("examples/*.cc")}
    assert {command.split()[0] for command, _, _ in listed} == programs
