# SPDX-License-Identifier: GPL-2.0-only
"""A script that runs a model once under onnxruntime's profiler.

It has a process of its own, which can be stopped at any time and may crash or run out of memory.
The working folder holds model.onnx and feeds.npz. The argument is the folder of external weights.
"""

import contextlib
import os
import resource
import sys
from pathlib import Path


def main(weights: str) -> None:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    with contextlib.suppress(ValueError, OSError):  # A lower limit is set already.
        resource.setrlimit(resource.RLIMIT_DATA, (memory // 2, memory // 2))

    import numpy as np
    import onnxruntime

    onnxruntime.disable_telemetry_events()
    onnxruntime.set_seed(1)
    options = onnxruntime.SessionOptions()
    options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
    options.enable_profiling = True
    options.profile_file_prefix = "profile"
    options.log_severity_level = 4
    options.intra_op_num_threads = 1  # Other numbers of threads may round differently.
    # The profile does not list weights that were prepacked.
    options.add_session_config_entry("session.disable_prepacking", "1")
    options.add_session_config_entry(
        "session.model_external_initializers_file_folder_path", weights
    )
    session = onnxruntime.InferenceSession(
        Path("model.onnx").read_bytes(), options, ["CPUExecutionProvider"], enable_fallback=False
    )
    with np.load("feeds.npz") as feeds:
        arrays = [feeds[f"arr_{place}"] for place in range(len(feeds) - 1)]
        named = dict(zip(feeds["names"].tolist(), arrays, strict=True))
    try:
        session.run(None, named)
    finally:
        session.end_profiling()


if __name__ == "__main__":
    try:
        main(sys.argv[1])
    except Exception as error:  # onnxruntime's errors have no base class of their own.
        sys.exit(" ".join(str(error).split()) or type(error).__name__)
