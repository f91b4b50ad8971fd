# SPDX-License-Identifier: GPL-2.0-only
"""The manual's tables list what the code has, once each, and nothing else."""

import functools
import re
from pathlib import Path

import pytest
from docutils import nodes
from docutils.core import publish_doctree
from listings import PREFIX, list_flags, to_number

ROOT = Path(__file__).parents[2]
PROGRAM_PAGES = {"sim": "simulator", "solve": "solve", "dnn": "dnn", "access": "access"}


@functools.cache
def read_tables(page):
    """Each table, as rows of texts. Plain docutils passes over what only Sphinx knows."""
    tree = publish_doctree(page.read_text("utf-8"), settings_overrides={"report_level": 5})
    return [
        [[cell.astext() for cell in row.children] for row in table.findall(nodes.row)]
        for table in tree.findall(nodes.table)
    ]


def read_rows(heading, pages="*"):
    """The rows of every table whose first column has this heading."""
    tables = [table for page in ROOT.glob(f"doc/{pages}.rst") for table in read_tables(page)]
    return [row for header, *rows in tables if header[0] == heading for row in rows]


def normalise(default):
    number = to_number(default)
    if number is not None:
        return f"{number:.10g}"
    return "" if default == "none" else default.removeprefix(PREFIX)


def check_defaults(rows, defaults):
    listed = sorted((name, normalise(default)) for name, default, *_ in rows)
    assert listed == sorted((name, normalise(default)) for name, default in defaults.items())


def test_attributes_and_their_defaults(attributes):
    check_defaults(read_rows("Attribute"), attributes)


@pytest.mark.parametrize(("name", "page"), PROGRAM_PAGES.items())
def test_flags_and_their_defaults(program, name, page):
    check_defaults(read_rows("Flag", page), list_flags(program, f"edge-inference-{name}"))


def test_trace_sources():
    # No flag prints them, so they are read where they are declared.
    sources = []
    for path in [*ROOT.glob("model/**/*.cc"), *ROOT.glob("helper/**/*.cc")]:
        for declaration in path.read_text("utf-8").split(f'TypeId("{PREFIX}')[1:]:
            owner = declaration.split('"')[0]
            names = re.findall(r'AddTraceSource\(\s*"(\w+)"', declaration)
            sources += [f"{owner}::{name}" for name in names]
    assert "InferenceNetwork::RequestEnd" in sources
    assert sorted(row[0] for row in read_rows("Source", "traces")) == sorted(sources)


def test_log_components():
    defined = [
        name
        for path in [*ROOT.glob("model/**/*.cc"), *ROOT.glob("helper/**/*.cc")]
        for name in re.findall(r'NS_LOG_COMPONENT_DEFINE\("(\w+)"', path.read_text("utf-8"))
    ]
    assert "EdgeEpochLoop" in defined
    listed = [name for _, names in read_rows("Of", "traces") for name in re.findall(r"\w+", names)]
    assert sorted(listed) == sorted(defined)


def test_drop_reasons():
    header = (ROOT / "model/core/edge-drop-reason.h").read_text("utf-8")
    reasons = re.findall(r'case DropReason::\w+:\s+return "(.+)"', header)
    assert "deadline" in reasons
    assert sorted(row[0] for row in read_rows("Reason", "requests")) == sorted(reasons)


def test_examples():
    programs = sorted(source.stem for source in ROOT.glob("examples/*.cc"))
    assert sorted(row[0] for row in read_rows("Program", "examples")) == programs
