# SPDX-License-Identifier: GPL-2.0-only
"""Builds small ONNX models, imports them, and counts them by onnxruntime's profiler."""

import json
import math
import subprocess
from pathlib import Path

import numpy as np
import onnx
import onnxruntime
from onnx import TensorProto, helper, numpy_helper

from edge_inference_study.cli import main
from edge_inference_study.programs import find_program

LEVELS = onnxruntime.GraphOptimizationLevel
# The axis of ExpandDims, on which some versions of onnxruntime crash if it is raw data.
ZERO = helper.make_tensor("zero", TensorProto.INT32, [], [0])


def tensor(name, shape, kind=TensorProto.FLOAT):
    return helper.make_tensor_value_info(name, kind, shape)


def weights(name, *shape, kind=np.float32):
    return numpy_helper.from_array(np.ones(shape, kind), name)


def make_model(nodes, inputs, initializers=(), opset=17):
    output = onnx.ValueInfoProto(name=nodes[-1].output[0])
    graph = helper.make_graph(nodes, "test", inputs, [output], initializers)
    opsets = [helper.make_opsetid("", opset), helper.make_opsetid("com.microsoft", 1)]
    return helper.make_model(graph, opset_imports=opsets, ir_version=10)


def make_converter(tmp_path, capsys):
    """Returns the MACs and weights that edge-inference-dnn finds in the file, and the warnings."""

    def run(model, *flags):
        path, output = tmp_path / "model.onnx", tmp_path / "model.json"
        output.unlink(missing_ok=True)
        if isinstance(model, Path):
            path = model
        elif model is not None:
            onnx.save(model, path)
        status = main(["import-onnx", str(path), "--output", str(output), *flags])
        printed = capsys.readouterr()
        if status != 0:
            assert not output.exists()
            return None, printed.err
        command = [find_program("edge-inference-dnn"), f"--dnn={output}", "--json"]
        report = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
        assert f"{report['macs']:,} MACs, {report['weights']:,} weights" in printed.out
        return (report["macs"], report["weights"]), printed.err

    return run


def constant(name, value):
    return numpy_helper.from_array(np.array(value), name)


def noise(name, *shape):
    values = np.random.default_rng([*name.encode()]).normal(size=shape)
    return numpy_helper.from_array(values.astype(np.float32), name)


def fused(kind, inputs, outputs, **attributes):
    return helper.make_node(kind, inputs, outputs, domain="com.microsoft", **attributes)


def read_layers(folder):
    return json.loads((folder / "model.json").read_text())["layers"]


def _start(model, level, **settings):
    options = onnxruntime.SessionOptions()
    options.graph_optimization_level = level
    options.intra_op_num_threads = 1
    options.log_severity_level = 3
    options.add_session_config_entry("session.disable_prepacking", "1")  # It would hide weights.
    for key, value in settings.items():
        setattr(options, key, value)
    source = str(model) if isinstance(model, Path) else model.SerializeToString()
    return onnxruntime.InferenceSession(source, options, ["CPUExecutionProvider"])


def optimise(model, path, level=LEVELS.ORT_ENABLE_ALL):
    _start(model, level, optimized_model_filepath=str(path))
    return path


def list_operators(path):
    return {node.op_type for node in onnx.load(path, load_external_data=False).graph.node}


def profile(model, folder, feeds):
    """The MACs of the plain convolutions and products in a run, mostly from their outputs."""
    prefix = str(folder / "profile")
    session = _start(
        model, LEVELS.ORT_DISABLE_ALL, enable_profiling=True, profile_file_prefix=prefix
    )
    session.run(None, feeds)
    macs = 0
    for event in json.loads(Path(session.end_profiling()).read_text()):
        kind = event["args"].get("op_name")
        if kind not in ("Conv", "ConvTranspose", "Gemm", "MatMul"):
            continue
        inputs, outputs = (
            [shape for entry in event["args"][key] for shape in entry.values()]
            for key in ("input_type_shape", "output_type_shape")
        )
        if kind == "Conv":
            macs += math.prod(outputs[0]) * math.prod(inputs[1][1:])
        elif kind == "ConvTranspose":
            macs += math.prod(inputs[0]) * math.prod(inputs[1][1:])
        else:
            macs += math.prod(outputs[0]) * inputs[0][-1]
    return macs
