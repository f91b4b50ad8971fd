# SPDX-License-Identifier: GPL-2.0-only
"""The module's includes keep the rules, and the check sees each way of breaking them."""

import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
HEADERS = [
    "helper/edge-helper.h",
    "model/app/client.h",
    "model/compute/queue.h",
    "model/radio/edge-link.h",
    "model/radio/slot.h",
    "model/optimizer/edge-problem.h",
    "model/core/time-grid.h",
    "test/fixture.h",
]


def check(root):
    command = [sys.executable, ROOT / "build-support/check_includes.py", root]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def check_line(root, file, line):
    """Checks a small module in which `file` has `line` as its second line."""
    for name in [*HEADERS, file]:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"\n{line}\n" if name == file else "")
    return check(root)


def test_the_module_keeps_the_rules():
    done = check(ROOT)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("file", "header", "fault"),
    [
        ("model/radio/a.cc", '"../app/client.h"', "model/radio may not include model/app"),
        ("model/radio/a.cc", '"../compute/queue.h"', "model/radio may not include model/compute"),
        ("model/app/a.cc", '"../radio/slot.h"', "model/app may not include model/radio"),
        ("model/placement/a.cc", '"ns3/edge-link.h"', "placement may not include model/radio"),
        ("model/app/a.h", '"ns3/edge-helper.h"', "model/app may not include helper"),
        ("model/app/a.h", "<ns3/edge-helper.h>", "model/app may not include helper"),
        ("model/app/a.cc", '"ns3/edge-inference-module.h"', "model/app may not include helper"),
        ("model/core/a.h", '"../radio/slot.h"', "model/core may not include model/radio"),
        ("helper/input/a.cc", '"../../test/fixture.h"', "helper may not include test"),
        ("model/optimizer/beams/a.cc", '"ns3/log.h"', "nothing from ns3/"),
        ("model/optimizer/a.cc", '"../core/time-grid.h"', "model/optimizer may not include model"),
        ("model/radio/edge-a.h", "<Eigen/Core>", "no library but"),
        ("model/radio/edge-a.h", '"boost/optional.hpp"', "no library but"),
        ("helper/edge-a.h", "<nlohmann/json_fwd.hpp>", "no library but"),
        ("model/radio/edge-a.h", '"slot.h"', "internal"),
        ("helper/edge-a.h", '"../model/radio/edge-link.h"', "include it as ns3/edge-link.h"),
        ("examples/a.cc", '"../model/radio/slot.h"', "internal"),
    ],
)
def test_a_violation_is_named_with_its_place(tmp_path, file, header, fault):
    done = check_line(tmp_path, file, f"#  include {header}")
    assert done.returncode == 1
    assert done.stderr.startswith(f"{file}:2: {header[1:-1]}: ")
    assert fault in done.stderr


@pytest.mark.parametrize(
    ("file", "line"),
    [
        ("model/app/a.cc", '#include "../compute/queue.h"'),
        ("model/network/a.cc", '#include "../radio/slot.h"'),
        ("model/radio/a.cc", "#include <Eigen/Core>"),
        ("model/radio/a.cc", '// #include "../app/client.h"'),
        ("model/radio/edge-a.h", '#include "edge-link.h"'),
        ("model/radio/edge-a.h", '#include "ns3/edge-problem.h"'),
        ("model/radio/edge-a.h", "#include <string_view>"),
        ("model/optimizer/beams/a.h", '#include "../edge-problem.h"'),
        ("examples/a.cc", '#include "ns3/edge-inference-module.h"'),
    ],
)
def test_a_proper_include_passes(tmp_path, file, line):
    done = check_line(tmp_path, file, line)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_new_folder_needs_a_layer(tmp_path):
    done = check_line(tmp_path, "model/novel/a.cc", "")
    assert done.returncode == 1
    assert "model/novel/a.cc: its folder has no layer" in done.stderr


def test_a_folder_without_sources_does_not_pass(tmp_path):
    assert check(tmp_path).returncode == 1


def test_no_two_headers_define_one_type():
    """The linker would silently give both types the inline members of one."""
    headers = [*ROOT.glob("model/**/*.h"), *ROOT.glob("helper/**/*.h")]
    definition = re.compile(r"^(?:struct|class|enum class) (\w+)(?: :.*)?$", re.MULTILINE)
    names = Counter(name for header in headers for name in definition.findall(header.read_text()))
    assert "Problem" in names
    assert [name for name, count in names.items() if count > 1] == []
