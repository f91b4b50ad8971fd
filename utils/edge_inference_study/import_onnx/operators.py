# SPDX-License-Identifier: GPL-2.0-only
"""Which rule gives the cost of each operator of ONNX and of onnxruntime."""

from collections.abc import Callable
from functools import partial

from . import attention, convolutions, products
from .layers import Call, Cost, UncountableError
from .model import RUNTIME_DOMAINS

RECURRENT: dict[str, Callable[[Call], Cost]] = {
    "DynamicQuantizeLSTM": products.recurrence,
    "GRU": products.recurrence,
    "LSTM": products.recurrence,
    "RNN": products.recurrence,
}

CONVOLUTIONS: dict[str, Callable[[Call], Cost]] = {
    "Conv": convolutions.plain,
    "ConvInteger": convolutions.plain,
    "ConvTranspose": convolutions.transposed,
    "ConvTransposeWithDynamicPads": convolutions.transposed,
    "DeformConv": convolutions.plain,
    "FusedConv": convolutions.plain,
    "NhwcConv": partial(convolutions.plain, channels_last=True, weights_last=True),
    "NhwcFusedConv": partial(convolutions.plain, channels_last=True),
    "QLinearConv": partial(convolutions.plain, place=3),
}

COUNTED: dict[str, Callable[[Call], Cost]] = {
    **RECURRENT,
    **CONVOLUTIONS,
    "DynamicQuantizeMatMul": products.matrix,
    "Einsum": products.einsum,
    "FusedGemm": products.matrix,
    "FusedMatMul": products.matrix,
    "FusedMatMulActivation": products.matrix,
    "Gemm": products.matrix,
    "GemmFastGelu": products.matrix,
    "GemmFloat8": products.matrix,
    "MatMul": products.matrix,
    "MatMulBnb4": products.packed,
    "MatMulInteger": products.matrix,
    "MatMulInteger16": products.matrix,
    "MatMulIntegerToFloat": products.matrix,
    "MatMulNBits": products.packed,
    "QGemm": partial(products.matrix, place=3),
    "QLinearMatMul": partial(products.matrix, place=3),
    "TransposeMatMul": products.matrix,
    "Attention": attention.standard_or_projected,
    "GroupQueryAttention": attention.group_query,
    "MultiHeadAttention": attention.multi_head,
    "QAttention": partial(attention.projected, past=8),
}

# Light operators of onnxruntime whose output has the shape of their first input. A file that is
# built for a GPU, or is too large to run, can be counted through them.
KEEPS_SHAPE = frozenset(
    """
    BiasAdd BiasGelu BiasSoftmax DequantizeLinear FastGelu Gelu GroupNorm LayerNormalization
    QLinearLeakyRelu QLinearSigmoid QLinearSoftmax QuantizeLinear QuickGelu RotaryEmbedding
    SimplifiedLayerNormalization SkipGroupNorm SkipLayerNormalization
    SkipSimplifiedLayerNormalization
    """.split()  # noqa: SIM905
)

# A few operations for each element, which published counts of MACs leave out too. Whatever is
# neither counted nor light is reported.
LIGHT = KEEPS_SHAPE | frozenset(
    """
    Abs Acos Acosh Add And ArgMax ArgMin Asin Asinh Atan Atanh AveragePool BatchNormalization
    Bernoulli BiasSplitGelu BitCast BitShift BitwiseAnd BitwiseNot BitwiseOr BitwiseXor Cast
    CastLike Ceil Celu CenterCropPad Clip Compress Concat ConcatFromSequence Constant
    ConstantOfShape Cos Cosh CumProd CumSum DepthToSpace Div Dropout DynamicQuantizeLinear Elu
    EmbedLayerNormalization Equal Erf Exp Expand ExpandDims EyeLike Flatten Floor Gather
    GatherBlockQuantized GatherElements GatherND GlobalAveragePool GlobalLpPool GlobalMaxPool
    Greater GreaterOrEqual GroupNormalization HardSigmoid HardSwish Hardmax Identity
    InstanceNormalization IsInf IsNaN LRN LeakyRelu Less LessOrEqual Log LogSoftmax LpNormalization
    LpPool Max MaxPool MaxUnpool MaxpoolWithMask Mean MeanVarianceNormalization MemcpyFromHost
    MemcpyToHost Min Mish Mod Mul Multinomial Neg NhwcMaxPool NonZero Not OneHot Optional
    OptionalGetElement OptionalHasElement Or PRelu Pad Pow QEmbedLayerNormalization QLinearAdd
    QLinearAveragePool QLinearConcat QLinearGlobalAveragePool QLinearMul QLinearReduceMean
    QLinearWhere RMSNormalization RandomNormal RandomNormalLike RandomUniform RandomUniformLike
    Range Reciprocal ReduceL1 ReduceL2 ReduceLogSum ReduceLogSumExp ReduceMax ReduceMean ReduceMin
    ReduceProd ReduceSum ReduceSumSquare RelativePositionBias Relu ReorderInput ReorderOutput
    Reshape Resize ReverseSequence Round Scatter ScatterElements ScatterND Selu SequenceAt
    SequenceConstruct SequenceEmpty SequenceErase SequenceInsert SequenceLength Shape Shrink
    Sigmoid Sign Sin Sinh Size Slice Softmax Softplus Softsign SpaceToDepth Split SplitToSequence
    Sqrt Squeeze Sub Sum Swish Tan Tanh TensorScatter ThresholdedRelu Tile TopK Transpose Trilu
    Unique Unsqueeze Upsample Where Xor
    """.split()  # noqa: SIM905
)


def find_cost(call: Call) -> Cost:
    kind = call.node.op_type
    if call.node.domain not in RUNTIME_DOMAINS or not (kind in COUNTED or kind in LIGHT):
        raise UncountableError("there is no rule for its cost")
    if kind in LIGHT:
        return Cost([], call.shapes.get(0) if kind in KEEPS_SHAPE else None)
    try:
        return COUNTED[kind](call)
    except (ValueError, TypeError, LookupError, ZeroDivisionError) as error:
        raise UncountableError("its shapes or attributes are malformed") from error
