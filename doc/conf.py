# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx settings for the manual."""

from pathlib import Path

project = "edge-inference"
release = (Path(__file__).parent.parent / "VERSION").read_text().strip()
html_show_copyright = False
highlight_language = "cpp"
