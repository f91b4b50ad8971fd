// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_EPOCH_COSTS_H
#define EDGE_EPOCH_COSTS_H

#include "deadline-check.h"

#include "ns3/edge-problem.h"

namespace ns3::edge
{

/// Sets a problem's compute and wake powers, in watts.
void SetPowerCosts(Problem& problem,
                   const std::vector<Station>& stations,
                   const DeadlineCheck::Backlogs& backlogs,
                   const Time& epoch);

/**
 * Sets a problem's compute and wake powers to joules divided by the users' mean airtime. Joules are
 * those two energies plus transmit power times airtime, so the problem then minimises joules with
 * its transmit term as it stands.
 */
void SetEnergyCosts(Problem& problem,
                    const std::vector<Station>& stations,
                    const DeadlineCheck::Backlogs& backlogs,
                    double airtimeS);

} // namespace ns3::edge

#endif // EDGE_EPOCH_COSTS_H
