// SPDX-License-Identifier: GPL-2.0-only

#include "sounding-estimator.h"

#include "../../core/notes.h"

#include "ns3/double.h"
#include "ns3/edge-warnings.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(SoundingEstimator);

TypeId
SoundingEstimator::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::SoundingEstimator")
            .SetParent<DelayedEstimator>()
            .SetGroupName("EdgeInference")
            .AddConstructor<SoundingEstimator>()
            .AddAttribute("Pilots",
                          "The users that one symbol sounds apart; any more share their pilots.",
                          UintegerValue(16),
                          MakeUintegerAccessor(&SoundingEstimator::m_nPilots),
                          MakeUintegerChecker<uint32_t>(1, 48))
            .AddAttribute("ReportError",
                          "Under FDD, the variance that a user's report adds, over the mean gain.",
                          DoubleValue(0.05),
                          MakeDoubleAccessor(&SoundingEstimator::m_reportError),
                          MakeDoubleChecker<double>(0, 100));
    return tid;
}

void
SoundingEstimator::Attach(const Ptr<NrAirInterface>& air, PilotPowers powers)
{
    m_air = air;
    m_powers = std::move(powers);
    if (!m_interval.IsZero())
    {
        Warn("ns3::edge::DelayedEstimator::Interval has no effect on sounding; see "
             "--soundingPeriod");
    }
}

// Each user in turn takes the pilot whose nearest holder is farthest from it.
std::vector<uint32_t>
SoundingEstimator::ChoosePilots(const std::vector<Vector>& places) const
{
    constexpr std::size_t mostCompared = 4096;
    std::vector<uint32_t> pilots;
    for (std::size_t user = 0; user < places.size(); ++user)
    {
        std::vector<std::pair<double, double>> merits(m_nPilots, {HUGE_VAL, 0});
        for (std::size_t other = user - std::min(user, mostCompared); other < user; ++other)
        {
            const double xM = places[other].x - places[user].x;
            const double yM = places[other].y - places[user].y;
            auto& [squaredM, fewness] = merits[pilots[other]];
            squaredM = std::min(squaredM, xM * xM + yM * yM);
            fewness -= 1;
        }
        pilots.push_back(std::max_element(merits.begin(), merits.end()) - merits.begin());
    }
    if (places.size() > m_nPilots)
    {
        Note(std::to_string(places.size()) + " users share " + std::to_string(m_nPilots) +
             " pilots, which mixes their estimates; see ns3::edge::SoundingEstimator::Pilots");
    }
    return pilots;
}

void
SoundingEstimator::SetPilots(std::vector<uint32_t> pilots)
{
    m_pilots = std::move(pilots);
    m_holders.assign(m_nPilots, {});
    for (uint32_t user = 0; user < m_pilots.size(); ++user)
    {
        m_holders.at(m_pilots[user]).push_back(user);
    }
}

Time
SoundingEstimator::GetMaxAge() const
{
    return m_delay + m_air->GetMaxSoundingAge();
}

Time
SoundingEstimator::GetMeasurementTime() const
{
    if (const Time now = Simulator::Now(); now != m_measurement.first)
    {
        m_measurement = {now, m_air->GetLastSounding(now - m_delay)};
    }
    return m_measurement.second;
}

void
SoundingEstimator::Estimate(ChannelModel& channel,
                            uint32_t station,
                            uint32_t user,
                            std::complex<double>* gains)
{
    const auto [link, place] = Recall(channel, station, user);
    std::copy_n(&link->gains[place * channel.GetNAntennas()], channel.GetNAntennas(), gains);
}

double
SoundingEstimator::GetErrorVariance(ChannelModel& channel, uint32_t station, uint32_t user)
{
    const Sounded& link = *Recall(channel, station, user).first;
    return link.variances[IsReported(channel) ? 1 : 0] +
           link.meanGain * GetErrorShare(channel, station, user);
}

bool
SoundingEstimator::IsReported(const ChannelModel& channel) const
{
    return m_air->IsFdd() &&
           channel.GetOffsetHz() > m_air->GetSubbands(Direction::UP).back().offsetHz;
}

std::pair<const SoundingEstimator::Sounded*, std::size_t>
SoundingEstimator::Recall(ChannelModel& channel, uint32_t station, uint32_t user)
{
    Sounded& link = m_links[uint64_t{station} << 32U | user];
    if (link.time != GetMeasurementTime())
    {
        link.time = GetMeasurementTime();
        link.meanGain = channel.GetMeanGain(station, user, link.time);
        link.offsetsHz.clear();
    }
    const std::size_t place =
        std::find(link.offsetsHz.begin(), link.offsetsHz.end(), channel.GetOffsetHz()) -
        link.offsetsHz.begin();
    if (place == link.offsetsHz.size())
    {
        link.offsetsHz.push_back(channel.GetOffsetHz());
        link.gains.resize(link.offsetsHz.size() * channel.GetNAntennas());
        std::complex<double>* gains = &link.gains[place * channel.GetNAntennas()];
        if (IsReported(channel))
        {
            link.variances[1] = HearStation(channel, station, user, link.meanGain, gains);
        }
        else
        {
            link.variances[0] = HearUser(channel, station, user, link.meanGain, gains);
        }
        AddError(channel, station, user, gains);
    }
    return {&link, place};
}

// A station hears the sum of all that hold the pilot. It averages over a resource block group.
double
SoundingEstimator::HearUser(ChannelModel& channel,
                            uint32_t station,
                            uint32_t user,
                            double mean,
                            std::complex<double>* gains) const
{
    const Time time = GetMeasurementTime();
    m_truth.resize(channel.GetNAntennas());
    std::fill_n(gains, m_truth.size(), 0.0);
    double heardW = m_powers.noiseAtStationW(station) / m_air->CountGroupSubcarriers();
    AddNoise(channel, uint64_t{station} << 32U | m_pilots[user], heardW, gains);
    for (const uint32_t holder : m_holders[m_pilots[user]])
    {
        const double powerW = m_powers.ofUserW(holder);
        const double gain = holder == user ? mean : channel.GetMeanGain(station, holder, time);
        channel.GetGains(station, holder, time, m_truth.data());
        for (std::size_t l = 0; l < m_truth.size(); ++l)
        {
            gains[l] += std::sqrt(powerW) * m_truth[l];
        }
        heardW += powerW * gain;
    }
    const double amplitude = std::sqrt(m_powers.ofUserW(user));
    const double weight = amplitude * mean / heardW;
    std::transform(gains, gains + m_truth.size(), gains, [weight](auto g) { return weight * g; });
    return mean * std::max(1 - weight * amplitude, 0.0);
}

// Each antenna has one subcarrier of each resource block, at the station's power for a subcarrier.
double
SoundingEstimator::HearStation(ChannelModel& channel,
                               uint32_t station,
                               uint32_t user,
                               double mean,
                               std::complex<double>* gains) const
{
    const Time time = GetMeasurementTime();
    const double pilotW = m_powers.ofStationW(station) * m_air->CountGroupSubcarriers() / 12;
    const double variance =
        m_powers.noiseAtUserW(user) / std::max(pilotW, 1e-30) + m_reportError * mean;
    channel.GetGains(station, user, time, gains);
    AddNoise(channel, uint64_t{station} << 32U | user, variance, gains);
    const double weight = mean / (mean + variance);
    std::transform(gains, gains + channel.GetNAntennas(), gains, [weight](auto gain) {
        return weight * gain;
    });
    return mean * (1 - weight);
}

void
SoundingEstimator::AddNoise(const ChannelModel& channel,
                            uint64_t key,
                            double variance,
                            std::complex<double>* gains) const
{
    const auto instant = static_cast<uint64_t>(GetMeasurementTime().GetTimeStep());
    const auto offset = static_cast<uint64_t>(std::llround(channel.GetOffsetHz()));
    for (uint32_t antenna = 0; antenna < channel.GetNAntennas(); ++antenna)
    {
        gains[antenna] +=
            std::sqrt(variance) * m_random.GetComplexNormal({key, antenna, instant, offset, 0});
    }
}

} // namespace ns3::edge
