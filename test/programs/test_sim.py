# SPDX-License-Identifier: GPL-2.0-only
"""edge-inference-sim and the other simulation examples, run as a user runs them."""

import csv
import json
import os
import pty

import numpy as np
import pytest

SIM = "edge-inference-sim"
SCHEDULERS = ["coordinated", "mixed-l12", "log-sum", "local-search", "exact", "nearest"]
TASK_J = 0.45 * 1_431_556_352 / 33.6e9


def read_results(folder):
    """A summary, less the parts that tell what was asked for."""
    summary = json.loads((folder / "summary.json").read_text())
    told = ("settings", "explicit_defaults", "warnings", "notes")
    return {key: value for key, value in summary.items() if key not in told}


def simulate(program, folder, *flags, name=SIM, warns=()):
    """Runs with just the warnings that hold the words given, in their order."""
    done = program(name, f"--output={folder}", *flags)
    assert done.returncode == 0, done.stderr
    warnings = json.loads((folder / "summary.json").read_text())["warnings"]
    assert done.stderr == "".join(f"warning: {warning}\n" for warning in warnings)
    assert len(warnings) == len(warns), warnings
    assert all(words in warning for words, warning in zip(warns, warnings, strict=True)), warnings
    return read_results(folder)


def read_rows(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def read_lines(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def add_up(rows, column):
    return sum(float(row[column]) for row in rows)


def check_answer(problem, answer):
    """Holds an answer against the physics, and returns its compute and transmit watts."""
    channel = np.array(problem["channel_re"]) + 1j * np.array(problem["channel_im"])
    beams = np.array(answer["beam_re"]) + 1j * np.array(answer["beam_im"])
    tasks = np.array(answer["tasks"])
    heard = np.abs(np.einsum("nkl,njl->kj", channel.conj(), beams)) ** 2
    signal = np.diag(heard)
    sinr = signal / ((heard - np.diag(signal)).sum(axis=1) + problem["noise_w"])
    beam_w = (np.abs(beams) ** 2).sum(axis=2)
    assert (answer["status"], answer["name"]) == ("solved", problem["name"])
    assert np.all(sinr >= 10 ** (np.array(problem["sinr_target_db"]) / 10) * (1 - 1e-6))
    assert np.all(beam_w.sum(axis=1) <= np.array(problem["max_power_w"]) * (1 + 1e-6))
    assert np.all(beam_w[tasks == 0] == 0)
    compute_w = (tasks * problem["compute_power_w"]).sum()
    transmit_w = (beam_w.sum(axis=1) / problem["pa_efficiency"]).sum()
    assert answer["total_power_w"] == pytest.approx(compute_w + transmit_w)
    return compute_w, transmit_w


def check_dumps(folder):
    problems = read_lines(folder / "problems.jsonl")
    answers = read_lines(folder / "solutions.jsonl")
    assert len(problems) == len(answers) == len(read_rows(folder / "epochs.csv"))
    return np.array([check_answer(*pair) for pair in zip(problems, answers, strict=True)])


@pytest.fixture(scope="module")
def default_run(program, tmp_path_factory):
    folder = tmp_path_factory.mktemp("default")
    return folder, simulate(program, folder, "--dumpProblems")


def test_default_answers_hold_and_give_the_planned_power(default_run):
    folder, summary = default_run
    powers_w = check_dumps(folder)
    compute_w, transmit_w = powers_w.mean(axis=0)
    assert len(powers_w) == 99
    assert summary["format"] == "edge-inference-summary/1"
    assert summary["planned_power_w"] == pytest.approx(
        {"compute": compute_w, "transmit": transmit_w, "wake": 0, "total": compute_w + transmit_w}
    )


def test_default_problem_is_the_papers(default_run):
    problem = read_lines(default_run[0] / "problems.jsonl")[0]
    assert np.shape(problem["channel_re"]) == (8, 15, 2)
    assert problem["noise_w"] == pytest.approx([10**-12.7] * 15, rel=1e-12, abs=0)
    assert problem["sinr_target_db"] == [4] * 15
    assert (problem["max_power_w"], problem["pa_efficiency"]) == ([1] * 8, [0.25] * 8)
    assert np.all(np.array(problem["compute_power_w"]) == 0.45)


def test_default_requests_complete(default_run):
    folder, summary = default_run
    rows = read_rows(folder / "requests.csv")
    assert sorted(int(row["request"]) for row in rows) == list(range(1500))
    assert {row["outcome"] for row in rows if float(row["generated_s"]) < 9.75} == {"completed"}
    completed = [row for row in rows if row["outcome"] == "completed"]
    assert summary["requests"] == {
        "generated": 1500,
        "completed": len(completed),
        "dropped": 0,
        "pending": 1500 - len(completed),
    }


def test_latencies_match_their_parts(program, tmp_path):
    summary = simulate(program, tmp_path, "--scheduler=nearest", "--duration=3s")
    rows = [row for row in read_rows(tmp_path / "requests.csv") if row["outcome"] == "completed"]
    latencies = [float(row["latency_ms"]) for row in rows]
    parts = ["upload_ms", "wait_ms", "compute_ms", "download_ms"]
    assert latencies == pytest.approx([sum(float(row[p]) for p in parts) for row in rows])
    ranks = {f"p{p}": np.percentile(latencies, p, method="inverted_cdf") for p in (50, 95, 99)}
    assert summary["latency_ms"] == pytest.approx({"mean": np.mean(latencies), **ranks})


def test_default_energy_adds_up(default_run):
    folder, summary = default_run
    energy = summary["energy_j"]
    stations = read_rows(folder / "stations.csv")
    tasks = add_up(read_rows(folder / "epochs.csv"), "tasks")
    assert add_up(stations, "tasks") == tasks
    assert energy["compute"] == pytest.approx(tasks * TASK_J)
    assert energy["users"] == pytest.approx(1500 * 0.2 * 10_280 * 8 / 10e6)
    assert energy["total"] == pytest.approx(add_up(stations, "total_energy_j") + energy["users"])
    for rows in (stations, read_rows(folder / "requests.csv")):
        assert add_up(rows, "compute_energy_j") == pytest.approx(energy["compute"])
        assert add_up(rows, "transmit_energy_j") == pytest.approx(energy["transmit"])


def test_one_seed_gives_the_same_bytes(program, default_run, tmp_path):
    simulate(program, tmp_path, "--dumpProblems")
    first = {path.name: path.read_bytes() for path in default_run[0].iterdir()}
    assert len(first) == 8
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == first


def test_schedulers_share_a_world_and_runs_do_not(program, tmp_path):
    def see(name, *flags):
        simulate(
            program, tmp_path / name, "--duration=0.45s", "--sinrDb=0", "--dumpProblems", *flags
        )
        return [line["channel_re"] for line in read_lines(tmp_path / name / "problems.jsonl")]

    world = see("a")
    assert see("b", "--scheduler=coordinated") == world
    assert see("c", "--RngRun=2") != world


@pytest.mark.parametrize("scheduler", SCHEDULERS)
def test_every_scheduler_serves_an_overload(program, tmp_path, scheduler):
    flags = ["--stations=3", "--users=8", "--side=400", "--sinrDb=8", "--duration=1s"]
    summary = simulate(program, tmp_path, f"--scheduler={scheduler}", "--dumpProblems", *flags)
    check_dumps(tmp_path)
    assert (summary["run"]["scheduler"], summary["unserved_users"]) == (scheduler, 0)
    assert summary["downlink"]["failed_blocks"] == 0
    assert scheduler == "nearest" or summary["admitted_share"] <= 6 / 8


@pytest.mark.parametrize("users", [0, 1, 5, 65, 300])
def test_any_number_of_users(program, tmp_path, users):
    summary = simulate(program, tmp_path, f"--users={users}", "--duration=0.19s")
    assert summary["requests"]["generated"] == 2 * users
    assert summary["requests"]["completed"] >= min(users, 5)


def test_users_out_of_reach_are_reported(program, tmp_path):
    summary = simulate(program, tmp_path, "--side=1e7", "--dumpProblems")
    assert summary["requests"] == {
        "generated": 1500,
        "completed": 0,
        "dropped": 1020,
        "pending": 480,
    }
    assert summary["drop_reasons"] == {"out-of-reach": 1020}
    assert (summary["unserved_users"], summary["admitted_share"]) == (15, 0)
    assert summary["latency_ms"]["mean"] is None


@pytest.mark.parametrize(
    "flag",
    [
        "--antennas=3",
        "--side=500",
        "--sinrDb=1",
        "--epoch=50ms",
        "--ns3::edge::UserNetDevice::SinrTargetDb=1",
        "--ns3::edge::EpochLoop::Epoch=50ms",
        "--ns3::edge::InferenceHelper::Scheduler=nearest",
        "--ns3::edge::InferenceHelper::PropagationLoss=ns3::FriisPropagationLossModel",
        "--ns3::edge::LogSumScheduler::MaxReweightings=1",
        "--ns3::edge::LogSumScheduler::Sharpness=0.01",
        "--ns3::edge::ThreeStageScheduler::Prefix=cheapest",
        "--ns3::edge::RadioChannel::BandwidthHz=5e6",
        "--ns3::edge::Downlink::Slot=1ms",
        "--ns3::edge::ChannelModel::Period=10ms",
        "--ns3::edge::StationNetDevice::PaEfficiency=0.5",
        "--ns3::edge::StationNetDevice::MaxPowerW=0.01",
        "--ns3::edge::UserEnergyModel::StaticPowerW=1",
    ],
)
def test_a_setting_changes_the_energy(program, tmp_path, flag):
    usual = simulate(program, tmp_path, "--duration=0.55s")
    assert simulate(program, tmp_path, "--duration=0.55s", flag)["energy_j"] != usual["energy_j"]


@pytest.mark.parametrize("setting", ["WarmStart=false", "Effort=3"])
def test_a_search_setting_changes_the_plan(program, tmp_path, setting):
    search = "--ns3::edge::SearchScheduler::"
    flags = ["--scheduler=local-search", "--duration=1s", search + "Effort=0"]
    usual = simulate(program, tmp_path, *flags)["planned_power_w"]
    assert simulate(program, tmp_path, *flags, search + setting)["planned_power_w"] != usual


@pytest.mark.parametrize(("nodes", "optimal"), [(1, False), (100_000, True)])
def test_exact_says_whether_it_finished(program, tmp_path, nodes, optimal):
    flags = ["--stations=4", "--users=6", "--duration=0.55s", "--dumpProblems"]
    limit = f"--ns3::edge::ExactScheduler::NodeLimit={nodes}"
    simulate(program, tmp_path, "--scheduler=exact", limit, *flags)
    answers = read_lines(tmp_path / "solutions.jsonl")
    assert all(answer["optimal"] for answer in answers) == optimal
    assert all(a["lower_bound_w"] <= a["total_power_w"] * (1 + 1e-9) for a in answers)


def test_each_objective_wins_on_its_own_measure(program, tmp_path):
    flags = ["--scheduler=local-search", "--duration=0.55s"]
    watts = simulate(program, tmp_path, *flags)
    joules = simulate(program, tmp_path, *flags, "--objective=energy")
    assert watts["planned_power_w"]["total"] < joules["planned_power_w"]["total"]
    assert joules["energy_j"]["total"] < watts["energy_j"]["total"]


@pytest.mark.parametrize(
    ("flag", "words"),
    [
        ("--stations=0", "from 1 to 20000"),
        ("--stations=600", "stations x antennas is 1200"),
        ("--users=-1", "--users"),
        ("--antennas=0", "--antennas"),
        ("--side=nan", "--side"),
        ("--sinrDb=loud", "--sinrDb"),
        ("--scheduler=best", "log-sum"),
        ("--scheduler=ns3::Node", "nearest"),
        ("--objective=speed", "power or energy"),
        ("--duration=0s", "--duration"),
        ("--epoch=-1ms", "--epoch"),
        ("--channel=perfect", "block-rayleigh"),
        ("--dnn=brain", "googlenet"),
        ("--accelerator=abacus", "paper"),
        ("--output=", "--output"),
        ("--colour=red", "not a known flag"),
        ("--ns3::edge::RadioChannel::BandwidthHz=0", "BandwidthHz"),
        ("--ns3::edge::StationNetDevice::MaxPowerW=-1", "MaxPowerW"),
        ("--ns3::edge::ConstantAcceleratorModel::TaskPowerW=nan", "TaskPowerW"),
    ],
)
def test_a_bad_flag_gets_one_line(program, tmp_path, flag, words):
    done = program(SIM, flag, cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert words in done.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("output", ["file", "file/folder", "."])
def test_an_unwritable_output_stops_before_the_run(program, tmp_path, output):
    (tmp_path / "file").write_text("kept")
    (tmp_path / "requests.csv").mkdir()
    done = program(SIM, f"--output={output}", "--duration=1e8s", cwd=tmp_path, timeout=60)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["file", "requests.csv"]
    assert (tmp_path / "file").read_text() == "kept"


def test_progress_shows_on_a_terminal(program, tmp_path):
    screen, terminal = pty.openpty()
    done = program(SIM, "--duration=0.3s", cwd=tmp_path, stderr=terminal)
    shown = os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    assert b"Simulating: 50%, about " in shown
    assert "45 generated" in done.stdout


def test_the_minimal_script_runs(program):
    done = program("edge-inference-minimal")
    assert done.returncode == 0
    assert "300 generated: 285 completed" in done.stdout


def test_a_scripts_own_scheduler_runs(program, tmp_path):
    flags = ["--duration=1s", "--side=300", "--ns3::StrongestScheduler::Copies=2"]
    summary = simulate(program, tmp_path, *flags, name="edge-inference-custom-scheduler")
    assert summary["run"]["scheduler"] == "ns3::StrongestScheduler"
    assert summary["requests"]["completed"] == 135
    assert summary["planned_power_w"]["compute"] == pytest.approx(15 * 2 * 0.45)
