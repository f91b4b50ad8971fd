# SPDX-License-Identifier: GPL-2.0-only
import matplotlib
import pytest

from edge_inference_study.errors import StudyError
from edge_inference_study.figures import figure, series_style


def draw(stem, label="$5 or $\\6"):
    with figure(stem) as drawing:
        drawing.subplots().plot([1, 2], label=label, **series_style(0))
        drawing.legend()
    return [stem.with_name(f"{stem.name}.{kind}").read_bytes() for kind in ("png", "pdf")]


def test_the_bytes_depend_on_neither_the_clock_nor_the_users_style(tmp_path, monkeypatch):
    png, pdf = draw(tmp_path / "a.b")
    assert png.startswith(b"\x89PNG")
    assert pdf.startswith(b"%PDF")
    assert b"/Type3" not in pdf
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1")
    with matplotlib.rc_context({"axes.facecolor": "red"}):
        assert draw(tmp_path / "new" / "c") == [png, pdf]


def test_an_unwritable_figure_is_named_and_leaves_no_draft(tmp_path):
    (tmp_path / "a.png").mkdir()
    with pytest.raises(StudyError, match=r"cannot write .*a\.png"):
        draw(tmp_path / "a")
    assert [path.name for path in tmp_path.iterdir()] == ["a.png"]


def test_series_differ_without_colour():
    styles = [series_style(index) for index in range(40)]
    assert len({(style["marker"], style["linestyle"]) for style in styles}) == 40
