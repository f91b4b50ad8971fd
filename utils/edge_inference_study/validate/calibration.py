# SPDX-License-Identifier: GPL-2.0-only
"""The large-scale calibration of TR 38.901, clause 7.8.1, against the curves of R1-165974."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import count, repeat

import numpy as np
import pandas as pd

from ..benchmark.report import progress
from ..storage import write_files
from .findings import Case, Finding, Inputs
from .questions import simulate

_LIMIT_DB = 1.5
_USERS_IN_DROP = 4000  # A run has at most 250,000 links.
_PERCENTS = range(5, 100, 5)

_COMMON = (
    "--radio=nr --sectors=3 --antennas=1 --duration=1us "
    "--ns3::edge::Tr38901ChannelModel::Elements=10 --ns3::edge::UserNetDevice::NoiseFigureDb=9 "
    "--ns3::edge::PeriodicArrivals::MaxRequests=0"
)
_TILT = "--ns3::edge::Tr38901ChannelModel::TiltDeg"
_CITY = f"--layout=hexagonal --stations=19 --indoorShare=0.8 {_TILT}=102"
_PLACES = {
    "UMa": f"--channel=3gpp-uma --siteDistance=500 {_CITY}",
    "UMi": f"--channel=3gpp-umi --siteDistance=200 {_CITY}",
    "InH": f"--channel=3gpp-office --layout=office --stations=12 {_TILT}=110",
}
_BANDS = {
    "6GHz": "--frequency=6e9 --bandwidth=20e6",
    "30GHz": "--frequency=30e9 --bandwidth=100e6 --numerology=2",
}
_POWERS_DBM = {
    "UMa-6GHz": 49,
    "UMi-6GHz": 44,
    "InH-6GHz": 24,
    "UMa-30GHz": 35,
    "UMi-30GHz": 35,
    "InH-30GHz": 24,
}


def _drop(scenario: str, users: int, seed: int) -> pd.DataFrame:
    place, band = scenario.split("-")
    power_w = 10 ** (_POWERS_DBM[scenario] / 10 - 3)
    return simulate(
        "coverage.csv",
        *f"{_COMMON} {_PLACES[place]} {_BANDS[band]} --users={users} --RngRun={seed}".split(),
        f"--ns3::edge::StationNetDevice::MaxPowerW={power_w}",
    )


def _find_curves(users: int, workers: int) -> pd.DataFrame:
    sizes = [min(_USERS_IN_DROP, users - first) for first in range(0, users, _USERS_IN_DROP)]
    rows = []
    for scenario in progress(list(_POWERS_DBM), "Calibrating"):
        with ThreadPoolExecutor(workers) as pool:
            pooled = pd.concat(pool.map(_drop, repeat(scenario), sizes, count(1)))
        rows += [
            (scenario, metric, percent, round(np.percentile(pooled[f"{metric}_db"], percent), 3))
            for metric in ("coupling_gain", "sinr")
            for percent in _PERCENTS
        ]
    return pd.DataFrame(rows, columns=["scenario", "metric", "percent", "value_db"])


def check_curves(inputs: Inputs) -> Iterator[Finding]:
    """Writes calibration.csv, even without the companies' curves."""
    ours = _find_curves(inputs.users, inputs.workers)
    write_files({inputs.output / "calibration.csv": ours.to_csv(index=False).encode()})
    theirs = pd.concat(
        pd.read_csv(inputs.find(f"nr/calibration-38901/r1-165974-{name}.csv"))
        for name in ("uma-umi", "inh")
    )
    for scenario, points in ours.merge(theirs).groupby("scenario", sort=False):
        cases = [
            Case(
                f"{scenario} {point['metric']} {point['percent']}%",
                point["mean_db"],
                point["value_db"],
                max(point["min_db"], point["mean_db"] - _LIMIT_DB),
                min(point["max_db"], point["mean_db"] + _LIMIT_DB),
            )
            for point in points.to_dict("records")
        ]
        yield Finding(str(scenario), cases, f"{_LIMIT_DB} dB, and in range", "dB")
