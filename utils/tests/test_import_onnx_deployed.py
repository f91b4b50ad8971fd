# SPDX-License-Identifier: GPL-2.0-only
"""import-onnx on files that were optimised, quantised, fused or split."""

import shutil
from pathlib import Path

import numpy as np
import onnx
import pytest
from onnx import TensorProto, helper
from onnx.helper import make_node as node
from onnx_models import (
    LEVELS,
    ZERO,
    constant,
    fused,
    list_operators,
    make_converter,
    make_model,
    noise,
    optimise,
    profile,
    read_layers,
    tensor,
    weights,
)
from onnxruntime import quantization

convert = pytest.fixture(make_converter, name="convert")

DATA = Path(__file__).parent / "data" / "onnx"


@pytest.mark.parametrize(
    ("name", "macs", "formula"),
    [
        ("layernorm_opset14", 49_152, 16 * 32 * (32 + 64)),
        ("fused_attention", 81_920, 16 * 32 * (96 + 32) + 2 * 16 * 16 * 32),
        ("lstm_int8", 30_720, 20 * 4 * 16 * (8 + 16)),
        ("external_reshape", 9_472, 8 * 8 * 4 * 27 + 256 * 10),
    ],
)
def test_stored_files(convert, name, macs, formula):
    counts, warnings = convert(DATA / f"{name}.onnx")
    assert (counts[0], counts[0], warnings) == (macs, formula, "")


def test_shapes_stored_at_export_do_not_win(convert, tmp_path):
    path = DATA / "stale_size.onnx"
    assert convert(path, "--dim", "height=256", "--dim", "width=256") == ((330_301_440, 5040), "")
    model = onnx.load(path)
    model.graph.input[0].CopyFrom(tensor("x", [1, 3, 20, 30]))
    counts = convert(model)
    model.graph.ClearField("value_info")
    model.graph.output[0].ClearField("type")
    macs = profile(model, tmp_path, {"x": np.ones((1, 3, 20, 30), np.float32)})
    assert counts == ((macs, 5040), "")


def test_an_open_time_axis_is_a_sequence(convert):
    counts, warnings = convert(DATA / "time_major.onnx")
    assert counts[0] == 3_407_872 == 128 * 256 * (40 + 64)
    assert "time is taken as 128" in warnings


def make_cnn():
    width = 32  # Whole blocks of channels on any processor.
    nodes = [
        node("Conv", ["x", "a"], ["c1"], pads=[1] * 4),
        node("Relu", ["c1"], ["r1"]),
        node("MaxPool", ["r1"], ["p"], kernel_shape=[2, 2], strides=[2, 2]),
        node("Conv", ["p", "b"], ["c2"], pads=[1] * 4, group=width),
        node("Conv", ["c2", "c"], ["c3"]),
        node("Add", ["c3", "p"], ["sum"]),
        node("Sigmoid", ["sum"], ["s"]),
        node("Concat", ["s", "p"], ["both"], axis=1),
        node("Conv", ["both", "d"], ["c4"], strides=[2, 2]),
        node("GlobalAveragePool", ["c4"], ["mean"]),
        node("Flatten", ["mean"], ["flat"]),
        node("Gemm", ["flat", "e"], ["g"], transB=1),
        node("Relu", ["g"], ["r2"]),
        node("MatMul", ["r2", "f"], ["y"]),
    ]
    sizes = {"a": (width, 3, 3, 3), "b": (width, 1, 3, 3), "c": (width, width, 1, 1)}
    sizes |= {"d": (16, 2 * width, 3, 3), "e": (12, 16), "f": (12, 5)}
    inputs = [tensor("x", ["batch", 3, "height", "width"])]
    model = make_model(nodes, inputs, [noise(name, *shape) for name, shape in sizes.items()])
    model.graph.output[0].CopyFrom(tensor("y", ["batch", 5]))
    return model


IMAGE = {"x": np.random.default_rng(0).random((1, 3, 18, 14), np.float32)}
IMAGE_FLAGS = "--dim", "height=18", "--dim", "width=14"


class Calibration(quantization.CalibrationDataReader):
    def __init__(self):
        self.feeds = iter([IMAGE])

    def get_next(self):
        return next(self.feeds, None)


@pytest.mark.parametrize(
    ("form", "level", "operator"),
    [
        ("float", LEVELS.ORT_ENABLE_EXTENDED, "FusedConv"),
        ("float", LEVELS.ORT_ENABLE_ALL, "FusedGemm"),
        ("dynamic", LEVELS.ORT_ENABLE_ALL, "DynamicQuantizeMatMul"),
        ("QOperator", LEVELS.ORT_DISABLE_ALL, "QLinearConcat"),
        ("QDQ", LEVELS.ORT_DISABLE_ALL, "DequantizeLinear"),
        ("QDQ", LEVELS.ORT_ENABLE_ALL, "QLinearConv"),
    ],
)
def test_a_deployed_network_counts_as_its_source(convert, tmp_path, form, level, operator):
    source, path = make_cnn(), tmp_path / "quantised.onnx"
    onnx.save(source, path)
    unsigned = quantization.QuantType.QUInt8
    if form == "dynamic":
        quantization.quantize_dynamic(path, path, weight_type=unsigned)
    elif form != "float":
        layout = quantization.QuantFormat[form]
        quantization.quantize_static(
            path, path, Calibration(), layout, activation_type=unsigned, weight_type=unsigned
        )
    path = optimise(path, tmp_path / "deployed.onnx", level)
    assert operator in list_operators(path)
    count = sum(int(np.prod(entry.dims)) for entry in source.graph.initializer)
    assert convert(path, *IMAGE_FLAGS) == ((profile(source, tmp_path, IMAGE), count), "")


def test_channels_padded_to_blocks_count_with_a_warning(convert, tmp_path):
    nodes = [node("Conv", ["x", "a"], ["h"]), node("Conv", ["h", "b"], ["y"])]
    constants = [noise("a", 32, 3, 3, 3), noise("b", 21, 32, 1, 1)]
    source = make_model(nodes, [tensor("x", [1, 3, 18, 14])], constants)
    path = optimise(source, tmp_path / "deployed.onnx")
    if "ReorderOutput" not in list_operators(path):
        pytest.skip("onnxruntime has no NCHWc layout for this processor")
    counts, warnings = convert(path)
    assert counts[0] == profile(path, tmp_path, IMAGE) > profile(source, tmp_path, IMAGE)
    assert "Conv ('y_nchwc'): its channels may be padded" in warnings


def make_attention(heads, queries, keys, width, value_width):
    """Unfused, and followed by a product with 3 outputs. Returns it and its inputs."""
    shapes = {"q": (queries, width), "k": (width, keys), "v": (keys, value_width)}
    feeds = {name: np.ones((2, heads, *shape), np.float32) for name, shape in shapes.items()}
    nodes = [
        node("MatMul", ["q", "k"], ["scores"]),
        node("MatMul", ["scores", "v"], ["context"]),
        node("Transpose", ["context"], ["turned"], perm=[0, 2, 1, 3]),
        node("Reshape", ["turned", "target"], ["h"]),
        node("MatMul", ["h", "w"], ["y"]),
    ]
    constants = [constant("target", [0, 0, -1]), weights("w", heads * value_width, 3)]
    inputs = [tensor(name, value.shape) for name, value in feeds.items()]
    return make_model(nodes, inputs, constants), feeds


PAST = (2, 2, 6, 8)
GROUPED = {"num_heads": 4, "kv_num_heads": 2}


@pytest.mark.parametrize("runs", [True, False], ids=["after a run", "inferred"])
@pytest.mark.parametrize(
    ("kind", "inputs", "attributes", "keys", "value_width"),
    [
        ("MultiHeadAttention", [(2, 5, 32), (2, 7, 32), (2, 7, 24)], {"num_heads": 4}, 7, 6),
        ("MultiHeadAttention", [(2, 5, 32), (2, 4, 7, 8), (2, 4, 7, 8)], {"num_heads": 4}, 7, 8),
        (
            "MultiHeadAttention",
            [*[(2, 5, 32)] * 3, "", "", "", (2, 4, 6, 8), (2, 4, 6, 8)],
            {"num_heads": 4},
            11,
            8,
        ),
        (
            "GroupQueryAttention",
            [(2, 5, 64), "", "", "", "", "last", "total"],
            GROUPED,
            5,
            8,
        ),
        (
            "Attention",
            [(2, 5, 32), (2, 5, 16), (2, 5, 12), "", PAST, (2, 2, 6, 6)],
            {"q_num_heads": 4, "kv_num_heads": 2},
            11,
            6,
        ),
    ],
)
def test_fused_attention_counts_as_unfused(
    convert, tmp_path, kind, inputs, attributes, keys, value_width, runs
):
    names = [entry if isinstance(entry, str) else f"in{at}" for at, entry in enumerate(inputs)]
    shapes = {name: entry for name, entry in zip(names, inputs, strict=True) if name != entry}
    make = node if kind == "Attention" else fused
    # Nothing but a run tells the shape after ExpandDims.
    nodes = []
    if runs:
        shapes = {"flat": shapes.pop("in0")} | shapes
        nodes = [fused("ExpandDims", ["flat", "zero"], ["wide"])]
        nodes.append(node("Squeeze", ["wide", "axis"], ["in0"]))
    nodes.append(make(kind, names, ["h", "keys", "values"], **attributes))
    nodes.append(node("MatMul", ["h", "w"], ["y"]))
    constants = [weights("w", 4 * value_width, 3), ZERO]
    constants += [constant("last", np.int32([4, 4])), constant("total", np.int32(5))]
    constants.append(constant("axis", [0]))
    model = make_model(nodes, [tensor(*entry) for entry in shapes.items()], constants, 23)
    unfused, feeds = make_attention(4, 5, keys, 8, value_width)
    assert convert(model) == ((profile(unfused, tmp_path, feeds), 12 * value_width), "")


@pytest.mark.parametrize("inputs", [[(2, 5, 4, 3, 8)], [(2, 5, 32), (2, 5, 4, 2, 8)]])
def test_packed_attention_and_operators_for_a_gpu_need_no_run(convert, inputs):
    names = [f"in{place}" for place in range(len(inputs))]
    nodes = [
        fused("MultiHeadAttention", names, ["a"], num_heads=4),
        fused("BiasAdd", ["a", "bias", "a"], ["b"]),
        fused("SkipLayerNormalization", ["b", "b", "bias"], ["c", "", "", "sum"]),
        fused("GemmFastGelu", ["sum", "w"], ["y"]),
    ]
    constants = [weights("bias", 32), weights("w", 32, 3)]
    model = make_model(nodes, list(map(tensor, names, inputs)), constants)
    assert convert(model) == ((2 * 2 * 4 * 5 * 5 * 8 + 10 * 96, 96), "")


def test_attention_with_its_own_weights_and_a_cache(convert):
    nodes = [
        fused("Attention", ["x", "w", "bias"], ["h"], num_heads=2, qkv_hidden_sizes=[8, 8, 4]),
        node("QuantizeLinear", ["h", "s"], ["q"]),
        fused("QAttention", ["q", "m", "c", "s", "s", "", "", "", "past"], ["y"], num_heads=2),
    ]
    constants = [weights("w", 6, 20), weights("bias", 20), weights("s"), weights("c", 18)]
    constants.append(weights("m", 4, 18, kind=np.uint8))
    model = make_model(nodes, [tensor("x", [1, 5, 6]), tensor("past", [2, 1, 2, 7, 3])], constants)
    macs = 5 * 120 + 5 * 5 * (8 + 4) + 5 * 72 + 5 * 12 * (6 + 6)
    assert convert(model) == ((macs, 120 + 72), "")


def make_decoder(**attributes):
    """It takes its lengths from the mask, as onnxruntime-genai's models do."""
    lengths = ["last", "total"]
    nodes = [
        node("ReduceSum", ["mask", "one"], ["sum"], keepdims=0),
        node("Sub", ["sum", "one"], ["less"]),
        node("Cast", ["less"], ["last"], to=TensorProto.INT32),
        node("Shape", ["mask"], ["length"], start=1),
        node("Cast", ["length"], ["total"], to=TensorProto.INT32),
        fused(
            "GroupQueryAttention",
            ["q", "k", "k", "past", "past", *lengths],
            ["y", "keys", "values"],
            **GROUPED | attributes,
        ),
    ]
    inputs = [
        tensor("mask", ["batch_size", "total_sequence_length"], TensorProto.INT64),
        tensor("q", ["batch_size", "sequence_length", 32]),
        tensor("k", ["batch_size", "sequence_length", 16]),
        tensor("past", ["batch_size", 2, "past_sequence_length", 8]),
    ]
    return make_model(nodes, inputs, [constant("one", [1])])


@pytest.mark.parametrize(
    ("past", "new", "total", "keys"), [(0, 9, 9, 9), (20, 1, None, 21), (256, 1, 21, 21)]
)
def test_a_decoder_attends_to_the_part_of_its_cache_in_use(convert, past, new, total, keys):
    flags = [f"--dim=past_sequence_length={past}", f"--dim=sequence_length={new}"]
    flags += [f"--dim=total_sequence_length={total}"] if total else []
    counts, warnings = convert(make_decoder(), *flags)
    assert counts == (2 * 32 * new * keys, 0)
    assert warnings == "" if total else "total_sequence_length is taken as 21" in warnings


def test_what_is_assumed_of_a_cache_is_said(convert):
    model = make_decoder(local_window_size=4)
    del model.graph.node[-2]
    model.graph.input.append(tensor("total", [], TensorProto.INT32))
    flags = "--dim=past_sequence_length=20", "--dim=sequence_length=1"
    counts, warnings = convert(model, *flags)
    assert counts == (2 * 32 * 21, 0)
    assert "its cache is taken as full" in warnings
    assert "its sliding window is ignored" in warnings
    assert convert(model, *flags, "--value=total=3")[0] == (2 * 32 * 3, 0)


@pytest.mark.parametrize(
    ("a", "b", "flags"),
    [
        ((2, 3, 7, 4), (2, 3, 5, 7), ["transA", "transB"]),
        ((4, 2, 3, 7), (7, 2, 3, 5), ["transBatchA", "transBatchB"]),
        ((7, 2, 3, 4), (2, 3, 7, 5), ["transBatchA", "transA"]),
    ],
)
def test_a_fused_product_may_transpose(convert, tmp_path, a, b, flags):
    nodes = [fused("FusedMatMul", ["a", "b"], ["h"], **dict.fromkeys(flags, 1))]
    nodes.append(node("MatMul", ["h", "w"], ["y"]))
    model = make_model(nodes, [tensor("a", a), tensor("b", b)], [weights("w", 5, 2)])
    last = profile(model, tmp_path, {"a": np.ones(a, np.float32), "b": np.ones(b, np.float32)})
    assert convert(model) == ((2 * 3 * 4 * 7 * 5 + last, 10), "")


@pytest.mark.parametrize(
    ("kind", "x", "w", "attributes", "uses", "count", "output"),
    [
        ("NhwcConv", (1, 6, 5, 3), (4, 2, 2, 3), {}, 5 * 4, 48, (5 * 4, 4)),
        ("NhwcFusedConv", (1, 6, 5, 3), (4, 3, 2, 2), {}, 5 * 4, 48, (5 * 4, 4)),
        ("FusedConv", (1, 3, 6, 5), (7, 3, 2, 2), {}, 5 * 4, 84, (7 * 5, 4)),
        ("FusedGemm", (7, 3), (5, 7), {"transA": 1, "transB": 1}, 3, 35, (3, 5)),
        ("MatMulBnb4", (2, 3, 16), (32,), {"K": 16, "N": 4}, 6, 64, (6, 4)),
        ("MatMulBnb4", (2, 3, 4), (32,), {"K": 16, "N": 4, "transB": 0}, 6, 64, (6, 16)),
    ],
)
def test_a_rule_tells_the_shape_of_its_output(convert, kind, x, w, attributes, uses, count, output):
    nodes = [fused(kind, ["x", "w"], ["h"], **attributes), node("MatMul", ["h", "m"], ["y"])]
    rows, width = output
    model = make_model(nodes, [tensor("x", x)], [weights("w", *w), weights("m", width, 1)])
    assert convert(model) == ((uses * count + rows * width, count + width), "")


def make_embedder():
    """Only a run tells the shape after its first node."""
    nodes = [
        fused("EmbedLayerNormalization", ["ids", "", "words", "places", "", "g", "g"], ["e", "m"]),
        fused("MatMulNBits", ["e", "q", "s"], ["h"], K=32, N=400, bits=4, block_size=32),
        node("MatMul", ["h", "w"], ["y"]),
    ]
    constants = [noise("words", 500, 32), noise("places", 200, 32), weights("g", 32)]
    constants += [weights("q", 400, 1, 16, kind=np.uint8), weights("s", 400), noise("w", 400, 20)]
    return make_model(nodes, [tensor("ids", [1, 9], TensorProto.INT32)], constants)


@pytest.mark.parametrize("state", ["whole", "absent", "cut short", "linked"])
def test_a_run_takes_external_weights_or_does_without(convert, tmp_path, state):
    path, data = tmp_path / "split.onnx", tmp_path / "split.data"
    onnx.save(make_embedder(), path, save_as_external_data=True, location=data.name)
    if state == "absent":
        data.unlink()
    elif state == "cut short":
        data.write_bytes(data.read_bytes()[:1000])
    elif state == "linked":
        path = link_as_a_hub(tmp_path, path, data)
    assert convert(path) == ((9 * 400 * (32 + 20), 400 * (32 + 20)), "")


def link_as_a_hub(folder, *files):
    for name in ("blobs", "snapshot"):
        (folder / name).mkdir()
    for place, file in enumerate(files):
        (folder / "snapshot" / file.name).symlink_to(shutil.copy(file, folder / f"blobs/{place}"))
    return folder / "snapshot" / files[0].name


def test_an_external_shape_is_read_through_links_and_never_made_up(convert, tmp_path):
    path = link_as_a_hub(tmp_path, DATA / "external_reshape.onnx", DATA / "external_reshape.data")
    assert convert(path) == ((9_472, 2_668), "")
    counts, warnings = convert(Path(shutil.copy(DATA / "external_reshape.onnx", tmp_path)))
    assert counts == (6_912, 108)
    assert "absent or cut short: external_reshape.data" in warnings
    assert "not counted: MatMul ('fc')" in warnings


def test_a_custom_operator_does_not_keep_the_rest_from_running(convert):
    model = make_embedder()
    model.opset_import.append(helper.make_opsetid("vendor", 1))
    model.graph.node.append(node("Decode", ["y"], ["z"], domain="vendor"))
    model.graph.output[0].name = "z"
    counts, warnings = convert(model)
    assert counts[0] == 9 * 400 * (32 + 20)
    assert "not counted: vendor.Decode ('z')" in warnings


def test_stored_shapes_are_the_last_resort_unless_they_are_stale(convert):
    nodes = [
        node("MatMul", ["x", "w"], ["a"]),
        node("Mystery", ["a"], ["b"], domain="vendor"),
        node("MatMul", ["b", "w"], ["y"]),
    ]
    model = make_model(nodes, [tensor("x", ["batch", "rows", 4])], [weights("w", 4, 4)])
    model.opset_import.append(helper.make_opsetid("vendor", 1))
    model.graph.value_info.extend(tensor(name, ["batch", 3, 4]) for name in "ab")
    counts, warnings = convert(model, "--dim=rows=3")
    assert counts == (2 * 3 * 16, 32)
    assert "those that the file stores" in warnings
    counts, warnings = convert(model, "--dim=rows=5")
    assert counts == (5 * 16, 16)
    assert "not counted: MatMul ('y')" in warnings


def test_the_ort_format_is_named(convert, tmp_path):
    counts, message = convert(optimise(make_cnn(), tmp_path / "model.ort", LEVELS.ORT_ENABLE_BASIC))
    assert counts is None
    assert "the ORT format" in message


@pytest.mark.parametrize(("mode", "pads"), [("UPPER", [0, 1, 1, 2]), ("LOWER", [1, 2, 0, 1])])
def test_odd_padding_is_on_the_side_that_the_specification_says(convert, tmp_path, mode, pads):
    nodes = [node("Conv", ["x", "w"], ["y"], auto_pad=f"SAME_{mode}")]
    model = make_model(nodes, [tensor("x", [1, 1, 5, 6])], [weights("w", 1, 1, 2, 4)])
    assert convert(model) == ((30 * 8, 8), "")
    assert read_layers(tmp_path)[0]["padding"] == pads
