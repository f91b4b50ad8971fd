# SPDX-License-Identifier: GPL-2.0-only
"""What edge-inference-solve answers, and how its flags reach the optimizer."""

import json
import math
import re

import pytest
from physics import DATA, check_answer, parse_lines, read_lines

ALGORITHMS = ("coordinated", "mixed-l12", "log-sum", "local-search", "exact")
TRACES = {"objective_trace", "step_trace", "residual_trace", "duality_gap_trace"}
SAMPLE = DATA / "problem-v1.json"

# The least power is target x noise / |h|^2 = 10 x 1e-13 / 25e-12 = 0.04 W.
ONE_LINK = {
    "format": "edge-inference-problem/1",
    "channel_re": [[[3e-6]]],
    "channel_im": [[[4e-6]]],
    "noise_w": 1e-13,
    "sinr_target_db": 10,
    "max_power_w": 1,
    "pa_efficiency": 0.25,
    "compute_power_w": 0.45,
    "wake_power_w": 2,
}


@pytest.fixture
def solve(program):
    def run(problems, *flags):
        text = "".join(json.dumps(problem) + "\n" for problem in problems)
        done = program("edge-inference-solve", "--input=-", *flags, input=text)
        assert (done.returncode, done.stderr) == (0, "")
        return parse_lines(done.stdout)

    return run


def timeless(answers):
    return [answer | {"solve_seconds": None} for answer in answers]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_one_link_costs_what_the_closed_form_gives(solve, algorithm):
    (answer,) = solve([ONE_LINK], f"--algorithm={algorithm}")
    check_answer(ONE_LINK, answer)
    assert answer["total_power_w"] == pytest.approx(0.04 / 0.25 + 0.45 + 2, rel=1e-6)
    assert answer["solve_seconds"] > 0
    assert "admitted" not in answer
    assert answer.keys() & TRACES == (TRACES if algorithm in ("mixed-l12", "log-sum") else set())
    assert ("lower_bound_w" in answer) == ("optimal" in answer) == (algorithm == "exact")


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_an_infeasible_problem_is_an_answer(solve, algorithm):
    (answer,) = solve([ONE_LINK | {"max_power_w": 0.0396}], f"--algorithm={algorithm}")
    assert answer["status"] == "infeasible"
    assert "tasks" not in answer


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_no_users_cost_nothing(solve, algorithm):
    problem = ONE_LINK | {"channel_re": [[], []], "channel_im": [[], []]}
    (answer,) = solve([problem], f"--algorithm={algorithm}")
    check_answer(problem, answer)
    assert (answer["total_power_w"], answer["tasks"]) == (0, [[], []])


@pytest.mark.parametrize("algorithm", ALGORITHMS[1:])
def test_every_optional_key_is_honoured(program, algorithm):
    done = program("edge-inference-solve", f"--algorithm={algorithm}", f"--input={SAMPLE}")
    check_answer(json.loads(SAMPLE.read_bytes()), json.loads(done.stdout))


@pytest.mark.parametrize(("priority", "admitted"), [([1, 3], [0, 1]), ([3, 1], [1, 0])])
def test_admission_follows_priority(solve, priority, admitted):
    # One antenna cannot give two users more than 0 dB each.
    twins = {"channel_re": [[[3e-6]] * 2], "channel_im": [[[4e-6]] * 2], "priority": priority}
    crowded, alone = solve([ONE_LINK | twins, ONE_LINK], "--admit")
    check_answer(ONE_LINK | twins, crowded)
    assert (crowded["admitted"], alone["admitted"]) == (admitted, [1])


def test_stage_one_takes_its_flags(solve):
    objective = math.sqrt(0.45 / 0.25) * math.log(1 + 7 * 0.2)
    problem = {key: value for key, value in ONE_LINK.items() if key != "wake_power_w"}
    (answer,) = solve([problem], "--sharpness=7", "--maxReweightings=1")
    assert answer["objective_trace"] == [pytest.approx(objective, rel=1e-5)]


@pytest.mark.parametrize(
    ("algorithm", "flag"),
    [
        ("log-sum", "--proximalWeight=100"),
        ("log-sum", "--maxReweightings=2"),
        ("log-sum", "--weightTolerance=1e6"),
        ("log-sum", "--prefix=cheapest"),
        ("local-search", "--effort=0"),
        ("exact", "--nodeLimit=1"),
        ("coordinated", "--iterationLimit=1"),
    ],
)
def test_each_setting_changes_some_answer(solve, algorithm, flag):
    problems = read_lines(DATA / f"{'small' if algorithm == 'exact' else 'paper'}.problems.jsonl")
    usual, changed = (solve(problems, f"--algorithm={algorithm}", *more) for more in ([], [flag]))
    assert timeless(usual) != timeless(changed)


def test_an_answer_does_not_depend_on_the_problems_before_it(solve):
    first, second = read_lines(DATA / "paper.problems.jsonl")[:2]
    answers = timeless(solve([first, ONE_LINK, second, first]))
    assert answers[0] == answers[3]


def test_defaults_from_the_help_can_be_passed_back_as_sem_does(program, solve):
    usage = program("edge-inference-solve", "--PrintHelp", env={})
    assert usage.returncode == 0
    section = usage.stdout.split("Program Options:")[1].split("General Arguments:")[0]
    flags = []
    for line in section.strip().splitlines():
        name, default = re.fullmatch(r"\s*--(\w+):(?:(?!--)[^\[])*(?:\[(.*)\])?", line).groups()
        try:
            value = float(default or "")
        except ValueError:
            value = {"true": True, "false": False}.get(default, default or None)
        flags.append(f"--{name}={value}")
    assert {"--input=None", "--admit=False", "--maxReweightings=25.0"} <= set(flags)

    problem = read_lines(DATA / "paper.problems.jsonl")[0]
    arguments = [*flags, "--RngRun=3", "--input=-"]
    done = program("edge-inference-solve", *arguments, input=json.dumps(problem), env={})
    assert timeless(parse_lines(done.stdout)) == timeless(solve([problem]))


def test_ns3_answers_its_own_queries(program):
    done = program("edge-inference-solve", "--PrintAttributes=ns3::UniformRandomVariable")
    assert done.returncode == 0
    assert "--ns3::UniformRandomVariable::Max=" in done.stdout


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r", "\n\n"])
def test_a_file_reads_the_same_however_it_was_saved(program, solve, tmp_path, encoding, line_end):
    text = SAMPLE.read_text(encoding="utf-8")
    path = tmp_path / "saved.json"
    path.write_bytes(text.replace("\n", line_end).encode(encoding))
    done = program("edge-inference-solve", f"--input={path}")
    assert timeless(parse_lines(done.stdout)) == timeless(solve([json.loads(text)]))


def test_a_typographic_minus_is_a_minus_except_in_a_text(program, solve):
    problem = ONE_LINK | {"name": 'a"\N{MINUS SIGN}1', "sinr_target_db": -3}
    text = json.dumps(problem, ensure_ascii=False)
    text = text.replace("-3", "\N{MINUS SIGN}3").replace("e-13", "e\N{EN DASH}13")
    done = program("edge-inference-solve", "--input=-", input=text)
    assert timeless(parse_lines(done.stdout)) == timeless(solve([problem]))


def test_keys_of_the_users_own_are_ignored(solve):
    own = {"date": "today", "note": {"a": [None]}, "channel_model": "flat", "max_time": 1}
    assert timeless(solve([ONE_LINK | own])) == timeless(solve([ONE_LINK]))
