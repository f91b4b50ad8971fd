# SPDX-License-Identifier: GPL-2.0-only
"""Tables that invite a misreading are read rightly or refused. Here, " / " ends a line."""

import json

import pytest
from conftest import ROOT
from test_deployment import SMALL, read_arrivals, read_positions, write
from test_sim import SIM, simulate

TABLES = ROOT / "test" / "data" / "tables"


def save(folder, **texts):
    return write(folder, **{flag: text.replace(" / ", "\n") + "\n" for flag, text in texts.items()})


def tell(program, folder, words, *flags):
    """The whole summary of a run whose one warning holds the words."""
    simulate(program, folder, *flags, warns=[words])
    return json.loads((folder / "summary.json").read_text())


def note(program, folder, *flags):
    """The notes of a run that has no warnings."""
    simulate(program, folder, *flags)
    return json.loads((folder / "summary.json").read_text())["notes"]


def refuse(program, folder, *flags):
    """The one message of a run that is refused."""
    done = program(SIM, f"--output={folder / 'out'}", *flags)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    return done.stderr


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("Date,Time (UTC),user / 2023-11-16,18:17:03,0 / 2023-11-16,18:17:05,1", [0, 2]),
        ("date,time_s / 2023-11-16,1 / 2023-11-16,2", [1, 2]),
        ("date,time / 2023-11-16,1700158623 / 2023-11-16,1700158625", [0, 2]),
        ("Date:,2023-11-16, / ,, / TIMESTAMP,In,Out / 2023-11-16 18:17:03,1,2", [0]),
        ("Date,2023-11-16,User,ada / time / 1 / 2", [1, 2]),
        ("Date,Author / 2023-11-16,ada / time,user / 1,0", [1]),
        ("time / 0 / 1 / time / 2", [0, 1, 2]),
        ("time,user_agent / 1,curl", [1]),
        ("time / 5 / 1.125", [1.125, 5]),
        ("time\tuser / 0\t0 / 1.25\t1 / 2.125\t1", [0, 1.25, 2.125]),
    ],
)
def test_times_are_read(program, tmp_path, text, times):
    simulate(program, tmp_path, *save(tmp_path, arrivalFile=text), *SMALL)
    assert [time for time, _ in read_arrivals(tmp_path)] == times


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("timestamp / 01/11/23 10:00 / 16/11/23 10:00 / 30/11/23 10:00", "2 of the 3 requests"),
        ("time_s / 45246.761840 / 45246.761898", "2 of the 2 requests"),
    ],
)
def test_long_traces_are_read(program, tmp_path, text, words):
    flags = save(tmp_path, arrivalFile=text)
    done = program(SIM, f"--output={tmp_path}", *flags, *SMALL, "--duration=1s")
    assert words in done.stdout, done.stderr


@pytest.mark.parametrize(
    ("text", "places"),
    [
        ("x,y / 0,0 / 100,50", [[0, 0], [100, 50]]),
        ("X,Y / 10.3,20.7 / 80.1,60.9", [[10.3, 20.7], [80.1, 60.9]]),
        ("x,y / 100,50 / 110,55", [[100, 50], [110, 55]]),
        ("X (m),Y (m) / 144.96,-37.81 / 144.97,-37.82", [[144.96, -37.81], [144.97, -37.82]]),
        ("x,y / 0,0 / 100.3,50.1 / 110.2,55.7", [[0, 0], [100.3, 50.1], [110.2, 55.7]]),
        ("name,x,y / A,1,1 / Max,9,5 / Total (Main St),7,7", [[1, 1], [9, 5], [7, 7]]),
        ('address,x,y / "Main St, 12, / Kew",300,400 / B,0,0,# moved', [[300, 400], [0, 0]]),
    ],
)
def test_places_are_read(program, tmp_path, text, places):
    simulate(program, tmp_path, *save(tmp_path, stationFile=text), "--users=1", "--duration=1ms")
    assert read_positions(tmp_path / "stations.csv").tolist() == places


@pytest.mark.parametrize(
    ("text", "line", "places"),
    [
        ("x,y / 850,400 / 1.200,950", 3, [[850, 400], [1.2, 950]]),
        ("name,x,y / A,0,0 / B,100,50 / Total,100,50 / Average,50,25", 4, [[0, 0], [100, 50]]),
        ("name;x;y / A;10;10 / B;100;50 / Ergebnis;110;60", 4, [[10, 10], [100, 50]]),
        ("name,x,y / A,1,1 / B,9,5 / Total (2 sites),10,6 / Max,9,5", 4, [[1, 1], [9, 5]]),
        ('name,x,y / "# 1 Collins St",0,0 / # B,5,5 / "# a, b",, / C,9,7', 3, [[0, 0], [9, 7]]),
    ],
)
def test_places_are_read_with_a_warning(program, tmp_path, text, line, places):
    flags = (*save(tmp_path, stationFile=text), "--users=1", "--duration=1ms")
    tell(program, tmp_path, f".csv, line {line}", *flags)
    assert read_positions(tmp_path / "stations.csv").tolist() == places


@pytest.mark.parametrize(
    ("flag", "text", "words"),
    [
        ("arrivalFile", "Date,Uhrzeit / 2023-11-16,18:17:03 / 2023-11-17,18:17:05", "no time of"),
        ("arrivalFile", "timestamp / 15/03/23 10:00 / 15/03/24 10:00", "comes first"),
        ("arrivalFile", "Date,Hour / 2023-11-16 00:00:00,18:17:03", "no time of day"),
        ("arrivalFile", "datetime,at / 2023-11-16,1:00:00 / 2023-11-16,2:00:00", "no time of day"),
        ("arrivalFile", "date,time / 2023-11-16,1 / 2023-11-17,2", "beside a date"),
        ("arrivalFile", "date,time_s / 2023-11-16,1 / 2023-11-17,2", "beside a date"),
        ("arrivalFile", "Date,Time / 20231116,000059 / 20231116,000100", "beside a date"),
        ("arrivalFile", "Date,Time / 2023-11-16,0.76184 / 2023-11-16,0.8035", "beside a date"),
        ("arrivalFile", "Time / 45246.761840 / 45246.761898", "call the column time_s"),
        ("arrivalFile", "time,User label / 0,2", '"User label" could name the users'),
        ("arrivalFile", "time / 0 / 1 / 2 / time,size / 3,10 / 4,10", "line 5: this header"),
        ("arrivalFile", "time / 0 / 1 / timestamp,user / 3,1", "differs from that on line 1"),
        ("arrivalFile", "time_ms,user / 950,0 / 1.234,1", "parts thousands"),
        ("stationFile", "X,Y / 13.41,52.51 / 999,999 / 13.43,52.53 / 13.39,52.5", "like degrees"),
        ("stationFile", "X,Y / 0,0 / 0,0 / 0,0 / 13.41,52.51 / 13.43,52.53", "look like degrees"),
        ("stationFile", "X (°),Y (°) / 10,50 / 20,40", "look like degrees"),
        ("stationFile", "# x,y / 144.96,-37.81 / 144.97,-37.82", "look like degrees"),
        ("stationFile", "pos_x,pos_y / 144.96,-37.81 / 144.97,-37.82", "look like degrees"),
        ("stationFile", "X,Y / 144.96,-37.81 / 144.36,-38.15 / 146.1,-37.80", "look like degrees"),
        ("stationFile", "x\ty / 850\t400 / 1.200\t950 / 2.400\t1.100", "parts thousands"),
        ("stationFile", "x;y / 1.200;400 / 1.850;950 / 2.400;700", "parts thousands"),
        ("stationFile", "address,x,y,name / Main St, 12,300,400,A", "the row has 5 fields"),
        ("stationFile", "address,x,y,name, / Main St, 12,300,400,A,", "the row has 5 fields"),
        ("stationFile", "op,x,y / A,1,1 / A,9,5 / A Total,10,6 / B,0,0", 'line 4: "A Total"'),
        ("stationFile", 'op,x,y / A,0,0 / ",100,50 / ",200,70', "line 3: a quotation mark stands"),
        ("stationFile", 'x,y,op / 0,0,A / 100,50," / 200,70,"', "ditto marks"),
        ("stationFile", 'op,site,x,y,z / A,B,0,0,9 / ",",100,50,9', "ditto marks"),
    ],
)
def test_doubtful_tables_are_refused(program, tmp_path, flag, text, words):
    assert words in refuse(program, tmp_path, *save(tmp_path, **{flag: text}))


@pytest.mark.parametrize(
    ("users", "heading", "row"),
    [
        ("x,y / 0,0 / 100,0 / 200,50", "User No.", 2),
        ("id,x,y / 2,0,0 / 1,100,0 / 0,200,50", "user_id", 0),
        ("id,user,x,y / 2,0,0,0 / 1,2,100,0 / 0,1,200,50", "user", 1),
    ],
)
def test_requests_go_to_the_user_named(program, tmp_path, users, heading, row):
    trace = f"time,{heading} / 0,2 / 1,2 / 2,2"
    simulate(program, tmp_path, *save(tmp_path, userFile=users, arrivalFile=trace))
    assert [user for _, user in read_arrivals(tmp_path)] == [row] * 3


@pytest.mark.parametrize(("text", "drawn"), [("time,who / 0,1", True), ("time,user / 0,1", False)])
def test_the_summary_says_when_users_were_drawn(program, tmp_path, text, drawn):
    done = program(SIM, f"--output={tmp_path}", *save(tmp_path, arrivalFile=text), *SMALL)
    assert (done.returncode, "drawn at random" in done.stdout) == (0, drawn)
