// SPDX-License-Identifier: GPL-2.0-only

#include "message-socket.h"

#include "../radio/device/radio-net-device.h"

#include "ns3/inet-socket-address.h"
#include "ns3/udp-socket-factory.h"

#include <stdexcept>

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(MessageHeader);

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
    start.WriteHtonU64(request);
    start.WriteHtonU32(totalBytes);
}

uint32_t
MessageHeader::Deserialize(Buffer::Iterator start)
{
    request = start.ReadNtohU64();
    totalBytes = start.ReadNtohU32();
    return GetSerializedSize();
}

void
MessageHeader::Print(std::ostream& out) const
{
    out << "request=" << request << " totalBytes=" << totalBytes;
}

void
MessageSocket::Open(const Ptr<Node>& node, uint16_t port, Receiver receiver)
{
    m_receiver = std::move(receiver);
    m_socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    if (m_socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), port)) != 0)
    {
        throw std::invalid_argument("UDP port " + std::to_string(port) + " of node " +
                                    std::to_string(node->GetId()) + " is in use");
    }
    m_socket->SetRecvCallback(MakeCallback(&MessageSocket::Receive, this));
}

void
MessageSocket::Close()
{
    if (m_socket)
    {
        m_socket->Close();
    }
    Release();
}

bool
MessageSocket::Send(const MessageTag& message, uint32_t bytes, const Address& to)
{
    MessageHeader header;
    header.request = message.request;
    header.totalBytes = bytes;
    const uint32_t room = RadioNetDevice::MAX_MTU - DATAGRAM_HEADER_BYTES;
    for (uint32_t offset = 0; offset < bytes; offset += room)
    {
        const Ptr<Packet> packet = Create<Packet>(std::min(room, bytes - offset));
        packet->AddHeader(header);
        packet->AddPacketTag(message);
        if (!m_socket || m_socket->SendTo(packet, 0, to) < 0)
        {
            return false;
        }
    }
    return true;
}

void
MessageSocket::Release()
{
    m_socket = nullptr;
}

void
MessageSocket::Receive(Ptr<Socket> socket)
{
    Address from;
    MessageHeader header;
    while (const Ptr<Packet> packet = socket->RecvFrom(from))
    {
        if (packet->GetSize() > header.GetSerializedSize())
        {
            packet->RemoveHeader(header);
            m_receiver(header, packet->GetSize(), from);
        }
    }
}

} // namespace ns3::edge
