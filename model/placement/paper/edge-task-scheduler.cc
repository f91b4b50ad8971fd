// SPDX-License-Identifier: GPL-2.0-only

#include "edge-task-scheduler.h"

#include "../../core/worker-pool.h"
#include "epoch-round.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeTaskScheduler");

NS_OBJECT_ENSURE_REGISTERED(TaskScheduler);

TypeId
TaskScheduler::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::edge::TaskScheduler")
                                  .SetParent<PlacementPolicy>()
                                  .SetGroupName("EdgeInference");
    return tid;
}

std::vector<uint32_t>
TaskScheduler::PickSenders(const std::vector<double>& distanceM) const
{
    return PickCarriers(distanceM);
}

std::vector<uint32_t>
TaskScheduler::PickCarriers(const std::vector<double>& distanceM) const
{
    return PlacementPolicy::PickSenders(distanceM);
}

bool
TaskScheduler::IsThreadSafe() const
{
    return false;
}

bool
TaskScheduler::Uses(SiteKind kind) const
{
    return kind == SiteKind::STATION;
}

PlacementDecision
TaskScheduler::Place(const PlacementState& state)
{
    return TaskScheduler::PlaceAll({state}).front();
}

std::vector<PlacementDecision>
TaskScheduler::PlaceAll(const std::vector<PlacementState>& states)
{
    for (const PlacementState& state : states)
    {
        m_hasSeenDeadlines |=
            std::any_of(state.requests.begin(), state.requests.end(), [](const Request& request) {
                return request.deadline != Time::Max();
            });
    }
    std::vector<EpochRound> rounds;
    rounds.reserve(states.size());
    std::vector<EpochRound*> open;
    open.reserve(states.size());
    for (const PlacementState& state : states)
    {
        open.push_back(&rounds.emplace_back(*this, state, m_hasSeenDeadlines));
    }
    const auto isDecided = [](const EpochRound* round) { return round->IsDecided(); };
    const auto ask = [&open](std::size_t i) { open[i]->Ask(); };
    while (!std::all_of(open.begin(), open.end(), isDecided))
    {
        open.erase(std::remove_if(open.begin(), open.end(), isDecided), open.end());
        NS_LOG_DEBUG("the scheduler is asked about " << open.size() << " clusters");
        if (IsThreadSafe())
        {
            states.front().RunInParallel(open.size(), ask);
        }
        else
        {
            WorkerPool(1).ForEach(open.size(), ask);
        }
        for (EpochRound* round : open)
        {
            round->Review();
        }
    }
    std::vector<PlacementDecision> decisions;
    decisions.reserve(rounds.size());
    for (EpochRound& round : rounds)
    {
        decisions.push_back(round.GetDecision());
    }
    return decisions;
}

} // namespace ns3::edge
