// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DOWNLINK_H
#define EDGE_DOWNLINK_H

#include "contest.h"
#include "flow-table.h"
#include "transmission.h"

#include <functional>

namespace ns3::edge
{

/// Sends the controller's frames to the users, in slots, with cooperative beams.
class Downlink : public Object
{
  public:
    /// Picks the stations that send a user's ordinary traffic in a slot, in rising order.
    using CarrierPolicy = std::function<std::vector<uint32_t>(uint32_t user)>;

    static TypeId GetTypeId();

    explicit Downlink(const Ptr<RadioChannel>& radio);

    void SetCarrierPolicy(CarrierPolicy policy);

    /// \return whether the frame was queued; if not, the controller's device has dropped it
    bool Send(uint32_t user, Frame frame);

    /// Drops what is left of a result.
    void Discard(uint32_t user, uint64_t request, DropReason reason);

    /// Drops all of a user's frames.
    void LoseUser(uint32_t user, DropReason reason);

    /// Takes a station off the air, and drops the results that no other station holds.
    void LoseStation(uint32_t station, DropReason reason);

    /// \return who of the contenders can be served, by the present channel estimates
    Contest Describe(std::vector<Contender> contenders) const;

    /// Keeps the beams that an epoch planned, for the slots in which its results go out.
    void OfferBeams(BeamPlan plan);

    /// \return the length of the whole slots that some bytes for a user take
    Time GetAirtime(uint32_t user, double bytes) const;

  protected:
    void DoDispose() override;

  private:
    double GetSymbols() const;
    void ScheduleSlot();
    void StartSlot();
    Contest HoldContest();
    std::vector<uint32_t> ListHolders(uint32_t user, const FrameQueue& queue) const;
    std::vector<uint32_t> PickCarriers(uint32_t user) const;
    double PriceMargins(const BeamPlan& plan);
    void Transmit(const BeamPlan& plan, SlotReport report);
    void EndSlot();

    Time m_slot;
    Time m_reachTimeout;
    uint32_t m_maxRetries{0};
    uint32_t m_queueBytes{0};
    Ptr<RadioChannel> m_radio;
    CarrierPolicy m_carriers;
    BeamPlanner m_planner;
    BeamPlanner m_plannerWithoutMargins;
    FlowTable m_flows;
    Transmission m_air;
    bool m_busy{false}; //!< Whether a slot is under way or scheduled.
};

} // namespace ns3::edge

#endif // EDGE_DOWNLINK_H
