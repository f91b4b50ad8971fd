// SPDX-License-Identifier: GPL-2.0-only

// The header of a message's datagrams, as a socket receives it, and the tag that goes with them.

#include "../../model/app/message-socket.h"
#include "fuzz-target.h"

#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/udp-socket-factory.h"

#include <sstream>

namespace ns3::edge
{
namespace
{

constexpr uint16_t PORT = 7100;
constexpr std::size_t HEADER_BYTES = 12;

/// A simulated node that sends to itself.
struct Loop
{
    Loop()
    {
        const auto node = CreateObject<Node>();
        InternetStackHelper().Install(node);
        socket.Open(node, PORT, [this](const MessageHeader& header, uint32_t size, const Address&) {
            last = header;
            bytes += size;
        });
        plain = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    }

    /// \return how many bytes of messages arrived
    uint64_t Deliver()
    {
        bytes = 0;
        Simulator::Run();
        return bytes;
    }

    Address address{InetSocketAddress(Ipv4Address::GetLoopback(), PORT)};
    MessageSocket socket;
    Ptr<Socket> plain;
    MessageHeader last;
    uint64_t bytes{0};
};

uint64_t
ReadBigEndian(const std::string& bytes)
{
    uint64_t value = 0;
    for (const unsigned char byte : bytes)
    {
        value = value << 8U | byte;
    }
    return value;
}

void
CheckDatagram(Loop& loop, const std::string& bytes)
{
    const auto* data = reinterpret_cast<const uint8_t*>(bytes.data());
    loop.plain->SendTo(Create<Packet>(data, bytes.size()), 0, loop.address);
    const std::size_t payload = std::max(bytes.size(), HEADER_BYTES) - HEADER_BYTES;
    Require(loop.Deliver() == payload, "what follows the header arrives");
    Require(payload == 0 || (loop.last.request == ReadBigEndian(bytes.substr(0, 8)) &&
                             loop.last.totalBytes == ReadBigEndian(bytes.substr(8, 4))),
            "the header's fields are in network byte order");
}

void
CheckMessage(Loop& loop, const std::string& bytes)
{
    MessageTag tag;
    tag.request = ReadBigEndian(bytes.substr(0, 8));
    const auto size = static_cast<uint32_t>(1 + ReadBigEndian(bytes.substr(8, 4)) % 10000);
    for (std::size_t at = HEADER_BYTES; at < bytes.size(); at += 4)
    {
        tag.stations.push_back(static_cast<uint32_t>(ReadBigEndian(bytes.substr(at, 4))));
    }
    Require(loop.socket.Send(tag, size, loop.address) && loop.Deliver() == size &&
                loop.last.request == tag.request && loop.last.totalBytes == size,
            "a message arrives whole");

    const auto packet = Create<Packet>(size);
    packet->AddPacketTag(tag);
    const Frame frame(packet->Copy(), 0);
    Require(frame.request == tag.request && frame.stations == tag.stations, "a tag is read back");
    std::ostringstream printed;
    loop.last.Print(printed);
    tag.Print(printed);
}

} // namespace

void
Fuzz(const std::string& bytes)
{
    static Loop& loop = *new Loop; // It must not be taken apart after the simulator, at exit.
    CheckDatagram(loop, bytes);
    if (bytes.size() >= HEADER_BYTES)
    {
        CheckMessage(loop, bytes);
    }
}

} // namespace ns3::edge
