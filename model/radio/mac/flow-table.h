// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_FLOW_TABLE_H
#define EDGE_FLOW_TABLE_H

#include "edge-slot-scheduler.h"
#include "harq-entity.h"
#include "mac-context.h"

#include <map>

namespace ns3::edge
{

/// One user's frames in one direction.
struct Flow
{
    FrameQueue queue;
    uint64_t age{0};                //!< Slots in a row in which it was passed over.
    std::optional<Time> outOfReach; //!< Since when it has been, without a break.
};

/// What a user has for the slot that starts now. It holds until the user's queue changes.
struct Backlog
{
    double bits;                //!< Those of failed blocks, too.
    const QueuedFrame* first;   //!< Of its next block.
    const QueuedFrame* message; //!< The first that is known to be in that block, or null.
    const HarqProcess* retry;   //!< Null if that block is a new one.
};

/**
 * The link layer of one direction: the users' queues, cut into blocks, and each block's attempts.
 * A flow stays in the table until Prune(), so that whatever a trace's sink does is safe.
 */
class FlowTable
{
  public:
    FlowTable(const MacContext& context, Direction direction);

    /// \return whether the frame was queued; if not, its sender has dropped it
    bool Push(uint32_t user, Frame frame, uint32_t limitBytes);

    /// Forgets the empty flows, and takes the acknowledgements that have come. No block may be on
    /// the air.
    void Prune();

    /// Does that, for the slot that starts now. All below speak of that slot.
    void StartSlot(const Time& slot);

    const SlotFormat& GetFormat() const;
    std::map<uint32_t, Flow>& GetFlows();
    std::optional<Backlog> GetBacklog(uint32_t user) const;
    std::vector<QueuedMessage> ListMessages(uint32_t user) const;

    /// \return the block that must be sent again as it was, if that is the user's next
    const Block* FindRepeat(uint32_t user) const;

    /// \return that block, or else an empty one for a target, of as few resource blocks as will do
    Block Draft(uint32_t user, double targetSinr, uint32_t mostPrbs) const;

    /**
     * Gives a drafted block its process and, unless it is repeated, bits from the queue.
     * \param joins tells whether a later frame may share a block with the first
     * \return its segments
     */
    const std::vector<Segment>& Load(
        Block& block,
        const std::function<bool(const Frame& first, const Frame& later)>& joins);

    /// \return those of a block on the air, but for the frames that were dropped
    const std::vector<Segment>& GetSegments(const Block& block);

    /// Decodes a block that was sent. Delivers what it completes, or prepares the next attempt.
    void Settle(Block& block, uint32_t maxRetries);

    /// Notes that a user is out of reach in this slot, and drops its next message if that has
    /// waited for as long as the timeout since the user was last within reach.
    void Expire(uint32_t user, const Time& slot, const Time& timeout);

    /// Drops some of a user's frames, whether queued or on the air.
    void Drop(uint32_t user, DropReason reason, const FrameFilter& filter);

  private:
    /// An acknowledgement on its way.
    struct Feedback
    {
        Time time;
        uint32_t user;
        uint32_t process;
    };

    RadioNetDevice& GetSender(uint32_t user) const;
    RadioNetDevice& GetReceiver(uint32_t user) const;

    /// \return the most symbols of a block that can be sent again now
    uint32_t GetRetrySymbols() const;

    /// \return whether a user sends on the small grant that its scheduling request has brought
    bool HasFirstGrant(uint32_t user, const QueuedFrame& next) const;

    double CountWantedBits(uint32_t user) const;
    void Fill(Block& block,
              HarqProcess& process,
              const std::function<bool(const Frame&, const Frame&)>& joins);
    void Hear(uint32_t user, HarqProcess& process);

    /// Hands up the frames at the front that are whole.
    void Deliver(uint32_t user);

    /// Drops the messages that have a part in some segments.
    void DropMessages(uint32_t user, const std::vector<Segment>& segments, DropReason reason);

    MacContext m_mac;
    Direction m_direction;
    SlotFormat m_format;
    std::map<uint32_t, Flow> m_flows;
    std::vector<HarqEntity> m_harq; //!< By user.
    std::deque<Feedback> m_feedback;
};

} // namespace ns3::edge

#endif // EDGE_FLOW_TABLE_H
