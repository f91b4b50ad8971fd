// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_MESSAGE_HEADER_H
#define EDGE_MESSAGE_HEADER_H

// What the datagrams of a request or a result say.

#include "ns3/header.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/tag.h"

#include <optional>

namespace ns3::edge
{

/// Starts every datagram. Its fields are in network byte order.
class MessageHeader : public Header
{
  public:
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& out) const override;

    uint16_t attempt{0};    //!< How many earlier results of this request were lost.
    uint64_t request{0};    //!< In 48 bits.
    uint32_t totalBytes{0}; //!< Of the whole message, without headers.
};

/**
 * All that the server needs to run a request. It is the first bytes of the request's payload, which
 * is otherwise zeros, and little-endian. A request that is too short for it carries it as a tag.
 */
class RequestDescription : public Tag
{
  public:
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& out) const override;

    /// \return a payload of this many bytes that carries the description
    Ptr<Packet> MakePayload(uint32_t bytes) const;

    /// \return the description that a payload carries, if any
    static std::optional<RequestDescription> Read(const Packet& payload);

    uint32_t user{0};
    uint32_t dnn{0}; //!< Its number in the DnnRegistry.
    uint32_t resultBytes{0};
    double priority{1};
    Time generated;
    Time deadline;
};

} // namespace ns3::edge

#endif // EDGE_MESSAGE_HEADER_H
