// SPDX-License-Identifier: GPL-2.0-only

#include "dnn-parts.h"

#include "../core/request-limits.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{
namespace
{

std::shared_ptr<const DnnProfile>
MakePart(const DnnProfile& whole, std::size_t from, std::size_t to)
{
    const auto part = std::make_shared<DnnProfile>();
    part->name = "a part of a network";
    for (std::size_t i = from; i < to; ++i)
    {
        part->macs += part->layers.emplace_back(whole.layers.at(i)).GetMacs();
    }
    return part;
}

} // namespace

std::pair<Request, Request>
DnnParts::Split(const Request& request, uint32_t layers)
{
    const DnnProfile& dnn = *request.dnn;
    const auto cut = std::find_if(dnn.cuts.begin(), dnn.cuts.end(), [layers](const DnnCut& each) {
        return each.layers == layers;
    });
    if (cut == dnn.cuts.end())
    {
        std::string valid;
        for (const DnnCut& each : dnn.cuts)
        {
            valid += (valid.empty() ? "; it can after " : ", ") + std::to_string(each.layers);
        }
        throw std::invalid_argument(dnn.name + " cannot be cut after " + std::to_string(layers) +
                                    " layers" + valid + "; it has " +
                                    std::to_string(dnn.layers.size()));
    }
    auto& [head, tail] = m_parts[{request.dnn, layers}];
    if (!head)
    {
        head = MakePart(dnn, 0, layers);
        tail = MakePart(dnn, layers, dnn.layers.size());
    }
    const double bytes = std::ceil(static_cast<double>(cut->elements) * request.bytesPerElement);
    std::pair parts(request, request);
    parts.first.dnn = head;
    parts.second.dnn = tail;
    parts.second.requestBytes = static_cast<uint32_t>(std::clamp(bytes, 1.0, 4e9));
    return parts;
}

} // namespace ns3::edge
