// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_BEAM_PLANNER_H
#define EDGE_BEAM_PLANNER_H

#include "ns3/edge-solution.h"

namespace ns3::edge
{

/// Beams that serve all of some users at once.
struct BeamPlan
{
    std::vector<uint32_t> users; //!< The problem's users.
    Problem problem;             //!< Its allowed links are the stations that hold each user's data.
    Solution solution;           //!< Admits every user.
};

/// \return the admitted users' part of a solved problem
BeamPlan MakeBeamPlan(const std::vector<uint32_t>& users,
                      const Problem& problem,
                      const Solution& solution);

/// Finds one cluster's beams for a slot, and solves only when no earlier ones fit.
class BeamPlanner
{
  public:
    /// Keeps the beams that an epoch planned, for the slots in which its results go out.
    void Offer(BeamPlan plan);

    /// \return beams for all the users on the same channel and stations, or null
    const BeamPlan* Recall(const std::vector<uint32_t>& users, const Problem& problem) const;

    /// \return the least-power beams on the allowed links, for the users that can be admitted
    const BeamPlan& Solve(const std::vector<uint32_t>& users, const Problem& problem);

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
