# SPDX-License-Identifier: GPL-2.0-only
"""NR and the precoders through edge-inference-sim, held against the frame's rules."""

import json
import math

import numpy as np
import pandas as pd
import pytest
from test_sim import SCHEDULERS, SIM, simulate

NR = ("--radio=nr", "--side=400", "--traceBlocks")
FRAME = "--ns3::edge::NrAirInterface::"
SMALL = ("--stations=3", "--users=4", "--duration=0.5s")
SILENT = "--ns3::edge::PeriodicArrivals::MaxRequests=0"
LONG = "--ns3::edge::InferenceClient::ResultBytes=20000"


def run_blocks(program, folder, *flags, **options):
    summary = simulate(program, folder, "--traceBlocks", *flags, **options)
    return summary, pd.read_csv(folder / "blocks.csv")


def first_try_failures(blocks):
    return 1 - blocks[blocks["attempt"] == 1].groupby("direction")["ok"].mean()


def test_the_default_load_is_carried_at_the_target_error_rate(program, tmp_path):
    summary, blocks = run_blocks(program, tmp_path, *NR, "--speed=1")
    assert summary["requests"]["completed"] >= 0.98 * summary["requests"]["generated"] == 1470
    assert first_try_failures(blocks).to_dict() == pytest.approx({"down": 0.1, "up": 0.1}, abs=0.03)
    assert (blocks["direction"] == "down").sum() == summary["downlink"]["blocks"]


def test_the_threshold_link_carries_the_load_too(program, tmp_path):
    summary = simulate(program, tmp_path, *NR, "--link=threshold", "--duration=1s", "--drain=1s")
    assert summary["requests"]["completed"] >= 0.98 * 150


def test_it_runs_with_no_users(program, tmp_path):
    summary = simulate(program, tmp_path, *NR, "--link=threshold", "--users=0", "--duration=1s")
    assert summary["energy_j"]["total"] == summary["energy_j"]["static"] > 0


def test_sounding_under_fdd_takes_a_symbol_in_each_direction(program, tmp_path):
    _, blocks = run_blocks(program, tmp_path, *NR, *SMALL, "--tdd=fdd", "--soundingPeriod=0.5ms")
    assert blocks.groupby("direction")["symbols"].max().to_dict() == {"down": 12, "up": 12}


def test_nr_needs_no_other_flag_and_repeats(program, tmp_path):
    summary = simulate(program, tmp_path / "a", "--radio=nr", "--duration=1s")
    assert summary["requests"]["completed"] == 135
    notes = json.loads((tmp_path / "a/summary.json").read_text())["notes"]
    assert "20 MHz at 3.5 GHz: 51 resource blocks at 30 kHz, in 4 sub-bands, DDDSU" in notes[-1]
    assert summary["run"]["channel"] == "3gpp-umi"
    assert simulate(program, tmp_path / "b", f"--repeat={tmp_path}/a/summary.json") == summary


def test_a_choice_of_the_papers_holds_under_nr(program, tmp_path):
    flags = ("--channel=block-rayleigh", "--stationClass=paper", "--bandwidth=10e6")
    summary, blocks = run_blocks(program, tmp_path / "a", *NR, *SMALL, *flags)
    assert (summary["run"]["channel"], summary["energy_j"]["static"]) == ("block-rayleigh", 0)
    assert blocks["prbs"].max() == 24
    assert simulate(program, tmp_path / "b", f"--repeat={tmp_path}/a/summary.json") == summary


@pytest.mark.parametrize(
    ("pattern", "special_symbols"),
    [("DDDSU", 10), ("DDDDDDDSUU", 6), ("DDDSUDDSUU", 10), ("DSUU", 12), ("fdd", 0)],
)
def test_blocks_keep_to_the_frame(program, tmp_path, pattern, special_symbols):
    _, blocks = run_blocks(program, tmp_path, *NR, *SMALL, LONG, f"--tdd={pattern}", "--speed=3")
    slots = "F" if pattern == "fdd" else pattern
    blocks["slot"] = (blocks["time_s"] / 0.5e-3).round().astype(int)
    assert np.allclose(blocks["slot"] * 0.5e-3, blocks["time_s"])

    def find(kinds, slot):
        return next(n for n in range(slot, slot + 11) if slots[n % len(slots)] in kinds)

    last = {}
    for row in blocks.itertuples():
        kind = slots[row.slot % len(slots)]
        assert kind in ("DSF" if row.direction == "down" else "UF")
        assert row.symbols < (special_symbols if kind == "S" else 14)
        key = (row.direction, row.user, row.harq_process)
        if before := last.get(key):
            if row.direction == "down":
                assert row.slot > find("UF", before.slot + 2)
            else:
                assert row.slot >= find("DSF", before.slot + 1) + 2
        if row.attempt > 1:
            assert (before.ok, before.attempt + 1) == (0, row.attempt)
            assert (before.tbs_bits, before.mcs, before.prbs) == (row.tbs_bits, row.mcs, row.prbs)
        last[key] = row
    assert set(blocks[blocks["attempt"] > 1]["direction"]) == {"down", "up"}
    assert not blocks.duplicated(["slot", "direction", "user"]).any()


def test_the_highest_rate_is_the_standards(program, tmp_path):
    # TS 38.214 by hand: 273 x 144 x 8 x 948 / 1024 = 291,154.5 bits, rounded to 294,912 and cut
    # into 36 code blocks of whole bytes.
    flags = ["--stations=1", "--users=1", "--side=20", "--bandwidth=100e6", "--duration=0.2s"]
    flags += ["--slotScheduler=round-robin", "--ns3::edge::McsLinkModel::Table=2"]
    flags += ["--ns3::edge::InferenceClient::ResultBytes=400000", "--channel=doppler"]
    _, blocks = run_blocks(program, tmp_path, "--radio=nr", *flags)
    best = blocks.loc[blocks["tbs_bits"].idxmax()]
    assert list(best[["mcs", "prbs", "symbols", "tbs_bits"]]) == [27, 273, 13, 295176]


@pytest.mark.parametrize(
    "choice",
    [f"--scheduler={name}" for name in (*SCHEDULERS, "least-loaded", "min-energy", "cloud")]
    + [f"--slotScheduler={n}" for n in ("round-robin", "proportional-fair", "earliest-deadline")]
    + [f"--beams={name}" for name in ("min-power", "rzf", "mr")]
    + ["--link=finite-blocklength", "--clusterSize=1", "--numerology=0", "--grant=configured"],
)
def test_every_choice_works_on_nr(program, tmp_path, choice):
    summary = simulate(program, tmp_path, *NR, *SMALL, "--deadline=300ms", "--drain=0.3s", choice)
    assert summary["requests"]["completed"] == 20


def test_min_energy_saves_on_nr(program, tmp_path):
    def spend(scheduler):
        flags = (LONG, "--duration=1s", "--drain=0.3s", "--deadline=300ms")
        summary = simulate(program, tmp_path / scheduler, *NR, *flags, f"--scheduler={scheduler}")
        assert summary["requests"]["completed"] == 150
        return summary["energy_j"]["compute"] + summary["energy_j"]["transmit"]

    assert spend("min-energy") < spend("log-sum")


@pytest.mark.parametrize(
    "radio", [("--channel=doppler",), (*NR, "--ns3::edge::McsLinkModel::OuterLoop=false")]
)
def test_robust_beams_need_no_margin(program, tmp_path, radio):
    def fail(beams):
        flags = ("--speed=1.4", "--csiDelay=5ms", "--duration=3s", f"--beams={beams}")
        done = program(SIM, *radio, *flags, "--traceBlocks", f"--output={tmp_path / beams}")
        assert done.returncode == 0, done.stderr
        return first_try_failures(pd.read_csv(tmp_path / beams / "blocks.csv"))["down"]

    assert fail("robust") < 0.15
    assert fail("min-power") > 0.4


def test_each_precoder_meets_its_targets_and_none_beats_the_least_power(program, tmp_path):
    joules = {}
    for beams in ("min-power", "robust", "rzf", "mr"):
        flags = ("--scheduler=coordinated", "--users=3", "--sinrDb=0", "--duration=1s")
        summary, blocks = run_blocks(program, tmp_path / beams, *flags, f"--beams={beams}")
        assert np.allclose(blocks["sinr_db"], 0, atol=1e-4)
        assert blocks[["prbs", "mcs"]].isna().all(axis=None)
        joules[beams] = summary["energy_j"]["transmit"]
    assert joules["min-power"] == pytest.approx(joules["robust"], rel=1e-5)
    assert joules["min-power"] < joules["rzf"] < joules["mr"]


def test_a_precoder_of_ones_own(program, tmp_path):
    flags = (*NR, *SMALL, "--beams=ns3::EqualGain", "--scheduler=nearest", "--drain=0.3s")
    summary, blocks = run_blocks(program, tmp_path, *flags, name="edge-inference-custom-models")
    down = blocks[blocks["direction"] == "down"]
    assert summary["requests"]["completed"] == 20
    assert np.allclose(down["radiated_w"], down["prbs"] / 51 * down["symbols"] / 14)


@pytest.mark.parametrize("pattern", ["DDDSU", "fdd"])
def test_tcp_crosses_nr(program, tmp_path, pattern):
    helper = "--ns3::edge::InferenceHelper::"
    flags = (f"{helper}Radio=nr", f"{helper}Link=mcs", f"{FRAME}Tdd={pattern}")
    done = program("edge-inference-tcp", *flags, cwd=tmp_path)
    assert "link mcs" in done.stderr
    assert "TCP            1000000 bytes" in done.stdout


def test_phase_errors_cost_what_the_formula_says(program, tmp_path):
    gains = tmp_path / "gains.csv"
    rows = "".join(f"0,{n},0,0,1e-5,0\n" for n in range(4))
    gains.write_text(f"time_s,station,user,antenna,re,im\n{rows}")
    flags = ["--stations=4", "--users=1", "--antennas=1", f"--channelFile={gains}", LONG]
    flags += ["--scheduler=coordinated", "--phaseErrorDeg=40", "--marginDb=20"]
    _, blocks = run_blocks(program, tmp_path / "run", *flags)
    coherence = math.exp(-(math.radians(40) ** 2))
    kept = 10 ** ((blocks["sinr_db"] - 24) / 10)
    assert kept.mean() == pytest.approx(coherence + (1 - coherence) / 4, abs=4 * kept.sem())


def test_shared_pilots_and_old_soundings_make_blocks_fail(program, tmp_path):
    def fail(name, *flags):
        bare = ("--beams=min-power", "--ns3::edge::McsLinkModel::OuterLoop=false", "--speed=0.1")
        done = program(SIM, *NR, *bare, "--duration=1s", *flags, f"--output={tmp_path / name}")
        assert ("15 users share 4 pilots" in done.stdout) == (name == "shared")
        return first_try_failures(pd.read_csv(tmp_path / name / "blocks.csv"))["down"]

    usual = fail("usual")
    assert fail("shared", "--ns3::edge::SoundingEstimator::Pilots=4") > usual + 0.2
    assert fail("old", "--soundingPeriod=160ms") > usual + 0.2


def test_an_idle_network_draws_the_reports_powers(program, tmp_path):
    energy_j = simulate(program, tmp_path, *NR, *SMALL, SILENT)["energy_j"]
    unit_w = 4 / (0.6 * (280 - 55))
    sounding = 1 / 140
    assert energy_j["static"] == pytest.approx(3 * 0.5 * unit_w * (55 + 55 * sounding))
    user_w = 1e-3 * (0.8 * 50 + 0.2 * 45 + (700 - 45) * sounding)
    assert energy_j["users"] == pytest.approx(4 * 0.5 * user_w)


def test_sending_and_receiving_draw_the_reports_powers(program, tmp_path):
    flags = ("--stations=1", "--users=1", "--duration=0.5s", "--drain=0.2s", "--side=100")
    summary, blocks = run_blocks(program, tmp_path / "busy", *NR, *flags)
    idle = simulate(program, tmp_path / "idle", *NR, *flags, SILENT)["energy_j"]
    extra = {part: (joules - idle[part]) / 0.5e-3 for part, joules in summary["energy_j"].items()}
    down, up = (blocks[blocks["direction"] == way] for way in ("down", "up"))
    unit_w = 4 / (0.6 * 225)
    sending = 225 * (0.4 * down["symbols"] / 14 + 0.6 * down["radiated_w"] / 1)
    assert extra["transmit"] == pytest.approx(unit_w * sending.sum())
    assert extra["static"] == pytest.approx(unit_w * 55 * len(up))
    shares = up["symbols"] / 14
    uploading = (250 - 45) * shares + 450 * (up["radiated_w"] - 0.001 * shares) / 0.199
    assert extra["users"] == pytest.approx(1e-3 * (uploading.sum() + (84 - 50) * len(down)))


def test_a_station_sleeps_ever_deeper(program, tmp_path):
    (tmp_path / "one.csv").write_text("time\n0.5\n")
    flags = ("--stations=1", "--users=1", "--side=100", "--sleep", "--duration=0.55s")
    summary = simulate(program, tmp_path / "run", *NR, *flags, f"--arrivalFile={tmp_path}/one.csv")
    # The first uplink slot after the request, at 502 ms, starts the wake-up of 50 ms.
    units_ms = 10 * (55 + 55 / 140) + 100 * 25 + 392 * 1 + 48 * (1 + 1000 / 50)
    assert summary["energy_j"]["static"] == pytest.approx(units_ms / 1e3 * 4 / 135)


def test_users_fill_the_hexagons_evenly(program, tmp_path):
    flags = ("--layout=hexagonal", "--stations=7", "--users=2000", "--siteDistance=500")
    simulate(program, tmp_path, *flags, SILENT, "--duration=1ms")
    users, sites = (
        pd.read_csv(tmp_path / f"{n}.csv")[["x_m", "y_m"]] for n in ("users", "stations")
    )
    distances = np.linalg.norm(users.to_numpy()[:, None] - sites.to_numpy(), axis=2).min(axis=1)
    assert 35 <= distances.min() < distances.max() <= 500 / math.sqrt(3)
    area = 500**2 * math.sqrt(3) / 2 - math.pi * 35**2
    assert np.mean(distances < 200) == pytest.approx(math.pi * (200**2 - 35**2) / area, abs=0.04)


def test_a_sector_has_the_standards_pattern(program, tmp_path):
    # On the first sector's axis, and 40 degrees off it, at 100 m with a line of sight.
    places = [(100 * math.cos(a), 100 * math.sin(a)) for a in np.radians([30, 70])]
    (tmp_path / "site.csv").write_text("x_m,y_m\n0,0\n")
    gains = []
    for index, (x, y) in enumerate(places):
        (tmp_path / "user.csv").write_text(f"x_m,y_m\n{x},{y}\n")
        files = (f"--stationFile={tmp_path}/site.csv", f"--userFile={tmp_path}/user.csv")
        for sectors in (1, 3):
            out = tmp_path / f"{index}-{sectors}"
            simulate(program, out, *NR, *files, SILENT, f"--sectors={sectors}", "--duration=1ms")
            gains.append(pd.read_csv(out / "coverage.csv")["coupling_gain_db"][0])
    down_db = 12 * (math.degrees(math.atan(8.5 / 100)) / 65) ** 2
    assert gains[1] - gains[0] == pytest.approx(8 - down_db, abs=1e-4)
    assert gains[3] - gains[2] == pytest.approx(8 - down_db - 12 * (40 / 65) ** 2, abs=1e-4)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--radio=nr --tdd=DDDU", "fdd, DDDSU, DDDDDDDSUU, DDDSUDDSUU, DSUU"),
        ("--radio=nr --tdd=DDXSU", "--tdd"),
        ("--radio=nr --tdd=", "--tdd"),
        ("--radio=nr --numerology=0 --bandwidth=100e6", "one of 5e6, 10e6, 15e6"),
        ("--radio=nr --numerology=2 --bandwidth=5e6", "one of 10e6, 15e6"),
        ("--radio=nr --numerology=3", "from 0 to 2"),
        ("--radio=nr --subbands=14", "at most 13"),
        (f"--radio=nr {FRAME}SpecialSlot=10:2:3", "14 in all"),
        (f"--radio=nr {FRAME}K1=1", "at least 2"),
        (f"--radio=nr --numerology=2 {FRAME}K2=1", "at least 2"),
        ("--radio=nr --channel=3gpp-office --indoorShare=0.5", "must be 0"),
        ("--radio=lte", "paper, nr"),
        ("--link=mcs", "add --radio=nr"),
        ("--sectors=3", "3gpp channel"),
        ("--layout=office --side=50", "--siteDistance"),
    ],
)
def test_a_bad_frame_gets_the_valid_choices(program, tmp_path, flags, words):
    done = program(SIM, *flags.split(), f"--output={tmp_path}/out")
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert words in done.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--tdd=fdd", "--tdd has no effect"),
        ("--frequency=6e9", "--frequency has no effect"),
        ("--indoorShare=0.5", "--indoorShare has no effect"),
        ("--siteDistance=100", "--siteDistance has no effect"),
        ("--radio=nr --ns3::edge::Downlink::Slot=1ms", "--numerology sets the slot"),
        ("--radio=nr --soundingPeriod=1ms", "raised to 2.5 ms"),
        ("--radio=nr --frequency=28e9", "above 7.125 GHz"),
        ("--radio=nr --uplink=rate --grant=configured", "Grant has no effect"),
        (f"--radio=nr --grant=configured {FRAME}RequestPeriod=40ms", "RequestPeriod has no effect"),
        (f"--radio=nr {FRAME}DuplexSpacingHz=1e8", "without --tdd=fdd"),
        ("--radio=nr --ns3::edge::Clusters::MarginErrorRate=0.001", "under the outer loop"),
        ("--radio=nr --sleep --stationClass=tr38864-2", "takes 640ms to wake"),
        ("--radio=nr --layout=office", "--channel=3gpp-office"),
    ],
)
def test_what_is_ignored_is_said(program, tmp_path, flags, words):
    simulate(program, tmp_path, *SMALL, SILENT, *flags.split(), warns=[words])
