# SPDX-License-Identifier: GPL-2.0-only
"""The campaign manager SEM drives edge-inference-sim. It needs the extra `sem`, so name this file.

With EDGE_INFERENCE_NS3_TREE, SEM uses that configured ns-3 tree and builds it.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import sem

from edge_inference_study.programs import find_program

SIM = "edge-inference-sim"
FILES = {
    "stationFile": "x,y\n0,0\n200,0\n1400,0\n1600,0\n",
    "userFile": "x,y\n90,40\n1500,30\n",
    "arrivalFile": "time,user\n0,0\n0.5,1\n12,0\n",
}


@pytest.fixture
def campaign(tmp_path):
    tree = os.environ.get("EDGE_INFERENCE_NS3_TREE")
    if not tree:
        # All that SEM wants of a tree: a script that builds, and the list of its programs.
        tree = tmp_path / "tree"
        tree.mkdir()
        (tree / "ns3").touch()
        programs = [str(Path(find_program(SIM)).absolute())]
        (tree / f".lock-ns3_{sys.platform}_build").write_text(f"ns3_runnable_programs = {programs}")
    return sem.CampaignManager.new(
        str(tree),
        SIM,
        str(tmp_path / "campaign"),
        runner_type="ParallelRunner",
        optimized=False,
        skip_configuration=True,
        check_repo=False,
        max_parallel_processes=2,
    )


def check_against_plain_runs(campaign, folder, choices, runs=1):
    """Each result must be that of the chosen flags alone. Returns the summaries."""
    campaign.run_missing_simulations(
        {flag: list(each) for flag, each in choices.items()}, runs=runs
    )
    results = campaign.db.get_complete_results()
    for result in results:
        flags = [f"--{flag}={result['params'][flag]}" for flag in (*choices, "RngRun")]
        command = [campaign.runner.script_executable, *flags, f"--output={folder}"]
        subprocess.run(command, check=True, env=campaign.runner.environment)
        assert (result["meta"]["exitcode"], result["output"]["stderr"]) == (0, "")
        for path in folder.iterdir():
            assert result["output"][path.name] == path.read_text()
    return [json.loads(result["output"]["summary.json"]) for result in results]


def test_it_reads_every_default(campaign):
    defaults = campaign.db.get_params()
    expected = {"stations": 8.0, "scheduler": "log-sum", "duration": "10s", "output": "."}
    expected |= {"sleep": False, "failures": None, "channelFile": None} | dict.fromkeys(FILES)
    assert expected.items() <= defaults.items()
    command = [campaign.runner.script_executable, "--PrintHelp"]
    text = subprocess.check_output(command, env=campaign.runner.environment, text=True)
    own = text.split("Program Options:")[1].split("General Arguments:")[0]
    assert set(defaults) == {line.split()[0].strip("-:") for line in own.strip().splitlines()}


def test_a_campaign_of_schedulers(campaign, tmp_path):
    choices = {"scheduler": ["coordinated", "log-sum"], "users": [2, 3], "duration": ["0.4s"]}
    summaries = check_against_plain_runs(campaign, tmp_path / "plain", choices, runs=2)
    assert sorted(summary["requests"]["generated"] for summary in summaries) == [8] * 4 + [12] * 4


def test_the_defaults_that_it_passes_back_give_way_to_files(campaign, tmp_path):
    choices = {"clusterSize": [2]}
    for flag, text in FILES.items():
        (tmp_path / flag).write_text(text)
        choices[flag] = [str(tmp_path / flag)]
    (summary,) = check_against_plain_runs(campaign, tmp_path / "plain", choices)
    assert [summary["run"][key] for key in ("stations", "users", "clusters")] == [4, 2, 2]
    assert summary["requests"]["completed"] == 3


def test_the_default_channel_gives_way_to_a_file(campaign, tmp_path):
    path = tmp_path / "gains.csv"
    path.write_text(
        "format,time_s,station,user,antenna,re,im\nedge-inference-channel/1,0,0,0,0,1e-5,0\n"
    )
    choices = {"channelFile": [str(path)], "stations": [1], "users": [1], "antennas": [1]}
    (summary,) = check_against_plain_runs(campaign, tmp_path / "plain", choices)
    assert summary["run"]["channel"] == "replay"
