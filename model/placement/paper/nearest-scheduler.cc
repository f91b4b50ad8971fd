// SPDX-License-Identifier: GPL-2.0-only

#include "edge-task-scheduler.h"
#include "link-draft.h"

#include <algorithm>

namespace ns3::edge
{

/// Runs each user's requests at the nearest station that can take them, and nowhere else.
class NearestScheduler : public TaskScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::NearestScheduler")
                                      .SetParent<TaskScheduler>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<NearestScheduler>();
        return tid;
    }

    Solution Decide(const EpochState& state) override
    {
        std::vector<double> nearness(state.distanceM.size());
        std::transform(state.distanceM.begin(),
                       state.distanceM.end(),
                       nearness.begin(),
                       std::negate<>());
        Solution decision;
        decision.tasks = DraftLinks(state.problem, nearness, 1);
        return decision;
    }

    std::vector<uint32_t> PickCarriers(const std::vector<double>& distanceM) const override
    {
        const auto nearest = std::min_element(distanceM.begin(), distanceM.end());
        return {static_cast<uint32_t>(nearest - distanceM.begin())};
    }

    bool IsThreadSafe() const override
    {
        return true;
    }
};

NS_OBJECT_ENSURE_REGISTERED(NearestScheduler);

} // namespace ns3::edge
