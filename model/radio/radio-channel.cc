// SPDX-License-Identifier: GPL-2.0-only

#include "radio-channel.h"

#include "downlink.h"
#include "uplink.h"

#include "ns3/double.h"
#include "ns3/edge-solution.h"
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
                                                "The downlink's bandwidth.",
                                                DoubleValue(10e6),
                                                MakeDoubleAccessor(&RadioChannel::m_bandwidthHz),
                                                MakeDoubleChecker<double>(1e3, 1e11));
    return tid;
}

RadioChannel::RadioChannel(const Ptr<ChannelModel>& model, RadioListener& listener)
    : m_model(model),
      m_listener(&listener)
{
}

RadioChannel::~RadioChannel() = default;

void
RadioChannel::AddStation(const Ptr<StationNetDevice>& device)
{
    device->Attach(this, m_model->AddStation(device->GetNode()->GetObject<MobilityModel>()));
    m_stations.push_back(device);
    m_devices.emplace_back(device);
}

void
RadioChannel::AddUser(const Ptr<UserNetDevice>& device)
{
    device->Attach(this, m_model->AddUser(device->GetNode()->GetObject<MobilityModel>()));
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
RadioChannel::SetLinks(const Ptr<Uplink>& uplink, const Ptr<Downlink>& downlink)
{
    m_uplink = uplink;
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

std::vector<double>
RadioChannel::GetDistancesM(uint32_t user) const
{
    std::vector<double> distancesM(GetNStations());
    for (uint32_t n = 0; n < GetNStations(); ++n)
    {
        distancesM[n] = CalculateDistance(m_model->GetStationPosition(n, Simulator::Now()),
                                          m_model->GetUserPosition(user, Simulator::Now()));
    }
    return distancesM;
}

std::vector<double>
RadioChannel::MeasureSinr(const std::vector<uint32_t>& users,
                          const std::vector<std::complex<double>>& beams) const
{
    Problem truth;
    truth.stations = GetNStations();
    truth.users = static_cast<uint32_t>(users.size());
    truth.antennas = m_model->GetNAntennas();
    truth.channel.resize(beams.size());
    const Time now = Simulator::Now();
    for (uint32_t k = 0; k < truth.users; ++k)
    {
        truth.noiseW.push_back(GetUser(users[k]).GetNoiseW(m_bandwidthHz));
        for (uint32_t n = 0; n < truth.stations; ++n)
        {
            m_model->GetGains(n, users[k], now, &truth.channel[truth.Antenna(n, k, 0)]);
        }
    }
    return ComputeSinr(truth, beams);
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
    m_uplink = nullptr;
    m_downlink = nullptr;
    m_controller = nullptr;
    m_stations.clear();
    m_users.clear();
    m_devices.clear();
    Channel::DoDispose();
}

} // namespace ns3::edge
