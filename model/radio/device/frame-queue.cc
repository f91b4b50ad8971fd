// SPDX-License-Identifier: GPL-2.0-only

#include "frame-queue.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::edge
{

QueuedFrame::QueuedFrame(Frame frame)
    : Frame(std::move(frame)),
      queued(Simulator::Now()),
      bitsLeft(8.0 * packet->GetSize())
{
}

double
QueuedFrame::GetUnsentBits() const
{
    return bitsLeft - heldBits;
}

bool
QueuedFrame::IsWhole() const
{
    return begun && holds == 0 && bitsLeft < NEGLIGIBLE_BITS;
}

Segment
QueuedFrame::Cut(double mostBits)
{
    const double bits = std::min(GetUnsentBits(), mostBits);
    heldBits += bits;
    ++holds;
    return {id, message, bits};
}

bool
FrameQueue::Accepts(const Frame& frame, uint64_t limitBytes) const
{
    return m_bytes < limitBytes ||
           (frame.message && !IsEmpty() && frame.message == m_frames.back().message);
}

void
FrameQueue::Push(Frame frame)
{
    m_bytes += frame.packet->GetSize();
    if (frame.deadline != Time::Max())
    {
        m_deadlines.insert(frame.deadline);
    }
    m_frames.emplace_back(std::move(frame)).id = m_nextId++;
}

Frame
FrameQueue::Pop()
{
    Frame frame = std::move(m_frames.front());
    m_frames.pop_front();
    Forget(frame);
    return frame;
}

bool
FrameQueue::IsEmpty() const
{
    return m_frames.empty();
}

QueuedFrame&
FrameQueue::GetFront()
{
    return m_frames.front();
}

std::size_t
FrameQueue::GetSize() const
{
    return m_frames.size();
}

QueuedFrame&
FrameQueue::Get(std::size_t index)
{
    return m_frames.at(index);
}

const QueuedFrame&
FrameQueue::Get(std::size_t index) const
{
    return m_frames.at(index);
}

// The frames that have begun come first.
double
FrameQueue::GetBits() const
{
    uint64_t bytes = m_bytes;
    double begunBits = 0;
    for (auto frame = m_frames.begin(); frame != m_frames.end() && frame->begun; ++frame)
    {
        bytes -= frame->packet->GetSize();
        begunBits += frame->bitsLeft;
    }
    return 8.0 * static_cast<double>(bytes) + begunBits;
}

Time
FrameQueue::GetDeadline() const
{
    return m_deadlines.empty() ? Time::Max() : *m_deadlines.begin();
}

double
FrameQueue::CountBitsAfter(const Time& time) const
{
    double bits = 0;
    for (auto frame = m_frames.rbegin(); frame != m_frames.rend() && frame->granted > time; ++frame)
    {
        bits += frame->GetUnsentBits();
    }
    return bits;
}

std::size_t
FrameQueue::FindUnsent() const
{
    return std::find_if(m_frames.begin(),
                        m_frames.end(),
                        [](const QueuedFrame& frame) {
                            return !frame.begun || frame.GetUnsentBits() >= NEGLIGIBLE_BITS;
                        }) -
           m_frames.begin();
}

std::size_t
FrameQueue::FindIndex(uint64_t id) const
{
    return std::partition_point(m_frames.begin(),
                                m_frames.end(),
                                [id](const QueuedFrame& frame) { return frame.id < id; }) -
           m_frames.begin();
}

const QueuedFrame&
FrameQueue::Find(uint64_t id) const
{
    return m_frames.at(FindIndex(id));
}

void
FrameQueue::Grant(const Time& reported, const Time& from)
{
    for (auto frame = m_frames.rbegin(); frame != m_frames.rend() && frame->granted > from; ++frame)
    {
        frame->granted = frame->queued <= reported ? from : frame->granted;
    }
}

void
FrameQueue::Release(std::vector<Segment>& segments, bool areReceived)
{
    for (const Segment& segment : segments)
    {
        QueuedFrame& frame = m_frames.at(FindIndex(segment.frame));
        frame.heldBits = --frame.holds == 0 ? 0 : frame.heldBits - segment.bits;
        frame.bitsLeft -= areReceived ? segment.bits : 0;
    }
    segments.clear();
}

std::vector<QueuedFrame>
FrameQueue::Remove(const FrameFilter& filter)
{
    std::vector<QueuedFrame> removed;
    std::vector<std::size_t> chosen;
    for (std::size_t i = 0; i < m_frames.size(); ++i)
    {
        if (filter(m_frames[i]))
        {
            chosen.push_back(i);
        }
    }
    removed.reserve(chosen.size());
    for (const std::size_t index : chosen)
    {
        const auto frame = m_frames.begin() + static_cast<std::ptrdiff_t>(index - removed.size());
        Forget(*frame);
        removed.push_back(std::move(*frame));
        m_frames.erase(frame);
    }
    return removed;
}

void
FrameQueue::Forget(const Frame& frame)
{
    NS_ASSERT(m_bytes >= frame.packet->GetSize());
    m_bytes -= frame.packet->GetSize();
    if (frame.deadline != Time::Max())
    {
        m_deadlines.erase(m_deadlines.find(frame.deadline));
    }
}

} // namespace ns3::edge
