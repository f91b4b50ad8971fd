// SPDX-License-Identifier: GPL-2.0-only

#include "edge-task-scheduler.h"

#include <numeric>

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(TaskScheduler);

TypeId
TaskScheduler::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::TaskScheduler").SetParent<Component>().SetGroupName("EdgeInference");
    return tid;
}

std::vector<uint32_t>
TaskScheduler::PickCarriers(const std::vector<double>& distanceM) const
{
    std::vector<uint32_t> stations(distanceM.size());
    std::iota(stations.begin(), stations.end(), 0);
    return stations;
}

bool
TaskScheduler::IsThreadSafe() const
{
    return false;
}

} // namespace ns3::edge
