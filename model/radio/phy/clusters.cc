// SPDX-License-Identifier: GPL-2.0-only

#include "clusters.h"

#include "../../channel/fading-channel-model.h"
#include "../../core/decibels.h"
#include "../../core/notes.h"
#include "../../optimizer/range-check.h"

#include "ns3/double.h"
#include "ns3/edge-problem.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <numeric>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeClusters");

namespace
{

/// How many of the nearest stations a user compares.
constexpr uint32_t CANDIDATES = 16;

} // namespace

NS_OBJECT_ENSURE_REGISTERED(Clusters);

namespace
{

/// \return the distance at which the paper's path loss gives a power gain
double
GetPaperDistanceM(double gain)
{
    return 1000 *
           std::pow(10.0, (-ToDb(std::max(gain, 1e-40)) - PAPER_LOSS_AT_1_KM_DB) / PAPER_SLOPE_DB);
}

} // namespace

TypeId
Clusters::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::Clusters")
            .SetParent<Object>()
            .SetGroupName("EdgeInference")
            .AddAttribute("Size",
                          "The most stations that cooperate; zero for all.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Clusters::m_size),
                          MakeUintegerChecker<uint32_t>(0, MAX_STATIONS))
            .AddAttribute("Neighbours",
                          "With how many of the nearest clusters each takes turns on the downlink.",
                          UintegerValue(6),
                          MakeUintegerAccessor(&Clusters::m_nNeighbours),
                          MakeUintegerChecker<uint32_t>(0, 1000))
            .AddAttribute("MarginDb",
                          "With several clusters, each user's margin starts this much higher.",
                          DoubleValue(3),
                          MakeDoubleAccessor(&Clusters::m_marginDb),
                          MakeDoubleChecker<double>(0, 50))
            .AddAttribute("MarginErrorRate",
                          "With several clusters, the rate of failures to which that adapts.",
                          DoubleValue(0.1),
                          MakeDoubleAccessor(&Clusters::m_marginErrorRate),
                          MakeDoubleChecker<double>(0, 0.5))
            .AddAttribute("Threads",
                          "How many clusters are solved at once; zero for one on each core. It "
                          "changes no result.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Clusters::m_threads),
                          MakeUintegerChecker<uint32_t>(0, 1024));
    return tid;
}

void
Clusters::Form(const std::vector<Vector>& stationPositions, uint32_t antennas)
{
    const auto stations = static_cast<uint32_t>(stationPositions.size());
    const uint32_t size = m_size == 0 ? stations : std::min(m_size, stations);
    const double total = static_cast<double>(size) * antennas;
    const Range capacity{1, Problem::MAX_TOTAL_ANTENNAS};
    capacity.Check(stations == 0 ? "stations x antennas"
                                 : "in one cluster (see --clusterSize), stations x antennas",
                   total);
    Range{1, MAX_STATIONS}.Check("the number of stations", stations);
    for (const Vector& position : stationPositions)
    {
        Range{0, 1e12}.Check("a station's distance from the origin", position.GetLength());
    }
    m_stations = FormClusters(stationPositions, size);
    m_neighbours = FindNeighbours(stationPositions, m_stations, m_nNeighbours);
    m_clusterOf.resize(stations);
    for (uint32_t cluster = 0; cluster < GetN(); ++cluster)
    {
        for (const uint32_t n : m_stations[cluster])
        {
            m_clusterOf[n] = cluster;
        }
    }
    NS_LOG_INFO(stations << " stations form " << GetN() << " clusters");
    m_pool = std::make_unique<WorkerPool>(m_threads);
}

uint32_t
Clusters::GetN() const
{
    return static_cast<uint32_t>(m_stations.size());
}

const std::vector<uint32_t>&
Clusters::GetStations(uint32_t cluster) const
{
    return m_stations.at(cluster);
}

const std::vector<uint32_t>&
Clusters::GetNeighbours(uint32_t cluster) const
{
    return m_neighbours.at(cluster);
}

uint32_t
Clusters::OfStation(uint32_t station) const
{
    return m_clusterOf.at(station);
}

void
Clusters::Attach(const Ptr<RadioChannel>& channel)
{
    m_channel = channel;
    if (!channel->GetModel().GoesByPlace() && GetN() > 1)
    {
        Note("the clusters are formed from the stations' positions, not from the channel's gains");
    }
    for (uint32_t user = 0; GetN() > 1 && user < channel->GetNUsers(); ++user)
    {
        channel->GetUser(user).AddClusterMargin(m_marginDb, m_marginErrorRate);
    }
}

uint32_t
Clusters::OfUser(uint32_t user)
{
    if (GetN() == 1)
    {
        return 0;
    }
    uint32_t best = 0;
    double bestW = 0;
    for (const uint32_t n : ListCandidates(user))
    {
        const double signalW =
            GetPowerW(n) * m_channel->GetModel().GetMeanGain(n, user, Simulator::Now());
        if (signalW > bestW)
        {
            best = n;
            bestW = signalW;
        }
    }
    return OfStation(best);
}

std::vector<double>
Clusters::GetDistancesM(uint32_t cluster, uint32_t user) const
{
    ChannelModel& model = m_channel->GetModel();
    const std::vector<uint32_t>& stations = GetStations(cluster);
    const Vector position = model.GetUserPosition(user, Simulator::Now());
    std::vector<double> distancesM(stations.size());
    const bool byGain = !m_channel->GoesByPlace();
    for (std::size_t i = 0; i < stations.size(); ++i)
    {
        distancesM[i] =
            byGain ? GetPaperDistanceM(model.GetMeanGain(stations[i], user, Simulator::Now()))
                   : CalculateDistance(model.GetStationPosition(stations[i], Simulator::Now()),
                                       position);
    }
    return distancesM;
}

std::vector<uint32_t>
Clusters::ListNearestUp(uint32_t cluster, uint32_t user) const
{
    const std::vector<uint32_t>& stations = GetStations(cluster);
    const std::vector<double> distancesM = GetDistancesM(cluster, user);
    std::vector<uint32_t> nearest;
    double nearestM = 0;
    for (std::size_t i = 0; i < stations.size(); ++i)
    {
        if (m_channel->GetStation(stations[i]).GetState().IsUp() &&
            (nearest.empty() || distancesM[i] < nearestM))
        {
            nearest.assign(1, stations[i]);
            nearestM = distancesM[i];
        }
    }
    return nearest;
}

WorkerPool&
Clusters::GetPool() const
{
    return *m_pool;
}

void
Clusters::DoDispose()
{
    m_pool.reset();
    m_channel = nullptr;
    Object::DoDispose();
}

double
Clusters::GetPowerW(uint32_t station) const
{
    const StationNetDevice& device = m_channel->GetStation(station);
    return device.GetState().IsUp() ? device.GetMaxPowerW() : 0;
}

/// Under any loss but the flat one, a far station may be the strongest.
std::vector<uint32_t>
Clusters::ListCandidates(uint32_t user)
{
    ChannelModel& channel = m_channel->GetModel();
    const auto* fading = dynamic_cast<const FadingChannelModel*>(&channel);
    if (fading == nullptr || !fading->IsFlat())
    {
        std::vector<uint32_t> all(channel.GetNStations());
        std::iota(all.begin(), all.end(), 0);
        return all;
    }
    const Vector position = channel.GetUserPosition(user, Simulator::Now());
    Range{0, 1e12}.Check("a user's distance from the origin", position.GetLength());
    return GetStationIndex().ListNearest(position, CANDIDATES, [this](uint32_t n) {
        return GetPowerW(n) > 0;
    });
}

const PointIndex&
Clusters::GetStationIndex()
{
    ChannelModel& channel = m_channel->GetModel();
    if (!m_index || m_indexed != Simulator::Now())
    {
        m_indexed = Simulator::Now();
        std::vector<Vector> positions(channel.GetNStations());
        for (uint32_t n = 0; n < positions.size(); ++n)
        {
            positions[n] = channel.GetStationPosition(n, m_indexed);
        }
        if (!m_index || !m_index->Holds(positions))
        {
            m_index = std::make_unique<PointIndex>(std::move(positions));
        }
    }
    return *m_index;
}

} // namespace ns3::edge
