// SPDX-License-Identifier: GPL-2.0-only

#include "flow-table.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeFlowTable");

namespace
{

/// A scheduling request does not say how much there is. The block that follows does.
constexpr double FIRST_GRANT_BITS = 8 * 128;

/// A margin that falls this far short was cut by a power limit.
constexpr double LACKING_DB = 0.5;

} // namespace

FlowTable::FlowTable(const MacContext& context, Direction direction)
    : m_mac(context),
      m_direction(direction),
      m_harq(context.channel.GetNUsers())
{
}

bool
FlowTable::Push(uint32_t user, Frame frame, uint32_t limitBytes)
{
    const bool down = m_direction == Direction::DOWN;
    FrameQueue& queue = m_flows[user].queue;
    if (!GetSender(user).Enqueue(queue,
                                 std::move(frame),
                                 limitBytes,
                                 down ? DropReason::DOWNLINK_QUEUE_FULL
                                      : DropReason::UPLINK_QUEUE_FULL))
    {
        return false;
    }
    QueuedFrame& queued = queue.Get(queue.GetSize() - 1);
    queued.requested = down ? std::nullopt : m_mac.air.GetRequestedTime(queued.queued);
    queued.granted =
        queued.requested ? Time::Max() : queued.queued + m_mac.air.GetTiming().preparation;
    return true;
}

void
FlowTable::Prune()
{
    for (auto flow = m_flows.begin(); flow != m_flows.end();)
    {
        flow = flow->second.queue.IsEmpty() ? m_flows.erase(flow) : std::next(flow);
    }
    for (; !m_feedback.empty() && m_feedback.front().time <= Simulator::Now();
         m_feedback.pop_front())
    {
        const Feedback& feedback = m_feedback.front();
        Hear(feedback.user, m_harq[feedback.user].Get(feedback.process));
    }
}

void
FlowTable::StartSlot(const Time& slot)
{
    Prune();
    m_format = m_mac.air.GetFormat(m_direction,
                                   Simulator::Now(),
                                   m_mac.channel.GetBandwidthHz() * slot.GetSeconds());
}

const SlotFormat&
FlowTable::GetFormat() const
{
    return m_format;
}

std::map<uint32_t, Flow>&
FlowTable::GetFlows()
{
    return m_flows;
}

uint32_t
FlowTable::GetRetrySymbols() const
{
    return m_mac.link.IsCombining() ? m_format.symbols : UINT32_MAX;
}

// It goes by the queue and the processes alone, so no lost report can leave a user stranded.
bool
FlowTable::HasFirstGrant(uint32_t user, const QueuedFrame& next) const
{
    return next.granted == Time::Max() && next.requested <= Simulator::Now() &&
           !m_harq[user].HasBlockSince(next.queued);
}

std::optional<Backlog>
FlowTable::GetBacklog(uint32_t user) const
{
    const FrameQueue& queue = m_flows.at(user).queue;
    const HarqEntity& harq = m_harq[user];
    const double bits = queue.GetBits() - harq.CountHeldBits(GetRetrySymbols()) -
                        queue.CountBitsAfter(Simulator::Now());
    if (const HarqProcess* retry = harq.FindRetry(GetRetrySymbols()))
    {
        const auto& segments = retry->segments;
        const auto message =
            std::find_if(segments.begin(), segments.end(), [](const Segment& segment) {
                return segment.message.has_value();
            });
        return Backlog{bits,
                       &queue.Find(segments.front().frame),
                       message == segments.end() ? nullptr : &queue.Find(message->frame),
                       retry};
    }
    const std::size_t index = queue.FindUnsent();
    if (index == queue.GetSize() || !harq.FindIdle(m_mac.air.GetTiming().processes))
    {
        return std::nullopt;
    }
    const QueuedFrame& next = queue.Get(index);
    if (next.granted > Simulator::Now() && !HasFirstGrant(user, next))
    {
        return std::nullopt;
    }
    return Backlog{bits, &next, next.message ? &next : nullptr, nullptr};
}

std::vector<QueuedMessage>
FlowTable::ListMessages(uint32_t user) const
{
    const FrameQueue& queue = m_flows.at(user).queue;
    std::vector<QueuedMessage> messages;
    std::optional<uint64_t> last;
    for (std::size_t i = 0; i < queue.GetSize() && queue.Get(i).granted <= Simulator::Now(); ++i)
    {
        const QueuedFrame& frame = queue.Get(i);
        const double bits =
            frame.bitsLeft -
            (frame.begun ? m_harq[user].CountHeldBits(GetRetrySymbols(), frame.id) : 0);
        if (bits < NEGLIGIBLE_BITS)
        {
            continue;
        }
        if (!frame.message || frame.message != last)
        {
            messages.push_back({0, frame.queued, frame.deadline});
        }
        last = frame.message;
        messages.back().bits += bits;
    }
    return messages;
}

const Block*
FlowTable::FindRepeat(uint32_t user) const
{
    const HarqProcess* retry = m_harq[user].FindRetry(m_format.symbols);
    return retry != nullptr && m_mac.link.IsCombining() ? &retry->block : nullptr;
}

double
FlowTable::CountWantedBits(uint32_t user) const
{
    constexpr double mostBitsInElement = 40;
    const double headerBits = m_mac.air.GetTiming().headerBits;
    const double mostBits = mostBitsInElement * m_mac.air.GetPrbs() * m_format.elementsPerPrb;
    const FrameQueue& queue = m_flows.at(user).queue;
    const HarqProcess* retry = m_harq[user].FindRetry(GetRetrySymbols());
    double bits = retry == nullptr ? 0
                                   : retry->block.bits +
                                         headerBits * static_cast<double>(retry->segments.size());
    double askedBits = 0;
    for (std::size_t i = queue.FindUnsent(); i < queue.GetSize() && bits + askedBits < mostBits;
         ++i)
    {
        const QueuedFrame& frame = queue.Get(i);
        (frame.granted <= Simulator::Now() ? bits : askedBits) +=
            headerBits + frame.GetUnsentBits();
    }
    return bits > 0 ? bits : FIRST_GRANT_BITS;
}

Block
FlowTable::Draft(uint32_t user, double targetSinr, uint32_t mostPrbs) const
{
    if (const Block* failed = FindRepeat(user))
    {
        Block block = *failed;
        block.earlierSinr += std::exchange(block.sinr, 0);
        block.radiatedW = block.interference = 0;
        ++block.attempt;
        return block;
    }
    Block block = m_mac.adaptation.MakeBlock(targetSinr,
                                             m_format,
                                             mostPrbs,
                                             mostPrbs > 1 ? CountWantedBits(user) : HUGE_VAL);
    block.user = user;
    const HarqProcess* retry = m_harq[user].FindRetry(GetRetrySymbols());
    block.attempt = retry == nullptr ? 1 : retry->block.attempt + 1;
    block.harqProcess =
        retry == nullptr ? m_harq[user].FindIdle(UINT32_MAX).value_or(0) : retry->block.harqProcess;
    return block;
}

const std::vector<Segment>&
FlowTable::Load(Block& block, const std::function<bool(const Frame&, const Frame&)>& joins)
{
    Flow& flow = m_flows.at(block.user);
    flow.age = 0;
    HarqProcess& process = m_harq[block.user].Get(block.harqProcess);
    if (process.state != HarqProcess::State::FAILED || !m_mac.link.IsCombining())
    {
        flow.queue.Release(process.segments, false);
        Fill(block, process, joins);
    }
    process.state = HarqProcess::State::AWAITING;
    process.lacksMargin =
        block.marginDb < m_mac.channel.GetUser(block.user).GetMarginDb(m_direction) - LACKING_DB;
    return process.segments;
}

const std::vector<Segment>&
FlowTable::GetSegments(const Block& block)
{
    return m_harq[block.user].Get(block.harqProcess).segments;
}

void
FlowTable::Fill(Block& block,
                HarqProcess& process,
                const std::function<bool(const Frame&, const Frame&)>& joins)
{
    FrameQueue& queue = m_flows.at(block.user).queue;
    const LinkLayerTiming& timing = m_mac.air.GetTiming();
    const double headerBits = std::min(timing.headerBits, block.capacityBits / 2);
    const std::size_t first = queue.FindUnsent();
    process.built = Simulator::Now();
    process.elements = block.prbs * m_format.elementsPerPrb;
    block.bits = 0;
    double headersBits = 0;
    for (std::size_t i = first; i < queue.GetSize(); ++i)
    {
        QueuedFrame& frame = queue.Get(i);
        if (frame.begun && frame.GetUnsentBits() < NEGLIGIBLE_BITS)
        {
            continue;
        }
        headersBits += headerBits;
        const double roomBits = block.capacityBits - headersBits - block.bits;
        if (i > first &&
            (roomBits < NEGLIGIBLE_BITS || frame.queued + timing.preparation > process.built ||
             !joins(queue.Get(first), frame)))
        {
            break;
        }
        block.bits += process.segments.emplace_back(frame.Cut(roomBits)).bits;
        GetSender(block.user).Begin(frame, GetReceiver(block.user));
    }
}

void
FlowTable::Settle(Block& block, uint32_t maxRetries)
{
    UserNetDevice& device = m_mac.channel.GetUser(block.user);
    FrameQueue& queue = m_flows.at(block.user).queue;
    HarqProcess& process = m_harq[block.user].Get(block.harqProcess);
    if (!device.GetState().IsUp())
    {
        queue.Release(process.segments, false);
        process.state = HarqProcess::State::IDLE;
        return;
    }
    block.decoded = m_mac.link.Decode(block, process.elements);
    NS_LOG_DEBUG("attempt " << block.attempt << " of user " << block.user << " has an SINR of "
                            << block.sinr << (block.decoded ? "" : ", and fails"));
    device.Measure(m_direction, block.interference);
    process.block = block;
    const Time heard = m_mac.air.GetFeedbackTime(m_direction, Simulator::Now());
    std::vector<Segment> lost;
    if (block.decoded)
    {
        queue.Grant(process.built, heard); // The block has reported the queue.
        queue.Release(process.segments, true);
        Deliver(block.user);
    }
    else if (block.attempt > maxRetries)
    {
        lost = process.segments;
    }
    if (heard == Simulator::Now())
    {
        Hear(block.user, process);
    }
    else
    {
        m_feedback.push_back({heard, block.user, block.harqProcess});
    }
    DropMessages(block.user, lost, DropReason::RETRY_LIMIT);
}

void
FlowTable::Hear(uint32_t user, HarqProcess& process)
{
    if (process.block.attempt == 1)
    {
        m_mac.channel.GetUser(user).AdaptMargin(m_direction,
                                                process.block.decoded,
                                                process.lacksMargin);
    }
    process.state =
        process.segments.empty() ? HarqProcess::State::IDLE : HarqProcess::State::FAILED;
}

void
FlowTable::Expire(uint32_t user, const Time& slot, const Time& timeout)
{
    Flow& flow = m_flows.at(user);
    const Time since = flow.outOfReach.value_or(Simulator::Now() - slot);
    flow.outOfReach = since;
    const std::optional<Backlog> backlog = GetBacklog(user);
    if (backlog && Simulator::Now() - Max(since, backlog->first->queued) >= timeout)
    {
        DropMessages(user,
                     {{backlog->first->id, backlog->first->message, 0}},
                     DropReason::OUT_OF_REACH);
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
    const std::vector<QueuedFrame> frames = found->second.queue.Remove(filter);
    for (const QueuedFrame& frame : frames)
    {
        m_harq[user].Forget(frame.id);
    }
    Deliver(user);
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
        return m_mac.channel.GetController();
    }
    return m_mac.channel.GetUser(user);
}

RadioNetDevice&
FlowTable::GetReceiver(uint32_t user) const
{
    if (m_direction == Direction::DOWN)
    {
        return m_mac.channel.GetUser(user);
    }
    return m_mac.channel.GetController();
}

void
FlowTable::Deliver(uint32_t user)
{
    FrameQueue& queue = m_flows.at(user).queue;
    while (!queue.IsEmpty() && queue.GetFront().IsWhole())
    {
        GetReceiver(user).Deliver(queue.Pop(), GetSender(user), m_mac.air.GetTiming().decoding);
    }
}

void
FlowTable::DropMessages(uint32_t user, const std::vector<Segment>& segments, DropReason reason)
{
    if (segments.empty())
    {
        return;
    }
    Drop(user, reason, [&segments](const Frame& frame) {
        const uint64_t id = static_cast<const QueuedFrame&>(frame).id;
        return std::any_of(segments.begin(), segments.end(), [&](const Segment& segment) {
            return segment.frame == id || (segment.message && segment.message == frame.message);
        });
    });
}

} // namespace ns3::edge
