// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_MESSAGE_TAG_H
#define EDGE_MESSAGE_TAG_H

#include "ns3/nstime.h"
#include "ns3/tag.h"

#include <vector>

namespace ns3::edge
{

/// The IPv4, UDP and message headers on each datagram of a message.
constexpr uint32_t DATAGRAM_HEADER_BYTES = 20 + 8 + 12;

/// What those leave of an MTU of 1,500 bytes.
constexpr uint32_t DATAGRAM_PAYLOAD_BYTES = 1500 - DATAGRAM_HEADER_BYTES;

/// \return the bytes of a message with the headers of its datagrams
double AddHeaders(uint32_t bytes);

/// Tells the sender's device how to treat a datagram. A device may pay no heed.
class MessageTag : public Tag
{
  public:
    MessageTag() = default;
    MessageTag(uint64_t id, const Time& by, double weight, std::vector<uint32_t> holders);

    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& out) const override;

    uint64_t message{0}; //!< The same on all its datagrams.
    Time deadline{Time::Max()};
    double priority{1};
    std::vector<uint32_t> stations; //!< Those that hold it; empty on the uplink.
};

} // namespace ns3::edge

#endif // EDGE_MESSAGE_TAG_H
