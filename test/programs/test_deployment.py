# SPDX-License-Identifier: GPL-2.0-only
"""Positions and request times from files, in edge-inference-sim."""

import numpy as np
import pytest
from test_sim import SIM, read_rows, simulate

SITES = "x,y\n1000,-200\n1400,-100\n"
PLACES = "lat,lon\n48.85,2.35\n48.86,2.36\n48.855,2.34\n"
SMALL = ("--stations=2", "--users=4", "--side=100")


def write(folder, **texts):
    """Saves a file for each flag, and returns the flags."""
    for flag, text in texts.items():
        (folder / f"{flag}.csv").write_text(text)
    return [f"--{flag}={folder / flag}.csv" for flag in texts]


def read_positions(path):
    return np.array([(float(row["x_m"]), float(row["y_m"])) for row in read_rows(path)])


def read_arrivals(folder):
    rows = read_rows(folder / "requests.csv")
    return sorted((float(row["generated_s"]), int(row["user"])) for row in rows)


@pytest.mark.parametrize("speed", [0, 900])
@pytest.mark.parametrize(
    ("sites", "flags", "low", "high"),
    [
        (SITES, [], (1000, -200), (1400, -100)),
        (SITES, ["--side=600"], (900, -450), (1500, 150)),
        ("x,y\n1000,-200\n1400,-200\n", [], (1000, -700), (1400, 300)),
    ],
)
def test_users_fill_and_keep_to_the_area(program, tmp_path, sites, flags, low, high, speed):
    files = write(tmp_path, stationFile=sites, arrivalFile="time\n2.5\n")
    simulate(program, tmp_path, *files, *flags, "--users=200", f"--speed={speed}")
    users = read_positions(tmp_path / "users.csv")
    shares = (users - low) / np.subtract(high, low)
    assert shares.min(axis=0) == pytest.approx([0.025, 0.025], abs=0.0251)
    assert shares.max(axis=0) == pytest.approx([0.975, 0.975], abs=0.0251)


def test_stations_are_drawn_among_the_users(program, tmp_path):
    summary = simulate(program, tmp_path, *write(tmp_path, userFile=SITES), "--duration=1ms")
    assert (summary["run"]["stations"], summary["run"]["users"]) == (8, 2)
    assert read_positions(tmp_path / "users.csv").tolist() == [[1000, -200], [1400, -100]]
    assert np.all(abs(read_positions(tmp_path / "stations.csv") - (1200, -150)) <= (200, 50))


def test_a_runs_results_place_another_run(program, tmp_path):
    first, second = tmp_path / "first", tmp_path / "second"
    simulate(program, first, "--duration=1ms")
    files = (f"--stationFile={first}/stations.csv", f"--userFile={first}/users.csv")
    simulate(program, second, *files, "--duration=1ms", "--RngRun=9")
    for name in ("stations.csv", "users.csv"):
        assert np.array_equal(read_positions(first / name), read_positions(second / name))


def test_a_trace_runs_until_its_last_request_ends(program, tmp_path):
    trace = write(tmp_path, arrivalFile="time,user\n30.99,1\n0.5,3\n30.99,1\n0.5,0\n")
    summary = simulate(program, tmp_path, *trace, *SMALL, "--arrivals=periodic")
    assert read_arrivals(tmp_path) == [(0.5, 0), (0.5, 3), (30.99, 1), (30.99, 1)]
    assert (summary["requests"]["completed"], summary["run"]["duration_s"]) == (4, 32)

    done = program(SIM, f"--output={tmp_path}", *trace, *SMALL, "--duration=10s")
    assert "2 of the 4 requests" in done.stdout
    assert read_arrivals(tmp_path) == [(0.5, 0), (0.5, 3)]


def test_a_user_out_of_reach_does_not_hold_the_run(program, tmp_path):
    files = write(tmp_path, stationFile=SITES, userFile="x,y\n1e5,0\n", arrivalFile="time\n0\n")
    summary = simulate(program, tmp_path, *files, warns=["1 of the requests had not ended"])
    assert (summary["requests"]["generated"], summary["unserved_users"]) == (1, 1)
    assert summary["run"]["duration_s"] == 1


def test_drawn_users_depend_on_the_run_alone(program, tmp_path):
    def draw(times, *flags):
        trace = write(tmp_path, arrivalFile="time\n" + "\n".join(map(str, times)))
        simulate(program, tmp_path, *trace, *SMALL, *flags)
        return [user for _, user in read_arrivals(tmp_path)]

    times = np.arange(400) / 16
    users = draw(times)
    assert np.bincount(users) == pytest.approx([100] * 4, abs=35)  # Four standard deviations.
    assert draw(times[::-1], "--scheduler=nearest", "--channel=doppler", "--speed=3") == users
    assert draw(times, "--RngRun=2") != users


@pytest.mark.parametrize(
    ("texts", "flag", "words"),
    [
        ({"stationFile": SITES}, "--stations=8", "--stations is 8; it must be left out, or 2"),
        ({"userFile": SITES}, "--users=1", "--users is 1; it must be left out, or 2"),
        ({"userFile": SITES}, "--side=399", "which span 400 m"),
        ({"stationFile": SITES, "userFile": PLACES}, None, "give both in the same unit"),
        ({"userFile": "lat,lon\n144.9,-37.8\n"}, None, "latitude and longitude swapped"),
        ({"stationFile": PLACES, "userFile": "lat,lon\n2.35,48.85\n"}, None, "swapped"),
        ({"stationFile": PLACES + "2.35,48.85\n"}, None, "line 5: the place is"),
        ({"stationFile": "lat,lon\n30,31.2", "userFile": "lat,lon\n31.2,30"}, None, "swapped"),
        ({"stationFile": PLACES + "0,0\n"}, None, "within 1000 km"),
        ({"stationFile": PLACES, "userFile": "lat,lon\n-48.855,-177.65"}, None, "within 1000 km"),
        ({"userFile": "X,Y\n144.97,-37.81\n144.95,-37.82\n"}, None, "look like degrees"),
        ({"userFile": "x,lat\n1,2\n"}, None, "needs the columns x and y, or latitude"),
        ({"userFile": "x,y\n"}, None, "there are no rows"),
        ({"arrivalFile": "time\n1\n"}, "--users=0", "there are no users"),
        ({"arrivalFile": "time\n1\n"}, "--arrivals=poisson", "give one"),
    ],
)
def test_contradictions_are_refused(program, tmp_path, texts, flag, words):
    flags = write(tmp_path, **texts) + ([flag] if flag else [])
    done = program(SIM, f"--output={tmp_path / 'out'}", *flags)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert words in done.stderr
    assert not (tmp_path / "out").exists()
