# SPDX-License-Identifier: GPL-2.0-only
"""Bad input to edge-inference-solve gets one clear line, status 1 and no output."""

import json
import math
import resource
import signal

import pytest
from physics import DATA
from test_limits import uncapped_under_sanitizers

SAMPLE = DATA / "problem-v1.json"
TEXT = SAMPLE.read_text(encoding="utf-8")
PROBLEM = json.loads(TEXT)
LINE = json.dumps(PROBLEM) + "\n"


@pytest.fixture
def refusal(program):
    def run(*flags, **keywords):
        done = program("edge-inference-solve", *flags, **keywords)
        assert done.returncode == 1, done.stderr
        assert not done.stdout
        (line,) = done.stderr.splitlines()
        assert line.startswith("edge-inference-solve: ")
        assert len(line) < 500
        return line

    return run


@pytest.mark.parametrize(
    ("flag", "words"),
    [
        ("--algorithm=best", '"best"; it must be coordinated, mixed-l12, log-sum, local-search or'),
        ("--algorithm=two\nlines", '--algorithm is "two lines"'),
        ("--prefix=longest", "shortest or cheapest"),
        ("--sharpness=nan", '--sharpness is "nan"; it must be a number from'),
        ("--proximalWeight=-1", '--proximalWeight is "-1"'),
        ("--nodeLimit=-1", '--nodeLimit is "-1"; it must be a whole number from 1 to'),
        ("--admit=perhaps", "true or false"),
        ("--algoritm=exact", "did you mean --algorithm?"),
        ("more.jsonl", '"more.jsonl" is not a flag'),
        ("--input", "--input has no value"),
        ("--input=", "--input is missing"),
        ("--input=-", "--input=- is empty"),
        ("--input=absent.jsonl", "cannot read absent.jsonl: No such file"),
        ("--input=.", "cannot read .: Is a directory"),
        ("--RngRun=first", '--RngRun is "first"'),
        ("--PrintAttributes=ns3::Nothing", '--PrintAttributes is "ns3::Nothing"'),
        ("--PrintGroup=core", "did you mean Core?"),
        ("--ns3::edge::Nothing::Size=1", 'no type "ns3::edge::Nothing"'),
        ("--ns3::RealtimeSimulatorImpl::HardLimit=1sec", '"1sec"; it must be a time'),
        ("--ns3::RealtimeSimulatorImpl::SynchronizationMode=Soft", "BestEffort or HardLimit"),
    ],
)
def test_bad_flag(refusal, flag, words):
    assert words in refusal(f"--input={SAMPLE}", flag)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"format": "edge-inference-problem/2"}, '/2"; it must be "edge-inference-problem/1"'),
        ({"name": 7}, "name is 7; it must be a text"),
        ({"noise_w": [1, 1]}, "noise_w is a list of 2; it must be a list of 3, one for each user"),
        ({"noise_w": [[1], [1], [1]]}, "noise_w[0] is a list of 1; it must be a number"),
        ({"compute_power_w": [1, 1]}, "compute_power_w[0] is 1; it must be a list of 3"),
        ({"compute_power_w": [[1, 1]] * 3}, "it must be a list of 2, one for each station"),
        ({"channel_re": 1}, "channel_re is 1; channel_re must be lists"),
        ({"channel_re": [[1, 1, 1]] * 2}, "channel_re[0][0] is 1"),
        ({"channel_im": 0}, "channel_im is 0; it must be a list of 2"),
        ({"channel_im": [[[1, 1]] * 3, [[1, 1], [1, 1], [1]]]}, "channel_im[1][2] is a list of 1"),
        ({"antennas": 4}, "antennas is 4; it must be 2"),
        ({"noise_w": [1, math.nan, 1]}, "noise_w[1] is NaN; it must be a finite number"),
        ({"max_power_w": math.inf}, "max_power_w is Infinity"),
        ({"compute_power_w": [[1] * 3, [1, 1, -math.inf]]}, "compute_power_w[1][2] is -Infinity"),
        ({"noise_w": [1, 1, None]}, "noise_w[2] is null"),
        ({"max_tasks": None}, "max_tasks is null"),
        ({"noise_w": "1e-13"}, 'noise_w is "1e-13"; it must be a number'),
        ({"max_power_w": [1, True]}, "max_power_w[1] is true"),
        ({"max_power_w": [1, -2]}, "max_power_w[1] is -2; it must be from 0 to"),
        ({"wake_power_w": -1}, "wake_power_w is -1; it must be from 0 to"),
        ({"pa_efficiency": 25}, "pa_efficiency is 25"),
        ({"allowed": [[1, 1, 256]] * 2}, "allowed[0][2] is 256; it must be 0 or 1"),
        ({"allowed": []}, "allowed is a list of 0"),
        ({"max_tasks": [1.5, 2]}, "max_tasks[0] is 1.5; it must be a whole number"),
        ({"max_tasks": -1}, "max_tasks is -1"),
        ({"max_tasks": 2**32}, "max_tasks is 4294967296"),
        ({"max_task": 1}, '"max_task" is unknown; write "max_tasks"'),
    ],
)
def test_bad_value_is_named_with_its_line(refusal, change, words):
    line = refusal("--input=-", input=LINE + "\n" + json.dumps(PROBLEM | change) + "\n" + LINE)
    assert "standard input, line 3: " in line
    assert words in line


@pytest.mark.parametrize(
    "key", ["format", "channel_re", "channel_im", "noise_w", "pa_efficiency", "compute_power_w"]
)
def test_missing_key(refusal, key):
    rest = {name: value for name, value in PROBLEM.items() if name != key}
    assert f"line 1: {key} is missing" in refusal("--input=-", input=json.dumps(rest))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("2e-13", "2e999", "line 9: noise_w is 2e999"),
        ("2e-13", "2e-999", "line 9: noise_w is 0"),
        ("2e-13", "0,2", "line 9: bad JSON after noise_w"),
        ("[1, 2],", "[1 2],", "line 11: bad JSON in max_power_w"),
        ("[1, 2],", "[1, -2],", "line 11: max_power_w[1] is -2"),
        ("1.5e-6", "NaN", "line 8: channel_im[1][2][1] is NaN"),
        ("[1, 2, 4]", "[1, 2, 4],", "line 18: bad JSON after priority"),
        ('"priority"', '"noise_w"', "line 17: noise_w is given twice"),
        ('"priority"', '"priorities"', 'line 17: the key "priorities" is unknown'),
        ('"max_tasks"', '"maxTasks"', 'write "max_tasks"'),
        ('"allowed"', '"allowed_links"', 'write "allowed"'),
        ('"wake_power_w"', '"wake_power_dbm"', 'write "wake_power_w"'),
        ("}", "", "line 1: the object is cut short after priority"),
        ("}", "}}", 'line 18: found "}" where an object'),
        ("{", "[{", "line 1: found a list where an object"),
        ("{", "epochs\n{", 'line 1: found "epochs" where an object'),
    ],
)
def test_fault_in_an_indented_file(refusal, tmp_path, old, new, words):
    path = tmp_path / "edited.json"
    path.write_text(TEXT.replace(old, new), encoding="utf-8", newline="\r\n")
    line = refusal(f"--input={path}")
    assert f"{path}, line " in line
    assert words in line


def test_a_problem_that_the_algorithm_refuses_holds_back_earlier_answers(refusal):
    unlimited = json.dumps({key: value for key, value in PROBLEM.items() if key != "max_tasks"})
    line = refusal("--input=-", "--algorithm=coordinated", input=f"{unlimited}\n{LINE}")
    assert "line 2: " in line
    assert "max_tasks" in line


def cap_memory():
    resource.setrlimit(resource.RLIMIT_DATA, (200 << 20, 200 << 20))


@uncapped_under_sanitizers
def test_limits_are_refused_in_little_memory(refusal, tmp_path):
    def refuse(text):
        return refusal("--input=-", input=text, preexec_fn=cap_memory)

    assert "limit of 32 levels" in refuse('{"a":' + "[" * 10**6)
    assert "limit of 1000000 values" in refuse('{"a":[' + "0," * 10**7 + "0]}")
    crowd = dict.fromkeys(("channel_re", "channel_im"), [[[1, 1]] * 1025] * 2)
    scalars = dict.fromkeys(("sinr_target_db", "compute_power_w", "allowed", "priority"), 1)
    assert "the number of users is 1025" in refuse(json.dumps(PROBLEM | crowd | scalars))

    path = tmp_path / "sparse.jsonl"
    with path.open("wb") as file:
        file.truncate(2**30 + 1)
    assert "larger than the limit" in refusal(f"--input={path}", preexec_fn=cap_memory)


def test_a_failed_write_is_an_error(refusal, tmp_path):
    def cap_files():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))

    with (tmp_path / "answers.jsonl").open("w") as answers:
        line = refusal(f"--input={SAMPLE}", stdout=answers, preexec_fn=cap_files)
    assert "cannot write to standard output" in line
