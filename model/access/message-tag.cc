// SPDX-License-Identifier: GPL-2.0-only

#include "message-tag.h"

#include <cmath>

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(MessageTag);

double
AddHeaders(uint32_t bytes)
{
    return bytes + DATAGRAM_HEADER_BYTES * std::ceil(1.0 * bytes / DATAGRAM_PAYLOAD_BYTES);
}

MessageTag::MessageTag(uint64_t id, const Time& by, double weight, std::vector<uint32_t> holders)
    : message(id),
      deadline(by),
      priority(weight),
      stations(std::move(holders))
{
}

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
    return static_cast<uint32_t>(3 * sizeof(uint64_t) + sizeof(uint32_t) * (1 + stations.size()));
}

void
MessageTag::Serialize(TagBuffer buffer) const
{
    buffer.WriteU64(message);
    buffer.WriteU64(deadline.GetTimeStep());
    buffer.WriteDouble(priority);
    buffer.WriteU32(static_cast<uint32_t>(stations.size()));
    for (const uint32_t station : stations)
    {
        buffer.WriteU32(station);
    }
}

void
MessageTag::Deserialize(TagBuffer buffer)
{
    message = buffer.ReadU64();
    deadline = TimeStep(buffer.ReadU64());
    priority = buffer.ReadDouble();
    stations.resize(buffer.ReadU32());
    for (uint32_t& station : stations)
    {
        station = buffer.ReadU32();
    }
}

void
MessageTag::Print(std::ostream& out) const
{
    out << "message=" << message << " stations=" << stations.size();
}

} // namespace ns3::edge
