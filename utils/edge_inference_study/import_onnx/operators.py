# SPDX-License-Identifier: GPL-2.0-only
"""The layers that each kind of operator stands for."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import onnx

from .shapes import Shape, get_attributes


class UncountableError(Exception):
    """An operator whose cost is unknown. Its text says why."""


@dataclass
class Layer:
    record: dict[str, Any]  # As in the file.
    macs: int
    weights: int


@dataclass
class Operator:
    """A node, with what is known of the tensors around it."""

    node: onnx.NodeProto
    shapes: dict[str, Shape]
    constants: set[str]

    def shape(self, place: int) -> Shape:
        name = self.node.input[place] if place < len(self.node.input) else ""
        if name not in self.shapes:
            raise UncountableError("the shape of an input is unknown")
        return self.shapes[name]

    def is_constant(self, place: int) -> bool:
        return self.node.input[place] in self.constants

    def get(self, attribute: str, default: Any) -> Any:
        return get_attributes(self.node).get(attribute, default)


def _layer(sizes: dict[str, Any], uses: int, weights: int, has_weights: bool) -> Layer:
    """Leaves out the sizes that have their default. Each weight is used `uses` times."""
    defaults = {"stride": [1, 1], "dilation": [1, 1], "padding": [0] * 4}
    defaults_of_one = ("groups", "repeats", "rows")
    record = {
        key: value
        for key, value in sizes.items()
        if value != (1 if key in defaults_of_one else defaults.get(key))
    }
    if not has_weights:
        record["has_weights"] = False
    return Layer(record, uses * weights, weights if has_weights else 0)


def _dense(rows: int, inputs: int, outputs: int, groups: int, has_weights: bool) -> Layer:
    sizes = {"type": "dense", "rows": rows, "inputs": inputs, "outputs": outputs, "groups": groups}
    return _layer(sizes, rows, groups * inputs * outputs, has_weights)


def _slide(op: Operator, axis: int, rank: int, size: int, kernel: int) -> dict[str, int]:
    """The geometry of a convolution along one axis."""
    stride = op.get("strides", [1] * rank)[axis]
    dilation = op.get("dilations", [1] * rank)[axis]
    reach = (kernel - 1) * dilation + 1
    mode = op.get("auto_pad", b"NOTSET")
    before, after = (0, 0) if mode == b"VALID" else op.get("pads", [0] * 2 * rank)[axis::rank]
    if mode.startswith(b"SAME"):
        total = max(0, (math.ceil(size / stride) - 1) * stride + reach - size)
        before, after = total // 2, total - total // 2
    if reach > size + before + after:
        raise UncountableError("its kernel is larger than its input")
    output = (size + before + after - reach) // stride + 1
    keys = ("input", "kernel", "stride", "dilation", "before", "after", "output")
    return dict(zip(keys, (size, kernel, stride, dilation, before, after, output), strict=True))


def _convolution(op: Operator, place: int = 1) -> list[Layer]:
    batch, channels, *sizes = op.shape(0)
    filters, per_group, *kernel = op.shape(place)
    groups = op.get("group", 1)
    if len(sizes) != len(kernel) or channels != per_group * groups or filters % groups:
        raise UncountableError("its input and its weights do not agree")
    axes = [_slide(op, axis, len(sizes), size, kernel[axis]) for axis, size in enumerate(sizes)]
    if len(axes) == 1:
        axes.insert(0, dict.fromkeys(axes[0], 1) | {"before": 0, "after": 0})
    # Along any axis before the last two, taps act as channels and outputs as repeats.
    *depths, height, width = axes
    record = {
        "type": "conv",
        **{key: [height[key], width[key]] for key in ("input", "kernel", "stride", "dilation")},
        "padding": [height["before"], width["before"], height["after"], width["after"]],
        "channels": channels * math.prod(depth["kernel"] for depth in depths),
        "filters": filters,
        "groups": groups,
        "repeats": batch * math.prod(depth["output"] for depth in depths),
    }
    uses = batch * math.prod(axis["output"] for axis in axes)
    return [_layer(record, uses, math.prod(op.shape(place)), True)]


def _transposed_convolution(op: Operator) -> list[Layer]:
    """Each input position meets every tap of every filter."""
    batch, channels, *sizes = op.shape(0)
    groups = op.get("group", 1)
    outputs = math.prod(op.shape(1)[1:])
    rows = batch * math.prod(sizes)
    return [_dense(rows, channels // groups, outputs, groups, True)]


def _contract(op: Operator, place: int, terms: tuple[str, str], output: str) -> list[Layer]:
    """The product of inputs 0 and `place`, whose axes the terms name as Einstein does."""
    left, right = (
        {letter: size for letter, size in zip(term, op.shape(at), strict=True) if size != 1}
        for term, at in zip(terms, (0, place), strict=True)
    )
    if op.is_constant(0):
        left, right = right, left
    shared = left.keys() & right.keys()
    if any(left[letter] != right[letter] for letter in shared):
        raise UncountableError("the shapes of its inputs do not agree")
    groups = math.prod(left[letter] for letter in shared if letter in output)
    inputs = math.prod(left[letter] for letter in shared if letter not in output)
    rows, outputs = (
        math.prod(size for letter, size in side.items() if letter not in shared)
        for side in (left, right)
    )
    return [_dense(rows, inputs, outputs, groups, op.is_constant(0) or op.is_constant(place))]


def _name_axes(count: int) -> str:
    """Letters for the leading axes, which broadcast from the right; none is in ASCII."""
    return "".join(chr(0x100 + axis) for axis in reversed(range(count)))


def _matrix_product(op: Operator, place: int = 1) -> list[Layer]:
    first = "km" if op.get("transA", 0) else "mk"
    second = "nk" if op.get("transB", 0) else "kn"
    if op.get("transBatchA", 0) or op.get("transBatchB", 0):
        raise UncountableError("it transposes its batch")
    ranks = len(op.shape(0)), len(op.shape(place))
    left, right = (
        "k" if rank == 1 else _name_axes(rank - 2) + term
        for rank, term in zip(ranks, (first, second), strict=True)
    )
    return _contract(op, place, (left, right), (left + right).replace("k", ""))


def _einsum(op: Operator) -> list[Layer]:
    if len(op.node.input) == 1:
        return []  # A transpose or a sum.
    if len(op.node.input) > 2:
        raise UncountableError("it has more than two inputs")
    given, arrow, output = op.get("equation", b"").decode().replace(" ", "").partition("->")
    left, right = (
        term.replace("...", _name_axes(len(op.shape(place)) - len(term) + 3))
        for place, term in enumerate(given.split(","))
    )
    kept = output if arrow else "".join(set(left) ^ set(right))
    return _contract(op, 1, (left, right), kept + _name_axes(max(len(left), len(right))))


def _recurrence(op: Operator) -> list[Layer]:
    """All gates of all steps, on the input and on the state."""
    rows = math.prod(op.shape(0)[:2])
    directions, gates, inputs = op.shape(1)
    return [_dense(rows, inputs + op.shape(2)[2], gates, directions, True)]


COUNTED: dict[str, Callable[[Operator], list[Layer]]] = {
    "Conv": _convolution,
    "ConvInteger": _convolution,
    "QLinearConv": lambda op: _convolution(op, 3),
    "ConvTranspose": _transposed_convolution,
    "Gemm": _matrix_product,
    "MatMul": _matrix_product,
    "MatMulInteger": _matrix_product,
    "FusedMatMul": _matrix_product,
    "QLinearMatMul": lambda op: _matrix_product(op, 3),
    "Einsum": _einsum,
    "GRU": _recurrence,
    "LSTM": _recurrence,
    "RNN": _recurrence,
}

# A few operations for each element, which published counts of MACs leave out too. Whatever is in
# neither list is reported.
LIGHT = frozenset(
    """
    Abs Acos Acosh Add And ArgMax ArgMin Asin Asinh Atan Atanh AveragePool BatchNormalization
    BitShift BitwiseAnd BitwiseNot BitwiseOr BitwiseXor Cast CastLike Ceil Celu CenterCropPad Clip
    Compress Concat ConcatFromSequence Constant ConstantOfShape Cos Cosh CumSum DepthToSpace
    DequantizeLinear Div Dropout DynamicQuantizeLinear Elu Equal Erf Exp Expand EyeLike Flatten
    Floor Gather GatherElements GatherND Gelu GlobalAveragePool GlobalLpPool GlobalMaxPool Greater
    GreaterOrEqual GroupNormalization HardSigmoid HardSwish Hardmax Identity InstanceNormalization
    IsInf IsNaN LRN LayerNormalization LeakyRelu Less LessOrEqual Log LogSoftmax LpNormalization
    LpPool Max MaxPool MaxUnpool Mean MeanVarianceNormalization Min Mish Mod Mul Neg NonZero Not
    OneHot Or PRelu Pad Pow QuantizeLinear RMSNormalization Range Reciprocal ReduceL1 ReduceL2
    ReduceLogSum ReduceLogSumExp ReduceMax ReduceMean ReduceMin ReduceProd ReduceSum
    ReduceSumSquare Relu Reshape Resize ReverseSequence RotaryEmbedding Round Scatter
    ScatterElements ScatterND Selu SequenceAt SequenceConstruct SequenceEmpty SequenceInsert
    SequenceLength Shape Shrink Sigmoid Sign Sin Sinh Size Slice Softmax Softplus Softsign
    SpaceToDepth Split SplitToSequence Sqrt Squeeze Sub Sum Swish Tan Tanh ThresholdedRelu Tile
    Transpose Trilu Unsqueeze Upsample Where Xor
    """.split()  # noqa: SIM905
)
