// SPDX-License-Identifier: GPL-2.0-only

#include "radio-channel.h"

#include "../../energy/node-access.h"
#include "../../optimizer/range-check.h"
#include "../mac/downlink.h"
#include "../mac/uplink.h"

#include "ns3/double.h"
#include "ns3/simulator.h"

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(RadioChannel);

TypeId
RadioChannel::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::edge::RadioChannel")
                                  .SetParent<Channel>()
                                  .SetGroupName("EdgeInference")
                                  .AddAttribute("BandwidthHz",
                                                "The bandwidth of each direction.",
                                                DoubleValue(10e6),
                                                MakeDoubleAccessor(&RadioChannel::m_bandwidthHz),
                                                MakeDoubleChecker<double>(1e3, 1e11));
    return tid;
}

RadioChannel::RadioChannel(const Ptr<ChannelModel>& model,
                           const Ptr<Clusters>& clusters,
                           RadioListener& listener)
    : m_model(model),
      m_clusters(clusters),
      m_listener(&listener)
{
}

RadioChannel::~RadioChannel() = default;

void
RadioChannel::AddStation(const Ptr<StationNetDevice>& device)
{
    device->Attach(this, m_model->AddStation(device->GetNode()->GetObject<MobilityModel>()));
    WatchForLoss(device->GetState(), &RadioChannel::LoseStation, GetNStations());
    m_stations.push_back(device);
    m_devices.emplace_back(device);
}

void
RadioChannel::AddUser(const Ptr<UserNetDevice>& device)
{
    device->Attach(this, m_model->AddUser(device->GetNode()->GetObject<MobilityModel>()));
    WatchForLoss(device->GetState(), &RadioChannel::LoseUser, GetNUsers());
    m_clusters->AddMargin(*device);
    m_users.push_back(device);
    m_devices.emplace_back(device);
}

void
RadioChannel::SetController(const Ptr<ControllerNetDevice>& device)
{
    device->Attach(this, 0);
    m_controller = device;
    m_devices.emplace_back(device);
}

void
RadioChannel::SetModels(const Ptr<ChannelEstimator>& estimator, const Ptr<LinkModel>& link)
{
    m_estimator = estimator;
    m_link = link;
}

void
RadioChannel::SetLinks(const Ptr<Uplink>& uplink, const Ptr<Downlink>& downlink)
{
    m_uplink = uplink;
    m_uplink->SetRadio(this);
    m_downlink = downlink;
}

uint32_t
RadioChannel::GetNStations() const
{
    return static_cast<uint32_t>(m_stations.size());
}

uint32_t
RadioChannel::GetNUsers() const
{
    return static_cast<uint32_t>(m_users.size());
}

StationNetDevice&
RadioChannel::GetStation(uint32_t station) const
{
    return *m_stations.at(station);
}

UserNetDevice&
RadioChannel::GetUser(uint32_t user) const
{
    return *m_users.at(user);
}

ControllerNetDevice&
RadioChannel::GetController() const
{
    return *m_controller;
}

Uplink&
RadioChannel::GetUplink() const
{
    return *m_uplink;
}

Downlink&
RadioChannel::GetDownlink() const
{
    return *m_downlink;
}

ChannelModel&
RadioChannel::GetModel() const
{
    return *m_model;
}

Clusters&
RadioChannel::GetClusters() const
{
    return *m_clusters;
}

ChannelEstimator&
RadioChannel::GetEstimator() const
{
    return *m_estimator;
}

LinkModel&
RadioChannel::GetLinkModel() const
{
    return *m_link;
}

RadioListener&
RadioChannel::GetListener() const
{
    return *m_listener;
}

double
RadioChannel::GetBandwidthHz() const
{
    return m_bandwidthHz;
}

uint32_t
RadioChannel::GetClusterOf(uint32_t user) const
{
    return m_clusters->OfUser(user, *m_model, [this](uint32_t n) {
        return GetStation(n).GetState().IsUp() ? GetStation(n).GetMaxPowerW() : 0;
    });
}

std::vector<double>
RadioChannel::GetDistancesM(uint32_t cluster, uint32_t user) const
{
    const std::vector<uint32_t>& stations = m_clusters->GetStations(cluster);
    const Vector position = m_model->GetUserPosition(user, Simulator::Now());
    std::vector<double> distancesM(stations.size());
    for (std::size_t i = 0; i < stations.size(); ++i)
    {
        distancesM[i] =
            CalculateDistance(m_model->GetStationPosition(stations[i], Simulator::Now()), position);
    }
    return distancesM;
}

std::vector<uint32_t>
RadioChannel::ListNearestUp(uint32_t cluster, uint32_t user) const
{
    const std::vector<uint32_t>& stations = m_clusters->GetStations(cluster);
    const std::vector<double> distancesM = GetDistancesM(cluster, user);
    std::vector<uint32_t> nearest;
    double nearestM = 0;
    for (std::size_t i = 0; i < stations.size(); ++i)
    {
        if (GetStation(stations[i]).GetState().IsUp() &&
            (nearest.empty() || distancesM[i] < nearestM))
        {
            nearest.assign(1, stations[i]);
            nearestM = distancesM[i];
        }
    }
    return nearest;
}

bool
RadioChannel::Wake(const std::vector<uint32_t>& stations, const Time& stay) const
{
    bool waking = false;
    for (const uint32_t n : stations)
    {
        waking = NodeAccess::Wake(GetStation(n).GetState(), stay).IsStrictlyPositive() || waking;
    }
    return waking;
}

double
RadioChannel::GetBlockBits(double targetSinr, double symbols) const
{
    const double bits = m_link->GetBlockBits(targetSinr, symbols);
    Range{1e-9, 1e18}.Check("a link model's bits in a block", bits);
    return bits;
}

std::size_t
RadioChannel::GetNDevices() const
{
    return m_devices.size();
}

Ptr<NetDevice>
RadioChannel::GetDevice(std::size_t i) const
{
    return m_devices.at(i);
}

void
RadioChannel::DoDispose()
{
    m_model = nullptr;
    m_clusters = nullptr;
    m_estimator = nullptr;
    m_link = nullptr;
    m_uplink = nullptr;
    m_downlink = nullptr;
    m_controller = nullptr;
    m_stations.clear();
    m_users.clear();
    m_devices.clear();
    Channel::DoDispose();
}

// A battery can run out while a link is setting its power, so the links hear of it in an event of
// their own, at the same time.
void
RadioChannel::WatchForLoss(NodeState& state, LossHandler handler, uint32_t index)
{
    NodeAccess::AddListener(state, [this, &state, handler, index](NodeMode) {
        if (!state.IsUp())
        {
            Simulator::ScheduleNow(handler, this, index, NodeAccess::GetLossReason(state));
        }
    });
}

void
RadioChannel::LoseStation(uint32_t station, DropReason reason)
{
    m_uplink->LoseStation(station);
    m_downlink->LoseStation(station, reason);
}

void
RadioChannel::LoseUser(uint32_t user, DropReason reason)
{
    m_uplink->LoseUser(user, reason);
    m_downlink->LoseUser(user, reason);
}

} // namespace ns3::edge
