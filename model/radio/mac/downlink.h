// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DOWNLINK_H
#define EDGE_DOWNLINK_H

#include "../phy/transmission.h"
#include "cluster-coordinator.h"
#include "flow-table.h"
#include "mac-context.h"
#include "slot-plan.h"

namespace ns3::edge
{

/// Sends the controller's frames to the users with joint beams, as a slot scheduler decides.
class Downlink : public Object, public SlottedLink
{
  public:
    static TypeId GetTypeId();

    Downlink(const MacContext& context,
             const Ptr<SlotScheduler>& scheduler,
             const Ptr<Precoder>& precoder);

    /// \return whether the frame was queued; if not, the controller's device has dropped it
    bool Send(uint32_t user, Frame frame);

    /// Drops some of a user's frames, whether queued or on the air.
    void Discard(uint32_t user, DropReason reason, const FrameFilter& filter);

    /// Takes a station off the air, and drops the messages that no other station holds.
    void LoseStation(uint32_t station, DropReason reason);

    /// Keeps planned beams, for the slots that have the same users, stations and channel.
    void OfferBeams(uint32_t cluster, BeamPlan plan);

    /// \return the length of the whole slots that some bytes for a user take, at its own target
    Time GetAirtime(uint32_t user, double bytes) const;
    /// \return the data in a block of the whole band, as a mean over the frame's slots
    double GetBlockBits(double sinrDb) const;

    Time GetSlot() const override;
    bool HasData() override;
    void StartSlot() override;
    void EndSlot() override;

  private:
    /// One cluster's users that have data.
    struct Backlogged
    {
        std::vector<WaitingUser> candidates;
        std::vector<uint32_t> awaitingWakeUp; //!< Those for whom a station is waking.
    };

    std::map<uint32_t, Backlogged> ListBacklogged();
    SlotState Observe(uint32_t cluster, Backlogged& users, std::vector<uint32_t>& outOfReach);
    bool Schedule(uint32_t cluster, Backlogged& users, std::vector<SlotPlan>& plans);
    double GetLeastDb(double ownTargetDb) const;
    std::vector<uint32_t> PickSenders(uint32_t user) const;
    Transmission Load(const SlotPlan& plan);
    void Transmit(const std::vector<SlotPlan>& plans);

    Time m_slot;
    Time m_reachTimeout;
    uint32_t m_maxRetries{0};
    uint32_t m_queueBytes{0};
    MacContext m_mac;
    Ptr<SlotScheduler> m_scheduler;
    ClusterCoordinator m_coordinator;
    Ptr<Precoder> m_precoder;
    std::vector<std::vector<BeamPlanner>> m_planners; //!< By cluster and sub-band.
    FlowTable m_flows;
    std::vector<Transmission> m_air; //!< Of the slot under way, as is the report.
    SlotReport m_report;
};

} // namespace ns3::edge

#endif // EDGE_DOWNLINK_H
