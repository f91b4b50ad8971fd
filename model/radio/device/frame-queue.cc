// SPDX-License-Identifier: GPL-2.0-only

#include "frame-queue.h"

#include "ns3/simulator.h"

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(MessageTag);

TypeId
MessageTag::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::edge::MessageTag")
                                  .SetParent<Tag>()
                                  .SetGroupName("EdgeInference")
                                  .AddConstructor<MessageTag>();
    return tid;
}

TypeId
MessageTag::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
MessageTag::GetSerializedSize() const
{
    return static_cast<uint32_t>(sizeof(request) + sizeof(uint32_t) * (1 + stations.size()));
}

void
MessageTag::Serialize(TagBuffer buffer) const
{
    buffer.WriteU64(request);
    buffer.WriteU32(static_cast<uint32_t>(stations.size()));
    for (const uint32_t station : stations)
    {
        buffer.WriteU32(station);
    }
}

void
MessageTag::Deserialize(TagBuffer buffer)
{
    request = buffer.ReadU64();
    stations.resize(buffer.ReadU32());
    for (uint32_t& station : stations)
    {
        station = buffer.ReadU32();
    }
}

void
MessageTag::Print(std::ostream& out) const
{
    out << "request=" << request << " stations=" << stations.size();
}

Frame::Frame(const Ptr<Packet>& data, uint16_t protocolNumber)
    : packet(data),
      protocol(protocolNumber),
      queued(Simulator::Now()),
      bitsLeft(8.0 * data->GetSize())
{
    MessageTag tag;
    if (packet->RemovePacketTag(tag))
    {
        request = tag.request;
        stations = std::move(tag.stations);
    }
}

bool
FrameQueue::Accepts(const Frame& frame, uint64_t limitBytes) const
{
    return m_bytes < limitBytes ||
           (frame.request && !IsEmpty() && frame.request == m_frames.back().request);
}

void
FrameQueue::Push(Frame frame)
{
    m_bytes += frame.packet->GetSize();
    m_frames.push_back(std::move(frame));
}

Frame
FrameQueue::Pop()
{
    Frame frame = std::move(m_frames.front());
    m_frames.pop_front();
    m_bytes -= frame.packet->GetSize();
    return frame;
}

bool
FrameQueue::IsEmpty() const
{
    return m_frames.empty();
}

Frame&
FrameQueue::GetFront()
{
    return m_frames.front();
}

std::size_t
FrameQueue::GetSize() const
{
    return m_frames.size();
}

Frame&
FrameQueue::Get(std::size_t index)
{
    return m_frames.at(index);
}

const Frame&
FrameQueue::Get(std::size_t index) const
{
    return m_frames.at(index);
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

std::vector<Frame>
FrameQueue::Remove(const FrameFilter& filter)
{
    std::vector<Frame> removed;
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
        m_bytes -= frame->packet->GetSize();
        removed.push_back(std::move(*frame));
        m_frames.erase(frame);
    }
    return removed;
}

} // namespace ns3::edge
