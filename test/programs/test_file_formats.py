# SPDX-License-Identifier: GPL-2.0-only
"""Moving users, GeoJSON, JSON Lines and counts per interval. Here, " / " ends a line."""

import json
import math

import numpy as np
import pytest
from test_deployment import SMALL, read_arrivals, read_positions
from test_misread_tables import TABLES, note, refuse, save
from test_sim import read_rows, simulate

START = "$node_(0) set X_ 0 / $node_(0) set Y_ 0 / "


def collection(*geometries):
    """GeoJSON whose features are on lines 2, 3 and so on."""
    features = [json.dumps({"type": "Feature", "geometry": each}) for each in geometries]
    return '{"type": "FeatureCollection", "features": [ / ' + ", / ".join(features) + "]}"


def point(*coordinates):
    return {"type": "Point", "coordinates": coordinates}


@pytest.mark.parametrize("flag", ["--userFile", "--mobilityFile"])
def test_users_move(program, tmp_path, flag):
    simulate(program, tmp_path, f"{flag}={TABLES / 'trajectory-as-users.csv'}", "--duration=1.5s")
    assert read_positions(tmp_path / "users.csv") == pytest.approx(np.array([[28, 0], [185, 50]]))

    simulate(program, tmp_path, f"{flag}={TABLES / 'walk.ns_movements'}", "--duration=2s")
    end = np.array([[120, 40]]) + np.array([180, 50]) * 2 * 1.5 / math.hypot(180, 50)
    assert read_positions(tmp_path / "users.csv") == pytest.approx(end)


def test_a_track_in_degrees_and_dates(program, tmp_path):
    track = (
        "id,datetime,lon,lat / 7,2008-02-02 15:36:10,13.4,52.501 / 7,2008-02-02 15:36:08,13.4,52.5"
    )
    files = save(tmp_path, stationFile="lat,lon / 52.5,13.4", mobilityFile=track)
    simulate(program, tmp_path, *files, "--duration=1s")
    assert read_positions(tmp_path / "users.csv")[0] == pytest.approx([0, 111.277 / 2], abs=0.005)


@pytest.mark.parametrize(
    "motion",
    [
        "time,user,x,y / 0,9,5,5 / 0,4,0,0 / 1,9,6,6",
        "$node_(9) set X_ 5 / $node_(9) set Y_ 5 / $node_(12) set X_ 0 / $node_(12) set Y_ 0",
    ],
)
def test_requests_go_to_the_moving_user_named(program, tmp_path, motion):
    simulate(program, tmp_path, *save(tmp_path, mobilityFile=motion, arrivalFile="time,user / 0,9"))
    assert read_arrivals(tmp_path) == [(0, 0)]


def test_geojson_points(program, tmp_path):
    simulate(program, tmp_path, f"--stationFile={TABLES / 'sites.geojson'}", "--duration=1ms")
    # At 47.37 degrees, WGS 84 makes a degree 75,526 m to the east and 111,178 m to the north.
    expected = np.array([[0, 0], [0.005 * 75526, 0.003 * 111178]])
    assert read_positions(tmp_path / "stations.csv") == pytest.approx(expected, abs=0.05)


def test_json_lines(program, tmp_path):
    simulate(program, tmp_path, f"--arrivalFile={TABLES / 'trace.jsonl'}", "--timeUnit=s", *SMALL)
    assert [time for time, _ in read_arrivals(tmp_path)] == [0, 0.4]

    rows = '{"time": 1, "user": 3, "ids": [1, 2]} / {"dnn": "alexnet", "user": "2", "time": 1.125}'
    simulate(program, tmp_path, *save(tmp_path, arrivalFile=rows), *SMALL)
    assert read_arrivals(tmp_path) == [(1, 3), (1.125, 2)]
    assert [row["dnn"] for row in read_rows(tmp_path / "requests.csv")] == ["googlenet", "alexnet"]


def test_counts_are_spread_over_their_intervals(program, tmp_path):
    simulate(program, tmp_path, f"--arrivalFile={TABLES / 'counts-per-interval.csv'}", *SMALL)
    expected = [*np.arange(120) * 60 / 120, *(60 + np.arange(95) * 60 / 95)]
    assert [time for time, _ in read_arrivals(tmp_path)] == pytest.approx(expected)


@pytest.mark.parametrize("order", [(0, 1, 2, 3), (3, 0, 2, 1), (2, 3, 1, 0)])
def test_counts_of_users_in_any_order(program, tmp_path, order):
    rows = ["0,1,2", "0,0,4", "5,0,2", "1,1,0"]
    flags = save(tmp_path, arrivalFile=" / ".join(["time,user,count", *(rows[i] for i in order)]))
    notes = note(program, tmp_path, *flags, *SMALL, "--duration=5.25s")
    made = [(0, 0), (0, 1), (0.25, 0), (0.5, 0), (0.5, 1), (0.75, 0), (5, 0)]
    assert read_arrivals(tmp_path) == made
    assert "left out 1 of the 8 requests" in notes[-1]


@pytest.mark.parametrize(
    ("flag", "text", "words"),
    [
        ("mobilityFile", START + '$ns_ at 1 "$node_(0) setdest 3 4"', "line 3: the command is"),
        ("mobilityFile", START + '$ns_ at -1 "$node_(0) setdest 3 4 1"', 'the time is "-1"'),
        ("mobilityFile", START + '$ns_ at 1 "$node_(0) setdest 3 4 -1"', 'the speed is "-1"'),
        ("mobilityFile", START + '$ns_ at 1 "$node_(0) setdest 3 4 1e-30"', "enough to arrive"),
        ("mobilityFile", START + '$ns_ at 1 "$node_(0) setdest nan 4 1"', 'line 3: x is "nan"'),
        ("mobilityFile", START + '$ns_ at 1 "$node_(1) setdest 3 4 1"', "(1) has no start"),
        ("mobilityFile", START + "$node_(0) set Z_ 1,5", "with a decimal point"),
        ("mobilityFile", START + "$node_(99999999999) set X_ 1", "line 3: the command is"),
        ("mobilityFile", "x,y / 0,0", "--columns=time=HEADING"),
        ("mobilityFile", "time,taxi,x,y / 0,a,0,0 / 1,b,0,0", "--columns=user=HEADING"),
        ("mobilityFile", "time,user,x,y / 0,a,0,0 / 1,,0,0", "line 3: user is empty"),
        (
            "stationFile",
            collection(point(8, 47), None),
            "line 3: features[1].geometry.type is null",
        ),
        ("stationFile", collection({"type": "Polygon"}), 'geometry.type is "Polygon"'),
        ("stationFile", collection(point(8)), "coordinates is a list of 1"),
        ("stationFile", collection(point(2683000, 1248000)), "in degrees on WGS 84"),
        ("arrivalFile", '{"time": 0} / {"tokens": 1}', "line 2: time is empty"),
        ("arrivalFile", '{"time": 0} / {"time": 1', "line 2: the object is cut short"),
        ("arrivalFile", '[{"time": 0}]', "found a list"),
        ("arrivalFile", "time,count / 0,1.5", 'line 2: count is "1.5"'),
        ("arrivalFile", "time,count / 0,0", "every count is 0"),
    ],
)
def test_a_bad_file_is_refused(program, tmp_path, flag, text, words):
    assert words in refuse(program, tmp_path, *save(tmp_path, **{flag: text}))


def test_files_that_disagree_are_refused(program, tmp_path):
    walk = f"--mobilityFile={TABLES / 'walk.ns_movements'}"
    assert "same unit" in refuse(
        program, tmp_path, walk, f"--stationFile={TABLES / 'sites.geojson'}"
    )
    assert "give one" in refuse(program, tmp_path, walk, *save(tmp_path, userFile="x,y / 0,0"))
