// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_EPOCH_PLAN_H
#define EDGE_EPOCH_PLAN_H

#include "ns3/edge-optimizer.h"

namespace ns3::edge
{

/// A scheduler's decision, checked and made whole.
struct EpochPlan
{
    std::vector<uint8_t> tasks;  //!< N x K, of the users that have a turn.
    std::vector<Solution> turns; //!< Each serves some users at once. The first is always there.
    std::vector<double> goalsDb; //!< The SINRs that the turns give: the targets and the margins.
};

/**
 * \param problem the epoch's problem
 * \param targetsDb its users' targets without their margins
 * \param decision tasks, with or without beams
 * \param optimizer finds the beams if there are none
 * \throws std::invalid_argument saying what is wrong with the decision
 */
EpochPlan CompletePlan(const Problem& problem,
                       const std::vector<double>& targetsDb,
                       Solution decision,
                       Optimizer& optimizer);

} // namespace ns3::edge

#endif // EDGE_EPOCH_PLAN_H
