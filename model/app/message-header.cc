// SPDX-License-Identifier: GPL-2.0-only

#include "message-header.h"

#include <array>

namespace ns3::edge
{

namespace
{

constexpr uint8_t DESCRIPTION_VERSION = 1; //!< Not zero, so it tells a description from the rest.
constexpr uint32_t DESCRIPTION_BYTES = 1 + 3 * 4 + 3 * 8;
constexpr unsigned REQUEST_BITS = 48;

} // namespace

NS_OBJECT_ENSURE_REGISTERED(MessageHeader);
NS_OBJECT_ENSURE_REGISTERED(RequestDescription);

TypeId
MessageHeader::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::edge::MessageHeader")
                                  .SetParent<Header>()
                                  .SetGroupName("EdgeInference")
                                  .AddConstructor<MessageHeader>();
    return tid;
}

TypeId
MessageHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
MessageHeader::GetSerializedSize() const
{
    return sizeof(request) + sizeof(totalBytes);
}

void
MessageHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteHtonU64(uint64_t{attempt} << REQUEST_BITS | request);
    start.WriteHtonU32(totalBytes);
}

uint32_t
MessageHeader::Deserialize(Buffer::Iterator start)
{
    const uint64_t both = start.ReadNtohU64();
    attempt = static_cast<uint16_t>(both >> REQUEST_BITS);
    request = both & ((uint64_t{1} << REQUEST_BITS) - 1);
    totalBytes = start.ReadNtohU32();
    return GetSerializedSize();
}

void
MessageHeader::Print(std::ostream& out) const
{
    out << "request=" << request << " totalBytes=" << totalBytes;
    if (attempt > 0)
    {
        out << " attempt=" << attempt;
    }
}

TypeId
RequestDescription::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::edge::RequestDescription")
                                  .SetParent<Tag>()
                                  .SetGroupName("EdgeInference")
                                  .AddConstructor<RequestDescription>();
    return tid;
}

TypeId
RequestDescription::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
RequestDescription::GetSerializedSize() const
{
    return DESCRIPTION_BYTES;
}

void
RequestDescription::Serialize(TagBuffer buffer) const
{
    buffer.WriteU8(DESCRIPTION_VERSION);
    buffer.WriteU32(user);
    buffer.WriteU32(dnn);
    buffer.WriteU32(resultBytes);
    buffer.WriteDouble(priority);
    buffer.WriteU64(generated.GetTimeStep());
    buffer.WriteU64(deadline.GetTimeStep());
}

void
RequestDescription::Deserialize(TagBuffer buffer)
{
    buffer.ReadU8();
    user = buffer.ReadU32();
    dnn = buffer.ReadU32();
    resultBytes = buffer.ReadU32();
    priority = buffer.ReadDouble();
    generated = TimeStep(buffer.ReadU64());
    deadline = TimeStep(buffer.ReadU64());
}

void
RequestDescription::Print(std::ostream& out) const
{
    out << "user=" << user << " dnn=" << dnn << " resultBytes=" << resultBytes;
}

Ptr<Packet>
RequestDescription::MakePayload(uint32_t bytes) const
{
    if (bytes < DESCRIPTION_BYTES)
    {
        const auto payload = Create<Packet>(bytes);
        payload->AddByteTag(*this);
        return payload;
    }
    std::vector<uint8_t> data(bytes);
    Serialize({data.data(), data.data() + DESCRIPTION_BYTES});
    return Create<Packet>(data.data(), bytes);
}

std::optional<RequestDescription>
RequestDescription::Read(const Packet& payload)
{
    RequestDescription description;
    if (payload.GetSize() < DESCRIPTION_BYTES)
    {
        return payload.FindFirstMatchingByteTag(description) ? std::optional(description)
                                                             : std::nullopt;
    }
    std::array<uint8_t, DESCRIPTION_BYTES> data{};
    payload.CopyData(data.data(), DESCRIPTION_BYTES);
    if (data[0] != DESCRIPTION_VERSION)
    {
        return std::nullopt;
    }
    description.Deserialize({data.data(), data.data() + DESCRIPTION_BYTES});
    return description;
}

} // namespace ns3::edge
