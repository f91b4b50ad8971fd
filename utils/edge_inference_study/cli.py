# SPDX-License-Identifier: GPL-2.0-only
"""The `edge-inference-study` command."""

import argparse
import sys
from collections.abc import Sequence

from . import (
    benchmark,
    fit,
    import_onnx,
    nr_study,
    paper,
    plot,
    sweep,
    token_study,
    tradeoff,
    validate,
)
from .errors import StudyError

# A command is a module with a docstring, `add_arguments(parser)` and `run(arguments)`. It imports
# optional packages inside `run`, so that the other commands work without them.
COMMANDS = {
    "sweep": sweep,
    "plot": plot,
    "tradeoff": tradeoff,
    "nr-study": nr_study,
    "token-study": token_study,
    "paper": paper,
    "validate": validate,
    "import-onnx": import_onnx,
    "fit": fit,
    "benchmark": benchmark,
}


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="edge-inference-study",
        description="Studies and benchmarks for the edge-inference module of ns-3.",
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, module in COMMANDS.items():
        summary = module.__doc__
        module.add_arguments(commands.add_parser(name, help=summary, description=summary))
    arguments = parser.parse_args(argv)
    try:
        COMMANDS[arguments.command].run(arguments)
    except StudyError as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
