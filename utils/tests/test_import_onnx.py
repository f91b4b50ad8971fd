# SPDX-License-Identifier: GPL-2.0-only
"""import-onnx on small models whose counts are worked out here, and the files that it writes."""

import json

import numpy as np
import onnx
import pytest
from onnx import TensorProto, helper, numpy_helper
from onnx.helper import make_node as node
from onnx_models import make_converter, make_model, tensor, weights

convert = pytest.fixture(make_converter, name="convert")


@pytest.mark.parametrize(
    ("kind", "x", "w", "attributes", "uses"),
    [
        ("Conv", ["N", 3, 9, 8], (4, 3, 3, 2), {}, 7 * 7),
        ("Conv", [1, 6, 9, 9], (4, 3, 3, 3), {"group": 2, "pads": [0, 1, 2, 3]}, 9 * 11),
        ("Conv", [1, 6, 9, 9], (6, 1, 3, 3), {"group": 6, "dilations": [2, 3]}, 5 * 3),
        ("Conv", [1, 1, 9, 8], (2, 1, 3, 3), {"auto_pad": "SAME_UPPER", "strides": [2, 2]}, 5 * 4),
        ("Conv", [None, 2, 20], (5, 2, 4), {"strides": [3], "pads": [1, 1]}, 7),
        ("Conv", [2, 4, 5, 6, 7], (6, 2, 3, 3, 3), {"group": 2}, 2 * 3 * 4 * 5),
        ("ConvTranspose", [1, 4, 5, 6], (4, 3, 2, 2), {"group": 2, "strides": [2, 2]}, 5 * 6),
        ("Gemm", ["batch", 7], (5, 7), {"transB": 1}, 1),
        ("Gemm", [7, 3], (7, 5), {"transA": 1}, 3),
        ("MatMul", [2, 3, 7], (7, 5), {}, 6),
        ("MatMul", [2, 4, 3, 7], (4, 7, 5), {}, 6),
        ("MatMul", [3, 7], (7,), {}, 3),
        ("Einsum", [2, 3, 7], (7, 4, 5), {"equation": "...d,dhk->...hk"}, 6),
    ],
)
def test_each_weight_is_used_so_often(convert, kind, x, w, attributes, uses):
    nodes = [node(kind, ["x", "w"], ["y"], **attributes)]
    count = int(np.prod(w))
    model = make_model(nodes, [tensor("x", x)], [weights("w", *w)])
    assert convert(model) == ((uses * count, count), "")


def test_products_of_activations_have_no_weights(convert):
    inputs = [tensor("q", ["batch", 4, "seq", 8]), tensor("k", ["batch", 4, 8, "seq"])]
    model = make_model([node("MatMul", ["q", "k"], ["y"])], inputs)
    assert convert(model, "--dim", "seq=10") == ((4 * 10 * 8 * 10, 0), "")
    counts, warnings = convert(model)
    assert counts == (4 * 128 * 8 * 128, 0)
    assert "seq is taken as 128" in warnings


def test_weights_may_come_from_nodes_and_stand_on_the_left(convert):
    nodes = [
        node("Constant", [], ["a"], value=weights("", 100, 70)),
        node("Transpose", ["a"], ["b"]),
        node("MatMul", ["x", "b"], ["h"]),
        node("ConstantOfShape", ["size"], ["c"]),
        node("MatMul", ["c", "h"], ["y"]),
    ]
    size = numpy_helper.from_array(np.array([5, 3]), "size")
    model = make_model(nodes, [tensor("x", [3, 70])], [size])
    assert convert(model) == ((3 * 7000 + 100 * 15, 7015), "")


def test_quantised_operators_count_as_plain_ones(convert):
    scales = ["s", "z"]
    nodes = [
        node("QLinearConv", ["x", *scales, "w", *scales, *scales], ["a"]),
        node("QLinearAdd", ["a", *scales, "a", *scales, *scales], ["b"], domain="com.microsoft"),
        node("QLinearMatMul", ["b", *scales, "m", *scales, *scales], ["c"]),
        node("MatMulInteger", ["c", "m"], ["d"]),
        node("ConvInteger", ["x", "w"], ["y"]),
    ]
    constants = [weights("s"), weights("z", kind=np.uint8)]
    constants += [weights("w", 2, 3, 3, 3, kind=np.uint8), weights("m", 4, 4, kind=np.uint8)]
    model = make_model(nodes, [tensor("x", [1, 3, 6, 6], TensorProto.UINT8)], constants)
    assert convert(model) == ((2 * (16 * 54 + 8 * 16), 2 * (54 + 16)), "")


def test_packed_weights_count_as_unpacked(convert):
    packed = node("MatMulNBits", ["x", "q", "s"], ["h"], domain="com.microsoft", K=32, N=4, bits=4)
    constants = [weights("q", 4, 1, 16, kind=np.uint8), weights("s", 4), weights("w", 4, 2)]
    model = make_model(
        [packed, node("MatMul", ["h", "w"], ["y"])], [tensor("x", [-1, 3, 32])], constants
    )
    model.graph.value_info.append(tensor("h", [-1, 3, 4]))
    assert convert(model) == ((3 * 136, 136), "")


def test_a_recurrent_layer_counts_every_gate_and_step(convert):
    nodes = [node("LSTM", ["x", "w", "r"], ["y"], hidden_size=3)]
    model = make_model(
        nodes, [tensor("x", [9, 1, 5])], [weights("w", 1, 12, 5), weights("r", 1, 12, 3)]
    )
    assert convert(model) == ((9 * 96, 96), "")


def test_external_weights_are_not_needed(convert, tmp_path):
    model = make_model(
        [node("MatMul", ["x", "w"], ["y"])], [tensor("x", [1, 40])], [weights("w", 40, 30)]
    )
    onnx.save(model, tmp_path / "model.onnx", save_as_external_data=True, location="weights")
    (tmp_path / "weights").unlink()
    assert convert(None) == ((1200, 1200), "")


def test_a_computed_shape_is_followed(convert):
    nodes = [
        node("Shape", ["x"], ["shape"]),
        node("Max", ["shape", "shape"], ["same"]),
        node("Div", ["same", "halve"], ["half"]),
        node("Mul", ["half", "double"], ["target"]),
        node("Reshape", ["x", "target"], ["h"]),
        node("MatMul", ["h", "w"], ["y"]),
    ]
    constants = [weights("w", 4, 5), numpy_helper.from_array(np.array([1, 2]), "halve")]
    constants.append(numpy_helper.from_array(np.array([2, 1]), "double"))
    assert convert(make_model(nodes, [tensor("x", [3, 8])], constants)) == ((120, 20), "")


def make_branch(name):
    return helper.make_graph(
        [node("MatMul", ["x", name], [f"by_{name}"])], name, [], [tensor(f"by_{name}", None)]
    )


def test_subgraphs_are_counted_or_named(convert):
    branches = {"then_branch": make_branch("small"), "else_branch": make_branch("large")}
    choice = node("If", ["flag"], ["y"], **branches)
    x, flag = tensor("x", [1, 4]), tensor("flag", [], TensorProto.BOOL)
    constants = [weights("small", 4, 2), weights("large", 4, 9)]
    known = make_model([choice], [x], [*constants, weights("flag", kind=bool)])
    assert convert(known) == ((8, 8), "")

    loop = node("Loop", ["", "flag"], ["z"], "decoder", body=make_branch("small"))
    counts, warnings = convert(make_model([loop, choice], [x, flag], constants))
    assert counts == (36, 36)
    assert "the one with more MACs" in warnings
    assert "not counted: Loop ('decoder')" in warnings


def test_what_cannot_be_counted_is_named(convert, tmp_path):
    nodes = [
        node("MatMul", ["x", "w"], ["a"]),
        node("Det", ["a"], ["d"], "volume"),
        node("Mystery", ["a"], ["b"], "secret", domain="com.microsoft"),
        node("MatMul", ["b", "w"], ["y"], "after"),
    ]
    counts, warnings = convert(make_model(nodes, [tensor("x", [4, 4])], [weights("w", 4, 4)]))
    assert counts == (64, 16)
    for words in ("Det ('volume')", "com.microsoft.Mystery ('secret')", "MatMul ('after')"):
        assert words in warnings
        assert words in (tmp_path / "model.json").read_text()


def test_an_image_of_no_size_is_refused_until_it_is_given(convert):
    inputs = [tensor("x", ["N", 1, "height", None])]
    model = make_model([node("Conv", ["x", "w"], ["y"])], inputs, [weights("w", 1, 1, 3, 3)])
    assert "--dim 'height=SIZE'" in convert(model)[1]
    assert "--dim names 'tall'" in convert(model, "--dim", "tall=3")[1]
    assert convert(model, "--shape", "x=1,1,5,6") == ((12 * 9, 9), "")


@pytest.mark.parametrize("content", [None, b"", b"version https://git-lfs.github.com/spec/v1\n"])
def test_a_file_that_is_no_model_is_refused(convert, tmp_path, content):
    if content is not None:
        (tmp_path / "model.onnx").write_bytes(content)
    counts, message = convert(None)
    assert counts is None
    assert "model.onnx: " in message
    assert message.count("\n") == 1


def test_a_damaged_name_is_refused(convert, tmp_path):
    model = make_model([node("Relu", ["x"], ["y"])], [tensor("x", ["rows", "cols"])])
    (tmp_path / "model.onnx").write_bytes(model.SerializeToString().replace(b"rows", b"r\xc8ws"))
    counts, message = convert(None)
    assert counts is None
    assert "model.onnx: it seems to be damaged" in message


def test_a_cut_counts_each_branch_after_pooling(convert, tmp_path):
    nodes = [
        node("Conv", ["x", "a"], ["wide"]),
        node("MaxPool", ["wide"], ["trunk"], kernel_shape=[2, 2], strides=[2, 2]),
        node("Conv", ["trunk", "b"], ["narrow"]),
        node("Conv", ["narrow", "c"], ["branch"]),
        node("Add", ["trunk", "branch"], ["sum"]),
        node("GlobalAveragePool", ["sum"], ["mean"]),
        node("Conv", ["mean", "b"], ["y"]),
    ]
    filters = [weights("a", 6, 3, 1, 1), weights("b", 2, 6, 1, 1), weights("c", 6, 2, 1, 1)]
    convert(make_model(nodes, [tensor("x", [1, 3, 8, 8])], filters))
    cuts = json.loads((tmp_path / "model.json").read_text())["cuts"]
    assert [tuple(cut.values()) for cut in cuts] == [(1, 16 * 6), (2, 16 * (6 + 2)), (3, 6)]
