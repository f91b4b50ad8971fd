// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DECISION_CHECK_H
#define EDGE_DECISION_CHECK_H

#include "edge-placement-policy.h"

namespace ns3::edge
{

/// \return one of a state's requests, or null
const Request* FindRequest(const PlacementState& state, uint64_t id);

/**
 * Holds a decision against the state that it was made on, and sorts its sites and senders.
 * \throws std::invalid_argument saying what is wrong with it
 */
void CheckDecision(const PlacementContext& context,
                   const PlacementState& state,
                   PlacementDecision& decision);

/// \return what the reports say of a decision that has been checked
EpochReport MakeReport(const PlacementState& state, const PlacementDecision& decision);

/// Gives a plan its default variant. \throws std::invalid_argument with its fault
void CheckPlan(const PlacementContext& context, const Request& request, RequestPlan& plan);

} // namespace ns3::edge

#endif // EDGE_DECISION_CHECK_H
