// SPDX-License-Identifier: GPL-2.0-only

#include "slot-plan.h"

#include "../../access/link-budget.h"
#include "../../core/model-fault.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

/// \throws std::invalid_argument saying what is wrong with the grants
std::vector<BeamDemand>
ListDemands(const SlotState& state, const std::vector<SlotGrant>& grants)
{
    std::vector<BeamDemand> demands;
    demands.reserve(grants.size());
    std::vector<bool> isGranted(state.users.size(), false);
    for (const SlotGrant& grant : grants)
    {
        const auto name = [&grant] { return "user " + std::to_string(grant.user); };
        const auto user = std::find_if(state.users.begin(),
                                       state.users.end(),
                                       [&](const SlotUser& u) { return u.user == grant.user; });
        if (user == state.users.end())
        {
            throw std::invalid_argument(name() + " has a grant, but is not among the slot's users");
        }
        if (isGranted[user - state.users.begin()])
        {
            throw std::invalid_argument(name() + " has two grants");
        }
        isGranted[user - state.users.begin()] = true;
        if (grant.weight.has_value() != grants.front().weight.has_value())
        {
            throw std::invalid_argument("some grants have a weight and some have none");
        }
        const double targetDb = grant.sinrDb.value_or(user->link.sinrTargetDb);
        if (const Range reach{MIN_SINR_DB, user->maxSinrDb}; !reach.Holds(targetDb))
        {
            reach.Refuse("the SINR target of " + name(), targetDb);
        }
        const double weight = grant.weight.value_or(1);
        if (const Range weights{1e-30, 1e30}; !weights.Holds(weight))
        {
            weights.Refuse("the weight of " + name(), weight);
        }
        demands.push_back({grant.user, &user->link, &user->stations, targetDb, weight});
    }
    return demands;
}

} // namespace

SlotPlan::SlotPlan(SlotScheduler& scheduler, const SlotState& state)
    : m_cluster(state.cluster)
{
    const std::vector<SlotGrant> grants = scheduler.Schedule(state);
    try
    {
        m_problem = MakeBeamProblem(state.transmitters, ListDemands(state, grants));
    }
    catch (const std::invalid_argument& fault)
    {
        RefuseDecision(scheduler, "in the slot at " + DescribeTime(state.start), fault.what());
    }
    for (std::size_t i = 0; i < grants.size() && !grants[i].weight; ++i)
    {
        m_order.push_back(FindIndex(grants[i].user));
    }
}

bool
SlotPlan::IsEmpty() const
{
    return m_problem.users.empty();
}

uint32_t
SlotPlan::GetCluster() const
{
    return m_cluster;
}

void
SlotPlan::FindBeams(BeamPlanner& planner)
{
    m_beams = planner.Recall(m_problem);
    m_reusesBeams = m_beams != nullptr;
    if (!m_reusesBeams)
    {
        m_beams = &planner.Solve(m_problem, m_order);
    }
    std::vector<double> targetsDb;
    targetsDb.reserve(m_beams->users.size());
    for (const uint32_t user : m_beams->users)
    {
        targetsDb.push_back(GetRequirement(user).targetDb);
    }
    m_marginPowerW = planner.PriceMargins(*m_beams, std::move(targetsDb));
}

const BeamPlan&
SlotPlan::GetBeams() const
{
    return *m_beams;
}

bool
SlotPlan::ReusesBeams() const
{
    return m_reusesBeams;
}

double
SlotPlan::GetMarginPowerW() const
{
    return m_marginPowerW;
}

const SinrRequirement&
SlotPlan::GetRequirement(uint32_t user) const
{
    return m_problem.requirements[FindIndex(user)];
}

uint32_t
SlotPlan::FindIndex(uint32_t user) const
{
    const std::vector<uint32_t>& users = m_problem.users;
    return std::lower_bound(users.begin(), users.end(), user) - users.begin();
}

} // namespace ns3::edge
