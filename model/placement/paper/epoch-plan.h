// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_EPOCH_PLAN_H
#define EDGE_EPOCH_PLAN_H

#include "../../access/beam-problem.h"

#include "ns3/edge-solution.h"

namespace ns3::edge
{

/// A scheduler's decision, checked and made whole.
struct EpochPlan
{
    std::vector<uint8_t> tasks;  //!< N x K, of the users that have a turn.
    std::vector<Solution> turns; //!< Each serves some users at once. The first is always there.
    std::vector<double> goalsDb; //!< The SINRs that the turns give: the targets and the margins.
    std::vector<double> noiseW;  //!< What they give them against: the noise and the interference.
};

/**
 * \param problem the epoch's problem
 * \param requirements of its users
 * \param decision tasks, with or without beams
 * \throws std::invalid_argument saying what is wrong with the decision
 */
EpochPlan CompletePlan(const Problem& problem,
                       const std::vector<SinrRequirement>& requirements,
                       Solution decision);

} // namespace ns3::edge

#endif // EDGE_EPOCH_PLAN_H
