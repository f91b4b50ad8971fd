# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx settings for the manual."""

import subprocess
from pathlib import Path

ROOT = Path(__file__).parent.parent

project = "edge-inference"
release = (ROOT / "VERSION").read_text().strip()
html_show_copyright = False
highlight_language = "cpp"
extensions = ["breathe"]
breathe_default_project = project


def run_doxygen(app):
    """Describes the public headers for api.rst."""
    folder = Path(app.doctreedir) / "doxygen"
    folder.mkdir(parents=True, exist_ok=True)
    settings = (ROOT / "doc/Doxyfile").read_text() + f'OUTPUT_DIRECTORY = "{folder}"\n'
    subprocess.run(["doxygen", "-"], input=settings, text=True, cwd=ROOT, check=True)
    app.config.breathe_projects = {project: folder / "xml"}


def setup(app):
    app.connect("builder-inited", run_doxygen)
