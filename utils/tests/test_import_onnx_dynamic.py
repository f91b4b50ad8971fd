# SPDX-License-Identifier: GPL-2.0-only
"""import-onnx on open axes, control flow, and shapes that depend on data."""

import numpy as np
import pytest
from onnx import TensorProto, helper
from onnx.helper import make_node as node
from onnx_models import (
    ZERO,
    constant,
    fused,
    make_converter,
    make_model,
    profile,
    read_layers,
    tensor,
    weights,
)

convert = pytest.fixture(make_converter, name="convert")

BOOL, INT64 = TensorProto.BOOL, TensorProto.INT64


@pytest.mark.parametrize(
    ("shape", "turned", "steps"),
    [
        ([None, 1, 5], False, 128),
        (["unk__7", "N", 5], False, 128),
        (["batch_size", 1, 5], False, 128),
        (["N", "L", 5], True, 128),
        (["N", 9, 5], True, 9),
        ([9, None, 5], False, 9),
    ],
)
def test_a_recurrent_layer_tells_time_from_batch(convert, shape, turned, steps):
    nodes = [node("Transpose", ["x"], ["h"], perm=[1, 0, 2] if turned else [0, 1, 2])]
    nodes.append(node("GRU", ["h", "w", "r"], ["y"], hidden_size=3))
    model = make_model(nodes, [tensor("x", shape)], [weights("w", 1, 9, 5), weights("r", 1, 9, 3)])
    counts, warnings = convert(model)
    assert counts == (steps * 72, 72)
    assert "is taken as 128" in warnings if steps == 128 else warnings == ""


@pytest.mark.parametrize(
    ("shape", "rows", "words"),
    [
        (["nodes", 4], 1, "nodes is taken as 1;"),
        (["frames", 4], 128, "frames is taken as 128;"),
        ([None, "batch", 4], 1, "axis 0 of 'x' is taken as 1; set it with --shape"),
    ],
)
def test_a_first_axis_that_may_be_no_batch_is_named(convert, shape, rows, words):
    nodes = [node("MatMul", ["x", "w"], ["y"])]
    counts, warnings = convert(make_model(nodes, [tensor("x", shape)], [weights("w", 4, 2)]))
    assert counts == (rows * 8, 8)
    assert words in warnings


def test_a_shape_sets_its_symbols_in_other_inputs(convert):
    inputs = [tensor("q", ["seq", 8]), tensor("k", [8, "seq"])]
    model = make_model([node("MatMul", ["q", "k"], ["y"])], inputs)
    assert convert(model, "--shape=q=5,8") == ((5 * 8 * 5, 0), "")
    assert "seq is 5 in 'q' by --shape, not 6" in convert(model, "--shape=q=5,8", "--dim=seq=6")[1]


def test_a_reshape_that_was_not_opened_is_named(convert):
    nodes = [
        node("MatMul", ["x", "w"], ["a"]),
        node("Reshape", ["a", "target"], ["b"], "flatten"),
        node("MatMul", ["b", "m"], ["y"]),
    ]
    constants = [weights("w", 4, 4), constant("target", [1, 12]), weights("m", 12, 2)]
    model = make_model(nodes, [tensor("x", ["seq", 4])], constants)
    assert convert(model, "--dim=seq=3") == ((3 * 16 + 24, 40), "")
    assert "flatten" in convert(model, "--dim=seq=5")[1]


@pytest.mark.parametrize(
    "source",
    [
        node("RandomNormal", [], ["a"], shape=[3, 4]),
        node("RandomUniformLike", ["like"], ["a"]),
        node("ConstantOfShape", ["shape"], ["a"]),
    ],
)
def test_a_product_counts_though_no_input_reaches_it(convert, tmp_path, source):
    nodes = [node("Shape", ["x"], ["shape"]), source, node("MatMul", ["a", "w"], ["y"])]
    model = make_model(nodes, [tensor("x", ["N", 4])], [weights("w", 4, 5), weights("like", 3, 4)])
    macs = profile(model, tmp_path, {"x": np.ones((3, 4), np.float32)})
    assert convert(model, "--dim=N=3") == ((macs, 20), "")


def test_a_product_of_constants_is_left_out_with_a_warning(convert):
    nodes = [node("MatMul", ["a", "b"], ["w"], "merge"), node("MatMul", ["x", "w"], ["y"])]
    model = make_model(nodes, [tensor("x", [1, 4])], [weights("a", 4, 2), weights("b", 2, 5)])
    counts, warnings = convert(model)
    assert counts == (20, 20)
    assert "MatMul ('merge'): left out" in warnings


def make_loop(trips, inputs=(), constants=()):
    nodes = [node("Identity", ["go"], ["again"]), node("MatMul", ["h", "w"], ["next"])]
    body = helper.make_graph(
        nodes,
        "body",
        [tensor("trip", [], INT64), tensor("go", [], BOOL), tensor("h", [1, 4])],
        [tensor("again", [], BOOL), tensor("next", [1, 4])],
    )
    nodes = [node("Loop", [trips, "yes", "x"], ["last"], "decoder", body=body)]
    nodes.append(node("MatMul", ["last", "m"], ["y"]))
    constants = [*constants, constant("yes", True), weights("w", 4, 4), weights("m", 4, 2)]
    return make_model(nodes, [tensor("x", ["N", 4]), *inputs], constants)


def test_a_loop_counts_each_trip_and_its_weights_once(convert, tmp_path):
    model = make_loop("trips", constants=[constant("trips", 7)])
    assert profile(model, tmp_path, {"x": np.ones((1, 4), np.float32)}) == 7 * 16 + 8
    assert convert(model) == ((7 * 16 + 8, 24), "")
    assert read_layers(tmp_path)[0]["repeats"] == 7


def test_trips_that_an_input_sets_are_said_or_given(convert):
    model = make_loop("trips", [tensor("trips", [], INT64)])
    counts, warnings = convert(model)
    assert counts == (16 + 8, 24)
    assert "the cost of 'decoder' and 1 more depends on data" in warnings
    assert "trips=1" in warnings
    assert convert(model, "--value=trips=5", "--dim=N=3") == ((3 * (5 * 16 + 8), 24), "")


def test_an_endless_loop_is_stopped(convert):
    warnings = convert(make_loop(""))[1]
    assert "limit of 10,000 calls" in warnings
    assert "not counted: Loop ('decoder')" in warnings


def test_a_scan_counts_each_step(convert, tmp_path):
    nodes = [node("MatMul", ["row", "w"], ["out"])]
    body = helper.make_graph(nodes, "body", [tensor("row", [2, 4])], [tensor("out", [2, 3])])
    nodes = [node("Scan", ["x"], ["y"], body=body, num_scan_inputs=1)]
    model = make_model(nodes, [tensor("x", ["seq", 2, 4])], [weights("w", 4, 3)])
    macs = profile(model, tmp_path, {"x": np.ones((6, 2, 4), np.float32)})
    assert convert(model, "--dim=seq=6") == ((macs, 12), "")


def make_choice(condition):
    """Its branches use the same names for tensors of different shapes."""
    branches = {
        key: helper.make_graph(
            [node("MatMul", ["x", "a"], ["h"], "up"), node("MatMul", ["h", "b"], ["out"], "down")],
            key,
            [],
            [tensor("out", None)],
            [weights("a", 4, width), weights("b", width, 4)],
        )
        for key, width in (("then_branch", 2), ("else_branch", 9))
    }
    return node("If", [condition], ["y"], **branches)


def test_a_value_chooses_a_branch(convert):
    model = make_model([make_choice("flag")], [tensor("x", [1, 4]), tensor("flag", [1], BOOL)])
    assert convert(model)[0] == (72, 72)
    assert convert(model, "--value=flag=1") == ((16, 16), "")
    assert "has no effect" in convert(model, "--value=x=1")[1]
    for flag, words in (("f=1", "names 'f'"), ("x=1,2", "2 numbers"), ("flag=2", "cannot hold")):
        counts, message = convert(model, f"--value={flag}")
        assert counts is None
        assert words in message


def test_a_branch_on_a_shape_that_only_a_run_tells(convert):
    nodes = [
        fused("ExpandDims", ["x", "zero"], ["wide"]),
        node("Size", ["wide"], ["size"]),
        node("Equal", ["size", "four"], ["flag"]),
        make_choice("flag"),
    ]
    constants = [ZERO, constant("four", 4)]
    assert convert(make_model(nodes, [tensor("x", [1, 4])], constants)) == ((16, 16), "")


def test_a_shape_that_depends_on_data_is_that_of_one_run(convert, tmp_path):
    nodes = [
        node("RandomUniform", [], ["draw"], shape=[1000]),
        node("Less", ["draw", "share"], ["keep"]),
        node("Compress", ["x", "keep"], ["kept"], axis=0),
        node("MatMul", ["kept", "w"], ["y"]),
    ]
    model = make_model(nodes, [tensor("x", [1000, 4]), tensor("share", [1])], [weights("w", 4, 2)])
    counts, warnings = convert(model)
    assert counts == (1000 * 8, 8)
    assert "the cost of 'y' depends on data" in warnings
    assert "x=random, share=1" in warnings
    half = convert(model, "--value=share=0.5")
    assert half[0][0] == pytest.approx(500 * 8, abs=5 * 8 * (1000 / 4) ** 0.5)
    assert convert(model, "--value=share=0.5") == half


def test_inputs_too_large_to_run_are_refused(convert):
    nodes = [fused("ExpandDims", ["x", "zero"], ["h"]), node("MatMul", ["h", "w"], ["y"])]
    constants = [ZERO, weights("w", 4, 2)]
    model = make_model(nodes, [tensor("x", ["N", 4])], constants)
    counts, message = convert(model, "--dim=N=1000000000")
    assert counts is None
    assert "limit of 100,000,000" in message
