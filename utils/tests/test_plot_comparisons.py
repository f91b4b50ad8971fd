# SPDX-License-Identifier: GPL-2.0-only
"""What figures lead with, what they say beside it, and in which words."""

import io
import itertools
import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from sweeping import DATA, legend_of, notes_of, rows_of, summary_of

from edge_inference_study.plot.labels import describe_value

RUN = min((DATA / "sweep-v1" / "runs").iterdir())


def words(text):
    return " ".join(text.split())


def widths_of(axes):
    return [[bar.get_width() for bar in bars] for bars in axes.containers]


def titles_of(drawing):
    return [axes.get_title("left") for axes in drawing.axes]


def test_a_run_of_the_first_format_leads_with_what_follows_from_its_files(plot, bench):
    drawn = plot(RUN)
    assert next(iter(drawn)) == "summary"
    # 0.5374 J went on 9 results, and 3 of the 12 requests were pending.
    titles = ["0.05971 J per request", "100% on time", "144.5 ms on average"]
    assert titles_of(drawn["summary"]) == bench.out.splitlines()[:3] == titles
    _, outcomes, latency = drawn["summary"].axes
    assert widths_of(outcomes) == [[9], [0], [3]]
    means = (
        pd.read_csv(RUN / "requests.csv").query("outcome == 'completed'").mean(numeric_only=True)
    )
    parts = [means[f"{stage}_ms"] for stage in ("upload", "wait", "compute", "download")]
    assert [width for (width,) in widths_of(latency)] == pytest.approx(parts)
    assert "25% of the requests were pending" in drawn["summary"].get_supxlabel()
    assert not bench.err


def test_a_run_shows_its_warnings_its_bottleneck_and_its_warm_up(plot, bench):
    shutil.copytree(RUN, "run")
    span = {"from": 0.1, "to": 0.35}
    changes = {"warnings": ["'$a$' is odd."], "notes": ["Read."], "bottleneck": "uplink"}
    Path("run/summary.json").write_text(json.dumps(summary_of(3, 1, span_s=span, **changes)))
    drawn = plot("run")
    assert bench.err == "Warning: '$a$' is odd.\n"
    assert titles_of(drawn["summary"]) == [
        "6.667 J per request",
        "75% on time",
        "100 ms on average",
    ]
    assert drawn["summary"].get_supxlabel() == "Overloaded: uplink. The run gave warnings."
    assert [line.get_xdata()[0] for line in drawn["power"].axes[0].lines] == [0.1]


def test_a_sweep_splits_its_latency_and_repeats_its_caveats(plot, bench):
    changes = {"bottleneck": "backhaul", "warnings": ["Odd."], "span_s": {"from": 0, "to": 65}}
    bench.sweep_summaries({1: summary_of(), 2: summary_of(4, 1, 5, **changes)})
    drawn = plot("out")
    assert "Warning: Odd. (1 of 2 runs)" in bench.err
    assert next(iter(drawn)) == "energy_per_request_j-by-a"
    shown = [list(axes.containers[0][0].get_ydata()) for axes in next(iter(drawn.values())).axes]
    assert shown == [[2, 5], [1, 0.8], [0, 0.5]]
    (axes,) = drawn["latency-parts"].axes
    assert widths_of(axes) == [[10, 10], [20, 20], [30, 30], [40, 40]]
    assert notes_of(axes) == ["", "overloaded: backhaul"]
    for text in (bench.out, *(drawing.get_supxlabel() for drawing in drawn.values())):
        assert "Overloaded: backhaul (1 of 2 runs). The measured spans differ" in words(text)


def test_the_parts_of_an_earlier_sweeps_latency_come_from_its_requests(plot):
    shutil.copytree(DATA / "sweep-v1", "out")
    path = Path("out/results.csv")
    path.write_text("\n".join(path.read_text().splitlines()[:2]))
    parts = [width for (width,) in widths_of(plot("out")["latency-parts"].axes[0])]
    assert (parts[0], parts[2], sum(parts)) == pytest.approx((9.224, 42.605844, 144.5))


@pytest.mark.parametrize(
    ("baseline", "reason"),
    [
        (summary_of(energy_per_request_j=0), "the baseline is 0"),
        (summary_of(0, 10), "no seed has both results"),
    ],
)
def test_a_saving_that_cannot_be_had_says_why(plot, bench, baseline, reason):
    bench.sweep_summaries({1: baseline, 2: summary_of()})
    assert pd.read_csv("out/differences.csv")["caveat"][0] == reason
    drawing = plot("out", "--y=energy_per_request_j")["saving-energy_per_request_j-by-a"]
    assert [(t.get_text(), t.get_position()[0]) for t in drawing.axes[0].texts] == [(reason, 2)]
    assert f"no saving where {reason}" in words(drawing.get_supxlabel())
    assert [row[-1] for row in rows_of(bench.out) if row[0] == "2"] == [reason]


@pytest.mark.parametrize("values", ["1,2,3", "1,100", "u,v"])
def test_error_bars_stand_apart_within_their_panel(plot, bench, values):
    bench.sweep(f"--set=c={values}", "--set=b=w,x,y,z", "--runs=2")
    drawing = plot("out", "--x=c")["cost_j-by-c"]
    drawing.draw_without_rendering()
    (axes,) = drawing.axes
    extents = []
    for _, (cap, _), (bars,) in axes.containers:
        half = cap.get_markersize() / 2 * drawing.dpi / 72
        middles = [bars.get_transform().transform(ends)[0, 0] for ends in bars.get_segments()]
        extents += [(x - half, x + half) for x in middles]
    assert len(extents) == 4 * len(values.split(","))
    edges = [axes.bbox.x0, *itertools.chain(*sorted(extents)), axes.bbox.x1]
    assert edges == sorted(edges)


@pytest.mark.parametrize(
    ("flag", "value", "shown"),
    [
        ("scheduler", "ns3::StrongestScheduler", "Strongest"),
        ("scheduler", "ns3::edge::LeastLoadedPolicy", "Least loaded"),
        (
            "ns3::A::PropagationLoss",
            "ns3::FriisPropagationLossModel[MinLoss=3]",
            "Friis[MinLoss=3]",
        ),
        ("channel", "ns3::Model", "Model"),
        ("dnn", "My::Net.json", "My::Net.json"),
    ],
)
def test_a_type_is_shown_in_words(flag, value, shown):
    assert describe_value(flag, value) == shown


def test_labels_change_by_name_or_by_their_words(plot, bench):
    bench.sweep("--set=scheduler=ns3::MyScheduler,x-y", "--set=b=x,y", "--runs=2")
    pairs = {
        "ns3::MyScheduler": "$Ours",
        "x": "y",
        "y": "x",
        "cost_j": "Price",
        "Scheduler": "Rule",
    }
    flags = [text for pair in (pairs | {"2": "two"}).items() for text in ("--label", *pair)]
    drawn = plot("out", *flags)
    drawing = drawn["cost_j-by-b"]
    drawing.draw_without_rendering()
    assert legend_of(drawing) == ["$Ours", "x-y"]
    assert drawing.legends[0].get_title().get_text() == "Rule"
    assert [text.get_text() for text in drawing.axes[0].get_xticklabels()] == ["y", "x"]
    assert drawn["saving-cost_j-by-b"].axes[0].get_ylabel() == "Saving in Price over $Ours (%)"
    assert "Means of 2 seeds" in drawing.get_supxlabel()
    assert bench.err == "Warning: --label had no effect, as no figure shows '2'.\n"
    assert plot(RUN, "--label", "Time (s)", "t")["power"].axes[0].get_xlabel() == "t"


@pytest.mark.filterwarnings("error")
def test_a_users_text_does_not_break_a_figure(plot, bench):
    grid = '--set=b=NA,None,=1,$\\x$,"a,""b""\n\tc"'
    bench.sweep_summaries({1: summary_of(settings={"m": "1,5"})}, grid)
    drawing = plot("out")["latency-parts"]
    drawing.savefig(io.BytesIO())
    labels = [words(text.get_text()) for text in drawing.axes[0].get_yticklabels()]
    assert labels == ["NA", "None", "=1", "$\\x$", 'a,"b" c']
