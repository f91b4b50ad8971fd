// SPDX-License-Identifier: GPL-2.0-only

#include "epoch-view.h"

#include "../core/time-grid.h"
#include "epoch-costs.h"

#include <algorithm>
#include <numeric>

namespace ns3::edge
{

namespace
{

/// The factor on the weight of a user whose oldest request cannot wait for the next epoch.
constexpr double URGENCY = 2;

std::vector<Contender>
ListContenders(const EpochContext& context, const std::vector<uint32_t>& users, EpochView& view)
{
    std::vector<Contender> contenders;
    for (const uint32_t user : users)
    {
        Backlog& backlog = context.backlogs.at(user);
        DeadlineCheck::Offer offer = view.check.Sift(backlog.tasks, view.hopeless);
        if (backlog.tasks.empty())
        {
            context.backlogs.erase(user);
            continue;
        }
        backlog.offered = std::move(offer.tasks);
        const bool lastChance = backlog.offered.front().due <= Simulator::Now() + context.epoch;
        contenders.push_back(
            {user, backlog.age++, std::move(offer.stations), lastChance ? URGENCY : 1});
    }
    return contenders;
}

void
DescribeUsers(const EpochContext& context, EpochView& view)
{
    EpochState& state = view.state;
    const Problem& problem = state.problem;
    state.distanceM.resize(problem.computePowerW.size());
    std::vector<std::pair<Time, double>> ranks;
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        const std::vector<Task>& tasks = context.backlogs.at(state.users[k]).offered;
        view.backlogs.push_back(&tasks);
        state.requests.push_back(static_cast<uint32_t>(tasks.size()));
        std::vector<Time>& deadlines = state.deadlines.emplace_back();
        for (const Task& task : tasks)
        {
            deadlines.push_back(task.deadline);
        }
        ranks.emplace_back(*std::min_element(deadlines.begin(), deadlines.end()),
                           -problem.priority[k]);
        const std::vector<double> distancesM =
            context.radio.GetDistancesM(state.cluster, state.users[k]);
        for (uint32_t n = 0; n < problem.stations; ++n)
        {
            state.distanceM[problem.Link(n, k)] = distancesM[n];
        }
    }
    view.order.resize(problem.users);
    std::iota(view.order.begin(), view.order.end(), 0);
    std::stable_sort(view.order.begin(), view.order.end(), [&ranks](uint32_t a, uint32_t b) {
        return ranks[a] < ranks[b];
    });
}

void
DescribeStations(const TaskDispatcher& dispatcher, EpochView& view)
{
    EpochState& state = view.state;
    Problem& problem = state.problem;
    const std::vector<uint8_t> timely =
        view.check.KeepTimely(view.backlogs, view.order, problem.allowed);
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        const uint32_t station = state.stations[n];
        view.stations.push_back(dispatcher.GetStations()[station]);
        state.modes.push_back(view.stations[n].state->GetMode());
        state.load.push_back(static_cast<uint32_t>(dispatcher.GetLoad(station)));
        state.laneDelay.push_back(dispatcher.Foresee(station, {}).laneFree - Simulator::Now());
        if (timely != problem.allowed)
        {
            const uint8_t* row = &timely[problem.Link(n, 0)];
            problem.maxTasks.push_back(
                static_cast<uint32_t>(std::count(row, row + problem.users, 1)));
        }
    }
}

/// Gives a link's antennas a mean power gain, and keeps their direction.
void
Rescale(std::complex<double>* gains, uint32_t antennas, double mean)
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

} // namespace

EpochView
Observe(const EpochContext& context, uint32_t cluster, const std::vector<uint32_t>& users)
{
    const Clusters& clusters = context.radio.GetClusters();
    EpochView view{{}, {context.dispatcher, clusters.GetStations(cluster), context.hasDeadlines}};
    Contest contest = MakeContest(context.radio, cluster, ListContenders(context, users, view));
    EpochState& state = view.state;
    state.epoch = CountPeriods(Simulator::Now(), context.epoch);
    state.cluster = cluster;
    state.stations = clusters.GetStations(cluster);
    state.users = std::move(contest.users);
    state.problem = std::move(contest.problem);
    view.needs = ListBareNeeds(context.radio, state.users);
    Problem& problem = state.problem;
    problem.name = "epoch-" + std::to_string(state.epoch) +
                   (clusters.GetN() > 1 ? "-cluster-" + std::to_string(cluster) : "");
    DescribeUsers(context, view);
    DescribeStations(context.dispatcher, view);
    SetPowerCosts(problem, view.stations, view.backlogs, context.epoch);
    if (std::count(problem.allowed.begin(), problem.allowed.end(), 0) == 0)
    {
        problem.allowed.clear();
    }
    return view;
}

EpochState
UseMeanGains(const EpochState& present, const std::vector<BareNeed>& needs, ChannelModel& channel)
{
    EpochState state = present;
    Problem& problem = state.problem;
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        for (uint32_t n = 0; n < problem.stations; ++n)
        {
            Rescale(&problem.channel[problem.Antenna(n, k, 0)],
                    problem.antennas,
                    channel.GetMeanGain(state.stations[n], state.users[k], Simulator::Now()));
        }
        const double neededW = FromDb(needs[k].targetDb) * needs[k].noiseW;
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
    CapMargins(problem, needs);
    return state;
}

} // namespace ns3::edge
