"""Sleep, failures, batteries, deadlines and mixed accelerators, through the programs."""

import csv
import json

import pytest
from test_sim import read_results

MACS = 1_431_556_352
SMALL = ("--stations=2", "--users=2", "--side=200", "--duration=1s", "--scheduler=nearest")


def read_table(program, name):
    done = program(name)
    assert done.returncode == 0, done.stderr
    header, *rows = (line.split() for line in done.stdout.split("\n\n")[0].splitlines())
    return [dict(zip(header, map(float, row), strict=True)) for row in rows]


@pytest.fixture
def simulate(program, tmp_path):
    def run(*flags):
        done = program("edge-inference-sim", *flags, f"--output={tmp_path}")
        assert done.returncode == 0, done.stderr
        return read_results(tmp_path), done.stdout

    return run


def test_tasks_move_to_efficient_accelerators_until_deadlines_stop_them(program):
    hopeless, *rows = read_table(program, "edge-inference-mixed-accelerators")
    assert hopeless["dropped"] == 80
    assert hopeless["compute_j"] == 0
    task_ms = MACS / 33.6e6
    for row in rows:
        # Four lanes, from the request's epoch until 1.5 ms before its deadline; ten epochs.
        efficient = 10 * min(8, 4 * ((row["deadline_ms"] - 21.5) // task_ms))
        assert (row["completed"], row["dropped"]) == (80, 0)
        assert (row["efficient_tasks"], row["fast_tasks"]) == (efficient, 80 - efficient)
        joules = MACS * (efficient * 0.45 / 33.6e9 + (80 - efficient) * 40 / 1e12)
        assert row["compute_j"] == pytest.approx(joules, abs=1e-3)
    assert [row["efficient_tasks"] for row in rows] == [0, 40, 80, 80]


def test_others_stand_in_for_a_failed_station(program):
    before, during, after = read_table(program, "edge-inference-station-failure")
    assert during["middle_tasks"] == 0 < min(before["middle_tasks"], after["middle_tasks"])
    assert before["dropped"] == after["dropped"] == 0 < during["dropped"]
    assert during["completed"] + during["dropped"] == 40
    assert during["transmit_mj"] > 2 * before["transmit_mj"]


def test_idle_stations_sleep(simulate):
    summary, _ = simulate(*SMALL, "--users=0", "--stationClass=pico", "--sleep=true")
    assert summary["energy_j"]["static"] == pytest.approx(2 * 2 * (0.01 * 6.8 + 0.99 * 4.3))


@pytest.mark.parametrize(
    ("flag", "attribute"),
    [
        ("--sleep", "StationState::Sleep=false"),
        ("--sleep=false", "StationState::Sleep=true"),
        ("--accelerator=paper", "InferenceHelper::Accelerator=eyeriss"),
        ("--accelerator=eyeriss", "InferenceHelper::Accelerator=paper"),
        ("--dnn=googlenet", "InferenceClient::Dnn=alexnet"),
        ("--dnn=alexnet", "InferenceClient::Dnn=googlenet"),
    ],
)
def test_the_later_of_a_flag_and_its_attribute_wins(simulate, flag, attribute):
    def run(*flags):
        return simulate(*SMALL, "--stationClass=pico", *flags)[0]

    setting = f"--ns3::edge::{attribute}"
    assert run(setting, flag) == run(flag) != run(setting) == run(flag, setting)


def test_planned_power_includes_waking(simulate, tmp_path):
    summary, _ = simulate(*SMALL, "--users=1", "--stationClass=pico", "--sleep", "--dumpProblems")
    planned = summary["planned_power_w"]
    assert planned["wake"] == pytest.approx(2 * (6.8 - 4.3))
    lines = (tmp_path / "solutions.jsonl").read_text().splitlines()
    answers = [json.loads(line) for line in lines]
    with (tmp_path / "epochs.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    for part in ("wake", "total"):
        watts = [answer[f"{part}_power_w"] for answer in answers]
        assert [float(row[f"{part}_power_w"]) for row in rows] == pytest.approx(watts)
        assert planned[part] == pytest.approx(sum(watts) / len(watts))


def test_overlapping_failures_join_up(simulate):
    failures = "--failures=0@12e-2-0.4,0@300ms-500ms,1@120ms"
    summary, _ = simulate(*SMALL, "--stationClass=femto", failures)
    assert summary["energy_j"]["static"] == pytest.approx(2 * 4.8 * (0.62 + 0.12))
    assert summary["drop_reasons"] == {"station-failed": 2}


def test_absent_users_make_no_requests(simulate):
    summary, _ = simulate(*SMALL, "--absences=0@0s-450ms,1@250ms")
    assert summary["requests"]["generated"] == 5 + 3
    assert summary["drop_reasons"] == {"user-left": 1}


def test_batteries_give_what_they_hold(simulate, tmp_path):
    flags = ("--stationClass=femto", "--stationBatteryJ=3", "--userBatteryJ=0.005")
    summary, _ = simulate(*SMALL, *flags)
    with (tmp_path / "stations.csv").open() as file:
        used = [float(row["total_energy_j"]) for row in csv.DictReader(file)]
    assert used == pytest.approx([3, 3], abs=1e-7)
    assert summary["energy_j"]["users"] == pytest.approx(0.01, abs=1e-7)


def test_no_result_is_later_than_its_deadline(simulate, tmp_path):
    summary, _ = simulate(*SMALL, "--duration=5s", "--arrivals=poisson", "--deadline=100ms")
    with (tmp_path / "requests.csv").open() as file:
        latencies = [float(row["latency_ms"]) for row in csv.DictReader(file) if row["latency_ms"]]
    assert 44 < min(latencies) < max(latencies) <= 100
    assert summary["drop_reasons"]["deadline"] > 0


def test_eyeriss_has_enough_lanes_unless_they_are_taken_away(simulate):
    summary, text = simulate("--accelerator=eyeriss", "--duration=3s")
    assert summary["compute"] == {"bound_epochs": 0, "is_bottleneck": False, "is_estimate": True}
    assert "Bottleneck" not in text
    one_lane = "--ns3::edge::LayerAcceleratorModel::Lanes=1"
    summary, text = simulate("--accelerator=eyeriss", "--duration=1s", one_lane)
    assert summary["compute"]["is_bottleneck"]
    assert "Bottleneck     compute" in text


@pytest.mark.parametrize(
    "flag",
    [
        "--failures=1",
        "--failures=x@1s",
        "--failures=1@2s-1s",
        "--failures=1@-1s",
        "--failures=1@1s-",
        "--failures=2@1s",
        "--absences=2@1s",
        "--deadline=-1s",
        "--stationClass=huge",
        "--userBatteryJ=-1",
        "--arrivals=bursty",
    ],
)
def test_bad_flags_are_named(program, tmp_path, flag):
    done = program("edge-inference-sim", *SMALL, flag, f"--output={tmp_path}")
    assert done.returncode == 1
    assert flag.split("=")[0] in done.stderr
    assert len(done.stderr.splitlines()) == 1
    assert not list(tmp_path.iterdir())
