// SPDX-License-Identifier: GPL-2.0-only

#include "access-network.h"

#include "../core/worker-pool.h"

#include <numeric>
#include <stdexcept>

namespace ns3::edge
{

namespace
{

[[noreturn]] void
RefuseLinkQuery()
{
    throw std::logic_error("over plain IP nothing is known of a user's link or place");
}

} // namespace

AccessNetwork::AccessNetwork(uint32_t stations)
    : m_stations(stations)
{
    std::iota(m_stations.begin(), m_stations.end(), 0);
}

void
AccessNetwork::SetListener(AccessListener& listener)
{
    m_listener = &listener;
}

bool
AccessNetwork::IsPlainIp() const
{
    return true;
}

uint32_t
AccessNetwork::GetNClusters() const
{
    return 1;
}

uint32_t
AccessNetwork::GetUserCluster(uint32_t /* user */) const
{
    return 0;
}

uint32_t
AccessNetwork::GetStationCluster(uint32_t /* station */) const
{
    return 0;
}

const std::vector<uint32_t>&
AccessNetwork::GetStations(uint32_t /* cluster */) const
{
    return m_stations;
}

Transmitters
AccessNetwork::GetTransmitters(uint32_t /* cluster */) const
{
    return {m_stations, 0, {}, {}};
}

double
AccessNetwork::GetPriority(uint32_t /* user */) const
{
    return 1;
}

Time
AccessNetwork::GetAirtime(uint32_t /* user */, double /* bytes */) const
{
    return {};
}

std::optional<std::pair<Time, double>>
AccessNetwork::PredictUpload(uint32_t /* user */, uint32_t /* bytes */) const
{
    return std::nullopt;
}

Time
AccessNetwork::GetSlot() const
{
    return {};
}

double
AccessNetwork::GetBlockBits(double /* sinrDb */) const
{
    return 0;
}

std::vector<uint32_t>
AccessNetwork::FindSenders(uint32_t /* cluster */, uint32_t /* user */) const
{
    return {};
}

UserLink
AccessNetwork::GetLink(uint32_t /* cluster */, uint32_t /* user */) const
{
    RefuseLinkQuery();
}

std::vector<double>
AccessNetwork::GetMeanGains(uint32_t /* cluster */, uint32_t /* user */) const
{
    RefuseLinkQuery();
}

std::vector<double>
AccessNetwork::GetDistancesM(uint32_t /* cluster */, uint32_t /* user */) const
{
    RefuseLinkQuery();
}

void
AccessNetwork::OfferBeams(uint32_t /* cluster */, BeamPlan /* plan */)
{
}

void
AccessNetwork::Discard(uint32_t /* user */, uint64_t /* message */, DropReason /* reason */)
{
}

void
AccessNetwork::RunInParallel(std::size_t count, const std::function<void(std::size_t)>& job) const
{
    WorkerPool(1).ForEach(count, job);
}

AccessListener&
AccessNetwork::GetListener() const
{
    return *m_listener;
}

} // namespace ns3::edge
