# SPDX-License-Identifier: GPL-2.0-only
"""Usage: memory_meter.py SECONDS COMMAND... Adds the command's peak memory to its output, as JSON.

A process of its own, and a small one, because Linux counts the memory of whoever starts a program
towards that program's peak.
"""

import json
import resource
import subprocess
import sys


def main(time_limit_s: str, *command: str) -> int:
    try:
        done = subprocess.run(command, stdout=subprocess.PIPE, timeout=int(time_limit_s))
    except subprocess.TimeoutExpired:
        print(json.dumps({"timed_out": True}))
        return 0
    unit = 1 if sys.platform == "darwin" else 1024
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * unit
    print(done.stdout.decode() + json.dumps({"timed_out": False, "peak_bytes": peak}))
    return done.returncode


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
