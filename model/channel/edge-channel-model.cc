// SPDX-License-Identifier: GPL-2.0-only

#include "edge-channel-model.h"

#include "../core/time-grid.h"
#include "../optimizer/range-check.h"
#include "motion-track.h"

#include "ns3/edge-problem.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <stdexcept>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeChannelModel");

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
                          MakeTimeChecker(Seconds(0), Seconds(1e8)))
            .AddAttribute("History",
                          "How far back the channel can be asked about. InferenceHelper raises it "
                          "to the greatest age of a DelayedEstimator's estimates.",
                          TimeValue(MilliSeconds(200)),
                          MakeTimeAccessor(&ChannelModel::m_history),
                          MakeTimeChecker(Seconds(0), Seconds(1e8)));
    return tid;
}

ChannelModel::ChannelModel() = default;

ChannelModel::~ChannelModel() = default;

void
ChannelModel::Prepare(uint32_t /* stations */, uint32_t /* users */)
{
}

void
ChannelModel::SetEpoch(const Time& epoch)
{
    m_period = m_period.IsZero() ? epoch : m_period;
}

uint32_t
ChannelModel::AddStation(const Ptr<MobilityModel>& mobility)
{
    return AddTrack(m_stations, mobility);
}

uint32_t
ChannelModel::AddUser(const Ptr<MobilityModel>& mobility)
{
    return AddTrack(m_users, mobility);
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

Vector
ChannelModel::GetStationPosition(uint32_t station, const Time& time)
{
    SampleIfDue();
    return GetStationTrack(station).GetPosition(time);
}

Vector
ChannelModel::GetUserPosition(uint32_t user, const Time& time)
{
    SampleIfDue();
    return GetUserTrack(user).GetPosition(time);
}

double
ChannelModel::GetMeanGain(uint32_t station, uint32_t user, const Time& time)
{
    std::vector<std::complex<double>> gains(m_antennas);
    GetGains(station, user, time, gains.data());
    double sum = 0;
    for (const std::complex<double>& gain : gains)
    {
        sum += std::norm(gain);
    }
    return sum / m_antennas;
}

bool
ChannelModel::IsWideband() const
{
    return false;
}

double
ChannelModel::GetOffsetHz() const
{
    return m_offsetHz;
}

void
ChannelModel::Tune(double offsetHz)
{
    m_offsetHz = offsetHz;
}

std::optional<double>
ChannelModel::GetDrift(uint32_t /* station */, uint32_t /* user */, const Time& /* since */)
{
    return std::nullopt;
}

bool
ChannelModel::GoesByPlace() const
{
    return true;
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

const Time&
ChannelModel::GetHistory() const
{
    return m_history;
}

void
ChannelModel::StartSampling()
{
    if (!m_isSampling)
    {
        m_isSampling = true;
        m_sampling = Simulator::ScheduleNow(&ChannelModel::SampleEachPeriod, this);
    }
}

bool
ChannelModel::IsSampling() const
{
    return m_isSampling;
}

void
ChannelModel::SampleIfDue()
{
    const int64_t period = m_isSampling ? CountPeriods(Simulator::Now(), GetPeriod()) : -1;
    if (period == m_sampledPeriod)
    {
        return;
    }
    NS_LOG_DEBUG("period " << period << " is sampled");
    m_sampledPeriod = period;
    m_trackSpan = m_history + m_period;
    for (const Tracks* tracks : {&m_stations, &m_users})
    {
        for (const auto& track : *tracks)
        {
            if (track->NeedsSampling())
            {
                track->Sample();
            }
        }
    }
    Sample();
}

void
ChannelModel::Sample()
{
}

const MotionTrack&
ChannelModel::GetStationTrack(uint32_t station) const
{
    return *m_stations.at(station);
}

const MotionTrack&
ChannelModel::GetUserTrack(uint32_t user) const
{
    return *m_users.at(user);
}

uint32_t
ChannelModel::AddTrack(Tracks& tracks, const Ptr<MobilityModel>& mobility)
{
    m_trackSpan = m_history + m_period;
    tracks.push_back(std::make_unique<MotionTrack>(mobility, m_trackSpan));
    if (tracks.back()->NeedsSampling())
    {
        StartSampling();
    }
    return static_cast<uint32_t>(tracks.size() - 1);
}

void
ChannelModel::SampleEachPeriod()
{
    Range{0, 1e7}.Check(
        "the nodes x the samples in a second, by ns3::edge::ChannelModel::Period or "
        "else the epoch,",
        (GetNStations() + GetNUsers()) / GetPeriod().GetSeconds());
    SampleIfDue();
    const Time delay = GetDelayToGrid(GetPeriod());
    m_sampling = Simulator::Schedule(delay.IsZero() ? GetPeriod() : delay,
                                     &ChannelModel::SampleEachPeriod,
                                     this);
}

void
ChannelModel::DoDispose()
{
    m_sampling.Cancel();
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

double
ChannelEstimator::GetErrorVariance(ChannelModel& /* channel */,
                                   uint32_t /* station */,
                                   uint32_t /* user */)
{
    return 0;
}

} // namespace ns3::edge
