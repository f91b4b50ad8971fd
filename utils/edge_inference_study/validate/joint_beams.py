# SPDX-License-Identifier: GPL-2.0-only
"""Joint transmission against closed forms: on sounded estimates, and with errors of phase."""

import math
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from ..records import Record
from .findings import Case, Finding, Inputs, near
from .questions import ask, simulate

_LIMIT = 0.02

# The setup of the cell-free drops.
_STATION_MW = 200
_PILOT_MW = 100
_PILOTS = 4
_COHERENCE_SYMBOLS = 200

_ONE_USER = (
    "--radio=nr --users=1 --antennas=1 --scheduler=coordinated --beams=min-power --duration=10s "
    "--ns3::edge::McsLinkModel::OuterLoop=false --ns3::edge::InferenceClient::ResultBytes=100000"
)


def _describe_drop(links: pd.DataFrame, users: pd.DataFrame) -> Record:
    weights = links["serves"] * 10 ** (links["gain_over_noise_db"] / 20)
    powers_mw = _STATION_MW * weights / weights.groupby(links["ap"]).transform("sum")
    given = links.assign(station=links["ap"], gain_db=links["gain_over_noise_db"], power=powers_mw)
    return {
        "check": "cell-free",
        "stations": links["ap"].nunique(),
        "users": len(users),
        "antennas": 2,
        "links": given[["station", "user", "gain_db", "power"]].to_dict("records"),
        "pilots": users["pilot"].tolist(),
        "pilot_energy": _PILOT_MW * _PILOTS,
        "fades": 20000,
    }


def check_cell_free(inputs: Inputs) -> Iterator[Finding]:
    links = pd.read_csv(inputs.find("nr/cell-free/small-links.csv"))
    cases = []
    for drop, users in pd.read_csv(inputs.find("nr/cell-free/small-users.csv")).groupby("setup"):
        (answer,) = ask([_describe_drop(links[links["setup"] == drop], users)])
        for user, expected, sinr in zip(users["user"], users["mr"], answer["sinr"], strict=True):
            efficiency = (1 - _PILOTS / _COHERENCE_SYMBOLS) * math.log2(1 + sinr)
            cases.append(near(f"drop {drop} user {user}", expected, efficiency, _LIMIT))
    yield Finding("maximum ratio", cases, f"{_LIMIT:.0%}")


def _compare_loss(stations: int, degrees: int) -> Case:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "channel.csv")
        rows = "".join(f"0,{station},0,0,1e-4,0\n" for station in range(stations))
        path.write_text(f"time_s,station,user,antenna,re,im\n{rows}")
        flags = f"{_ONE_USER} --stations={stations} --phaseErrorDeg={degrees}".split()
        blocks = simulate("blocks.csv", *flags, f"--channelFile={path}")
    first = blocks[(blocks["direction"] == "down") & (blocks["attempt"] == 1)]
    kept = (10 ** ((first["sinr_db"] - first["required_sinr_db"]) / 10)).mean()
    coherence = math.exp(-(math.radians(degrees) ** 2))
    expected = coherence + (1 - coherence) / stations
    return near(f"{stations} stations {degrees} degrees", expected, float(kept), _LIMIT)


def check_phase_error(_: Inputs) -> Iterator[Finding]:
    cases = [_compare_loss(stations, degrees) for stations in (2, 8) for degrees in (10, 30, 60)]
    yield Finding("power kept", cases, f"{_LIMIT:.0%}")
