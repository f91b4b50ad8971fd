// SPDX-License-Identifier: GPL-2.0-only

#include "edge-dnn-profile.h"

namespace ns3::edge
{

uint64_t
DnnLayer::GetMacs() const
{
    return repeats * height.output * width.output * filters * (channels / groups) * height.filter *
           width.filter;
}

uint64_t
DnnLayer::GetWeights() const
{
    return hasWeights ? filters * (channels / groups) * height.filter * width.filter : 0;
}

} // namespace ns3::edge
