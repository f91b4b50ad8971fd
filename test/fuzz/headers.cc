// SPDX-License-Identifier: GPL-2.0-only

// The header of a message's datagrams, as a socket receives it, and what goes with them.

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
        socket = std::make_unique<MessageSocket>(
            node,
            false,
            PORT,
            [](uint64_t) { return true; },
            [this](const Message& message, const Address&) {
                last = message;
                bytes += message.header.totalBytes;
            });
        plain = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    }

    /// \return how many bytes of whole messages arrived
    uint64_t Deliver()
    {
        bytes = 0;
        Simulator::Run();
        return bytes;
    }

    Address address{InetSocketAddress(Ipv4Address::GetLoopback(), PORT)};
    std::unique_ptr<MessageSocket> socket;
    Ptr<Socket> plain;
    Message last;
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
    const bool isWhole = payload > 0 && ReadBigEndian(bytes.substr(8, 4)) == payload;
    Require(loop.Deliver() == (isWhole ? payload : 0), "a message arrives when it is whole");
    if (payload > 0)
    {
        const uint64_t request = ReadBigEndian(bytes.substr(2, 6));
        Require(!isWhole || (loop.last.header.attempt == ReadBigEndian(bytes.substr(0, 2)) &&
                             loop.last.header.request == request),
                "the header's fields are in network byte order");
        loop.socket->Forget(request);
    }
}

void
CheckMessage(Loop& loop, const std::string& bytes)
{
    Message message;
    message.header.request = ReadBigEndian(bytes.substr(2, 6));
    const auto size = static_cast<uint32_t>(1 + ReadBigEndian(bytes.substr(8, 4)) % 10000);
    message.header.totalBytes = size;
    RequestDescription& sent = message.description.emplace();
    sent.user = static_cast<uint32_t>(ReadBigEndian(bytes.substr(0, 4)));
    sent.deadline = TimeStep(ReadBigEndian(bytes.substr(4, 7)));
    MessageTag tag(message.header.request, sent.deadline, 2, {});
    for (std::size_t at = HEADER_BYTES; at < bytes.size(); at += 4)
    {
        tag.stations.push_back(static_cast<uint32_t>(ReadBigEndian(bytes.substr(at, 4))));
    }
    Require(loop.socket->Send(message, &tag, loop.address) && loop.Deliver() == size &&
                loop.last.header.request == tag.message,
            "a message arrives whole");
    loop.socket->Forget(tag.message);
    const RequestDescription said = loop.last.description.value_or(RequestDescription());
    Require(loop.last.description && said.user == sent.user && said.deadline == sent.deadline,
            "a request of any size has its description");

    const auto packet = Create<Packet>(size);
    packet->AddPacketTag(tag);
    MessageTag read;
    Require(packet->Copy()->RemovePacketTag(read) && read.message == tag.message &&
                read.stations == tag.stations,
            "a tag is read back");
    std::ostringstream printed;
    loop.last.header.Print(printed);
    said.Print(printed);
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
