// SPDX-License-Identifier: GPL-2.0-only

#include "layer-accelerator-model.h"

#include "ns3/double.h"
#include "ns3/log.h"

#include <algorithm>
#include <array>
#include <map>
#include <stdexcept>
#include <tuple>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeLayerAcceleratorModel");

namespace
{

auto
ListCounts(const DnnLayer& layer)
{
    const auto& [height, width] = std::tie(layer.height, layer.width);
    return std::array{height.input,
                      height.filter,
                      height.stride,
                      height.output,
                      width.input,
                      width.filter,
                      width.stride,
                      width.output,
                      layer.channels,
                      layer.filters,
                      layer.groups,
                      layer.repeats};
}

bool
IsSameWork(const DnnLayer& a, const DnnLayer& b)
{
    return ListCounts(a) == ListCounts(b) && a.hasWeights == b.hasWeights &&
           a.inputZeros == b.inputZeros;
}

auto
ListParameters(const Chip& chip)
{
    const Levels& energy = chip.relativeEnergy;
    return std::tie(chip.rows,
                    chip.columns,
                    chip.clockHz,
                    chip.wordBits,
                    chip.filterWords,
                    chip.inputWords,
                    chip.sumWords,
                    chip.bufferBytes,
                    chip.inputWordsPerCycle,
                    chip.sumWordsPerCycle,
                    chip.filterWordsPerCycle,
                    chip.dramBytesPerSecond,
                    chip.macEnergyJ,
                    energy.mac,
                    energy.registerFile,
                    energy.array,
                    energy.buffer,
                    energy.dram,
                    chip.clockPowerW,
                    chip.skipsZeros,
                    chip.compressesZeros,
                    chip.passInputWords);
}

/// A cost, with all that it depends on.
struct Memo
{
    Chip chip;
    uint32_t batch;
    double assumedZeros;
    std::vector<DnnLayer> layers;
    LayerCost total;
};

/// A layer's cost, with all that it depends on.
struct LayerMemo
{
    Chip chip;
    uint32_t batch;
    Zeros zeros;
    DnnLayer layer;
    LayerCost cost;
};

/// The parts of a split network meet the same layers again and again.
LayerCost
RecallLayerCost(const Chip& chip, const DnnLayer& layer, uint32_t batch, Zeros zeros)
{
    thread_local std::multimap<uint64_t, LayerMemo> memos; // By MACs.
    const auto [first, last] = memos.equal_range(layer.GetMacs());
    auto found = std::find_if(first, last, [&](const auto& entry) {
        const LayerMemo& memo = entry.second;
        return memo.batch == batch && memo.zeros.input == zeros.input &&
               memo.zeros.output == zeros.output && IsSameWork(memo.layer, layer) &&
               ListParameters(memo.chip) == ListParameters(chip);
    });
    if (found == last)
    {
        const LayerCost cost = FindLayerCost(chip, layer, batch, zeros);
        found = memos.emplace(layer.GetMacs(), LayerMemo{chip, batch, zeros, layer, cost});
    }
    return found->second.cost;
}

/// The readers of files check more, with lines. This guards against a profile made in a script.
void
CheckLayer(const DnnLayer& layer)
{
    const auto counts = ListCounts(layer);
    const double zeros = layer.inputZeros.value_or(0);
    const bool hasShare = zeros >= 0 && zeros <= 1;
    if (std::count(counts.begin(), counts.end(), 0) != 0 || layer.channels % layer.groups != 0 ||
        layer.filters % layer.groups != 0 || !hasShare)
    {
        throw std::invalid_argument("the layer " + layer.name +
                                    " must have sizes of at least 1, groups that divide its "
                                    "channels and filters, and a share of zeros from 0 to 1");
    }
}

} // namespace

Chip
GetEyeriss()
{
    Chip chip;
    chip.name = "eyeriss";
    // Chen, Krishna, Emer and Sze, JSSC 52(1), 2017; the buffer and the ratios are second-hand.
    chip.rows = 12;
    chip.columns = 14;
    chip.clockHz = 200e6;
    chip.wordBits = 16;
    chip.filterWords = 224;
    chip.inputWords = 12;
    chip.sumWords = 24;
    chip.bufferBytes = uint64_t{108} * 1024;
    chip.relativeEnergy = {1, 1, 2, 6, 200};
    chip.skipsZeros = true;
    chip.compressesZeros = true;
    // Assumed.
    chip.inputWordsPerCycle = 1;
    chip.sumWordsPerCycle = 4;
    // Read from the buffer traffic that was measured on VGG-16.
    chip.passInputWords = 2048;
    // Fitted to AlexNet alone, by edge_inference_study.fit.eyeriss.
    chip.dramBytesPerSecond = 1.5e9;
    chip.filterWordsPerCycle = 3.46;
    chip.macEnergyJ = 2.23e-12;
    chip.clockPowerW = 0.097;
    return chip;
}

NS_OBJECT_ENSURE_REGISTERED(LayerAcceleratorModel);

TypeId
LayerAcceleratorModel::GetTypeId()
{
    static const TypeId tid =
        Register("ns3::edge::LayerAcceleratorModel", 16, 1)
            .AddConstructor<LayerAcceleratorModel>()
            .AddAttribute("AssumedZeros",
                          "The share of zeros in the input of a layer that does not state it.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&LayerAcceleratorModel::m_assumedZeros),
                          MakeDoubleChecker<double>(0, 1));
    return tid;
}

LayerAcceleratorModel::LayerAcceleratorModel(Chip chip)
    : m_chip(std::move(chip))
{
}

TaskCost
LayerAcceleratorModel::GetCost(const DnnProfile& dnn, uint32_t batch) const
{
    // The search for tilings takes a tenth of a second, and every station asks at every epoch.
    thread_local std::vector<Memo> memos;
    const std::vector<DnnLayer>& layers = dnn.layers;
    auto found = std::find_if(memos.begin(), memos.end(), [&](const Memo& memo) {
        return memo.batch == batch && memo.assumedZeros == m_assumedZeros &&
               ListParameters(memo.chip) == ListParameters(m_chip) &&
               std::equal(layers.begin(),
                          layers.end(),
                          memo.layers.begin(),
                          memo.layers.end(),
                          IsSameWork);
    });
    if (found == memos.end())
    {
        LayerCost total;
        for (const LayerCost& cost : GetLayerCosts(dnn, batch))
        {
            total += cost;
        }
        NS_LOG_INFO(batch << " x " << dnn.name << " on " << m_chip.name << ": " << total.seconds
                          << " s, " << total.GetEnergyJ() << " J");
        found = memos.insert(found, {m_chip, batch, m_assumedZeros, layers, total});
    }
    const LayerCost& total = found->total;
    return MakeCost(dnn, total.seconds, total.GetEnergyJ() / total.seconds, true);
}

std::string
LayerAcceleratorModel::GetName() const
{
    return m_chip.name;
}

std::vector<LayerCost>
LayerAcceleratorModel::GetLayerCosts(const DnnProfile& dnn, uint32_t batch) const
{
    const std::vector<DnnLayer>& layers = dnn.layers;
    if (layers.empty() || batch == 0)
    {
        throw std::invalid_argument(GetName() + " needs the layers of " + dnn.name +
                                    ", and a batch of at least 1");
    }
    const auto getZeros = [&](std::size_t i) {
        return i < layers.size() ? layers[i].inputZeros.value_or(m_assumedZeros) : m_assumedZeros;
    };
    std::vector<LayerCost> costs;
    for (std::size_t i = 0; i < layers.size(); ++i)
    {
        CheckLayer(layers[i]);
        costs.push_back(RecallLayerCost(m_chip, layers[i], batch, {getZeros(i), getZeros(i + 1)}));
        NS_LOG_DEBUG("layer " << layers[i].name << ": " << costs.back().seconds << " s, "
                              << costs.back().GetEnergyJ() << " J");
    }
    return costs;
}

} // namespace ns3::edge
