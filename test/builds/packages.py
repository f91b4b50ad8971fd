# SPDX-License-Identifier: GPL-2.0-only
"""A user's script builds outside the checkout by each way in which the module is handed out.

These tests compile, so pytest runs them only when given this file, as utils/test --full does.
"""

import os
import re
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
VERSION = (ROOT / "VERSION").read_text().strip()
PROGRAMS = {source.stem for source in ROOT.glob("examples/*.cc")}
FIND_PACKAGE = "find_package(edge-inference 0.1 REQUIRED)"


@pytest.fixture(scope="module")
def summary(build, run):
    """What the script prints when built in the checkout."""
    text = run(build / "bin/edge-inference-minimal")
    assert "completed" in text
    return text


@pytest.fixture(scope="module")
def deb(build, run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("deb")
    run("cpack", "-B", folder, cwd=build)
    (package,) = folder.glob("*.deb")
    return package


@pytest.fixture(scope="module", params=["install", "deb"])
def prefix(request, build, run, tmp_path_factory):
    """An installation that was moved afterwards, or the unpacked Debian package."""
    folder = tmp_path_factory.mktemp("prefix")
    if request.param == "deb":
        run("dpkg-deb", "--extract", request.getfixturevalue("deb"), folder)
        return folder / "usr"
    run("cmake", "--install", build, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


@pytest.fixture
def project(tmp_path):
    """The user's project: the manual's CMakeLists.txt and the minimal example."""
    shutil.copy(ROOT / "test/builds/user-project/CMakeLists.txt", tmp_path)
    shutil.copy(ROOT / "examples/edge-inference-minimal.cc", tmp_path / "script.cc")
    return tmp_path


def replace_find_package(project, text):
    lists = project / "CMakeLists.txt"
    assert FIND_PACKAGE in lists.read_text()
    lists.write_text(lists.read_text().replace(FIND_PACKAGE, text))


def pkg_config_environment(prefix):
    (file,) = prefix.rglob("edge-inference.pc")
    return os.environ | {"PKG_CONFIG_PATH": str(file.parent)}


def test_just_the_public_headers_are_installed(prefix):
    public = {file.name for top in ("model", "helper") for file in (ROOT / top).rglob("edge-*.h")}
    headers = list((prefix / "include/ns3").iterdir())
    assert {header.name for header in headers} == public | {"edge-inference-module.h"}
    assert not any(header.is_symlink() for header in headers)


def test_the_programs_find_the_versioned_library(prefix, run, summary):
    assert {program.name for program in (prefix / "bin").iterdir()} == PROGRAMS
    soname = "libedge-inference.so." + VERSION.rpartition(".")[0]
    for name in PROGRAMS:
        assert f"{soname} => {prefix}/" in run(
            "ldd", prefix / "bin" / name, env={"PATH": os.defpath}
        )
    assert run(prefix / "bin/edge-inference-minimal", env={}) == summary


def test_no_installed_text_names_the_checkout(prefix):
    texts = [file for file in prefix.rglob("*") if file.suffix in (".cmake", ".pc", ".h")]
    assert texts
    assert not [file for file in texts if f"{ROOT}/" in file.read_text()]


def test_the_script_builds_by_find_package(prefix, project, configure, run, summary):
    configure(project, f"CMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", project / "build")
    assert run(project / "build/script", env={}) == summary


def test_the_script_builds_by_pkg_config(prefix, project, run, summary):
    (project / "Makefile").write_text(
        "CXXFLAGS = -std=c++$(shell pkg-config --variable=cxx_standard edge-inference)\n"
        "CPPFLAGS = $(shell pkg-config --cflags edge-inference)\n"
        "LDFLAGS = -Wl,-rpath,$(shell pkg-config --variable=libdir edge-inference)\n"
        "LDLIBS = $(shell pkg-config --libs edge-inference)\n"
    )
    assert ";" not in run("make", "script", cwd=project, env=pkg_config_environment(prefix))
    assert run(project / "script", env={}) == summary


def test_cmake_accepts_the_pkg_config_file(prefix, project, configure):
    replace_find_package(
        project,
        f"""find_package(PkgConfig REQUIRED)
        pkg_check_modules(edge REQUIRED IMPORTED_TARGET GLOBAL edge-inference={VERSION})
        add_library(ns3::edge-inference ALIAS PkgConfig::edge)""",
    )
    assert "Generating done" in configure(project, env=pkg_config_environment(prefix))


def test_another_ns3_than_the_library_was_built_for_is_refused(prefix, project, configure):
    (project / "ns3Config.cmake").touch()
    (project / "ns3ConfigVersion.cmake").write_text("set(PACKAGE_VERSION 3.99)\n")
    said = configure(project, f"CMAKE_PREFIX_PATH={prefix}", f"ns3_DIR={project}", fails=True)
    assert re.search(r"It was built for ns-3\S+, but \S+ has ns-3\.99", said)


def test_the_deb_depends_on_what_running_and_building_need(deb, run):
    assert re.fullmatch(rf"edge-inference_{VERSION}_\w+\.deb", deb.name)
    depends = run("dpkg-deb", "--field", deb, "Depends")
    names = {entry.split()[0] for entry in depends.split(",")}
    assert {"libns3.37", "libstdc++6", "libns3-dev", "ns3", "libgsl-dev", "libsqlite3-dev"} <= names
    assert not names & {"edge-inference", "libeigen3-dev", "libboost-dev", "nlohmann-json3-dev"}
    assert all(" root/root " in line for line in run("dpkg-deb", "-c", deb).splitlines())


def commit_working_files(run, repository):
    """Makes a git repository of the checkout as it is now, whether committed or not."""
    run("git", "init", "--quiet", "--initial-branch=main", repository)
    git = ["git", f"--git-dir={repository}/.git", f"--work-tree={ROOT}"]
    run(*git, "add", "--all", cwd=ROOT)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    run(*git, *author, "commit", "--no-gpg-sign", "--no-verify", "--message=Snapshot", cwd=ROOT)


def test_the_script_builds_by_fetch_content(build, project, configure, run, summary):
    commit_working_files(run, project / "origin")
    # With these folders, Makefiles and the main build's setting, the compiler is called as it was
    # in the checkout, so ccache has the objects already.
    fetched = project / "fetched"
    replace_find_package(
        project,
        f"""include(FetchContent)
        FetchContent_Declare(edge-inference GIT_REPOSITORY "file://{project}/origin" GIT_TAG main
                             SOURCE_DIR "{fetched}" BINARY_DIR "{fetched}/build"
                             PATCH_COMMAND mkdir build)
        FetchContent_MakeAvailable(edge-inference)""",
    )
    werror = re.findall(r"EDGE_INFERENCE_WERROR:BOOL=.*", (build / "CMakeCache.txt").read_text())
    configure(project, *werror, generator="Unix Makefiles")
    run("cmake", "--build", project / "build", env=os.environ | {"CCACHE_BASEDIR": str(fetched)})

    assert run(project / "build/script", env={}) == summary
    assert not list(fetched.glob("build/bin/*"))
