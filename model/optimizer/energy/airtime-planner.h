// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_AIRTIME_PLANNER_H
#define EDGE_AIRTIME_PLANNER_H

#include "../edge-optimizer.h"
#include "airtime-problem.h"

namespace ns3::edge
{

/**
 * Chooses senders, groups and slots, to serve the heaviest deliveries for the fewest joules.
 * \param problem whose windows are stretched, up to their limits, if not all fit in them
 * \param start groups to try beside its own, such as an earlier plan's; their slots are relative
 */
AirtimePlan PlanAirtime(AirtimeProblem& problem,
                        Optimizer& optimizer,
                        const std::vector<Group>& start);

} // namespace ns3::edge

#endif // EDGE_AIRTIME_PLANNER_H
