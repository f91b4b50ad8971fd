// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_FRAME_QUEUE_H
#define EDGE_FRAME_QUEUE_H

#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/tag.h"

#include <deque>
#include <functional>
#include <optional>
#include <vector>

namespace ns3::edge
{

/// The IP, UDP and message headers on each datagram of a request or a result.
constexpr uint32_t DATAGRAM_HEADER_BYTES = 20 + 8 + 12;

/// Tells a device which request or result a packet is part of, and which stations hold it.
class MessageTag : public Tag
{
  public:
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& out) const override;

    uint64_t request{0};
    std::vector<uint32_t> stations; //!< Empty on the uplink.
};

/// A packet on its way through the radio. It stays whole, and arrives with its last bit.
struct Frame
{
    /// Takes over the packet's MessageTag, if it has one.
    Frame(const Ptr<Packet>& data, uint16_t protocolNumber);

    Ptr<Packet> packet;
    uint16_t protocol;
    std::optional<uint64_t> request; //!< None for ordinary traffic.
    std::vector<uint32_t> stations;  //!< The only stations that can send a result.
    Time queued;
    double bitsLeft;     //!< Not yet received.
    double blockBits{0}; //!< Its part of the block.
    bool inBlock{false}; //!< Whether it is in the block that is on the air, or that has failed.
    bool begun{false};   //!< Whether any of it has been on the air.
};

using FrameFilter = std::function<bool(const Frame&)>;

/**
 * A bounded first-in first-out queue that takes a message whole or not at all. Otherwise a full
 * queue would cut the tail off every message, and none would arrive.
 */
class FrameQueue
{
  public:
    /// \return whether the queue is below the limit, or the frame continues the last message
    bool Accepts(const Frame& frame, uint64_t limitBytes) const;

    void Push(Frame frame);
    Frame Pop();
    bool IsEmpty() const;
    Frame& GetFront();
    std::size_t GetSize() const;
    Frame& Get(std::size_t index);
    const Frame& Get(std::size_t index) const;

    /// \return how many frames, from the front, are in a block
    std::size_t CountInBlock() const;

    /// \param filter asked once about each frame, from the front
    /// \return the frames that it chose, which leave the queue
    std::vector<Frame> Remove(const FrameFilter& filter);

  private:
    std::deque<Frame> m_frames;
    uint64_t m_bytes{0};
};

} // namespace ns3::edge

#endif // EDGE_FRAME_QUEUE_H
