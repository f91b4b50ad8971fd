# SPDX-License-Identifier: GPL-2.0-only
"""The layers that convolutions stand for."""

import math

from .layers import Call, Cost, UncountableError, make_dense, make_layer


def _slide(call: Call, axis: int, rank: int, size: int, kernel: int) -> dict[str, int]:
    """The geometry of a convolution along one axis."""
    stride = call.get("strides", [1] * rank)[axis]
    dilation = call.get("dilations", [1] * rank)[axis]
    reach = (kernel - 1) * dilation + 1
    mode = call.get("auto_pad", b"NOTSET")
    before, after = (0, 0) if mode == b"VALID" else call.get("pads", [0] * 2 * rank)[axis::rank]
    if mode.startswith(b"SAME"):
        total = max(0, (math.ceil(size / stride) - 1) * stride + reach - size)
        before = total - total // 2 if mode == b"SAME_LOWER" else total // 2
        after = total - before
    if reach > size + before + after:
        raise UncountableError("its kernel is larger than its input")
    output = (size + before + after - reach) // stride + 1
    keys = ("input", "kernel", "stride", "dilation", "before", "after", "output")
    return dict(zip(keys, (size, kernel, stride, dilation, before, after, output), strict=True))


def plain(
    call: Call, place: int = 1, channels_last: bool = False, weights_last: bool = False
) -> Cost:
    """The weights are at `place`. The flags put the channels last in the input and in them."""
    channels_last = channels_last or call.get("channels_last", 0)
    (batch, channels, *sizes), (filters, per_group, *kernel) = (
        (shape[0], shape[-1], *shape[1:-1]) if last else shape
        for shape, last in ((call.shape(0), channels_last), (call.shape(place), weights_last))
    )
    groups = call.get("group", 1)
    if len(sizes) != len(kernel) or channels != per_group * groups or filters % groups:
        raise UncountableError("its input and its weights do not agree")
    axes = [_slide(call, axis, len(sizes), size, kernel[axis]) for axis, size in enumerate(sizes)]
    outputs = [axis["output"] for axis in axes]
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
    layer = make_layer(record, batch * math.prod(outputs), math.prod(call.shape(place)), True)
    output = (batch, *outputs, filters) if channels_last else (batch, filters, *outputs)
    return Cost([layer], output)


def transposed(call: Call) -> Cost:
    """Each input position meets every tap of every filter."""
    batch, channels, *sizes = call.shape(0)
    groups = call.get("group", 1)
    outputs = math.prod(call.shape(1)[1:])
    return Cost([make_dense(batch * math.prod(sizes), channels // groups, outputs, groups, True)])
