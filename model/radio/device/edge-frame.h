// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_FRAME_H
#define EDGE_FRAME_H

#include "ns3/nstime.h"
#include "ns3/packet.h"

#include <functional>
#include <optional>
#include <vector>

namespace ns3::edge
{

/// \ingroup edge-inference
/// A packet on its way through the radio. It stays whole, and arrives with its last bit.
struct Frame
{
    Ptr<Packet> packet;              //!< From the IP header on.
    uint16_t protocol{0};            //!< Its EtherType.
    std::optional<uint64_t> message; //!< What it is a datagram of; none for ordinary traffic.
    std::vector<uint32_t> stations;  //!< The only stations that can send a message down.
    Time deadline{Time::Max()};      //!< By when it should arrive.
    double priority{1};              //!< A factor on its user's priority.
};

/// \ingroup edge-inference
/// Picks some frames.
using FrameFilter = std::function<bool(const Frame&)>;

} // namespace ns3::edge

#endif // EDGE_FRAME_H
