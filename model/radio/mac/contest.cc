// SPDX-License-Identifier: GPL-2.0-only

#include "contest.h"

#include "ns3/edge-solution.h"

#include <algorithm>
#include <numeric>

namespace ns3::edge
{

namespace
{

struct Entrant
{
    Contender contender;
    std::vector<std::complex<double>> gains; //!< The cluster's stations x antennas.
    double priority{0};
};

std::vector<std::complex<double>>
EstimateGains(const RadioChannel& radio, const std::vector<uint32_t>& stations, uint32_t user)
{
    const std::size_t antennas = radio.GetModel().GetNAntennas();
    std::vector<std::complex<double>> gains(stations.size() * antennas);
    for (std::size_t i = 0; i < stations.size(); ++i)
    {
        radio.GetEstimator().Estimate(radio.GetModel(), stations[i], user, &gains[i * antennas]);
    }
    return gains;
}

/// Alone, a user does best when each station points its full power at it, all in phase.
double
GetBestAmplitude(const std::complex<double>* gains, std::size_t antennas, double maxPowerW)
{
    double gain = 0;
    for (std::size_t l = 0; l < antennas; ++l)
    {
        gain += std::norm(gains[l]);
    }
    return std::sqrt(gain * maxPowerW);
}

double
GetBestSinr(const RadioChannel& radio, const Entrant& entrant)
{
    const std::size_t antennas = radio.GetModel().GetNAntennas();
    double amplitude = 0;
    for (const uint32_t n : entrant.contender.stations)
    {
        amplitude += GetBestAmplitude(&entrant.gains[radio.GetClusters().GetPlace(n) * antennas],
                                      antennas,
                                      radio.GetStation(n).GetMaxPowerW());
    }
    const UserNetDevice& user = radio.GetUser(entrant.contender.user);
    if (!std::isfinite(amplitude))
    {
        throw std::invalid_argument("the channel of user " +
                                    std::to_string(entrant.contender.user) + " is not finite");
    }
    return amplitude * amplitude / user.GetNoiseW(radio.GetBandwidthHz());
}

/// \param entrants the heaviest first
void
SetPriorities(const RadioChannel& radio, std::vector<Entrant>& entrants)
{
    double total = 0;
    bool anyPassedOver = false;
    for (Entrant& entrant : entrants)
    {
        entrant.priority = GetWeight(radio, entrant.contender);
        anyPassedOver = anyPassedOver || entrant.contender.age > 0;
        total += entrant.priority;
    }
    if (anyPassedOver)
    {
        entrants.front().priority = total;
    }
}

Problem
MakeProblem(const RadioChannel& radio,
            const std::vector<uint32_t>& stations,
            const std::vector<Entrant>& entrants)
{
    Problem problem;
    problem.stations = static_cast<uint32_t>(stations.size());
    problem.users = static_cast<uint32_t>(entrants.size());
    problem.antennas = radio.GetModel().GetNAntennas();
    const std::size_t links = std::size_t{problem.stations} * problem.users;
    problem.channel.reserve(links * problem.antennas);
    problem.computePowerW.assign(links, 0);
    problem.allowed.assign(links, 0);
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        problem.maxPowerW.push_back(radio.GetStation(stations[n]).GetMaxPowerW());
        problem.paEfficiency.push_back(radio.GetStation(stations[n]).GetPaEfficiency());
        for (const Entrant& entrant : entrants)
        {
            const std::complex<double>* gains = &entrant.gains[std::size_t{n} * problem.antennas];
            problem.channel.insert(problem.channel.end(), gains, gains + problem.antennas);
        }
    }
    constexpr double highestDb = 100; // That a Problem takes.
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        const UserNetDevice& user = radio.GetUser(entrants[k].contender.user);
        problem.noiseW.push_back(user.GetNoiseW(radio.GetBandwidthHz()) *
                                 (1 + user.GetAllowance(Direction::DOWN)));
        problem.sinrTargetDb.push_back(
            std::min(user.GetSinrTargetDb() + user.GetMarginDb(Direction::DOWN), highestDb));
        problem.priority.push_back(entrants[k].priority);
        for (const uint32_t n : entrants[k].contender.stations)
        {
            problem.allowed[problem.Link(radio.GetClusters().GetPlace(n), k)] = 1;
        }
    }
    return problem;
}

} // namespace

std::vector<BareNeed>
ListBareNeeds(const RadioChannel& radio, const std::vector<uint32_t>& users)
{
    std::vector<BareNeed> needs;
    needs.reserve(users.size());
    for (const uint32_t user : users)
    {
        const UserNetDevice& device = radio.GetUser(user);
        needs.push_back({device.GetSinrTargetDb(), device.GetNoiseW(radio.GetBandwidthHz())});
    }
    return needs;
}

double
GetWeight(const RadioChannel& radio, const Contender& contender)
{
    return radio.GetUser(contender.user).GetPriority() * contender.urgency *
           (1 + static_cast<double>(contender.age));
}

void
SortByWeight(const RadioChannel& radio, std::vector<Contender>& contenders)
{
    const auto rank = [&radio](const Contender& contender) {
        return std::pair(GetWeight(radio, contender), radio.GetUser(contender.user).GetPriority());
    };
    std::stable_sort(contenders.begin(), contenders.end(), [&rank](const auto& a, const auto& b) {
        return rank(a) > rank(b);
    });
}

Contest
MakeContest(const RadioChannel& radio, uint32_t cluster, std::vector<Contender> contenders)
{
    const std::vector<uint32_t>& stations = radio.GetClusters().GetStations(cluster);
    const uint32_t antennas = stations.size() * radio.GetModel().GetNAntennas();
    const uint32_t capacity = std::min(Problem::MAX_USERS, Problem::MAX_COEFFICIENTS / antennas);
    SortByWeight(radio, contenders);

    Contest contest;
    std::vector<Entrant> entrants;
    for (std::size_t i = 0; i < contenders.size() && entrants.size() < capacity; ++i)
    {
        const uint32_t user = contenders[i].user;
        Entrant entrant{std::move(contenders[i]), EstimateGains(radio, stations, user)};
        const UserNetDevice& device = radio.GetUser(user);
        const double bestSinr = GetBestSinr(radio, entrant);
        if (bestSinr >= device.GetTargetSinr() * (1 + CONSTRAINT_TOLERANCE))
        {
            entrants.push_back(std::move(entrant));
        }
        else
        {
            contest.outOfReach.push_back(user);
        }
    }
    SetPriorities(radio, entrants);

    std::sort(entrants.begin(), entrants.end(), [](const auto& a, const auto& b) {
        return a.contender.user < b.contender.user;
    });
    for (const Entrant& entrant : entrants)
    {
        contest.users.push_back(entrant.contender.user);
    }
    contest.problem = MakeProblem(radio, stations, entrants);
    CapMargins(contest.problem, ListBareNeeds(radio, contest.users));
    return contest;
}

double
GetBestSignalW(const Problem& problem, uint32_t k)
{
    double amplitude = 0;
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        if (problem.IsAllowed(n, k))
        {
            amplitude += GetBestAmplitude(&problem.channel[problem.Antenna(n, k, 0)],
                                          problem.antennas,
                                          problem.maxPowerW[n]);
        }
    }
    return amplitude * amplitude;
}

void
CapMargins(Problem& problem, const std::vector<BareNeed>& needs)
{
    constexpr double headroomDb = 0.01; // Keeps the problem off the edge of feasibility.
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        double& goalDb = problem.sinrTargetDb[k];
        double& noiseW = problem.noiseW[k];
        if (goalDb == needs[k].targetDb && noiseW == needs[k].noiseW)
        {
            continue;
        }
        const double signalW = GetBestSignalW(problem, k) / FromDb(headroomDb);
        goalDb = std::max(needs[k].targetDb, std::min(goalDb, ToDb(signalW / noiseW)));
        noiseW = std::max(needs[k].noiseW, std::min(noiseW, signalW / FromDb(needs[k].targetDb)));
    }
}

} // namespace ns3::edge
