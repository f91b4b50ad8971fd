// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_EPOCH_COSTS_H
#define EDGE_EPOCH_COSTS_H

#include "deadline-check.h"

namespace ns3::edge
{

/// Sets a problem's compute and wake powers, in watts.
void SetPowerCosts(Problem& problem,
                   const PlacementState& state,
                   const DeadlineCheck::Backlogs& backlogs);

/**
 * Sets a problem's compute and wake powers to joules divided by the users' mean airtime. Joules are
 * those two energies plus transmit power times airtime, so the problem then minimises joules with
 * its transmit term as it stands.
 */
void SetEnergyCosts(Problem& problem,
                    const PlacementState& state,
                    const DeadlineCheck::Backlogs& backlogs,
                    double airtimeS);

} // namespace ns3::edge

#endif // EDGE_EPOCH_COSTS_H
