# SPDX-License-Identifier: GPL-2.0-only
"""What the figures show."""

import json
import math
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.collections import LineCollection
from sweeping import DATA, SMALL, legend_of, notes_of, rows_of

from edge_inference_study.plot.labels import describe_flag, describe_result, make_axis
from edge_inference_study.plot.latency import distribution
from edge_inference_study.plot.network_map import colour_clusters

RUN = min((DATA / "sweep-v1" / "runs").iterdir())
T_1 = math.tan(0.475 * math.pi)  # Student's t with one degree of freedom.


def test_a_run_of_the_first_format_gets_png_and_pdf(bench):
    shutil.copytree(RUN, "run")
    bench.run("plot", "run")
    for name in ("summary", "map", "power", "latency"):
        assert Path(f"run/figures/{name}.png").read_bytes().startswith(b"\x89PNG")
        assert Path(f"run/figures/{name}.pdf").read_bytes().startswith(b"%PDF")


def test_a_sweep_of_the_first_format_has_units_on_every_axis(plot, bench):
    drawn = plot(DATA / "sweep-v1")
    labels = {name: (d.axes[-1].get_xlabel(), d.axes[0].get_ylabel()) for name, d in drawn.items()}
    assert {x for x, _ in labels.values()} == {"SINR target (dB)"}
    assert {
        name.removesuffix("-by-sinrDb"): " ".join(y.split()) for name, (_, y) in labels.items()
    } == {
        "energy_per_request_j": "Energy per request (J)",
        "saving-energy_per_request_j": "Saving in energy per request over coordinated (%)",
        "on_time_share": "Share on time",
        "completed_share": "Share completed by the stop",
        "energy_j.total": "Total energy (J)",
        "planned_power_w.total": "Total planned power by the paper's measure (W)",
        "latency_ms.p95": "95th percentile of latency (ms)",
        "saving-energy_j.total": "Saving in total energy over coordinated (%)",
        "saving-planned_power_w.total": (
            "Saving in total planned power by the paper's measure over coordinated (%)"
        ),
    }
    assert "No distribution of latency is drawn" in bench.err


@pytest.mark.parametrize(
    ("flag", "part"), [("--stationClass=pico", "static"), ("--scheduler=cloud", "cloud")]
)
def test_the_area_of_the_power_figure_is_the_energy(plot, bench, flag, part):
    energy_j = bench.simulate(*SMALL, flag)["energy_j"]
    assert energy_j[part] > 0
    (axes,) = plot("run")["power"].axes
    areas_j = {}
    for patch in axes.patches:
        tops, edges, bottoms = patch.get_data()
        areas_j[patch.get_label().split(",")[0].lower()] = (tops - bottoms) @ np.diff(edges)
    assert tops @ np.diff(edges) == pytest.approx(energy_j.pop("total"))
    assert areas_j == pytest.approx({part: joules for part, joules in energy_j.items() if joules})
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Time (s)", "Power drawn (W)")


def test_the_map_joins_each_user_to_the_stations_that_served_it(plot, bench):
    Path("s.csv").write_text("x,y\n0,0\n2000,0\n")
    Path("u.csv").write_text("x,y\n1990,20\n30,40\n0,900000\n")
    bench.simulate("--stationFile=s.csv", "--userFile=u.csv", "--clusterSize=1", "--duration=0.5s")
    drawing = plot("run")["map"]
    (links,) = (each for each in drawing.axes[0].collections if isinstance(each, LineCollection))
    ends = sorted(line.tolist() for line in links.get_segments())
    assert ends == [[[0, 0], [30, 40]], [[2000, 0], [1990, 20]]]
    assert legend_of(drawing)[:3] == [
        "Station (2, in 2 clusters)",
        "User (2)",
        "User with no result (1)",
    ]
    assert notes_of(drawing.axes[0]) == ["0", "1"]


def test_the_map_follows_who_sent_a_result_and_not_who_computed_it(plot):
    shutil.copytree(RUN, "run")
    requests = pd.read_csv("run/requests.csv", dtype=str)
    requests.assign(stations="0", senders="2").to_csv("run/requests.csv", index=False)
    (links,) = plot("run")["map"].axes[0].findobj(LineCollection)
    sender = pd.read_csv("run/stations.csv").loc[2, ["x_m", "y_m"]]
    assert [list(line[0]) for line in links.get_segments()] == [pytest.approx(list(sender))] * 3


def test_neighbouring_clusters_differ_in_colour():
    centres = {5 * x + y: np.array([x, y], float) for x in range(5) for y in range(5)}
    colours = np.reshape(list(colour_clusters(centres).values()), (5, 5))
    assert (colours[1:] != colours[:-1]).all()
    assert (colours[:, 1:] != colours[:, :-1]).all()


@pytest.mark.parametrize("flag", ["--users=0", "--side=1e6"])
def test_a_run_without_results_says_so(plot, bench, flag):
    bench.simulate(*SMALL, flag)
    drawn = plot("run")
    assert notes_of(drawn["latency"].axes[0]) == ["No request completed"]
    assert notes_of(drawn["power"].axes[0]) == ["No power was drawn"] * (flag == "--users=0")


def test_a_distribution_counts_the_requests_that_never_completed():
    xs, ys = distribution(np.array([30, np.nan, 10, 20]))
    assert (list(xs), list(ys)) == ([10, 10, 20, 30], [0, 0.25, 0.5, 0.75])
    xs, ys = distribution(np.arange(1.0, 100_001))
    assert len(xs) <= 1001
    assert ys[1:] == pytest.approx(xs[1:] / 100_000)


def test_a_sweep_pools_latencies_and_keeps_a_place_for_no_result(plot, bench):
    small = [flag for flag in SMALL if "side" not in flag]
    grid = ["--set=side=300,1e6", "--set=scheduler=coordinated,nearest", "--runs=2"]
    bench.sweep(*grid, "--", *small, toy=False)
    drawn = plot("out")
    near, far = drawn["latency"].axes
    # Of requests at 0, 0.1, 0.2 and 0.3 s, the first three are answered by 0.35 s.
    assert [line.get_ydata()[-1] for line in near.lines] == [0.75, 0.75]
    assert (far.get_title(), notes_of(far)) == (
        "Side of the square: 1e6 m",
        ["No request completed"],
    )
    assert drawn["latency_ms.p95-by-side"].axes[0].get_xlim()[1] > 1e6


def test_error_bars_are_confidence_intervals_and_savings_are_paired(plot, bench):
    bench.sweep("--set=a=4,1", "--set=b=x,_y", "--runs=2")
    drawn = plot("out", "--baseline=a=4")
    (axes,) = drawn["cost_j-by-a"].axes
    points, _, (bars,) = axes.containers[0]
    # The costs are 2 and 6 for a=1, and 5 and 12 for a=4.
    assert axes.get_ylabel() == "Cost (J)"
    assert points.get_xydata().tolist() == [[1, 4], [4, 8.5]]
    assert bars.get_segments()[0][:, 1] == pytest.approx([4 - 2 * T_1, 4 + 2 * T_1])
    assert legend_of(drawn["cost_j-by-a"]) == ["x", "_y"]
    assert "Means of 2 seeds, with 95%" in drawn["cost_j-by-a"].get_supxlabel()
    saving = drawn["saving-cost_j-by-a"].axes[0].containers[0][0].get_ydata()[0]
    assert saving == pytest.approx(100 * (1 - 4 / 8.5))
    assert bench.lines("figures/saving-cost_j-by-a.csv")[1].startswith(
        "1,x,a=4,cost_j,2,4.0,8.5,-4.5"
    )


def test_one_seed_with_text_values_and_failed_runs(plot, bench):
    grid = ["--set=b==x,$y$", "--set=a=1,2", "--set=c=1,2,3,4,5,6,7"]
    bench.sweep(*grid, "--", "--do=! grep -qxe --c=7 arguments.txt", status=1)
    drawn = plot("out", "--x=b", "--y=cost_j")
    first, second = drawn["cost_j-by-b-1"], drawn["cost_j-by-b-2"]
    assert [label.get_text() for label in first.axes[0].get_xticklabels()] == ["=x", "$y$"]
    assert (len(first.axes), first.get_supxlabel()) == (6, "One seed, so no confidence intervals.")
    assert notes_of(second.axes[0]) == ["No run has this result"]


def test_every_result_is_drawn_above_the_share_on_time(plot, bench):
    bench.sweep("--set=deadline=0s,1ms", "--", *SMALL, toy=False)
    drawn = plot("out")
    assert len(drawn["on_time_share-by-deadline"].axes) == 2
    for name in (
        "energy_per_request_j",
        "energy_j.total",
        "planned_power_w.total",
        "latency_ms.p95",
    ):
        _, on_time, pending = drawn[f"{name}-by-deadline"].axes
        assert on_time.get_ylabel() == "Share on time"
        # Nothing meets 1 ms. With no deadline, the last of each user's four requests is pending.
        assert list(on_time.containers[0][0].get_ydata()) == [0, 1]
        assert list(pending.containers[0][0].get_ydata()) == [0, 0.25]


@pytest.mark.parametrize(("loss", "failed"), [("exit 1", 3), ("echo {} >summary.json", 0)])
def test_a_mean_of_fewer_seeds_says_so_and_a_saving_shows_paired_means(plot, bench, loss, failed):
    action = f"--do=if [ $a = 3 -a $seed -gt 2 ]; then {loss}; fi"
    bench.sweep("--set=a=1,3", "--runs=5", "--baseline=a", "--", action, status=int(failed > 0))
    # The costs are 2, 6, 12, 20, 30 and 4, 10. Two samples d apart have a half width of T_1 d / 2.
    ours, theirs = f"7 +/- {3 * T_1:.0f} (2 of 5 seeds)", f"4 +/- {2 * T_1:.0f} (2 of 5 seeds)"
    for row in (["1", "14 +/- 14"], ["3", ours], ["3", f"3 +/- {T_1:.0f} (2 of 5 seeds)"]):
        assert row in rows_of(bench.out)

    drawing = plot("out")["cost_j-by-a"]
    assert ["3", f"-75 +/- {12.5 * T_1:.0f} (2 of 5 seeds)", ours, theirs] in rows_of(bench.out)
    assert [(text.get_text(), text.xy) for text in drawing.axes[0].texts] == [("n=2", (3, 7))]
    assert "Means of 5 seeds (or of n, where marked)" in drawing.get_supxlabel()
    warning = "3 of 10 runs failed and are left out; out/results.csv has their errors.\n"
    assert bench.err == (warning if failed else "")


def test_the_baseline_is_the_sweeps_unless_another_is_given(plot, bench):
    bench.sweep("--set=scheduler=x,y", "--set=a=1,3", "--baseline=a=3")
    drawing = plot("out")["saving-cost_j-by-a"]
    assert drawing.axes[0].get_ylabel() == "Saving in cost over a=3 (%)"
    assert ["x", "1", "50", "2", "4"] in rows_of(bench.out)
    plot("out", "--baseline=scheduler=y")
    assert "over scheduler=y" in bench.out

    path = Path("out/sweep.json")
    about = json.loads(path.read_text())
    path.write_text(json.dumps(about | {"baseline": "a=2"}))
    bench.run("plot", "out", status=1)
    assert "sweep.json: --baseline a: '2' is not one of 1, 3" in bench.err
    del about["baseline"]
    path.write_text(json.dumps(about))
    plot("out")
    assert "over scheduler=x" in bench.out


@pytest.mark.parametrize(
    ("setting", "labels"),
    [
        ("clusterSize=0,8,2", ["2", "8", "all"]),
        ("threads=1,0", ["1", "all cores"]),
        ("deadline=0s,1s,50ms", ["50ms", "1s", "none"]),
        ("stationBatteryJ=0.0,5", ["5 J", "mains"]),
        ("ns3::edge::UserEnergyModel::BatteryJ=0,5", ["5 J", "no limit"]),
    ],
)
def test_a_zero_that_is_no_amount_is_named_and_stands_last(plot, bench, setting, labels):
    bench.sweep("--set=b=x,y", f"--set={setting}")
    (drawing,) = plot("out").values()
    (axes,) = drawing.axes
    assert [label.get_text() for label in axes.get_xticklabels()] == labels
    assert {bars[0].get_linestyle() for bars in axes.containers} == {"None"}
    assert labels[-1] in legend_of(plot("out", "--x=b")["cost_j-by-b"])


def test_a_sweep_over_seeds_alone(plot, bench):
    bench.sweep("--runs=3")
    assert plot("out")["cost_j"].axes[0].containers[0][0].get_ydata() == pytest.approx([14 / 3])


@pytest.mark.parametrize(
    ("flag", "values", "label", "places"),
    [
        ("csiDelay", ["0", "500us", "0.02s"], "Age of the channel estimate (ms)", [0, 0.5, 20]),
        ("duration", ["1min", "2"], "Duration (s)", [60, 2]),
        ("ns3::A::DataRate", ["500kbps", "1Gbps"], "Data rate (Mbit/s)", [0.5, 1000]),
        ("ns3::A::MaxPowerW", ["2", "1e-1"], "Max power (W)", [2, 0.1]),
        ("clusterSize", ["8", "2"], "Most stations in a cluster", [8, 2]),
        ("sleep", ["true", "false"], "Sleep", [0, 1]),
        ("users", ["5", "5.0"], "Users", [0, 1]),
    ],
)
def test_values_go_to_scale_in_their_unit(flag, values, label, places):
    axis = make_axis(flag, values)
    assert (axis.label, list(axis.positions.values())) == (label, pytest.approx(places))


def test_a_logarithmic_axis_has_plain_numbers(plot, bench):
    bench.sweep("--set=a=10,11,1000")
    labels = plot("out")["cost_j-by-a"].axes[0].get_xticklabels()
    assert {"10", "100", "1000"} <= {label.get_text() for label in labels}


@pytest.mark.parametrize(
    ("setting", "scales"),
    [("a=1,100", ["log", "log"]), ("a=1,98", ["log", "linear"]), ("a=0,999", ["linear", "linear"])],
)
def test_a_result_goes_on_a_logarithmic_axis_if_it_spans_as_its_flag_does(
    plot, bench, setting, scales
):
    # The cost is a + 1, so the first spans a factor of 50.5 and the second one of 49.5.
    bench.sweep(f"--set={setting}")
    (axes,) = plot("out")["cost_j-by-a"].axes
    assert [axes.get_xscale(), axes.get_yscale()] == scales
    assert (axes.get_ylim()[0] > 0) == (scales[1] == "log")
    assert not any("$" in label.get_text() for label in axes.get_yticklabels(which="both"))


def test_units_come_from_names():
    assert describe_result("downlink.mean_margin_db") == ("Downlink mean margin", "dB")
    assert describe_flag("userBatteryJ") == ("User battery", "J")


@pytest.mark.parametrize(
    ("folder", "flag", "words"),
    [
        (DATA / "sweep-v1", "--x=users", "'users' is not one of scheduler, sinrDb"),
        (DATA / "sweep-v1", "--y=power", "'power' is not one of run.stations"),
        (DATA / "sweep-v1", "--y=run.channel", "line 2, run.channel: 'block-rayleigh' is not a"),
        (DATA / "sweep-v1", "--baseline=scheduler=exact", "'exact' is not one of coordinated"),
        (RUN, "--x=users", "is one run"),
        ("absent", "--x=users", "absent is not a folder with"),
    ],
)
def test_a_bad_choice_gets_one_message_and_no_figure(bench, folder, flag, words):
    bench.run("plot", folder, flag, "--output=figures", status=1)
    assert words in bench.err
    assert len(bench.err.splitlines()) == 1
    assert not Path("figures").exists()


def test_tokens_and_accuracy_are_results_where_a_run_has_them(plot, bench):
    flags = [*SMALL, "--accelerator=snapdragon-8-elite-gen5", "--drain=9s", "--outputTokens=2"]
    grid = ["--set=scheduler=device,least-loaded", "--set=dnn=llama-3.2-1b,resnet50"]
    table = bench.sweep(*grid, "--", *flags, toy=False)
    assert list(table["tokens.output"] / table["requests.completed"]) == [2, 0, 2, 0]
    labels = {
        "tokens.energy_per_output_token_j": "Energy per output token (J)",
        "tokens.first_token_ms.p50": "Median time to the first token (ms)",
        "accuracy": "Accuracy (%)",
    }
    drawn = plot("out", *(f"--y={name}" for name in labels))
    for name, label in labels.items():
        assert " ".join(drawn[f"{name}-by-dnn"].axes[0].get_ylabel().split()) == label
        assert (f"saving-{name}-by-dnn" in drawn) == (name != "accuracy")
