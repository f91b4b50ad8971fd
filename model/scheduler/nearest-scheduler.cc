// SPDX-License-Identifier: GPL-2.0-only

#include "edge-task-scheduler.h"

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
        const Problem& problem = state.problem;
        Solution decision;
        decision.tasks.assign(state.distanceM.size(), 0);
        for (uint32_t k = 0; k < problem.users; ++k)
        {
            std::optional<std::size_t> nearest;
            for (uint32_t n = 0; n < problem.stations; ++n)
            {
                const std::size_t link = problem.Link(n, k);
                if (problem.IsAllowed(n, k) &&
                    (!nearest || state.distanceM[link] < state.distanceM[*nearest]))
                {
                    nearest = link;
                }
            }
            if (nearest)
            {
                decision.tasks[*nearest] = 1;
            }
        }
        return decision;
    }

    std::vector<uint32_t> PickCarriers(const std::vector<double>& distanceM) const override
    {
        const auto nearest = std::min_element(distanceM.begin(), distanceM.end());
        return {static_cast<uint32_t>(nearest - distanceM.begin())};
    }
};

NS_OBJECT_ENSURE_REGISTERED(NearestScheduler);

} // namespace ns3::edge
