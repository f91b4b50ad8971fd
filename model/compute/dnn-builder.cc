// SPDX-License-Identifier: GPL-2.0-only

#include "dnn-builder.h"

#include <algorithm>

namespace ns3::edge
{

SlidingWindow
SlidingWindow::Same(uint64_t size, uint64_t stride)
{
    return {size, stride, size - 1};
}

uint64_t
SlidingWindow::Slide(uint64_t side) const
{
    return (side + padding - size) / stride + 1;
}

FeatureMap
DnnBuilder::Input(uint64_t side, uint64_t channels)
{
    return AddStep({}, side, channels);
}

FeatureMap
DnnBuilder::Conv(const std::string& name,
                 Map in,
                 uint64_t filters,
                 SlidingWindow window,
                 uint64_t groups)
{
    const DnnAxis axis{in.side, window.size, window.stride, window.Slide(in.side)};
    const Map flat =
        Layer({name, axis, axis, in.channels, filters, groups, 1, true, std::nullopt}, {in});
    return {axis.output, filters, flat.step};
}

FeatureMap
DnnBuilder::Dense(const std::string& name, Map in, uint64_t outputs)
{
    return Layer(MakeProduct(name, 1, in.side * in.side * in.channels, outputs), {in});
}

FeatureMap
DnnBuilder::Layer(const DnnLayer& layer, const std::vector<Map>& inputs)
{
    m_dnn.layers.push_back(layer);
    m_dnn.macs += layer.GetMacs();
    return AddStep(inputs, 1, CountActivations(layer));
}

FeatureMap
DnnBuilder::Pool(Map in, SlidingWindow window)
{
    return AddStep({in}, window.Slide(in.side), in.channels);
}

FeatureMap
DnnBuilder::PoolAll(Map in)
{
    return Pool(in, {in.side});
}

FeatureMap
DnnBuilder::Sum(Map a, Map b)
{
    return AddStep({a, b}, a.side, a.channels);
}

FeatureMap
DnnBuilder::Concatenate(const std::vector<Map>& parts)
{
    uint64_t channels = 0;
    for (const Map& part : parts)
    {
        channels += part.channels;
    }
    return AddStep(parts, parts.front().side, channels);
}

FeatureMap
DnnBuilder::Slice(Map in, uint64_t channels)
{
    return AddStep({in}, in.side, channels);
}

std::shared_ptr<const DnnProfile>
DnnBuilder::Finish(const std::string& name,
                   std::optional<double> accuracy,
                   const std::vector<double>& zerosPercent)
{
    m_dnn.name = name;
    m_dnn.accuracy = accuracy;
    m_dnn.cuts = FindCuts();
    for (std::size_t i = 0; i < zerosPercent.size(); ++i)
    {
        m_dnn.layers.at(i).inputZeros = zerosPercent[i] / 100;
    }
    return std::make_shared<const DnnProfile>(std::move(m_dnn));
}

FeatureMap
DnnBuilder::AddStep(const std::vector<Map>& inputs, uint64_t side, uint64_t channels)
{
    const std::size_t step = m_steps.size();
    for (const Map& input : inputs)
    {
        m_steps[input.step].lastReader = step;
    }
    m_steps.push_back({static_cast<uint32_t>(m_dnn.layers.size()), side * side * channels, step});
    return {side, channels, step};
}

/// Between two layers, the cut is after the step that leaves the fewest elements to be read later.
std::vector<DnnCut>
DnnBuilder::FindCuts() const
{
    std::vector<uint64_t> freed(m_steps.size());
    for (const Step& step : m_steps)
    {
        freed[step.lastReader] += step.elements;
    }
    std::vector<DnnCut> cuts;
    uint64_t live = 0;
    for (std::size_t i = 0; m_steps[i].layers < m_dnn.layers.size(); ++i)
    {
        live = live + m_steps[i].elements - freed[i];
        if (m_steps[i].layers > cuts.size())
        {
            cuts.push_back({m_steps[i].layers, live});
        }
        else if (!cuts.empty())
        {
            cuts.back().elements = std::min(cuts.back().elements, live);
        }
    }
    return cuts;
}

DnnLayer
MakeProduct(std::string name, uint64_t m, uint64_t k, uint64_t n, uint64_t groups)
{
    return {std::move(name),
            {m, 1, 1, m},
            {},
            k * groups,
            n * groups,
            groups,
            1,
            true,
            std::nullopt};
}

uint64_t
CountActivations(const DnnLayer& layer)
{
    return layer.repeats * layer.height.output * layer.width.output * layer.filters;
}

DnnProfile
MakeFamily(const std::string& name, std::vector<std::shared_ptr<const DnnProfile>> variants)
{
    std::stable_sort(variants.begin(), variants.end(), [](const auto& a, const auto& b) {
        return a->macs < b->macs;
    });
    const auto isWorse = [](const auto& a, const auto& b) { return a->accuracy < b->accuracy; };
    DnnProfile family = **std::max_element(variants.begin(), variants.end(), isWorse);
    family.name = name;
    family.variants = std::move(variants);
    return family;
}

} // namespace ns3::edge
