# SPDX-License-Identifier: GPL-2.0-only
"""The programs that ns-3's test.py runs: command, whether to run it, whether under Valgrind."""

# They run two folders below the root of the tree.
cpp_examples = [
    ("edge-inference-minimal", "True", "True"),
    ("edge-inference-tcp", "True", "True"),
    ("edge-inference-access --access=wifi --users=2 --duration=0.5s", "True", "True"),
    ("edge-inference-access --access=lte --users=2 --duration=0.5s", "True", "False"),
    ("edge-inference-access --access=wired", "True", "True"),
    ("edge-inference-custom-scheduler", "True", "True"),
    ("edge-inference-custom-placement --scheduler=ns3::Dealer --forward", "True", "True"),
    ("edge-inference-custom-slots --slotScheduler=ns3::UrgentFirst --duration=1s", "True", "True"),
    ("edge-inference-custom-models --channel=ns3::FreeSpace --duration=1s", "True", "True"),
    ("edge-inference-dnn --dnn=alexnet --accelerator=eyeriss", "True", "True"),
    ("edge-inference-mobility --duration=0.3s", "True", "True"),
    ("edge-inference-mixed-accelerators", "True", "True"),
    ("edge-inference-station-failure", "True", "True"),
    ("edge-inference-sim --duration=1s", "True", "True"),
    ("edge-inference-sim --radio=nr --channel=doppler --duration=0.3s", "True", "True"),
    ("edge-inference-check --PrintHelp", "True", "False"),
    (
        "edge-inference-solve --input=../../contrib/edge-inference/test/data/problem-v1.json",
        "True",
        "True",
    ),
]

python_examples = []
