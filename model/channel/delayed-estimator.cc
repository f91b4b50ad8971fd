// SPDX-License-Identifier: GPL-2.0-only

#include "delayed-estimator.h"

#include "../core/model-fault.h"
#include "history.h"

#include "ns3/double.h"
#include "ns3/edge-warnings.h"
#include "ns3/log.h"

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeDelayedEstimator");

NS_OBJECT_ENSURE_REGISTERED(DelayedEstimator);

TypeId
DelayedEstimator::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::DelayedEstimator")
            .SetParent<ChannelEstimator>()
            .SetGroupName("EdgeInference")
            .AddConstructor<DelayedEstimator>()
            .AddAttribute("Delay",
                          "From a measurement of the channel until it can be used.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&DelayedEstimator::m_delay),
                          MakeTimeChecker(Seconds(0), Seconds(3600)))
            .AddAttribute("Interval",
                          "Between measurements; zero for a new one at every instant.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&DelayedEstimator::m_interval),
                          MakeTimeChecker(Seconds(0), Seconds(3600)))
            .AddAttribute("ErrorVariance",
                          "The variance of a measurement's error, over the link's mean gain.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&DelayedEstimator::m_errorVariance),
                          MakeDoubleChecker<double>(0, 100));
    return tid;
}

Time
DelayedEstimator::GetMaxAge() const
{
    return m_delay + m_interval;
}

void
DelayedEstimator::Estimate(ChannelModel& channel,
                           uint32_t station,
                           uint32_t user,
                           std::complex<double>* gains)
{
    const Time measured = GetMeasurementTime();
    NS_ASSERT_MSG(Simulator::Now() - measured <= GetMaxAge(), "older than the channel remembers");
    NS_LOG_DEBUG("station " << station << ", user " << user << ": measured at "
                            << measured.As(Time::S));
    channel.GetGains(station, user, measured, gains);
    AddError(channel, station, user, gains);
}

double
DelayedEstimator::GetErrorVariance(ChannelModel& channel, uint32_t station, uint32_t user)
{
    const double share = GetErrorShare(channel, station, user);
    return share == 0 ? 0 : share * channel.GetMeanGain(station, user, GetMeasurementTime());
}

double
DelayedEstimator::GetErrorShare(ChannelModel& channel, uint32_t station, uint32_t user) const
{
    const Time measured = GetMeasurementTime();
    const std::optional<double> drift =
        measured == Simulator::Now() ? 0 : channel.GetDrift(station, user, measured);
    if (!drift)
    {
        Warn(NameModel(channel) + " does not say how fast it changes, so the beams make no "
                                  "allowance for an estimate's age");
    }
    return m_errorVariance + drift.value_or(0);
}

void
DelayedEstimator::AddError(ChannelModel& channel,
                           uint32_t station,
                           uint32_t user,
                           std::complex<double>* gains) const
{
    if (m_errorVariance == 0)
    {
        return;
    }
    const Time measured = GetMeasurementTime();
    const double spread = std::sqrt(m_errorVariance * channel.GetMeanGain(station, user, measured));
    const auto instant = static_cast<uint64_t>(measured.GetTimeStep());
    const uint64_t subband = static_cast<uint64_t>(std::llround(channel.GetOffsetHz())) << 16U;
    for (uint32_t antenna = 0; antenna < channel.GetNAntennas(); ++antenna)
    {
        gains[antenna] +=
            spread * m_random.GetComplexNormal({station, user, subband | antenna, instant});
    }
}

int64_t
DelayedEstimator::AssignStreams(int64_t stream)
{
    m_random = KeyedRandom(stream);
    return 1;
}

Time
DelayedEstimator::GetMeasurementTime() const
{
    const Time latest = Max(Simulator::Now() - m_delay, Time());
    return m_interval.IsZero() ? latest : FloorToGrid(latest, m_interval);
}

} // namespace ns3::edge
