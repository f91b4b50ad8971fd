# SPDX-License-Identifier: GPL-2.0-only
"""What configuring says and sets up. Nothing here compiles the module."""

import json
import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
OPTIMIZER_UNIT = "unity_model_optimizer__cxx.cxx"
PREAMBLE = "cmake_minimum_required(VERSION 3.16)\nproject(user CXX)\n"
LIBRARIES = {"EIGEN": "libeigen3-dev", "BOOST": "libboost-dev", "JSON": "nlohmann-json3-dev"}


def make_tree(root, version, folder="edge-inference"):
    """A stand-in for an ns-3 tree, with the module in contrib/ and a build_lib that reports."""
    (root / "contrib").mkdir()
    (root / "contrib" / folder).symlink_to(ROOT)
    (root / "CMakeLists.txt").write_text(
        f"""{PREAMBLE}
        set(NS3_VER {version})
        function(build_lib)
          message(STATUS "build_lib ${{ARGV0}} ${{ARGV1}}")
        endfunction()
        add_subdirectory(contrib/{folder})
        """
    )
    return root


def make_installed_ns3(root, version):
    """The setting that makes CMake find an ns-3 of some version, with no modules."""
    (root / "ns3Config.cmake").touch()
    (root / "ns3ConfigVersion.cmake").write_text(f"set(PACKAGE_VERSION {version})\n")
    return f"ns3_DIR={root}"


def read_flags(build):
    """The compiler's arguments for each source, by the source's name."""
    entries = json.loads((build / "compile_commands.json").read_text())
    return {Path(entry["file"]).name: shlex.split(entry["command"]) for entry in entries}


def list_linked(run, build):
    """The names of the programs and libraries that the default target links."""
    commands = run("ninja", "-C", build, "-t", "commands", "all")
    outputs = {Path(output).name for output in re.findall(r" -o (\S+)", commands)}
    return {name for name in outputs if not name.endswith(".o")}


def test_an_unpacked_archive_configures_on_its_own_without_werror(configure, run, tmp_path):
    (tmp_path / "edge-inference-main").symlink_to(ROOT)
    configure(tmp_path / "edge-inference-main")

    flags = read_flags(tmp_path / "build")
    assert "-Wall" in flags[OPTIMIZER_UNIT]
    assert not [flag for line in flags.values() for flag in line if flag.startswith("-Werror")]
    linked = list_linked(run, tmp_path / "build")
    assert {"edge-inference-sim", "edge-inference-test"} <= linked


def test_no_program_has_the_name_of_the_library():
    programs = {source.stem for source in ROOT.glob("examples/*.cc")}
    assert programs
    assert all(name.startswith("edge-inference-") for name in programs)
    assert "edge-inference-test" not in programs


def test_a_tree_is_told_what_to_rename(configure, tmp_path):
    said = configure(make_tree(tmp_path, "3.48", "edge-inference-main"), fails=True)
    assert re.search(r"Rename \S+/contrib/edge-inference-main to edge-inference and", said)


@pytest.mark.parametrize(("version", "warns"), [("3.36.1", False), ("3.48", False), ("3.49", True)])
def test_a_tree_is_accepted_with_a_warning_if_too_new(configure, tmp_path, version, warns):
    said = configure(make_tree(tmp_path, version))
    assert "build_lib LIBNAME edge-inference" in said
    assert ("supports ns-3.35 to ns-3.48" in said) == warns


@pytest.mark.parametrize("in_tree", [False, True])
@pytest.mark.parametrize("missing", [["EIGEN"], ["BOOST"], list(LIBRARIES)], ids="+".join)
def test_just_the_missing_libraries_are_named(configure, tmp_path, in_tree, missing):
    source = make_tree(tmp_path, "3.48") if in_tree else ROOT
    settings = [f"EDGE_INFERENCE_{key}_INCLUDE_DIR={tmp_path}" for key in missing]
    said = configure(source, *settings, fails=True)
    for key, package in LIBRARIES.items():
        advice = f"install {package}, or set EDGE_INFERENCE_{key}_INCLUDE_DIR"
        assert (advice in said) == (key in missing)


@pytest.mark.parametrize("version", ["3.9", "3.34"])
def test_an_old_ns3_is_refused(configure, tmp_path, version):
    said = configure(ROOT, make_installed_ns3(tmp_path, version), fails=True)
    assert f"supports ns-3.35 to ns-3.48, and this is ns-{version}." in said


def test_a_missing_ns3_is_explained(configure):
    said = configure(ROOT, "CMAKE_DISABLE_FIND_PACKAGE_ns3=ON", fails=True)
    assert "install libns3-dev and ns3, or add your own to CMAKE_PREFIX_PATH" in said


def test_a_missing_ns3_module_is_named(configure, tmp_path):
    said = configure(ROOT, make_installed_ns3(tmp_path, "3.40"), fails=True)
    assert "ns-3's spectrum module: build ns-3 with it enabled" in said


def test_a_parent_project_gets_the_library_and_nothing_else(configure, run, tmp_path):
    for name in ("before", "script", "after"):
        (tmp_path / f"{name}.cc").touch()
    (tmp_path / "CMakeLists.txt").write_text(
        f"""{PREAMBLE}
        add_executable(before before.cc)
        add_subdirectory("{ROOT}" module)
        add_executable(after after.cc)
        add_executable(script script.cc)
        target_link_libraries(script PRIVATE ns3::edge-inference)
        """
    )
    configure(tmp_path, "EDGE_INFERENCE_WERROR=ON", "CMAKE_EXPORT_COMPILE_COMMANDS=ON")
    build = tmp_path / "build"

    flags = read_flags(build)
    assert "-Werror" in flags[OPTIMIZER_UNIT]
    assert [flag.replace("after", "before") for flag in flags["after.cc"]] == flags["before.cc"]
    added = set(flags["script.cc"]) - set(flags["before.cc"])
    options = [flag for flag in added if flag.startswith("-")]
    assert all(flag.startswith(("-I", "-isystem", "-std=", "-DNS3_")) for flag in options)
    assert not [flag for flag in added if "eigen3" in flag]

    version = (ROOT / "VERSION").read_text().strip()
    assert list_linked(run, build) == {
        "before",
        "after",
        "script",
        f"libedge-inference.so.{version}",
    }
    run("cmake", "--install", build, "--prefix", tmp_path / "prefix")
    assert not (tmp_path / "prefix").exists()
    assert not list(build.glob("CPack*")) + list(build.rglob("CTestTestfile.cmake"))
