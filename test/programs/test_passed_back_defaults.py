# SPDX-License-Identifier: GPL-2.0-only
"""A campaign manager passes every flag back, and the defaults among them must change nothing."""

import re

from test_sim import SIM, simulate

FILES = {"stationFile": "x,y\n0,0\n1400,0\n", "arrivalFile": "time,user\n0,0\n12,1\n"}


def test_defaults_give_way_to_files_and_choices_do_not(program, tmp_path):
    lines = program(SIM, "--PrintHelp").stdout.split("General Arguments:")[0]
    defaults = re.findall(r"^ +--(\w+):.*?(?:\[(.*)\])?$", lines, re.MULTILINE)
    flags = {name: f"{text}.0" if text.isdigit() else text or "None" for name, text in defaults}
    assert (flags["stations"], flags["failures"]) == ("8.0", "None")
    for name, text in FILES.items():
        flags[name] = tmp_path / name
        flags[name].write_text(text)
    flags |= {"RngRun": 2, "output": tmp_path / "all"}

    def run(**choices):
        return program(SIM, *(f"--{name}={value}" for name, value in (flags | choices).items()))

    assert run().stderr == ""
    few = [f"--{name}={flags[name]}" for name in (*FILES, "RngRun")]
    assert simulate(program, tmp_path / "few", *few)["requests"]["generated"] == 2
    for path in (tmp_path / "few").iterdir():
        assert path.read_bytes() == (tmp_path / "all" / path.name).read_bytes()
    assert "--stations" in run(stations=9).stderr
    assert simulate(program, tmp_path / "cut", *few, "--duration=10s")["requests"]["generated"] == 1
