// SPDX-License-Identifier: GPL-2.0-only

#include "epoch-costs.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

/// \return what a resting station would draw less by sleeping
double
GetAwakePowerW(const Station& station)
{
    const double powerW = station.energy->GetStaticPowerW() + station.accelerator->GetIdlePowerW();
    return station.state->IsResting() ? std::max(powerW - station.energy->GetSleepPowerW(), 0.0)
                                      : 0;
}

double
GetWakeEnergyJ(const Station& station)
{
    return station.state->GetMode() == NodeMode::ASLEEP ? station.energy->GetWakeEnergyJ() : 0;
}

void
SetWakePowers(Problem& problem, std::vector<double> powersW)
{
    const bool any = std::any_of(powersW.begin(), powersW.end(), [](double w) { return w > 0; });
    problem.wakePowerW = any ? std::move(powersW) : std::vector<double>{};
}

} // namespace

void
SetPowerCosts(Problem& problem,
              const std::vector<Station>& stations,
              const DeadlineCheck::Backlogs& backlogs,
              const Time& epoch)
{
    std::vector<double> wakeW;
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        for (uint32_t k = 0; k < problem.users; ++k)
        {
            double powerW = 0;
            for (const Task& task : *backlogs[k])
            {
                powerW += stations[n].accelerator->GetAddedCost(*task.dnn).powerW;
            }
            problem.computePowerW[problem.Link(n, k)] = powerW;
        }
        wakeW.push_back(GetAwakePowerW(stations[n]) +
                        GetWakeEnergyJ(stations[n]) / epoch.GetSeconds());
    }
    SetWakePowers(problem, std::move(wakeW));
}

void
SetEnergyCosts(Problem& problem,
               const std::vector<Station>& stations,
               const DeadlineCheck::Backlogs& backlogs,
               double airtimeS)
{
    std::vector<double> wakeW;
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        const Station& station = stations[n];
        Time longest;
        for (uint32_t k = 0; k < problem.users; ++k)
        {
            double energyJ = 0;
            for (const Task& task : *backlogs[k])
            {
                const TaskCost cost = station.accelerator->GetAddedCost(*task.dnn);
                energyJ += cost.powerW * cost.duration.GetSeconds();
                longest = Max(longest, cost.duration);
            }
            problem.computePowerW[problem.Link(n, k)] = energyJ / airtimeS;
        }
        const Time awake = station.state->GetDelayToWork() + longest + station.state->GetIdleTime();
        const double awakeJ = GetAwakePowerW(station) * (awake.GetSeconds() + airtimeS);
        wakeW.push_back((awakeJ + GetWakeEnergyJ(station)) / airtimeS);
    }
    SetWakePowers(problem, std::move(wakeW));
}

} // namespace ns3::edge
