// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_BEAM_PLANNER_H
#define EDGE_BEAM_PLANNER_H

#include "../../access/beam-problem.h"

namespace ns3::edge
{

/// Finds one cluster's beams for a slot, and solves only when no earlier ones fit.
class BeamPlanner
{
  public:
    /// Keeps the beams that an epoch planned, for the slots in which its results go out.
    void Offer(BeamPlan plan);

    /// \return beams for all the users on the same channel and stations, or null
    const BeamPlan* Recall(const BeamProblem& wanted) const;

    /**
     * \param order in which the problem's users are admitted; if empty, their weights decide
     * \return the least-power beams on the allowed links, for the users that are admitted
     */
    const BeamPlan& Solve(const BeamProblem& wanted, const std::vector<uint32_t>& order);

    /**
     * \param targetsDb of the plan's users, without their margins
     * \return how much less the stations would draw for those
     */
    double PriceMargins(const BeamPlan& plan, std::vector<double> targetsDb);

  private:
    BeamPlan m_offered;
    BeamPlan m_solved;
    BeamPlan m_bare; //!< The last one without margins.
};

} // namespace ns3::edge

#endif // EDGE_BEAM_PLANNER_H
