// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DOWNLINK_H
#define EDGE_DOWNLINK_H

#include "../phy/transmission.h"
#include "contest.h"
#include "flow-table.h"

#include <functional>

namespace ns3::edge
{

/// Sends the controller's frames to the users, in slots, with cooperative beams.
class Downlink : public Object
{
  public:
    /// Picks a cluster's stations that send a user's ordinary traffic in a slot, in rising order.
    using CarrierPolicy = std::function<std::vector<uint32_t>(uint32_t cluster, uint32_t user)>;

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

    /// Keeps the beams that an epoch planned, for the slots in which its results go out.
    void OfferBeams(uint32_t cluster, BeamPlan plan);

    /// \return the length of the whole slots that some bytes for a user take
    Time GetAirtime(uint32_t user, double bytes) const;

  protected:
    void DoDispose() override;

  private:
    /// What is kept about each cluster.
    struct Sender
    {
        BeamPlanner planner;
        Time lastTurn{Time::Min()};
    };

    /// One cluster's part in a slot.
    struct Turn
    {
        uint32_t cluster{0};
        std::vector<Contender> contenders;
        std::vector<uint32_t> patient; //!< Users for whom a station is waking.
        Contest contest;
        std::vector<BareNeed> needs; //!< Of the contest's users.
        const BeamPlan* plan{nullptr};
        bool reusedBeams{false};
        double marginPowerW{0};
    };

    double GetSymbols() const;
    void ScheduleSlot();
    void StartSlot();
    std::vector<Turn> ListBids();
    std::vector<Turn> GrantTurns(std::vector<Turn> bids);
    void HoldContest(Turn& turn);
    void Plan(Turn& turn);
    std::vector<uint32_t> ListHolders(uint32_t user, const FrameQueue& queue) const;
    std::vector<uint32_t> PickCarriers(uint32_t user) const;
    Transmission Load(const Turn& turn);
    void Transmit(const std::vector<Turn>& turns);
    void EndSlot();

    Time m_slot;
    Time m_reachTimeout;
    uint32_t m_maxRetries{0};
    uint32_t m_queueBytes{0};
    Ptr<RadioChannel> m_radio;
    CarrierPolicy m_carriers;
    std::vector<Sender> m_senders; //!< By cluster.
    FlowTable m_flows;
    std::vector<Transmission> m_air; //!< Of the slot under way, as is the report.
    SlotReport m_report;
    bool m_busy{false}; //!< Whether a slot is under way or scheduled.
};

} // namespace ns3::edge

#endif // EDGE_DOWNLINK_H
