// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_REQUEST_PLANNER_H
#define EDGE_REQUEST_PLANNER_H

#include "edge-placement-policy.h"

namespace ns3::edge
{
/// What a request's plan is chosen for, and among what.
struct PlanGoal
{
    bool usesDevice{false};
    bool minimisesEnergy{false}; //!< Within the deadline; or else the latency is minimised.
    double userWeight{1};        //!< Of the joules of the user's accelerator and amplifier.
    Time budget{Time::Max()};    //!< The latency to keep within, if there is no deadline.
};

/// Tries each variant, each cut and each clock of the device, with the rest at each site.
/// \return the best plan, or the quickest if none is in time
RequestPlan FindBestPlan(const Request& request, const PlacementState& state, const PlanGoal& goal);

} // namespace ns3::edge

#endif // EDGE_REQUEST_PLANNER_H
