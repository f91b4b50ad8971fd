# SPDX-License-Identifier: GPL-2.0-only
"""Fits the formula for code-block errors to 5G-LENA's curves.

    python -m edge_inference_study.validate.bler_fit DATA > model/radio/nr/bler-fit.h

Every second block size is left out, for `validate` to check the formula on.
"""

import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import ndtri

ERROR_RATE = 0.1
_TABLES = (1, 2)


@dataclass(frozen=True)
class Fit:
    threshold_db: dict[tuple[int, int], float]
    rise_db: tuple[float, float]
    width_db: tuple[float, float, float]


def _describe(curve: pd.DataFrame) -> pd.Series:
    sinr_db, bler = curve["sinr_db"].to_numpy(), curve["bler"].to_numpy()
    around = int(np.argmax(bler <= ERROR_RATE)) - np.arange(2)
    steep = (bler > 1e-3) & (bler < 0.95)
    slope = np.polyfit(sinr_db[steep], ndtri(bler[steep]), 1)[0] if steep.sum() > 1 else np.nan
    crossing_db = np.interp(ERROR_RATE, bler[around], sinr_db[around])
    return pd.Series({"sinr_db": crossing_db, "width_db": -1 / slope})


def read_curves(data: Path) -> pd.DataFrame:
    """A row for each curve, with its SINR at 10% errors, its width, and whether it is fitted."""
    tables = []
    for table in _TABLES:
        points = pd.read_csv(data / f"nr/bler-5g-lena/bler-table{table}.csv")
        by_curve = points.groupby(["base_graph", "mcs", "cb_bits"])[["sinr_db", "bler"]]
        rates = pd.read_csv(data / f"nr/mcs/mcs-table{table}.csv")
        tables.append(by_curve.apply(_describe).reset_index().merge(rates).assign(table=table))
    curves = pd.concat(tables, ignore_index=True)
    return curves.assign(fitted=curves["cb_bits"].isin(np.unique(curves["cb_bits"])[::2]))


def fit(curves: pd.DataFrame) -> Fit:
    # The two tables have most of their rows, and those rows' curves, in common.
    rows = curves["qm"] * 1024 + curves["rate_x1024"]
    known = curves[curves["fitted"]].drop_duplicates(["base_graph", "qm", "rate_x1024", "cb_bits"])
    shortness = known["cb_bits"].to_numpy() ** -0.5
    terms = np.c_[shortness, shortness * known["spectral_efficiency"]]
    levels = pd.get_dummies(rows[known.index], dtype=float)
    solved = np.linalg.lstsq(np.c_[levels, terms], known["sinr_db"], rcond=None)[0]
    thresholds_db = rows.map(dict(zip(levels.columns, solved, strict=False)))

    widths_db = known["width_db"].to_numpy()
    relative = (np.c_[np.ones(len(terms)), terms] / widths_db[:, None])[~np.isnan(widths_db)]
    width = np.linalg.lstsq(relative, np.ones(len(relative)), rcond=None)[0]
    keys = zip(curves["table"], curves["mcs"], strict=True)
    return Fit(dict(zip(keys, thresholds_db, strict=True)), tuple(solved[-2:]), tuple(width))


def _array(name: str, values: list[float]) -> str:
    lines = [values[first : first + 10] for first in range(0, len(values), 10)]
    body = "".join("    " + " ".join(f"{v:.3f}," for v in line) + "\n" for line in lines)
    return f"constexpr std::array {name}{{\n{body}}};\n"


def format_header(found: Fit) -> str:
    by_mcs = sorted(found.threshold_db.items())
    arrays = [
        _array(f"THRESHOLD_{table}_DB", [db for (t, _), db in by_mcs if t == table])
        for table in _TABLES
    ]
    arrays += [_array("RISE_DB", list(found.rise_db)), _array("WIDTH_DB", list(found.width_db))]
    return (
        "// SPDX-License-Identifier: GPL-2.0-only\n\n"
        "// Written by edge_inference_study.validate.bler_fit, from the error curves of 5G-LENA\n"
        "// (copyright CTTC, GPL-2.0-only). The formula is in doc/nr.rst.\n\n"
        "#ifndef EDGE_BLER_FIT_H\n#define EDGE_BLER_FIT_H\n\n#include <array>\n\n"
        "namespace ns3::edge::blerfit\n{\n\n// clang-format off\n"
        + "".join(arrays)
        + "// clang-format on\n\n} // namespace ns3::edge::blerfit\n\n#endif // EDGE_BLER_FIT_H\n"
    )


if __name__ == "__main__":
    print(format_header(fit(read_curves(Path(sys.argv[1])))), end="")
