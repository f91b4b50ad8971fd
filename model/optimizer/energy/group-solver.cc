// SPDX-License-Identifier: GPL-2.0-only

#include "group-solver.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

constexpr double MOST_WATTS = 1e9;

std::size_t
FindPlaceAmong(const std::vector<uint32_t>& stations, uint32_t station)
{
    return std::lower_bound(stations.begin(), stations.end(), station) - stations.begin();
}

std::vector<uint32_t>
ListSenders(const Group& group)
{
    std::vector<uint32_t> stations;
    for (const Group::Member& member : group.members)
    {
        stations.insert(stations.end(), member.senders.begin(), member.senders.end());
    }
    return stations;
}

void
SortUnique(std::vector<uint32_t>& stations)
{
    std::sort(stations.begin(), stations.end());
    stations.erase(std::unique(stations.begin(), stations.end()), stations.end());
}

} // namespace

GroupSolver::GroupSolver(const AirtimeProblem& problem, Optimizer& optimizer)
    : m_airtime(problem),
      m_optimizer(optimizer)
{
}

bool
GroupSolver::Price(Group& group)
{
    group.transmitW = 0;
    if (group.members.empty())
    {
        return true;
    }
    std::vector<uint32_t> stations = ListSenders(group);
    SortUnique(stations);
    if (stations.empty() || group.slots < 1)
    {
        return false;
    }
    Load(group, stations);
    for (uint32_t k = 0; k < m_problem.users; ++k)
    {
        for (const uint32_t n : group.members[k].senders)
        {
            m_problem.allowed[m_problem.Link(FindPlaceAmong(stations, n), k)] = 1;
        }
    }
    OptimizerOptions options;
    options.algorithm = Algorithm::COORDINATED;
    const Solution solution = m_optimizer.Solve(m_problem, options);
    group.transmitW = solution.transmitPowerW;
    return solution.status == SolveStatus::SOLVED;
}

bool
GroupSolver::Choose(Group& group,
                    const std::vector<uint8_t>& isOpen,
                    std::vector<uint32_t> room,
                    bool mayLeaveOut)
{
    const bool arePlaced =
        std::all_of(group.members.begin(), group.members.end(), [this](const auto& member) {
            return m_airtime.deliveries[member.delivery].isPlaced;
        });
    std::vector<uint32_t> stations = ListSenders(group);
    for (uint32_t n = 0; n < isOpen.size() && !arePlaced; ++n)
    {
        stations.insert(stations.end(), isOpen[n], n);
    }
    SortUnique(stations);
    if (stations.empty() || group.members.empty() || group.slots < 1)
    {
        return Price(group);
    }
    Load(group, stations);
    std::vector<uint8_t> start(m_problem.allowed.size(), 0);
    bool needsLanes = false;
    for (uint32_t k = 0; k < m_problem.users; ++k)
    {
        const Delivery& delivery = m_airtime.deliveries[group.members[k].delivery];
        needsLanes = needsLanes || delivery.needsLanes;
        for (uint32_t i = 0; i < stations.size(); ++i)
        {
            const uint32_t n = stations[i];
            const bool isAllowed = delivery.senderJ[n] && (delivery.isPlaced || isOpen[n] != 0);
            m_problem.allowed[m_problem.Link(i, k)] = isAllowed ? 1 : 0;
            m_problem.computePowerW[m_problem.Link(i, k)] =
                std::min(delivery.senderJ[n].value_or(0) / (group.slots * m_airtime.slotS),
                         MOST_WATTS);
            room[n] += isAllowed && !delivery.needsLanes ? 1 : 0;
        }
        for (const uint32_t n : group.members[k].senders)
        {
            const std::size_t link = m_problem.Link(FindPlaceAmong(stations, n), k);
            start[link] = m_problem.allowed[link];
        }
    }
    const auto binds = [&](uint32_t n) { return room[n] < m_problem.users; };
    for (std::size_t i = 0; needsLanes && i < stations.size(); ++i)
    {
        if (std::any_of(stations.begin(), stations.end(), binds))
        {
            m_problem.maxTasks.push_back(room[stations[i]]);
        }
    }

    OptimizerOptions options;
    options.algorithm = arePlaced ? Algorithm::COORDINATED : Algorithm::LOCAL_SEARCH;
    options.effort = 0;
    options.admit = mayLeaveOut;
    const Solution solution = m_optimizer.Solve(m_problem, options, start);
    if (solution.status != SolveStatus::SOLVED)
    {
        return false;
    }
    Adopt(solution, stations, group);
    return true;
}

void
GroupSolver::Adopt(const Solution& solution,
                   const std::vector<uint32_t>& stations,
                   Group& group) const
{
    std::vector<Group::Member> served;
    for (uint32_t k = 0; k < m_problem.users; ++k)
    {
        if (solution.admitted[k] == 0)
        {
            continue;
        }
        Group::Member& member = served.emplace_back(std::move(group.members[k]));
        if (!m_airtime.deliveries[member.delivery].isPlaced)
        {
            member.senders.clear();
            for (uint32_t i = 0; i < stations.size(); ++i)
            {
                member.senders.insert(member.senders.end(),
                                      solution.tasks[m_problem.Link(i, k)],
                                      stations[i]);
            }
        }
    }
    group.members = std::move(served);
    group.transmitW = solution.transmitPowerW;
}

void
GroupSolver::Load(const Group& group, const std::vector<uint32_t>& stations)
{
    Problem& problem = m_problem;
    problem.stations = static_cast<uint32_t>(stations.size());
    problem.users = static_cast<uint32_t>(group.members.size());
    problem.antennas = m_airtime.antennas;
    problem.allowed.assign(stations.size() * problem.users, 0);
    problem.computePowerW.assign(problem.allowed.size(), 0);
    problem.maxTasks.clear();
    problem.channel.clear();
    for (auto* values : {&problem.maxPowerW,
                         &problem.paEfficiency,
                         &problem.noiseW,
                         &problem.sinrTargetDb,
                         &problem.priority})
    {
        values->clear();
    }
    for (const uint32_t n : stations)
    {
        problem.maxPowerW.push_back(m_airtime.maxPowerW[n]);
        problem.paEfficiency.push_back(m_airtime.paEfficiency[n]);
        for (const Group::Member& member : group.members)
        {
            const auto* gains =
                &m_airtime.deliveries[member.delivery].gains[std::size_t{n} * problem.antennas];
            problem.channel.insert(problem.channel.end(), gains, gains + problem.antennas);
        }
    }
    for (const Group::Member& member : group.members)
    {
        const Delivery& delivery = m_airtime.deliveries[member.delivery];
        const double sinrDb = m_airtime.rates->GetSinrDb(delivery.bits / group.slots);
        problem.noiseW.push_back(delivery.noiseW);
        // No power reaches 100 dB, which so stands for a rate that the table lacks.
        problem.sinrTargetDb.push_back(
            sinrDb > RateTable::HIGHEST_DB ? 100 : std::min(sinrDb + delivery.marginDb, 100.0));
        problem.priority.push_back(delivery.weight);
    }
}

} // namespace ns3::edge
