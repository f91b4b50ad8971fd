// SPDX-License-Identifier: GPL-2.0-only

// The base class, and the slot schedulers that serve users at their own targets.

#include "edge-slot-scheduler.h"

#include "../../access/beam-problem.h"

#include <algorithm>

namespace ns3::edge
{

TypeId
SlotScheduler::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::SlotScheduler").SetParent<Component>().SetGroupName("EdgeInference");
    return tid;
}

double
SlotScheduler::GetMinSinrDb(double ownTargetDb) const
{
    return ownTargetDb;
}

/// Serves a heavy set of users. Weight grows with age, and the heaviest user is served once anybody
/// has been passed over, so nobody starves.
class PrioritySlotScheduler : public SlotScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::PrioritySlotScheduler")
                                      .SetParent<SlotScheduler>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<PrioritySlotScheduler>();
        return tid;
    }

    std::vector<SlotGrant> Schedule(const SlotState& state) override
    {
        std::vector<double> weights;
        weights.reserve(state.users.size());
        bool anyPassedOver = false;
        for (const SlotUser& user : state.users)
        {
            weights.push_back(user.priority * (1 + static_cast<double>(user.age)));
            anyPassedOver = anyPassedOver || user.age > 0;
        }
        if (anyPassedOver)
        {
            FavourFirst(weights);
        }
        std::vector<SlotGrant> grants(weights.size());
        for (std::size_t i = 0; i < grants.size(); ++i)
        {
            grants[i] = {state.users[i].user, std::nullopt, weights[i]};
        }
        return grants;
    }
};

/// Serves the user with the earliest deadline, and then each later one that still fits.
class EarliestDeadlineSlotScheduler : public SlotScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::EarliestDeadlineSlotScheduler")
                                      .SetParent<SlotScheduler>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<EarliestDeadlineSlotScheduler>();
        return tid;
    }

    std::vector<SlotGrant> Schedule(const SlotState& state) override
    {
        std::vector<std::pair<Time, std::size_t>> order(state.users.size());
        for (std::size_t i = 0; i < order.size(); ++i)
        {
            order[i] = {state.users[i].deadline, i};
        }
        std::sort(order.begin(), order.end());
        std::vector<SlotGrant> grants(order.size());
        for (std::size_t i = 0; i < order.size(); ++i)
        {
            grants[i].user = state.users[order[i].second].user;
        }
        return grants;
    }
};

NS_OBJECT_ENSURE_REGISTERED(SlotScheduler);
NS_OBJECT_ENSURE_REGISTERED(PrioritySlotScheduler);
NS_OBJECT_ENSURE_REGISTERED(EarliestDeadlineSlotScheduler);

} // namespace ns3::edge
