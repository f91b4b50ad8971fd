// SPDX-License-Identifier: GPL-2.0-only

#include "beam-problem.h"

#include "../core/decibels.h"
#include "../optimizer/user-subset.h"
#include "link-budget.h"

#include <algorithm>
#include <numeric>

namespace ns3::edge
{

void
SortByWeight(std::vector<WaitingUser>& candidates)
{
    std::stable_sort(candidates.begin(), candidates.end(), [](const auto& a, const auto& b) {
        return std::pair(a.GetWeight(), a.priority) > std::pair(b.GetWeight(), b.priority);
    });
}

std::vector<uint32_t>
KeepWithinReach(const Transmitters& cluster,
                std::vector<WaitingUser>& candidates,
                const std::function<UserLink(uint32_t user)>& getLink,
                const std::function<double(double)>& getLeastDb)
{
    const uint32_t antennas = cluster.stations.size() * cluster.antennas;
    const uint32_t capacity = std::min(Problem::MAX_USERS, Problem::MAX_COEFFICIENTS / antennas);
    SortByWeight(candidates);
    std::vector<WaitingUser> kept;
    kept.reserve(candidates.size());
    std::vector<uint32_t> outOfReach;
    for (std::size_t i = 0; i < candidates.size() && kept.size() < capacity; ++i)
    {
        WaitingUser& candidate = candidates[i];
        candidate.link = getLink(candidate.user);
        if (CanReach(cluster,
                     candidate.link,
                     candidate.stations,
                     getLeastDb(candidate.link.sinrTargetDb)))
        {
            kept.push_back(std::move(candidate));
        }
        else
        {
            outOfReach.push_back(candidate.user);
        }
    }
    candidates = std::move(kept);
    return outOfReach;
}

void
FavourFirst(std::vector<double>& weights)
{
    weights.front() = std::accumulate(weights.begin(), weights.end(), 0.0);
}

BeamProblem
MakeBeamProblem(const Transmitters& cluster, std::vector<BeamDemand> demands)
{
    std::sort(demands.begin(), demands.end(), [](const auto& a, const auto& b) {
        return a.user < b.user;
    });
    BeamProblem made;
    Problem& problem = made.problem;
    problem.stations = static_cast<uint32_t>(cluster.stations.size());
    problem.users = static_cast<uint32_t>(demands.size());
    problem.antennas = cluster.antennas;
    problem.maxPowerW = cluster.maxPowerW;
    problem.paEfficiency = cluster.paEfficiency;
    const std::size_t links = std::size_t{problem.stations} * problem.users;
    problem.channel.reserve(links * problem.antennas);
    problem.computePowerW.assign(links, 0);
    problem.allowed.assign(links, 0);
    for (std::size_t n = 0; n < problem.stations; ++n)
    {
        for (const BeamDemand& demand : demands)
        {
            const std::complex<double>* gains =
                &(demand.subband ? GetSubbandGains(*demand.link, *demand.subband)
                                 : demand.link->gains)[n * problem.antennas];
            problem.channel.insert(problem.channel.end(), gains, gains + problem.antennas);
        }
    }
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        const BeamDemand& demand = demands[k];
        const UserLink& link = *demand.link;
        made.users.push_back(demand.user);
        made.requirements.push_back({demand.targetDb, link.noiseW});
        problem.noiseW.push_back(link.noiseW * (1 + link.interference));
        problem.sinrTargetDb.push_back(std::min(demand.targetDb + link.marginDb, MAX_SINR_DB));
        problem.priority.push_back(demand.weight);
        for (const uint32_t n : *demand.stations)
        {
            problem.allowed[problem.Link(FindPlace(cluster, n), k)] = 1;
        }
    }
    CapMargins(problem, made.requirements);
    return made;
}

BeamPlan
MakeBeamPlan(const std::vector<uint32_t>& users, const Problem& problem, const Solution& solution)
{
    return {KeepUsers(users, solution.admitted),
            SelectUsers(problem, solution.admitted),
            SelectAdmitted(problem, solution)};
}

double
GetBestSignalW(const Problem& problem, uint32_t k)
{
    double amplitude = 0;
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        if (problem.IsAllowed(n, k))
        {
            const double gain =
                GetPowerGain(&problem.channel[problem.Antenna(n, k, 0)], problem.antennas);
            amplitude += std::sqrt(gain * problem.maxPowerW[n]);
        }
    }
    return amplitude * amplitude;
}

void
CapMargins(Problem& problem, const std::vector<SinrRequirement>& requirements)
{
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        const SinrRequirement& least = requirements[k];
        double& goalDb = problem.sinrTargetDb[k];
        double& noiseW = problem.noiseW[k];
        if (goalDb == least.targetDb && noiseW == least.noiseW)
        {
            continue;
        }
        const double signalW = GetBestSignalW(problem, k) / FromDb(HEADROOM_DB);
        goalDb = std::max(least.targetDb, std::min(goalDb, ToDb(signalW / noiseW)));
        noiseW = std::max(least.noiseW, std::min(noiseW, signalW / FromDb(least.targetDb)));
    }
}

} // namespace ns3::edge
