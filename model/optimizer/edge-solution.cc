// SPDX-License-Identifier: GPL-2.0-only

#include "edge-solution.h"

#include "algebra/block-kernels.h"
#include "beams/scaled-problem.h"
#include "user-subset.h"

#include <cmath>
#include <sstream>
#include <stdexcept>

namespace ns3::edge
{
namespace
{

using Violation = std::optional<std::string>;

template <typename... Parts>
std::string
Join(const Parts&... parts)
{
    std::ostringstream text;
    text.precision(8);
    (text << ... << parts);
    return text.str();
}

double
GetBeamPowerW(const Problem& problem, const Solution& solution, uint32_t station, uint32_t user)
{
    double powerW = 0;
    for (uint32_t l = 0; l < problem.antennas; ++l)
    {
        powerW += std::norm(solution.beams[problem.Antenna(station, user, l)]);
    }
    return powerW;
}

Violation
FindWrongCount(const char* field, std::size_t count, std::size_t expected)
{
    if (count != expected)
    {
        return Join(field, " has ", count, " values; it must have ", expected);
    }
    return std::nullopt;
}

void
CheckCount(const char* field, std::size_t count, std::size_t expected)
{
    if (const Violation fault = FindWrongCount(field, count, expected))
    {
        throw std::invalid_argument(*fault);
    }
}

Violation
FindStationViolation(const Problem& problem, const Solution& solution, uint32_t n)
{
    double radiatedW = 0;
    uint32_t tasks = 0;
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        const double powerW = GetBeamPowerW(problem, solution, n, k);
        const bool hasTask = solution.tasks[problem.Link(n, k)] != 0;
        if (!std::isfinite(powerW))
        {
            return Join("the beam from station ", n, " to user ", k, " is not finite");
        }
        if (!hasTask && powerW > 0)
        {
            return Join("station ", n, " has a beam for user ", k, " but not its task");
        }
        if (hasTask && !problem.IsAllowed(n, k))
        {
            return Join("station ", n, " has the task of user ", k, ", which is not allowed");
        }
        if (hasTask && solution.admitted[k] == 0)
        {
            return Join("station ", n, " has the task of user ", k, ", who is not admitted");
        }
        radiatedW += powerW;
        tasks += hasTask ? 1 : 0;
    }
    if (radiatedW > problem.maxPowerW[n] * (1 + CONSTRAINT_TOLERANCE))
    {
        return Join("station ", n, " radiates ", radiatedW, " W of ", problem.maxPowerW[n], " W");
    }
    if (!problem.maxTasks.empty() && tasks > problem.maxTasks[n])
    {
        return Join("station ", n, " has ", tasks, " tasks; its limit is ", problem.maxTasks[n]);
    }
    return std::nullopt;
}

Violation
FindMissedTarget(const Problem& problem, const Solution& solution)
{
    const std::vector<double> sinr = ComputeSinr(problem, solution.beams);
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        const double targetDb = problem.sinrTargetDb[k];
        const bool met = sinr[k] >= std::pow(10.0, targetDb / 10) * (1 - CONSTRAINT_TOLERANCE);
        if (solution.admitted[k] != 0 && !met)
        {
            const double sinrDb = 10 * std::log10(sinr[k]);
            return Join("user ", k, " gets ", sinrDb, " dB; its target is ", targetDb, " dB");
        }
    }
    return std::nullopt;
}

} // namespace

void
UpdatePowers(const Problem& problem, Solution& solution)
{
    CheckCount("tasks", solution.tasks.size(), problem.computePowerW.size());
    CheckCount("beams", solution.beams.size(), problem.channel.size());
    solution.transmitPowerW = 0;
    solution.computePowerW = 0;
    solution.wakePowerW = 0;
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        bool awake = false;
        for (uint32_t k = 0; k < problem.users; ++k)
        {
            solution.transmitPowerW +=
                GetBeamPowerW(problem, solution, n, k) / problem.paEfficiency[n];
            if (solution.tasks[problem.Link(n, k)] != 0)
            {
                solution.computePowerW += problem.computePowerW[problem.Link(n, k)];
                awake = true;
            }
        }
        if (awake && !problem.wakePowerW.empty())
        {
            solution.wakePowerW += problem.wakePowerW[n];
        }
    }
}

std::vector<double>
ComputeSinr(const Problem& problem, const std::vector<std::complex<double>>& beams)
{
    CheckCount("beams", beams.size(), problem.channel.size());
    const auto users = static_cast<int>(problem.users);
    Table channel;
    Table sent;
    Table heard;
    LayOutChannel(problem, channel);
    sent.Reset(Padded(users), channel.GetRows());
    const std::complex<double>* beam = beams.data();
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        for (int k = 0; k < users; ++k)
        {
            for (uint32_t a = n * problem.antennas; a < (n + 1) * problem.antennas; ++a, ++beam)
            {
                sent.Part(k, 2 * static_cast<int>(a), 2) << beam->real(), beam->imag();
            }
        }
    }
    Multiply(sent, channel, heard);

    std::vector<double> sinr(users);
    for (int k = 0; k < users; ++k)
    {
        double disturbance = 1;
        for (int j = 0; j < users; ++j)
        {
            const double power = std::norm(std::complex(heard[j][k], heard[j][Padded(users) + k]));
            sinr[k] += j == k ? power : 0;
            disturbance += j == k ? 0 : power;
        }
        sinr[k] /= disturbance;
    }
    return sinr;
}

std::optional<std::string>
FindViolation(const Problem& problem, const Solution& solution)
{
    const std::size_t links = std::size_t{problem.stations} * problem.users;
    Violation found = FindWrongCount("admitted", solution.admitted.size(), problem.users);
    found = found ? found : FindWrongCount("tasks", solution.tasks.size(), links);
    found = found ? found : FindWrongCount("beams", solution.beams.size(), problem.channel.size());
    for (uint32_t n = 0; !found && n < problem.stations; ++n)
    {
        found = FindStationViolation(problem, solution, n);
    }
    return found ? found : FindMissedTarget(problem, solution);
}

Solution
SelectAdmitted(const Problem& problem, const Solution& solution)
{
    Solution part = solution;
    part.admitted = KeepUsers(solution.admitted, solution.admitted);
    part.tasks = KeepUsers(solution.tasks, solution.admitted);
    part.beams = KeepUsers(solution.beams, solution.admitted, problem.antennas);
    return part;
}

} // namespace ns3::edge
