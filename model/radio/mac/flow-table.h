// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_FLOW_TABLE_H
#define EDGE_FLOW_TABLE_H

#include "../device/radio-channel.h"

#include "ns3/edge-link-model.h"

namespace ns3::edge
{

/// One user's frames in one direction.
struct Flow
{
    FrameQueue queue;
    uint64_t age{0};                //!< Slots in a row in which it was passed over.
    std::optional<Block> failed;    //!< The last attempt at the front of the queue, if it failed.
    std::optional<Time> outOfReach; //!< Since when it has been, without a break.
};

/**
 * The link layer of one direction: the users' queues, cut into blocks, and each block's attempts.
 * A flow stays in the table until Prune(), so that whatever a trace's sink does is safe.
 */
class FlowTable
{
  public:
    FlowTable(RadioChannel& channel, LinkModel& link, Direction direction);

    /// \return the link model's bits in a block, checked
    double GetBlockBits(double targetSinr, double symbols) const;

    /// \return whether the frame was queued; if not, its sender has dropped it
    bool Push(uint32_t user, Frame frame, uint32_t limitBytes);

    /// Forgets the empty flows. No block may be on the air.
    void Prune();

    std::map<uint32_t, Flow>& GetFlows();

    /// \return the target of a block that must be sent again as it was, if the user has one
    std::optional<double> GetRepeatedTarget(uint32_t user) const;

    /**
     * Makes a user's next block: the repeated one, or else bits from the front of the queue.
     * \param joins tells whether a later frame may share a block with the first
     */
    Block Load(uint32_t user, double targetSinr, double symbols, const FrameFilter& joins);

    /// Decodes a block that was sent. Delivers what it completes, or prepares the next attempt.
    void Settle(Block& block, double symbols, uint32_t maxRetries);

    /// Notes that a user is out of reach in this slot, and drops its first message if that has
    /// waited for as long as the timeout since the user was last within reach.
    void Expire(uint32_t user, const Time& slot, const Time& timeout);

    /// Drops some of a user's frames, whether queued or on the air.
    void Drop(uint32_t user, DropReason reason, const FrameFilter& filter);

  private:
    RadioNetDevice& GetSender(uint32_t user) const;
    RadioNetDevice& GetReceiver(uint32_t user) const;
    double Fill(uint32_t user, double capacityBits, const FrameFilter& joins);
    void Acknowledge(uint32_t user);

    /// Drops the messages that have a part in the first frames of a queue.
    void DropMessages(uint32_t user, std::size_t frames, DropReason reason);

    RadioChannel& m_channel;
    LinkModel& m_link;
    Direction m_direction;
    std::map<uint32_t, Flow> m_flows;
};

} // namespace ns3::edge

#endif // EDGE_FLOW_TABLE_H
