// SPDX-License-Identifier: GPL-2.0-only

#include "scaled-problem.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{
namespace
{

void
LoadStations(const Problem& problem, ScaledProblem& scaled)
{
    using Array = Eigen::Map<const Values>;
    scaled.maxPowerW = Array(problem.maxPowerW.data(), scaled.stations);
    scaled.wattCost = Array(problem.paEfficiency.data(), scaled.stations).inverse();
    scaled.wakePowerW.setZero(scaled.stations);
    std::copy(problem.wakePowerW.begin(), problem.wakePowerW.end(), scaled.wakePowerW.data());
    scaled.maxTasks.assign(scaled.stations, scaled.users);
    for (std::size_t n = 0; n < problem.maxTasks.size(); ++n)
    {
        scaled.maxTasks[n] = static_cast<int>(std::min(problem.maxTasks[n], problem.users));
    }
}

void
LoadUser(const Problem& problem, int k, ScaledProblem& scaled)
{
    scaled.target[k] = std::pow(10.0, problem.sinrTargetDb[k] / 10);
    for (int n = 0; n < scaled.stations; ++n)
    {
        const bool works = scaled.maxPowerW[n] > 0 && scaled.maxTasks[n] > 0;
        scaled.usable.Set(k, n, works && problem.IsAllowed(n, k));
        scaled.computePowerW[k][n] = problem.computePowerW[problem.Link(n, k)];
        for (int l = 0; l < scaled.antennas; ++l)
        {
            const int row = 2 * (n * scaled.antennas + l);
            scaled.linkGain[k][n] +=
                std::norm(std::complex(scaled.heard[row][k], scaled.heard[row + 1][k]));
        }
    }
}

/// Gives a user a station that has room, moving other users if need be: an augmenting path.
bool
Place(const ScaledProblem& problem, int user, TaskSet& placed, std::vector<uint8_t>& visited)
{
    for (int n = 0; n < problem.stations; ++n)
    {
        if (visited[n] != 0 || !problem.usable.Has(user, n) || problem.linkGain[user][n] == 0)
        {
            continue;
        }
        visited[n] = 1;
        for (int k = 0; k < problem.users && placed.CountAtStation(n) == problem.maxTasks[n]; ++k)
        {
            placed.Set(k, n, placed.Has(k, n) && !Place(problem, k, placed, visited));
        }
        if (placed.CountAtStation(n) < problem.maxTasks[n])
        {
            placed.Set(user, n, true);
            return true;
        }
    }
    return false;
}

} // namespace

void
LayOutChannel(const Problem& problem, Table& heard)
{
    const int half = Padded(static_cast<int>(problem.users));
    heard.Reset(static_cast<int>(2 * problem.stations * problem.antennas), 2 * half);
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        const double scale = 1 / std::sqrt(problem.noiseW[k]);
        int row = 0;
        for (uint32_t n = 0; n < problem.stations; ++n)
        {
            for (uint32_t l = 0; l < problem.antennas; ++l, row += 2)
            {
                const std::complex<double> h = problem.channel[problem.Antenna(n, k, l)] * scale;
                heard[row][k] = heard[row + 1][half + k] = h.real();
                heard[row + 1][k] = h.imag();
                heard[row][half + k] = -h.imag();
            }
        }
    }
}

void
ScaledProblem::Load(const Problem& problem)
{
    stations = static_cast<int>(problem.stations);
    users = static_cast<int>(problem.users);
    antennas = static_cast<int>(problem.antennas);
    paddedUsers = Padded(users);
    LayOutChannel(problem, heard);
    linkGain.Reset(users, stations);
    computePowerW.Reset(users, stations);
    usable.Reset(users, stations);
    target.resize(users);
    LoadStations(problem, *this);
    for (int k = 0; k < users; ++k)
    {
        LoadUser(problem, k, *this);
    }
}

double
ScaledProblem::GetTaskCostW(const TaskSet& tasks) const
{
    double costW = 0;
    tasks.ForEach([&](int k, int n) { costW += computePowerW[k][n]; });
    for (int n = 0; n < stations; ++n)
    {
        costW += tasks.CountAtStation(n) > 0 ? wakePowerW[n] : 0;
    }
    return costW;
}

int
ScaledProblem::CountExcess(const TaskSet& tasks) const
{
    int excess = 0;
    for (int n = 0; n < stations; ++n)
    {
        excess += std::max(tasks.CountAtStation(n) - maxTasks[n], 0);
    }
    return excess;
}

double
ScaledProblem::GetLinkWeight(int user, int station) const
{
    const double share = std::min(1.0, static_cast<double>(stations) / users);
    const double costW = computePowerW[user][station] + share * wakePowerW[station];
    return std::sqrt((costW > 0 ? costW : 1e-9 * maxPowerW[station]) * wattCost[station]);
}

bool
ScaledProblem::HasRoomForAll() const
{
    if (CountExcess(usable) == 0)
    {
        return true;
    }
    TaskSet placed;
    placed.Reset(users, stations);
    std::vector<uint8_t> visited;
    for (int k = 0; k < users; ++k)
    {
        visited.assign(stations, 0);
        if (!Place(*this, k, placed, visited))
        {
            return false;
        }
    }
    return true;
}

} // namespace ns3::edge
