// SPDX-License-Identifier: GPL-2.0-only

#include "uplink-planner.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

std::vector<UplinkGrant>
GrantAll(const std::vector<UplinkBid>& bids)
{
    UplinkChannel channel{bids.front().gains.size(), {}};
    std::vector<double> goals;
    std::vector<double> limitsW;
    for (const UplinkBid& bid : bids)
    {
        channel.gains.insert(channel.gains.end(), bid.gains.begin(), bid.gains.end());
        goals.push_back(bid.goal);
        limitsW.push_back(bid.limitW);
    }
    const std::vector<double> powersW = channel.ControlPowers(goals, limitsW);
    const std::vector<double> sinr = channel.GetSinr(powersW);
    std::vector<UplinkGrant> grants(bids.size());
    for (std::size_t k = 0; k < bids.size(); ++k)
    {
        grants[k] = {bids[k].user, powersW[k], sinr[k]};
    }
    return grants;
}

} // namespace

bool
UplinkBid::operator==(const UplinkBid& other) const
{
    return user == other.user && goal == other.goal && limitW == other.limitW &&
           gains == other.gains;
}

const std::vector<UplinkGrant>&
UplinkPlanner::Plan(std::vector<UplinkBid> bids, double floor)
{
    if (bids == m_bids && floor == m_floor)
    {
        return m_grants;
    }
    m_bids = bids;
    m_floor = floor;
    m_grants.clear();
    const auto isTooWeak = [floor](const UplinkGrant& grant) { return grant.sinr < floor * 0.999; };
    while (!bids.empty())
    {
        m_grants = GrantAll(bids);
        const auto weak = std::find_if(m_grants.rbegin(), m_grants.rend(), isTooWeak);
        if (weak == m_grants.rend() || bids.size() == 1)
        {
            break;
        }
        // The lightest user below the floor waits. If that is the first, the last makes room.
        const std::ptrdiff_t index = m_grants.rend() - weak - 1;
        bids.erase(index == 0 ? bids.end() - 1 : bids.begin() + index);
    }
    return m_grants;
}

} // namespace ns3::edge
