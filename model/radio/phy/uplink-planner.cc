// SPDX-License-Identifier: GPL-2.0-only

#include "uplink-planner.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

std::vector<UplinkGrant>
GrantAll(const std::vector<UplinkDemand>& demands, double tolerance)
{
    std::vector<UplinkSender> senders;
    std::vector<double> goals;
    std::vector<double> limitsW;
    for (const UplinkDemand& demand : demands)
    {
        senders.push_back(demand.sender);
        goals.push_back(demand.goal);
        limitsW.push_back(demand.limitW);
    }
    const std::vector<double> powersW = ControlPowers(senders, goals, limitsW, tolerance);
    const std::vector<double> sinr = GetUplinkSinr(senders, powersW);
    std::vector<UplinkGrant> grants(demands.size());
    for (std::size_t k = 0; k < demands.size(); ++k)
    {
        grants[k] = {demands[k].user, powersW[k], sinr[k], senders[k].prbs};
    }
    return grants;
}

} // namespace

bool
UplinkDemand::operator==(const UplinkDemand& other) const
{
    return user == other.user && goal == other.goal && limitW == other.limitW &&
           sender == other.sender;
}

const std::vector<UplinkGrant>&
UplinkPlanner::Plan(std::vector<UplinkDemand> demands, double floor, double tolerance)
{
    if (demands == m_demands && floor == m_floor)
    {
        return m_grants;
    }
    m_demands = demands;
    m_floor = floor;
    m_grants.clear();
    const auto isTooWeak = [floor](const UplinkGrant& grant) { return grant.sinr < floor * 0.999; };
    while (!demands.empty())
    {
        m_grants = GrantAll(demands, tolerance);
        const auto weak = std::find_if(m_grants.rbegin(), m_grants.rend(), isTooWeak);
        if (weak == m_grants.rend() || demands.size() == 1)
        {
            break;
        }
        // The lightest user below the floor waits. If that is the first, the last makes room.
        const std::ptrdiff_t index = m_grants.rend() - weak - 1;
        demands.erase(index == 0 ? demands.end() - 1 : demands.begin() + index);
    }
    return m_grants;
}

} // namespace ns3::edge
