// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SLOT_PLAN_H
#define EDGE_SLOT_PLAN_H

#include "../phy/beam-planner.h"
#include "edge-slot-scheduler.h"

namespace ns3::edge
{

/// A slot scheduler's decision for one cluster: checked, and then given its beams.
class SlotPlan
{
  public:
    /**
     * Has the scheduler decide.
     * \throws std::invalid_argument naming the scheduler, if its decision is invalid
     */
    SlotPlan(SlotScheduler& scheduler, const SlotState& state);

    bool IsEmpty() const;
    uint32_t GetCluster() const;

    /// Runs on any thread. \param planner the cluster's, which must outlive the plan
    void FindBeams(BeamPlanner& planner);

    /// These are known once the beams are.
    const BeamPlan& GetBeams() const;
    bool ReusesBeams() const;
    double GetMarginPowerW() const;

    /// \return what a granted user's rate was chosen for
    const SinrRequirement& GetRequirement(uint32_t user) const;

  private:
    uint32_t FindIndex(uint32_t user) const;

    uint32_t m_cluster;
    BeamProblem m_problem;
    std::vector<uint32_t> m_order; //!< Of the problem's users; empty if they have weights.
    const BeamPlan* m_beams{nullptr};
    bool m_reusesBeams{false};
    double m_marginPowerW{0};
};

} // namespace ns3::edge

#endif // EDGE_SLOT_PLAN_H
