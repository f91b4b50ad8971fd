// SPDX-License-Identifier: GPL-2.0-only

#include "edge-channel-model.h"

#include "ns3/edge-problem.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <stdexcept>

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(ChannelModel);
NS_OBJECT_ENSURE_REGISTERED(ChannelEstimator);

TypeId
ChannelModel::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::ChannelModel")
            .SetParent<Component>()
            .SetGroupName("EdgeInference")
            .AddAttribute("Antennas",
                          "The number of antennas at each station.",
                          UintegerValue(2),
                          MakeUintegerAccessor(&ChannelModel::m_antennas),
                          MakeUintegerChecker<uint32_t>(1, Problem::MAX_TOTAL_ANTENNAS))
            .AddAttribute("Period",
                          "How often the channel is redrawn or sampled; zero for once an epoch.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&ChannelModel::m_period),
                          MakeTimeChecker(Seconds(0), Seconds(1e8)));
    return tid;
}

uint32_t
ChannelModel::AddStation(const Ptr<MobilityModel>& mobility)
{
    m_stations.push_back(mobility);
    return GetNStations() - 1;
}

uint32_t
ChannelModel::AddUser(const Ptr<MobilityModel>& mobility)
{
    m_users.push_back(mobility);
    return GetNUsers() - 1;
}

uint32_t
ChannelModel::GetNStations() const
{
    return static_cast<uint32_t>(m_stations.size());
}

uint32_t
ChannelModel::GetNUsers() const
{
    return static_cast<uint32_t>(m_users.size());
}

uint32_t
ChannelModel::GetNAntennas() const
{
    return m_antennas;
}

const Ptr<MobilityModel>&
ChannelModel::GetStationMobility(uint32_t station) const
{
    return m_stations.at(station);
}

const Ptr<MobilityModel>&
ChannelModel::GetUserMobility(uint32_t user) const
{
    return m_users.at(user);
}

const Time&
ChannelModel::GetPeriod() const
{
    if (m_period.IsZero())
    {
        throw std::invalid_argument("ns3::edge::ChannelModel::Period is 0, which only "
                                    "InferenceHelper::Install turns into the epoch");
    }
    return m_period;
}

void
ChannelModel::DoDispose()
{
    m_stations.clear();
    m_users.clear();
    Component::DoDispose();
}

TypeId
ChannelEstimator::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::edge::ChannelEstimator")
                                  .SetParent<Component>()
                                  .SetGroupName("EdgeInference")
                                  .AddConstructor<ChannelEstimator>();
    return tid;
}

void
ChannelEstimator::Estimate(ChannelModel& channel,
                           uint32_t station,
                           uint32_t user,
                           std::complex<double>* gains)
{
    channel.GetGains(station, user, Simulator::Now(), gains);
}

} // namespace ns3::edge
