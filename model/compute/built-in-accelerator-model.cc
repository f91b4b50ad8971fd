// SPDX-License-Identifier: GPL-2.0-only

#include "built-in-accelerator-model.h"

#include "ns3/double.h"
#include "ns3/uinteger.h"

#include <stdexcept>

namespace ns3::edge
{

TypeId
BuiltInAcceleratorModel::Register(const char* name, uint32_t lanes, uint32_t maxBatch)
{
    return TypeId(name)
        .SetParent<AcceleratorModel>()
        .SetGroupName("EdgeInference")
        .AddAttribute("Lanes",
                      "How many batches can run at once; 0 for any number.",
                      UintegerValue(lanes),
                      MakeUintegerAccessor(&BuiltInAcceleratorModel::m_lanes),
                      MakeUintegerChecker<uint32_t>(0, MAX_LANES))
        .AddAttribute("MaxBatch",
                      "The most tasks that run together on one lane.",
                      UintegerValue(maxBatch),
                      MakeUintegerAccessor(&BuiltInAcceleratorModel::m_maxBatch),
                      MakeUintegerChecker<uint32_t>(1, MAX_BATCH))
        .AddAttribute("IdlePowerW",
                      "The power of the whole accelerator when it has no work.",
                      DoubleValue(0),
                      MakeDoubleAccessor(&BuiltInAcceleratorModel::m_idlePowerW),
                      MakeDoubleChecker<double>(0, MAX_POWER_W));
}

uint32_t
BuiltInAcceleratorModel::GetLanes() const
{
    return m_lanes;
}

uint32_t
BuiltInAcceleratorModel::GetMaxBatch() const
{
    return m_maxBatch;
}

double
BuiltInAcceleratorModel::GetIdlePowerW() const
{
    return m_idlePowerW;
}

TaskCost
BuiltInAcceleratorModel::MakeCost(const DnnProfile& dnn,
                                  double seconds,
                                  double powerW,
                                  bool isEstimate) const
{
    if (!(seconds <= 1e8))
    {
        throw std::invalid_argument(dnn.name + " takes more than the limit of 1e8 seconds on " +
                                    GetName());
    }
    return {Seconds(seconds), powerW, isEstimate};
}

} // namespace ns3::edge
