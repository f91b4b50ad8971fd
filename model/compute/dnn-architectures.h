// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DNN_ARCHITECTURES_H
#define EDGE_DNN_ARCHITECTURES_H

// The layers of well-known networks. Those for images end in ImageNet's 1,000 classes.

#include "dnn-builder.h"

#include <array>

namespace ns3::edge
{

DnnBuilder BuildAlexNet(uint64_t side);

/// \param depth the convolutions in each of the last three stages
DnnBuilder BuildVgg(int depth);

/// Its pooling rounds down, as in the ONNX model zoo's inception_v1.
DnnBuilder BuildGoogLeNet();

/// Version 1.5, whose bottlenecks stride in the 3 x 3 convolutions.
DnnBuilder BuildResNet(const std::array<int, 4>& blocks, bool hasBottlenecks);

/// \param width the factor on the channels
DnnBuilder BuildMobileNetV1(double width, uint64_t side);
DnnBuilder BuildMobileNetV2(double width, uint64_t side);

/// \param depth the factor on the blocks of each inner stage
DnnBuilder BuildEfficientNetLite(double width, double depth, uint64_t side);

/// Version 1.1.
DnnBuilder BuildSqueezeNet();

/// The encoder alone, on 128 tokens.
DnnBuilder BuildBertBase();

} // namespace ns3::edge

#endif // EDGE_DNN_ARCHITECTURES_H
