// SPDX-License-Identifier: GPL-2.0-only

#include "flow-table.h"

#include "../../core/model-fault.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeFlowTable");

namespace
{

/// Less than this much of a frame is rounding, not data.
constexpr double NEGLIGIBLE_BITS = 1e-6;

} // namespace

FlowTable::FlowTable(RadioChannel& channel, LinkModel& link, Direction direction)
    : m_channel(channel),
      m_link(link),
      m_direction(direction)
{
}

double
FlowTable::GetBlockBits(double targetSinr, double symbols) const
{
    const double bits = m_link.GetBlockBits(targetSinr, symbols);
    CheckAnswer(m_link, "a link model's bits in a block", bits, {1e-9, 1e18});
    return bits;
}

bool
FlowTable::Push(uint32_t user, Frame frame, uint32_t limitBytes)
{
    const bool down = m_direction == Direction::DOWN;
    return GetSender(user).Enqueue(m_flows[user].queue,
                                   std::move(frame),
                                   limitBytes,
                                   down ? DropReason::DOWNLINK_QUEUE_FULL
                                        : DropReason::UPLINK_QUEUE_FULL);
}

void
FlowTable::Prune()
{
    for (auto flow = m_flows.begin(); flow != m_flows.end();)
    {
        flow = flow->second.queue.IsEmpty() ? m_flows.erase(flow) : std::next(flow);
    }
}

std::map<uint32_t, Flow>&
FlowTable::GetFlows()
{
    return m_flows;
}

std::optional<double>
FlowTable::GetRepeatedTarget(uint32_t user) const
{
    const std::optional<Block>& failed = m_flows.at(user).failed;
    if (failed && m_link.IsCombining())
    {
        return failed->targetSinr;
    }
    return std::nullopt;
}

Block
FlowTable::Load(uint32_t user, double targetSinr, double symbols, const FrameFilter& joins)
{
    Flow& flow = m_flows.at(user);
    flow.age = 0;
    Block block;
    block.user = user;
    block.attempt = flow.failed ? flow.failed->attempt + 1 : 1;
    if (flow.failed && m_link.IsCombining())
    {
        block.bits = flow.failed->bits;
        block.targetSinr = flow.failed->targetSinr;
        block.earlierSinr = flow.failed->earlierSinr + flow.failed->sinr;
    }
    else
    {
        block.bits = Fill(user, GetBlockBits(targetSinr, symbols), joins);
        block.targetSinr = targetSinr;
    }
    return block;
}

void
FlowTable::Settle(Block& block, double symbols, uint32_t maxRetries)
{
    UserNetDevice& device = m_channel.GetUser(block.user);
    if (!device.GetState().IsUp())
    {
        return;
    }
    block.decoded = m_link.Decode(block, symbols);
    NS_LOG_DEBUG("attempt " << block.attempt << " of user " << block.user << " has an SINR of "
                            << block.sinr << (block.decoded ? "" : ", and fails"));
    device.Measure(m_direction, block.interference);
    if (block.attempt == 1)
    {
        device.AdaptMargin(m_direction, block.decoded);
    }
    Flow& flow = m_flows.at(block.user);
    flow.failed.reset();
    const std::size_t frames = flow.queue.CountInBlock();
    if (block.decoded)
    {
        Acknowledge(block.user);
    }
    else if (block.attempt > maxRetries)
    {
        DropMessages(block.user, frames, DropReason::RETRY_LIMIT);
    }
    else if (frames > 0)
    {
        flow.failed = block;
    }
}

void
FlowTable::Expire(uint32_t user, const Time& slot, const Time& timeout)
{
    Flow& flow = m_flows.at(user);
    const Time since = flow.outOfReach.value_or(Simulator::Now() - slot);
    flow.outOfReach = since;
    if (!flow.queue.IsEmpty() &&
        Simulator::Now() - Max(since, flow.queue.GetFront().queued) >= timeout)
    {
        DropMessages(user, 1, DropReason::OUT_OF_REACH);
    }
}

void
FlowTable::Drop(uint32_t user, DropReason reason, const FrameFilter& filter)
{
    const auto found = m_flows.find(user);
    if (found == m_flows.end())
    {
        return;
    }
    Flow& flow = found->second;
    const std::vector<QueuedFrame> frames = flow.queue.Remove(filter);
    if (flow.queue.CountInBlock() == 0)
    {
        flow.failed.reset();
    }
    for (const Frame& frame : frames)
    {
        GetSender(user).Drop(frame, reason);
    }
}

RadioNetDevice&
FlowTable::GetSender(uint32_t user) const
{
    if (m_direction == Direction::DOWN)
    {
        return m_channel.GetController();
    }
    return m_channel.GetUser(user);
}

RadioNetDevice&
FlowTable::GetReceiver(uint32_t user) const
{
    if (m_direction == Direction::DOWN)
    {
        return m_channel.GetUser(user);
    }
    return m_channel.GetController();
}

double
FlowTable::Fill(uint32_t user, double capacityBits, const FrameFilter& joins)
{
    FrameQueue& queue = m_flows.at(user).queue;
    for (std::size_t i = queue.CountInBlock(); i-- > 0;)
    {
        queue.Get(i).inBlock = false;
    }
    double bits = 0;
    for (std::size_t i = 0; i < queue.GetSize(); ++i)
    {
        QueuedFrame& frame = queue.Get(i);
        if (i > 0 && (capacityBits - bits < NEGLIGIBLE_BITS || !joins(frame)))
        {
            break;
        }
        frame.inBlock = true;
        frame.blockBits = std::min(frame.bitsLeft, capacityBits - bits);
        bits += frame.blockBits;
        GetSender(user).Begin(frame, GetReceiver(user));
    }
    return bits;
}

void
FlowTable::Acknowledge(uint32_t user)
{
    FrameQueue& queue = m_flows.at(user).queue;
    while (!queue.IsEmpty() && queue.GetFront().inBlock)
    {
        QueuedFrame& frame = queue.GetFront();
        frame.inBlock = false;
        frame.bitsLeft -= frame.blockBits;
        if (frame.bitsLeft < NEGLIGIBLE_BITS)
        {
            GetReceiver(user).Deliver(queue.Pop(), GetSender(user), Time());
        }
    }
}

void
FlowTable::DropMessages(uint32_t user, std::size_t frames, DropReason reason)
{
    if (frames == 0)
    {
        return;
    }
    const std::optional<uint64_t> last = m_flows.at(user).queue.Get(frames - 1).message;
    std::size_t index = 0;
    Drop(user, reason, [&](const Frame& frame) {
        return index++ < frames || (last && frame.message == last);
    });
}

} // namespace ns3::edge
