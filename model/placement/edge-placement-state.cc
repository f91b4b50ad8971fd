// SPDX-License-Identifier: GPL-2.0-only

#include "edge-placement-state.h"

#include "../access/link-budget.h"
#include "../access/message-tag.h"
#include "../core/time-grid.h"
#include "placement-context.h"

#include <algorithm>

namespace ns3::edge
{

PlacementState::PlacementState(const PlacementContext& context,
                               uint32_t clusterIndex,
                               std::vector<Request> waiting)
    : now(Simulator::Now()),
      epoch(CountPeriods(now, context.epoch)),
      epochLength(context.epoch),
      slotLength(context.access.GetSlot()),
      cluster(clusterIndex),
      clusters(context.access.GetNClusters()),
      canForward(context.canForward),
      minimisesEnergy(context.minimisesEnergy),
      usesMeanGains(context.usesMeanGains),
      requests(std::move(waiting)),
      transmitters(context.access.GetTransmitters(clusterIndex)),
      m_context(&context)
{
    const auto add = [this, &context](const Site& site) {
        if (context.dispatcher.Has(site))
        {
            sites.push_back(context.dispatcher.Describe(site));
        }
    };
    for (const uint32_t n : transmitters.stations)
    {
        add({SiteKind::STATION, n});
    }
    add({SiteKind::CLOUD, 0});
}

SiteState
PlacementState::GetDevice(uint32_t user) const
{
    return m_context->dispatcher.Describe({SiteKind::DEVICE, user});
}

UserState
PlacementState::GetUser(uint32_t user) const
{
    UserState state = m_context->users.at(user);
    state.priority = m_context->access.GetPriority(user);
    return state;
}

bool
PlacementState::CanRun(const Site& site, const Request& request) const
{
    const AcceleratorQueue& queue = m_context->dispatcher.GetSite(site).GetQueue();
    return !queue.FindObstacle(*request.dnn, request.promptTokens);
}

TaskCost
PlacementState::GetCost(const Site& site, const Request& request) const
{
    return m_context->dispatcher.GetSite(site).GetQueue().GetAddedCost(ToTask(request));
}

Time
PlacementState::GetResponseTime(const Site& site, const Request& request) const
{
    return m_context->dispatcher.GetSite(site).GetQueue().GetResponseTime(ToTask(request));
}

std::vector<double>
PlacementState::GetClocksHz(const Site& site) const
{
    return m_context->dispatcher.GetSite(site).GetQueue().GetClocksHz();
}

std::pair<Request, Request>
PlacementState::Split(const Request& request, uint32_t layers) const
{
    return m_context->parts.Split(request, layers);
}

TransferCost
PlacementState::GetOffloadCost(const Request& request, const Time& delay) const
{
    TransferCost cost =
        m_context->uploads.Predict(m_context->access, request.user, request.requestBytes);
    if (!m_context->placesOnArrival)
    {
        cost.delay += GetDelayToGrid(epochLength, now + delay + cost.delay);
    }
    return cost;
}

TransferCost
PlacementState::GetTransferCost(const Site& site, Direction direction, uint32_t bytes) const
{
    return m_context->dispatcher.GetSite(site).GetTransferCost(direction, bytes);
}

double
PlacementState::GetBlockBits(double sinrDb) const
{
    return m_context->access.GetBlockBits(sinrDb);
}

Forecast
PlacementState::Predict(const Site& site, const std::vector<Request>& added) const
{
    return m_context->dispatcher.GetSite(site).Predict(added, m_context->decisionTime);
}

Time
PlacementState::GetAirtime(uint32_t user, double bytes) const
{
    return m_context->access.GetAirtime(user, bytes);
}

std::optional<DeliveryCost>
PlacementState::GetDeliveryCost(const Request& request, const std::vector<uint32_t>& senders) const
{
    if (m_context->access.IsPlainIp())
    {
        return DeliveryCost{};
    }
    for (const uint32_t n : senders)
    {
        if (!std::binary_search(transmitters.stations.begin(), transmitters.stations.end(), n))
        {
            throw std::invalid_argument("station " + std::to_string(n) + " is not in cluster " +
                                        std::to_string(cluster));
        }
    }
    const std::optional<double> powerW =
        GetLeastPowerW(transmitters, GetLink(request.user), senders);
    if (!powerW)
    {
        return std::nullopt;
    }
    const Time airtime = GetAirtime(request.user, AddHeaders(request.resultBytes));
    return DeliveryCost{airtime, *powerW * airtime.GetSeconds()};
}

std::vector<uint32_t>
PlacementState::FindSenders(uint32_t user) const
{
    return m_context->access.FindSenders(cluster, user);
}

const UserLink&
PlacementState::GetLink(uint32_t user) const
{
    auto found = m_links.find(user);
    if (found == m_links.end())
    {
        found = m_links.emplace(user, m_context->access.GetLink(cluster, user)).first;
    }
    return found->second;
}

std::vector<double>
PlacementState::GetMeanGains(uint32_t user) const
{
    return m_context->access.GetMeanGains(cluster, user);
}

std::vector<double>
PlacementState::GetDistancesM(uint32_t user) const
{
    return m_context->access.GetDistancesM(cluster, user);
}

void
PlacementState::RunInParallel(std::size_t count, const std::function<void(std::size_t)>& job) const
{
    m_context->access.RunInParallel(count, job);
}

} // namespace ns3::edge
