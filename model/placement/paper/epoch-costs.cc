// SPDX-License-Identifier: GPL-2.0-only

#include "epoch-costs.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

void
SetWakePowers(Problem& problem, std::vector<double> powersW)
{
    const bool any = std::any_of(powersW.begin(), powersW.end(), [](double w) { return w > 0; });
    problem.wakePowerW = any ? std::move(powersW) : std::vector<double>{};
}

} // namespace

void
SetPowerCosts(Problem& problem,
              const PlacementState& state,
              const DeadlineCheck::Backlogs& backlogs)
{
    std::vector<double> wakeW;
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        for (uint32_t k = 0; k < problem.users; ++k)
        {
            double powerW = 0;
            for (const Request& request : *backlogs[k])
            {
                powerW += state.GetCost(state.sites[n].site, request).powerW;
            }
            problem.computePowerW[problem.Link(n, k)] = powerW;
        }
        wakeW.push_back(state.sites[n].awakePowerW +
                        state.sites[n].wakeEnergyJ / state.epochLength.GetSeconds());
    }
    SetWakePowers(problem, std::move(wakeW));
}

void
SetEnergyCosts(Problem& problem,
               const PlacementState& state,
               const DeadlineCheck::Backlogs& backlogs,
               double airtimeS)
{
    std::vector<double> wakeW;
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        const SiteState& station = state.sites[n];
        Time longest;
        for (uint32_t k = 0; k < problem.users; ++k)
        {
            double energyJ = 0;
            for (const Request& request : *backlogs[k])
            {
                const TaskCost cost = state.GetCost(station.site, request);
                energyJ +=
                    cost.powerW * cost.duration.GetSeconds() +
                    state.GetTransferCost(station.site, Direction::DOWN, request.requestBytes)
                        .energyJ;
                longest = Max(longest, cost.duration);
            }
            problem.computePowerW[problem.Link(n, k)] = energyJ / airtimeS;
        }
        const Time awake = station.wakeDelay + longest + station.idleTime;
        const double awakeJ = station.awakePowerW * (awake.GetSeconds() + airtimeS);
        wakeW.push_back((awakeJ + station.wakeEnergyJ) / airtimeS);
    }
    SetWakePowers(problem, std::move(wakeW));
}

} // namespace ns3::edge
