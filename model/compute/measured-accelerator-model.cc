// SPDX-License-Identifier: GPL-2.0-only

#include "measured-accelerator-model.h"

#include "dnn-catalogue.h"

#include "ns3/boolean.h"
#include "ns3/log.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeMeasuredAcceleratorModel");

namespace
{

MeasuredSystem
MakeMlperfSystem(const char* name, double aloneMs, double aloneMj, double perSecond, double powerW)
{
    const BatchTable table{{{1, {aloneMs / 1e3, aloneMj / 1e3}}},
                           Measurement{1 / perSecond, powerW / perSecond}};
    return {name, {{FindDnn("resnet50")->macs, table}}};
}

/// \return the cost of a batch, with time and energy linear between the sizes that were measured
Measurement
Interpolate(const BatchTable& table, uint32_t batch)
{
    NS_ASSERT(!table.batches.empty());
    const auto above = table.batches.lower_bound(batch);
    if (above == table.batches.begin() || (above != table.batches.end() && above->first == batch))
    {
        return above->second; // A batch below the smallest is padded to it.
    }
    const auto& [size, below] = *std::prev(above);
    Measurement each =
        table.saturated.value_or(Measurement{below.seconds / size, below.energyJ / size});
    if (above != table.batches.end())
    {
        const double gap = above->first - size;
        each = {(above->second.seconds - below.seconds) / gap,
                (above->second.energyJ - below.energyJ) / gap};
    }
    const double more = batch - size;
    return {below.seconds + more * each.seconds, below.energyJ + more * each.energyJ};
}

} // namespace

const std::vector<MeasuredSystem>&
GetMlperfSystems()
{
    // MLPerf Inference, edge, ResNet-50, from mlcommons/cm4mlperf-results: the 90th percentile of
    // latency and the energy one at a time, then the throughput and the power when batched.
    static const std::vector<MeasuredSystem> systems{
        MakeMlperfSystem("jetson-agx-orin", 1.636, 20.1, 3526, 23.6),
        MakeMlperfSystem("jetson-orin-nx", 1.419, 19.4, 1682, 14.9),
        MakeMlperfSystem("foxconn-gloria", 0.637, 9.53, 9808, 31.4),
        MakeMlperfSystem("sima-mlsoc", 0.865, 12.8, 3387, 20.5),
        MakeMlperfSystem("dell-l4", 0.370, 95.7, 12298, 269),
    };
    return systems;
}

NS_OBJECT_ENSURE_REGISTERED(MeasuredAcceleratorModel);

TypeId
MeasuredAcceleratorModel::GetTypeId()
{
    static const TypeId tid =
        Register("ns3::edge::MeasuredAcceleratorModel", 1, 64)
            .AddAttribute("WholeSystem",
                          "Whether the measured power includes the idle power.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&MeasuredAcceleratorModel::m_wholeSystem),
                          MakeBooleanChecker());
    return tid;
}

MeasuredAcceleratorModel::MeasuredAcceleratorModel(MeasuredSystem system)
    : m_system(std::move(system))
{
}

TaskCost
MeasuredAcceleratorModel::GetCost(const DnnProfile& dnn, uint32_t batch) const
{
    const auto getScale = [&dnn](uint64_t macs) {
        return static_cast<double>(dnn.macs) / static_cast<double>(macs);
    };
    const auto isNearer = [&getScale](const auto& a, const auto& b) {
        return std::abs(std::log(getScale(a.first))) < std::abs(std::log(getScale(b.first)));
    };
    NS_ASSERT(!m_system.tables.empty());
    const auto& [macs, table] =
        *std::min_element(m_system.tables.begin(), m_system.tables.end(), isNearer);
    const Measurement cost = Interpolate(table, batch);
    const bool isEstimate = macs != dnn.macs || table.batches.count(batch) == 0;
    NS_LOG_DEBUG(batch << " x " << dnn.name << " on " << m_system.name << ": " << cost.seconds
                       << " s and " << cost.energyJ << " J, scaled by " << getScale(macs));
    return MakeCost(dnn, cost.seconds * getScale(macs), cost.energyJ / cost.seconds, isEstimate);
}

bool
MeasuredAcceleratorModel::IsWholeSystemPower() const
{
    return m_wholeSystem;
}

std::string
MeasuredAcceleratorModel::GetName() const
{
    return m_system.name;
}

uint32_t
MeasuredAcceleratorModel::GetMaxBatch() const
{
    uint32_t reach = 1;
    for (const auto& [macs, table] : m_system.tables)
    {
        reach = std::max(reach, table.saturated ? MAX_BATCH : table.batches.rbegin()->first);
    }
    return std::min(reach, BuiltInAcceleratorModel::GetMaxBatch());
}

} // namespace ns3::edge
