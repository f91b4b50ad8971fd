// SPDX-License-Identifier: GPL-2.0-only

#include "link-budget.h"

#include "../core/decibels.h"

#include "ns3/assert.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

double
GetGainAt(const Transmitters& cluster, const UserLink& link, std::size_t place)
{
    return GetPowerGain(&link.gains[place * cluster.antennas], cluster.antennas);
}

double
GetBestAmplitude(const Transmitters& cluster, const UserLink& link, uint32_t station)
{
    const uint32_t place = FindPlace(cluster, station);
    return std::sqrt(GetGainAt(cluster, link, place) * cluster.maxPowerW[place]);
}

double
GetWantedAmplitude(const UserLink& link)
{
    return std::sqrt(FromDb(link.sinrTargetDb + link.marginDb) * link.noiseW *
                     (1 + link.interference));
}

} // namespace

uint32_t
FindPlace(const Transmitters& cluster, uint32_t station)
{
    const auto found = std::lower_bound(cluster.stations.begin(), cluster.stations.end(), station);
    NS_ASSERT_MSG(found != cluster.stations.end() && *found == station, "of another cluster");
    return static_cast<uint32_t>(found - cluster.stations.begin());
}

double
GetPowerGain(const std::complex<double>* gains, std::size_t antennas)
{
    double gain = 0;
    for (std::size_t l = 0; l < antennas; ++l)
    {
        gain += std::norm(gains[l]);
    }
    return gain;
}

void
SetMeanGain(std::complex<double>* gains, uint32_t antennas, double mean)
{
    double present = 0;
    for (uint32_t l = 0; l < antennas; ++l)
    {
        present += std::norm(gains[l]) / antennas;
    }
    for (uint32_t l = 0; l < antennas; ++l)
    {
        gains[l] = std::sqrt(mean) * (present > 0 ? gains[l] / std::sqrt(present) : 1.0);
    }
}

double
GetBestSnr(const Transmitters& cluster, const UserLink& link, const std::vector<uint32_t>& stations)
{
    return GetBestSnr(cluster, link.gains, link.noiseW, stations);
}

double
GetBestSnr(const Transmitters& cluster,
           const std::vector<std::complex<double>>& gains,
           double noiseW,
           const std::vector<uint32_t>& stations)
{
    double amplitude = 0;
    for (const uint32_t n : stations)
    {
        const std::size_t place = FindPlace(cluster, n);
        amplitude += std::sqrt(GetPowerGain(&gains[place * cluster.antennas], cluster.antennas) *
                               cluster.maxPowerW[place]);
    }
    return amplitude * amplitude / noiseW;
}

const std::vector<std::complex<double>>&
GetSubbandGains(const UserLink& link, std::size_t subband)
{
    return link.subbandGains.empty() ? link.gains : link.subbandGains[subband];
}

double
GetReserveDb(const UserLink& link)
{
    return link.marginDb + 10 * std::log10(1 + link.interference);
}

bool
CanReach(const Transmitters& cluster,
         const UserLink& link,
         const std::vector<uint32_t>& stations,
         double targetDb)
{
    return GetBestSnr(cluster, link, stations) >= FromDb(targetDb) * (1 + CONSTRAINT_TOLERANCE);
}

// At the optimum each station brings an amplitude in proportion to its efficiency times its gain,
// but for those at their limits. Taking those first leaves a closed form for the rest.
std::optional<double>
GetLeastPowerW(const Transmitters& cluster,
               const UserLink& link,
               const std::vector<uint32_t>& stations)
{
    if (!CanReach(cluster, link, stations, link.sinrTargetDb))
    {
        return std::nullopt;
    }
    std::vector<std::pair<double, double>> limitsAndYields;
    double yields = 0;
    for (const uint32_t n : stations)
    {
        const uint32_t place = FindPlace(cluster, n);
        const double yield = cluster.paEfficiency[place] * GetGainAt(cluster, link, place);
        if (yield > 0)
        {
            limitsAndYields.emplace_back(GetBestAmplitude(cluster, link, n) / yield, yield);
            yields += yield;
        }
    }
    std::sort(limitsAndYields.begin(), limitsAndYields.end());
    double amplitude = GetWantedAmplitude(link);
    double powerW = 0;
    for (const auto& [limit, yield] : limitsAndYields)
    {
        const double level = std::min(limit, amplitude / std::max(yields, yield));
        powerW += level * level * yield;
        amplitude -= level * yield;
        yields -= yield;
    }
    return powerW;
}

std::vector<uint32_t>
KeepStrongest(const Transmitters& cluster, const UserLink& link, std::vector<uint32_t> stations)
{
    std::stable_sort(stations.begin(), stations.end(), [&](uint32_t a, uint32_t b) {
        return GetBestAmplitude(cluster, link, a) > GetBestAmplitude(cluster, link, b);
    });
    double missing = GetWantedAmplitude(link) * (1 + CONSTRAINT_TOLERANCE);
    std::size_t count = 0;
    for (; count < stations.size() && missing > 0; ++count)
    {
        missing -= GetBestAmplitude(cluster, link, stations[count]);
    }
    stations.resize(count);
    std::sort(stations.begin(), stations.end());
    return stations;
}

} // namespace ns3::edge
