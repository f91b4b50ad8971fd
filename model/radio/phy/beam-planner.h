// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_BEAM_PLANNER_H
#define EDGE_BEAM_PLANNER_H

#include "../../access/beam-problem.h"
#include "least-power-precoder.h"

#include "ns3/nstime.h"

namespace ns3::edge
{

/// Finds the beams of one cluster and sub-band, and solves only when no earlier ones fit.
class BeamPlanner
{
  public:
    /// \param precoder must outlive the planner
    explicit BeamPlanner(Precoder& precoder);

    /// \return whether the precoder's beams follow from the problem alone, and so can be kept
    bool IsLeastPower() const;

    /// Keeps the beams that an epoch planned, for the slots in which its results go out.
    void Offer(BeamPlan plan);

    /// \return beams for all the users on the same channel and stations, or null
    const BeamPlan* Recall(const std::vector<uint32_t>& users, const Problem& problem) const;

    /**
     * \return the precoder's beams, for the users that it admits
     * \throws std::invalid_argument naming the precoder, if they break a rule
     */
    const BeamPlan& Solve(const std::vector<uint32_t>& users,
                          const PrecoderState& state,
                          const Time& start);

    /**
     * \param targetsDb of the plan's users, without their margins
     * \return how much less the stations would draw for those: exactly with least-power beams, and
     * otherwise as if the beams were only turned down
     */
    double PriceMargins(const BeamPlan& plan, std::vector<double> targetsDb);

  private:
    Precoder* m_precoder;
    bool m_isLeastPower;
    BeamPlan m_offered;
    BeamPlan m_solved;
    BeamPlan m_bare; //!< The last one without margins.
};

} // namespace ns3::edge

#endif // EDGE_BEAM_PLANNER_H
