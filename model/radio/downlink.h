// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DOWNLINK_H
#define EDGE_DOWNLINK_H

#include "beam-planner.h"
#include "contest.h"

#include <functional>

namespace ns3::edge
{

/// Sends the controller's frames to the users, in slots, with cooperative beams.
class Downlink : public Object
{
  public:
    /// Picks the stations that send a user's ordinary traffic.
    using CarrierPolicy = std::function<std::vector<uint32_t>(uint32_t user)>;

    static TypeId GetTypeId();

    Downlink(const Ptr<RadioChannel>& radio,
             const Ptr<ChannelEstimator>& estimator,
             const Ptr<LinkModel>& link);

    void SetCarrierPolicy(CarrierPolicy policy);

    /// \return whether the frame was queued; if not, the controller's device has dropped it
    bool Send(uint32_t user, Frame frame);

    /// \return who of the contenders can be served, by the present channel estimates
    Contest Describe(std::vector<Contender> contenders) const;

    /// Keeps the beams that an epoch planned, for the slots in which its results go out.
    void OfferBeams(BeamPlan plan);

    /// \return the length of the whole slots that some bytes for a user take
    Time GetAirtime(uint32_t user, double bytes) const;

  protected:
    void DoDispose() override;

  private:
    /// A user that has frames to receive.
    struct Flow
    {
        FrameQueue queue;
        uint64_t age{0};      //!< Slots in a row in which it was passed over.
        uint32_t failures{0}; //!< Of the block at the front.
    };

    double GetSymbols() const;
    double GetBlockBits(uint32_t user) const;
    void ScheduleSlot();
    void StartSlot();
    Contest HoldContest();
    void Transmit(const BeamPlan& plan, SlotReport report);
    double FillBlock(uint32_t user, double powerW) const;
    void SetRadiatedPower(const std::vector<double>& radiatedW) const;
    void EndSlot(SlotReport report);
    void Acknowledge(const Block& block);
    void Retry(const Block& block);
    void DropFrontMessage(FrameQueue& queue, DropReason reason) const;

    Time m_slot;
    Time m_reachTimeout;
    uint32_t m_maxRetries{0};
    uint32_t m_queueBytes{0};
    Ptr<RadioChannel> m_radio;
    Ptr<ChannelEstimator> m_estimator;
    Ptr<LinkModel> m_link;
    CarrierPolicy m_carriers;
    BeamPlanner m_planner;
    std::map<uint32_t, Flow> m_flows;
    bool m_busy{false}; //!< Whether a slot is under way or scheduled.
};

} // namespace ns3::edge

#endif // EDGE_DOWNLINK_H
