# SPDX-License-Identifier: GPL-2.0-only
"""NR's block sizes against three implementations, and its errors against 5G-LENA's curves."""

from collections.abc import Iterator

import pandas as pd

from .bler_fit import ERROR_RATE, read_curves
from .findings import Finding, Inputs, within
from .questions import ask

# For each file, the column that holds each of our results.
_SIZES = {
    "vectors": {"tbs": "tbs", "code_blocks": "code_blocks", "cb_bits": "cb_bits"},
    "disputed": {"tbs": "tbs_srsran"},
}


def check_sizes(inputs: Inputs) -> Iterator[Finding]:
    for part, columns in _SIZES.items():
        rows = pd.read_csv(inputs.find(f"nr/tbs/tbs-{part}.csv")).to_dict("records")
        questions = [
            {key: row[key] for key in ("mcs_table", "mcs", "prbs", "symbols", "layers")}
            | {"overhead_re_per_prb": row["dmrs_re_per_prb"] + row["overhead_re_per_prb"]}
            | {"check": "tbs"}
            for row in rows
        ]
        cases = [
            within(f"{part} row {number} {ours}", row[theirs], answer[ours])
            for number, (row, answer) in enumerate(zip(rows, ask(questions), strict=True), 1)
            for ours, theirs in columns.items()
        ]
        yield Finding(part, cases, "exact")


def check_errors(inputs: Inputs) -> Iterator[Finding]:
    inputs.find("nr/bler-5g-lena")
    inputs.find("nr/mcs")
    curves = read_curves(inputs.data).to_dict("records")
    questions = [
        {"check": "bler", "bler": ERROR_RATE, "mcs_table": curve["table"]}
        | {key: curve[key] for key in ("mcs", "cb_bits")}
        for curve in curves
    ]
    cases = [
        within(
            f"table {c['table']} MCS {c['mcs']} graph {c['base_graph']} {c['cb_bits']} bits",
            c["sinr_db"],
            answer["sinr_db"],
            0.5,
            c["fitted"],
        )
        for c, answer in zip(curves, ask(questions), strict=True)
    ]
    for part, fitted in (("left out", False), ("fitted", True)):
        own = [case for case in cases if case.fitted == fitted]
        yield Finding(part, own, "0.5 dB for 95%", "dB", share=0.95)
