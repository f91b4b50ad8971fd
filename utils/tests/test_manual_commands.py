# SPDX-License-Identifier: GPL-2.0-only
"""The manual names the companion's flags, and its studies still run, shortened."""

import argparse
import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

from edge_inference_study.cli import COMMANDS, main

DOC = Path(__file__).parents[2] / "doc"
PAGES = {
    "studies": ["sweep", "plot"],
    "beyond": ["tradeoff"],
    "nr-study": ["nr-study"],
    "token-study": ["token-study"],
    "paper": ["paper"],
    "validation": ["validate"],
    "dnn": ["import-onnx"],
    "devices": ["fit"],
    "benchmarks": ["benchmark"],
}


def read_studies(page):
    """Each sweep of a page, with the plot that follows it."""
    text = (DOC / f"{page}.rst").read_text("utf-8").replace("\\\n", "")
    commands = re.findall(r"\$ utils/run study ((?:sweep|plot) .*)", text)
    assert commands
    pairs = zip(commands[::2], commands[1::2], strict=True)
    return [pytest.param(sweep, plot, id=plot.split()[1]) for sweep, plot in pairs]


def shorten(sweep):
    sweep = re.sub(r"--runs \d+", "--runs 1 --serial", sweep)
    sweep = re.sub(r"--duration=\S+", "--duration=0.2s", sweep)
    return re.sub(r"(--set (?!scheduler)[^\s,]+,[^\s,]+)\S*", r"\1", sweep)


@pytest.mark.parametrize(("sweep", "plot"), [*read_studies("beyond"), *read_studies("tutorial")])
def test_a_study_runs(tmp_path, monkeypatch, sweep, plot):
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(shorten(sweep))) == 0
    assert main(shlex.split(plot)) == 0
    folder = tmp_path / plot.split()[1]
    assert (pd.read_csv(folder / "results.csv")["completed_share"] > 0).all()
    figure = re.search(r"--y (\S+)", plot)[1]
    assert list(folder.glob(f"figures/saving-{figure}*.png"))


def list_flags(command):
    parser = argparse.ArgumentParser(add_help=False)
    COMMANDS[command].add_arguments(parser)
    return set(re.findall(r"--[a-z][a-z-]*", parser.format_usage()))


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_is_on_its_page(command):
    (page,) = [page for page, commands in PAGES.items() if command in commands]
    text = (DOC / f"{page}.rst").read_text("utf-8")
    assert list_flags(command) <= set(re.findall(r"--[a-z][a-z-]*", text))


@pytest.mark.parametrize("page", ["studies", "benchmarks"])
def test_every_flag_in_a_table_exists(page):
    blocks = (DOC / f"{page}.rst").read_text("utf-8").split("\n\n")
    tables = "\n".join(block for block in blocks if re.match(r"[= ]+\nFlag", block))
    listed = set(re.findall(r"^``(--[a-z][a-z-]*)", tables, re.MULTILINE))
    assert listed
    assert listed <= set().union(*map(list_flags, PAGES[page]))
