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

uint64_t
DnnProfile::GetWeights() const
{
    uint64_t weights = 0;
    for (const DnnLayer& layer : layers)
    {
        weights += layer.GetWeights();
    }
    return weights;
}

} // namespace ns3::edge
