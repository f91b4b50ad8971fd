// SPDX-License-Identifier: GPL-2.0-only

#include "frame-queue.h"

#include "ns3/simulator.h"

namespace ns3::edge
{

QueuedFrame::QueuedFrame(Frame frame)
    : Frame(std::move(frame)),
      queued(Simulator::Now()),
      bitsLeft(8.0 * packet->GetSize())
{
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
    m_frames.emplace_back(std::move(frame));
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

// Only the first frame can have been received in part.
double
FrameQueue::GetBits() const
{
    const uint32_t firstBytes = IsEmpty() ? 0 : m_frames.front().packet->GetSize();
    return 8.0 * static_cast<double>(m_bytes - firstBytes) +
           (IsEmpty() ? 0 : m_frames.front().bitsLeft);
}

Time
FrameQueue::GetDeadline() const
{
    return m_deadlines.empty() ? Time::Max() : *m_deadlines.begin();
}

std::size_t
FrameQueue::CountInBlock() const
{
    std::size_t count = 0;
    while (count < m_frames.size() && m_frames[count].inBlock)
    {
        ++count;
    }
    return count;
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
