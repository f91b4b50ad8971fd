// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_EPOCH_ROUND_H
#define EDGE_EPOCH_ROUND_H

#include "epoch-plan.h"
#include "epoch-problem.h"

namespace ns3::edge
{

/// One cluster's epoch under a TaskScheduler, in steps that the clusters take side by side: Ask()
/// and Review() until it is decided, and then GetDecision().
class EpochRound
{
  public:
    /// \param scheduler and the state must outlive the round
    EpochRound(TaskScheduler& scheduler, const PlacementState& state, bool hasDeadlines);

    bool IsDecided() const;

    /// Has the scheduler decide. It may run on any thread, if the scheduler may.
    void Ask();

    /// Accepts the decision, or forbids the links on which it would miss a deadline.
    void Review();

    PlacementDecision GetDecision();

  private:
    void AverageGains();
    double GetMeanAirtimeS() const;
    std::vector<uint32_t> ListStations(uint32_t k) const;
    std::vector<Placement> PlaceCopies() const;
    std::vector<Placement> PlaceOnce(PowerPlan& plan) const;
    std::vector<std::vector<Request>> ListHeldBack() const;
    bool IsHeldBackByLanes() const;
    PowerPlan MakePowerPlan();

    TaskScheduler* m_scheduler;
    const PlacementState* m_placement;
    EpochProblem m_epoch;
    EpochState m_question;                //!< With the objective's costs, less forbidden links.
    std::optional<EpochState> m_averaged; //!< The same on mean gains, if those are used.
    EpochPlan m_plan;
    bool m_isDecided{false};
};

} // namespace ns3::edge

#endif // EDGE_EPOCH_ROUND_H
