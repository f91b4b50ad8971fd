// SPDX-License-Identifier: GPL-2.0-only

#include "radio-channel.h"

#include "../../access/link-budget.h"
#include "../../core/model-fault.h"
#include "../../energy/node-access.h"

#include "ns3/double.h"
#include "ns3/simulator.h"

#include <algorithm>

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

RadioChannel::RadioChannel(const Ptr<AirInterface>& air,
                           const Ptr<ChannelModel>& model,
                           const Ptr<ControllerNetDevice>& controller)
    : m_air(air),
      m_model(model),
      m_controller(controller),
      m_devices{controller}
{
    controller->Attach(this, 0);
}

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
    m_controller->AddUser(device);
    m_users.push_back(device);
    m_devices.emplace_back(device);
}

void
RadioChannel::SetEstimator(const Ptr<ChannelEstimator>& estimator)
{
    m_estimator = estimator;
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

ChannelModel&
RadioChannel::GetModel() const
{
    return *m_model;
}

const AirInterface&
RadioChannel::GetAir() const
{
    return *m_air;
}

// NR's users measure the stations. The paper's loss falls with the distance anyway.
bool
RadioChannel::GoesByPlace() const
{
    return m_model->GoesByPlace() && (m_air->GetPrbs() == 1 || !m_model->IsWideband());
}

double
RadioChannel::GetBandwidthHz() const
{
    return m_air->GetOccupiedHz(m_bandwidthHz);
}

void
RadioChannel::GetGains(uint32_t station,
                       uint32_t user,
                       const Subband& subband,
                       std::complex<double>* gains) const
{
    m_model->Tune(subband.offsetHz);
    m_model->GetGains(station, user, Simulator::Now(), gains);
    m_model->Tune(0);
    if (!std::isfinite(GetPowerGain(gains, m_model->GetNAntennas())))
    {
        RefuseAnswer(*m_model, "the channel of user " + std::to_string(user) + " is not finite");
    }
}

void
RadioChannel::Estimate(uint32_t station,
                       uint32_t user,
                       const Subband& subband,
                       std::complex<double>* gains) const
{
    m_model->Tune(subband.offsetHz);
    m_estimator->Estimate(*m_model, station, user, gains);
    m_model->Tune(0);
    if (!std::isfinite(GetPowerGain(gains, m_model->GetNAntennas())))
    {
        GetGains(station, user, subband, gains); // The fault may be the channel's.
        RefuseAnswer(*m_estimator,
                     "the channel of user " + std::to_string(user) + " is not finite");
    }
}

std::vector<double>
RadioChannel::ListErrorVariances(const std::vector<uint32_t>& stations,
                                 const std::vector<uint32_t>& users,
                                 const Subband& subband) const
{
    std::vector<double> variances;
    variances.reserve(stations.size() * users.size());
    m_model->Tune(subband.offsetHz);
    for (const uint32_t n : stations)
    {
        for (const uint32_t user : users)
        {
            variances.push_back(m_estimator->GetErrorVariance(*m_model, n, user));
            CheckAnswer(*m_estimator,
                        "the variance of an estimate's error",
                        variances.back(),
                        {0, 1e300});
        }
    }
    m_model->Tune(0);
    return variances;
}

Transmitters
RadioChannel::GetTransmitters(const std::vector<uint32_t>& stations) const
{
    Transmitters cluster{stations, m_model->GetNAntennas(), {}, {}};
    cluster.maxPowerW.reserve(stations.size());
    cluster.paEfficiency.reserve(stations.size());
    cluster.activePowerW.reserve(stations.size());
    for (const uint32_t n : stations)
    {
        cluster.maxPowerW.push_back(GetStation(n).GetMaxPowerW());
        cluster.paEfficiency.push_back(GetStation(n).GetPaEfficiency());
        cluster.activePowerW.push_back(GetStation(n).GetDrawnW(0, 1));
    }
    return cluster;
}

UserLink
RadioChannel::GetLink(const std::vector<uint32_t>& stations, uint32_t user) const
{
    const UserNetDevice& device = GetUser(user);
    const std::size_t antennas = m_model->GetNAntennas();
    UserLink link{std::vector<std::complex<double>>(stations.size() * antennas),
                  device.GetNoiseW(GetBandwidthHz()),
                  device.GetExpectedInterference(Direction::DOWN),
                  device.GetSinrTargetDb(),
                  std::max(device.GetMarginDb(Direction::DOWN), 0.0)};
    const std::vector<Subband>& subbands = m_air->GetSubbands(Direction::DOWN);
    link.subbandGains.assign(subbands.size() > 1 ? subbands.size() : 0, link.gains);
    for (std::size_t i = 0; i < stations.size(); ++i)
    {
        std::complex<double>* gains = &link.gains[i * antennas];
        Estimate(stations[i], user, subbands[subbands.size() / 2], gains);
        double mean = 0;
        for (std::size_t subband = 0; subband < link.subbandGains.size(); ++subband)
        {
            std::complex<double>* own = &link.subbandGains[subband][i * antennas];
            Estimate(stations[i], user, subbands[subband], own);
            mean += GetPowerGain(own, antennas) / static_cast<double>(antennas * subbands.size());
        }
        if (subbands.size() > 1)
        {
            SetMeanGain(gains, antennas, mean);
        }
    }
    return link;
}

std::vector<uint32_t>
RadioChannel::KeepUp(std::vector<uint32_t> stations) const
{
    const auto isDown = [this](uint32_t n) { return !GetStation(n).GetState().IsUp(); };
    stations.erase(std::remove_if(stations.begin(), stations.end(), isDown), stations.end());
    return stations;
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
    m_estimator = nullptr;
    m_controller = nullptr;
    m_stations.clear();
    m_users.clear();
    m_devices.clear();
    Channel::DoDispose();
}

} // namespace ns3::edge
