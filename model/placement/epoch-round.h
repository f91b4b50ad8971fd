// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_EPOCH_ROUND_H
#define EDGE_EPOCH_ROUND_H

#include "epoch-plan.h"
#include "epoch-view.h"

namespace ns3::edge
{

/**
 * One cluster's epoch, in steps that the clusters take side by side: Ask() and Review() until it is
 * decided, then Commit(), then Dispatch(). Only the last fires traces, which may drop any request.
 */
class EpochRound
{
  public:
    /**
     * \param context must outlive the round
     * \param users the cluster's users that have a backlog, in rising order
     */
    EpochRound(const EpochContext& context, uint32_t cluster, const std::vector<uint32_t>& users);

    bool IsDecided() const;

    /// Has the scheduler decide. It may run on any thread, if the scheduler may.
    void Ask();

    /// Accepts the decision, or forbids the links on which it would miss a deadline.
    void Review();

    /// Takes the placed tasks out of the backlogs, and hands the beams to the downlink.
    void Commit();

    /// Sends the placed tasks to their stations, and gives up the hopeless ones.
    void Dispatch();

    const EpochReport& GetReport() const;

  private:
    void Pose();
    double GetMeanAirtimeS() const;
    std::vector<uint32_t> ListStations(uint32_t k) const;
    std::vector<std::vector<Task>> ListHeldBack() const;
    bool IsComputeBound() const;
    void AddPowers();

    const EpochContext* m_context;
    EpochView m_view;
    EpochState m_question;                //!< With the objective's costs, less forbidden links.
    std::optional<EpochState> m_averaged; //!< The same on mean gains, if those are used.
    EpochPlan m_plan;
    bool m_isDecided{false};
    std::vector<std::pair<Task, std::vector<uint32_t>>> m_placed;
    EpochReport m_report;
};

} // namespace ns3::edge

#endif // EDGE_EPOCH_ROUND_H
