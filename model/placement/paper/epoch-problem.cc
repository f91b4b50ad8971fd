// SPDX-License-Identifier: GPL-2.0-only

#include "epoch-problem.h"

#include "../../access/link-budget.h"
#include "../../core/decibels.h"
#include "epoch-costs.h"

#include <algorithm>
#include <numeric>

namespace ns3::edge
{

namespace
{

/// The factor on the weight of a user whose oldest request cannot wait for the next epoch.
constexpr double URGENCY = 2;

} // namespace

EpochProblem::EpochProblem(const PlacementState& placement, bool hasDeadlines)
    : check(placement, hasDeadlines)
{
    for (const Request& request : placement.requests)
    {
        backlogs[request.user].requests.push_back(request);
    }
    state.epoch = placement.epoch;
    state.cluster = placement.cluster;
    state.stations = placement.transmitters.stations;
    AdmitCandidates(placement);
    Problem& problem = state.problem;
    problem.name = "epoch-" + std::to_string(state.epoch) +
                   (placement.clusters > 1 ? "-cluster-" + std::to_string(state.cluster) : "");
    DescribeUsers(placement);
    DescribeStations(placement);
    SetPowerCosts(problem, placement, offered);
    if (std::count(problem.allowed.begin(), problem.allowed.end(), 0) == 0)
    {
        problem.allowed.clear();
    }
}

std::vector<WaitingUser>
EpochProblem::ListCandidates(const PlacementState& placement)
{
    std::vector<WaitingUser> candidates;
    for (auto& [user, backlog] : backlogs)
    {
        DeadlineCheck::Offer offer = check.Sift(backlog.requests, hopeless);
        if (backlog.requests.empty())
        {
            continue;
        }
        backlog.offered = std::move(offer.requests);
        double priority = 0;
        for (const Request& request : backlog.offered)
        {
            priority = std::max(priority, request.priority);
        }
        const UserState known = placement.GetUser(user);
        const bool lastChance =
            backlog.offered.front().due <= placement.now + placement.epochLength;
        candidates.push_back({user,
                              known.priority * priority,
                              known.age,
                              std::move(offer.stations),
                              lastChance ? URGENCY : 1});
    }
    return candidates;
}

// Once anybody has been passed over, the heaviest user is sure of admission. Weight grows with age,
// so nobody within reach starves.
void
EpochProblem::AdmitCandidates(const PlacementState& placement)
{
    std::vector<WaitingUser> candidates = ListCandidates(placement);
    KeepWithinReach(
        placement.transmitters,
        candidates,
        [&placement](uint32_t user) { return placement.GetLink(user); },
        [](double ownTargetDb) { return ownTargetDb; });
    std::vector<double> weights(candidates.size());
    std::transform(candidates.begin(),
                   candidates.end(),
                   weights.begin(),
                   std::mem_fn(&WaitingUser::GetWeight));
    if (std::any_of(candidates.begin(), candidates.end(), [](const auto& c) { return c.age > 0; }))
    {
        FavourFirst(weights);
    }
    std::vector<BeamDemand> demands;
    demands.reserve(candidates.size());
    for (std::size_t i = 0; i < candidates.size(); ++i)
    {
        const WaitingUser& user = candidates[i];
        demands.push_back(
            {user.user, &user.link, &user.stations, user.link.sinrTargetDb, weights[i]});
    }
    BeamProblem made = MakeBeamProblem(placement.transmitters, std::move(demands));
    state.users = std::move(made.users);
    state.problem = std::move(made.problem);
    requirements = std::move(made.requirements);
}

void
EpochProblem::DescribeUsers(const PlacementState& placement)
{
    const Problem& problem = state.problem;
    state.distanceM.resize(problem.computePowerW.size());
    std::vector<std::pair<Time, double>> ranks;
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        const std::vector<Request>& requests = backlogs.at(state.users[k]).offered;
        offered.push_back(&requests);
        state.requests.push_back(static_cast<uint32_t>(requests.size()));
        std::vector<Time>& deadlines = state.deadlines.emplace_back();
        for (const Request& request : requests)
        {
            deadlines.push_back(request.deadline);
        }
        ranks.emplace_back(*std::min_element(deadlines.begin(), deadlines.end()),
                           -problem.priority[k]);
        const std::vector<double> distancesM = placement.GetDistancesM(state.users[k]);
        for (uint32_t n = 0; n < problem.stations; ++n)
        {
            state.distanceM[problem.Link(n, k)] = distancesM[n];
        }
    }
    order.resize(problem.users);
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&ranks](uint32_t a, uint32_t b) {
        return ranks[a] < ranks[b];
    });
}

void
EpochProblem::DescribeStations(const PlacementState& placement)
{
    Problem& problem = state.problem;
    const std::vector<uint8_t> timely = check.KeepTimely(offered, order, problem.allowed);
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        const SiteState& station = placement.sites[n];
        state.modes.push_back(station.mode);
        state.load.push_back(station.load);
        state.laneDelay.push_back(station.laneDelay);
        if (timely != problem.allowed)
        {
            const uint8_t* row = &timely[problem.Link(n, 0)];
            problem.maxTasks.push_back(
                static_cast<uint32_t>(std::count(row, row + problem.users, 1)));
        }
    }
}

EpochState
UseMeanGains(const EpochState& present,
             const std::vector<SinrRequirement>& requirements,
             const PlacementState& placement)
{
    EpochState state = present;
    Problem& problem = state.problem;
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        const std::vector<double> means = placement.GetMeanGains(state.users[k]);
        for (uint32_t n = 0; n < problem.stations; ++n)
        {
            SetMeanGain(&problem.channel[problem.Antenna(n, k, 0)], problem.antennas, means[n]);
        }
        const double neededW = FromDb(requirements[k].targetDb) * requirements[k].noiseW;
        if (GetBestSignalW(problem, k) < neededW * (1 + CONSTRAINT_TOLERANCE))
        {
            for (uint32_t n = 0; n < problem.stations; ++n)
            {
                const std::size_t link = problem.Antenna(n, k, 0);
                std::copy_n(&present.problem.channel[link],
                            problem.antennas,
                            &problem.channel[link]);
            }
        }
    }
    CapMargins(problem, requirements);
    return state;
}

} // namespace ns3::edge
