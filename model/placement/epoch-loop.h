// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_EPOCH_LOOP_H
#define EDGE_EPOCH_LOOP_H

#include "placement-context.h"

namespace ns3::edge
{

/// Holds the waiting requests, puts them to the placement policy by cluster, and carries out its
/// decisions.
class EpochLoop : public Object
{
  public:
    using ReportCallback = std::function<void(const EpochReport&)>;

    static TypeId GetTypeId();

    EpochLoop(const Ptr<PlacementPolicy>& policy,
              const Ptr<AccessNetwork>& access,
              const Ptr<TaskDispatcher>& dispatcher,
              uint32_t users);

    void SetReportCallback(ReportCallback report);
    const Time& GetEpoch() const;

    /// A new request, as the policy has divided it.
    struct Division
    {
        RequestPlan plan;            //!< With its variant.
        std::optional<Request> head; //!< For the device.
        std::optional<Request> tail; //!< To upload.
    };

    /// \param request has a variant that is accurate enough
    Division Divide(Request request);

    /// Takes an uploaded request. \return false if its user has too many waiting
    bool Submit(Request request, const TransferCost& upload);

    /// Takes back a request whose sites have failed. \return false if it was placed too often
    bool Resubmit(Request request, uint32_t placements);

    /// Forgets a request, if it waits.
    void Cancel(uint32_t user, uint64_t request);

    /// \return those of a cluster's stations that the policy picks for a user's ordinary traffic
    std::vector<uint32_t> PickSenders(uint32_t cluster, uint32_t user) const;

    /// \return whether a user was passed over, and the stations that the policy would use for it
    /// cannot reach it now
    bool IsOutOfReach(uint32_t user) const;

    /// \return the senders of a stream if they still reach its user, and else others that do
    std::vector<uint32_t> HandOver(uint32_t user, std::vector<uint32_t> senders) const;

  private:
    /// A cluster's decision, until it takes effect.
    struct Outcome
    {
        std::vector<Request> requests; //!< Those that are placed, in the decision's order.
        PlacementDecision decision;
        EpochReport report;
    };

    PlacementContext MakeContext();
    void SetDue(Request& request) const;
    void Add(Request request);
    bool Take(uint32_t user, uint64_t request);
    void ScheduleDecision();
    void OnTimer(bool* isScheduled);
    std::vector<PlacementState> Observe(const PlacementContext& context);
    Outcome Accept(const PlacementContext& context,
                   const PlacementState& state,
                   PlacementDecision decision);
    void Decide();
    void CarryOut();

    Time m_epoch;
    Time m_decisionTime;
    std::string m_dispatch;
    std::string m_objective;
    std::string m_gains;
    bool m_canForward{false};
    uint32_t m_maxWaiting{0};
    uint32_t m_maxRetries{0};
    Ptr<PlacementPolicy> m_policy;
    Ptr<AccessNetwork> m_access;
    Ptr<TaskDispatcher> m_dispatcher;
    ReportCallback m_report;
    std::map<uint32_t, std::vector<Request>> m_waiting; //!< By user, the oldest first.
    std::vector<UserState> m_users;
    DnnParts m_parts;
    UploadEstimator m_uploads;
    std::vector<Outcome> m_outcomes; //!< Of the decision that is being made.
    Time m_lastDecision{Time::Min()};
    bool m_hasArrivals{false}; //!< Since that decision.
    bool m_isEpochScheduled{false};
    bool m_isArrivalScheduled{false};
};

} // namespace ns3::edge

#endif // EDGE_EPOCH_LOOP_H
