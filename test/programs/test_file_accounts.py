# SPDX-License-Identifier: GPL-2.0-only
"""What the simulator says of each file, and the flags that settle what a file leaves open."""

import pytest
from test_deployment import SMALL, read_arrivals, read_positions
from test_misread_tables import TABLES, note, refuse, save, tell
from test_sim import simulate

BRIEF = "--duration=1ms"


def test_an_ordinary_file_gets_an_account_and_no_warning(program, tmp_path):
    flags = save(tmp_path, stationFile="My sites / name,X (m),Y (m) / A,0,0 / # new / B,300,40")
    account, area = note(program, tmp_path, *flags, BRIEF)
    assert "rows used: 2; passed over: line 1, line 4;" in account
    assert 'columns used: "X (m), Y (m)"; ignored: "name"; places are metres' in account
    assert "300 m by 40 m" in area


def test_the_origin_shows_a_swap(program, tmp_path):
    flag = f"--stationFile={TABLES / 'swapped-lat-lon.csv'}"
    account, area = note(program, tmp_path, flag, BRIEF)
    assert "latitude 13.4012, longitude 52.5101" in account
    assert "by 1195 m" in area  # 0.0108 degrees of 110,634 m.


@pytest.mark.parametrize(
    ("name", "stations", "words"),
    [
        ("hash-rows.csv", 2, "line 2, line 4: what looks like data is passed over"),
        ("rows-above-header.csv", 2, "line 1, line 2: what looks like data is passed over"),
        ("far-outlier-sites.csv", 5, "line 5: the place is 620 km from the rest"),
    ],
)
def test_doubtful_sites_are_named(program, tmp_path, name, stations, words):
    summary = tell(program, tmp_path, words, f"--stationFile={TABLES / name}", BRIEF)
    assert summary["run"]["stations"] == stations


@pytest.mark.parametrize(
    ("flag", "name", "words"),
    [
        ("stationFile", "shifted-rows.csv", 'line 3: name is "300", and there are fewer fields'),
        ("stationFile", "degrees-under-xy.csv", "look like degrees"),
        ("arrivalFile", "thousands-point.csv", 'line 3: time_ms is "1.200"'),
        ("arrivalFile", "unknown-headings.csv", '=HEADING; the header has "arrived_at, prompt, an'),
    ],
)
def test_unclear_files_are_refused(program, tmp_path, flag, name, words):
    assert words in refuse(program, tmp_path, f"--{flag}={TABLES / name}")


@pytest.mark.parametrize(
    ("flag", "text", "words"),
    [
        ("arrivalFile", "time,user / # 0.5,1 / 1,0", "line 2: what"),
        ("arrivalFile", "0.5,1 / time,user / 1,0", "line 1: what looks like data"),
        ("arrivalFile", "time,user,dnn / 0,0,alexnet / 1,0", "line 3: there are fewer fields"),
        ("arrivalFile", "time / 0 / 350 / 61000", "seconds are assumed"),
        ("arrivalFile", "time_ms / 0 / 1.200 / 2.400", 'line 3: time_ms is "1.200" among whole'),
        ("arrivalFile", "time,qps / 0,120 / 60,95", "--columns=count=qps"),
        ("arrivalFile", "time,count / 0,2 / 1,", "line 3: the count is empty"),
        ("stationFile", "x,y / 0,0 / 90,40 / 9e4,0 / 30,80", "line 4: the place is 90 km"),
        ("stationFile", "x,y,height / 0,0,25 / 9,9,tall", 'line 3: "height" is no number'),
        ("stationFile", "x,y,z / 0,0,408", 'line 2: "z" is taken as over 300 m'),
        ("userFile", "taxi,time,x,y / a,0,0,0 / a,1,5,0", "--columns=user=HEADING"),
        ("userFile", "user,step,x,y / a,0,0,0 / a,1,5,0", "--columns=time=HEADING"),
        ("mobilityFile", "user,t,x,y / van,0,0,0 / van,1,5,0 / Van.,2,9,0", "line 4: the name"),
        ("mobilityFile", "id,time,x,y / 1,0,0,0 / 2,1,5,0", "nobody moves"),
        ("mobilityFile", "user,time,x,y / a,0,0,0 / a,0,5,0", "line 3: the row is passed over"),
    ],
)
def test_doubts_are_warned_of(program, tmp_path, flag, text, words):
    tell(program, tmp_path, words, *save(tmp_path, **{flag: text}), BRIEF)


def test_the_unit_of_time_is_named_or_warned_of(program, tmp_path):
    flags = (f"--arrivalFile={TABLES / 'relative-milliseconds.csv'}", *SMALL, "--duration=62s")
    tell(
        program,
        tmp_path,
        "seconds are assumed, and the times span 61000 s; give --timeUnit",
        *flags,
    )
    simulate(program, tmp_path, *flags, "--timeUnit=ms")
    assert [time for time, _ in read_arrivals(tmp_path)] == [0, 0.35, 2.9, 61]


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("arrived_at,prompt / 0.0,400 / 0.25,90", "--columns=time=arrived_at --timeUnit=s"),
        ("at_ms / 0 / 250", "--columns=time=AT_MS"),
        ("at_milli_sec / 0 / 250", "--columns=time=at_milli_sec"),
        ("at / 0 / 250", "--columns=time_ms=at"),
        ("时间 / 0 / 250000", "--columns=time=时间 --timeUnit=us"),
        ("timestamp / 1000000000 / 1000250000", "--timeUnit=us"),
        ("time,t,timestamp / 9,0,7 / 8,0.25,7", "--columns=time=t"),
        ("time,count,user_type / 0,7,a / 0.25,7,b", "--columns=count=,user="),
        ("date,time_s / 2024-01-01,0 / 2024-01-02,0.25", "--columns=date="),
        ('{"at": {"ms": 0}} / {"at": {"ms": 250}}', "--columns=time=at.ms --timeUnit=ms"),
    ],
)
def test_flags_settle_the_times(program, tmp_path, text, flags):
    simulate(program, tmp_path, *save(tmp_path, arrivalFile=text), *flags.split(), *SMALL)
    assert [time for time, _ in read_arrivals(tmp_path)] == [0, 0.25]


def test_heights_above_the_sea_can_be_left_unread(program, tmp_path):
    flags = save(tmp_path, stationFile="x,y,z,height,antenna_height / 0,0,408,410,412")
    notes = note(program, tmp_path, *flags, "--columns=height=", BRIEF)
    assert 'ignored: "z, height, antenna_height"' in notes[0]


def test_one_flag_serves_every_file(program, tmp_path):
    files = save(
        tmp_path,
        stationFile="site_lat,site_lon,lat / 52.5,13.4,0 / 52.501,13.4,0",
        userFile="who,north,east / a,52.5,13.4 / b,52.5,13.402",
        arrivalFile="time,who / 0,b",
    )
    columns = "latitude=site_lat,longitude=site_lon,lat=north,lon=east,user=who"
    simulate(program, tmp_path, *files, f"--columns={columns}")
    # At 52.5 degrees, WGS 84's radii make a degree 111,277 m to the north and 67,910 m to the east.
    assert read_positions(tmp_path / "stations.csv")[1] == pytest.approx([0, 111.277], abs=0.005)
    assert read_positions(tmp_path / "users.csv")[1] == pytest.approx([135.820, 0], abs=0.005)
    assert read_arrivals(tmp_path) == [(0, 1)]


@pytest.mark.parametrize(
    ("texts", "flag"),
    [
        ({}, "--timeUnit=ms"),
        ({"arrivalFile": "time_s / 0"}, "--timeUnit=ms"),
        ({"arrivalFile": "time / 2024-01-01 10:00"}, "--timeUnit=s"),
        ({}, "--columns=time=at"),
        ({"arrivalFile": "time,east / 0,1"}, "--columns=x=east"),
        ({"userFile": "x,y,z / 0,0,2"}, "--userHeight=3"),
        ({"mobilityFile": "time,x,y / 0,0,0 / 1,5,0"}, "--speed=3"),
    ],
)
def test_a_flag_without_effect_is_named(program, tmp_path, texts, flag):
    summary = tell(program, tmp_path, "has no effect", *save(tmp_path, **texts), flag, BRIEF)
    assert summary["warnings"][0].startswith(flag.split("=")[0])


@pytest.mark.parametrize("entry", ["arrived_at", "when=arrived_at"])
def test_a_bad_entry_gets_the_choices(program, tmp_path, entry):
    message = refuse(program, tmp_path, f"--columns={entry}")
    assert f'"{entry}"; it must be COLUMN=HEADING, where COLUMN is x, y, latitude' in message


def test_a_refusal_is_the_only_message(program, tmp_path):
    flags = (f"--stationFile={TABLES / 'hash-rows.csv'}", *save(tmp_path, arrivalFile="time / -1"))
    assert "line 2: time is" in refuse(program, tmp_path, *flags)
