// SPDX-License-Identifier: GPL-2.0-only

#include "message-socket.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/node.h"
#include "ns3/udp-socket-factory.h"

#include <stdexcept>

namespace ns3::edge
{

MessageSocket::MessageSocket(const Ptr<Node>& node,
                             bool isIpv6,
                             uint16_t port,
                             Filter isWanted,
                             Receiver receiver)
    : m_socket(Socket::CreateSocket(node, UdpSocketFactory::GetTypeId())),
      m_payloadBytes(DATAGRAM_PAYLOAD_BYTES - (isIpv6 ? 20 : 0)), // Its header is longer.
      m_isWanted(std::move(isWanted)),
      m_receiver(std::move(receiver))
{
    const Address local = isIpv6 ? Address(Inet6SocketAddress(Ipv6Address::GetAny(), port))
                                 : Address(InetSocketAddress(Ipv4Address::GetAny(), port));
    if (m_socket->Bind(local) != 0)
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
    m_socket = nullptr;
}

bool
MessageSocket::Send(const Message& message, const MessageTag* tag, const Address& to)
{
    const uint32_t total = message.header.totalBytes;
    for (uint32_t offset = 0; offset < total; offset += m_payloadBytes)
    {
        const uint32_t bytes = std::min(m_payloadBytes, total - offset);
        const Ptr<Packet> packet = offset == 0 && message.description
                                       ? message.description->MakePayload(bytes)
                                       : Create<Packet>(bytes);
        packet->AddHeader(message.header);
        if (tag != nullptr)
        {
            packet->AddPacketTag(*tag);
        }
        if (!m_socket || m_socket->SendTo(packet, 0, to) < 0)
        {
            return false;
        }
    }
    return true;
}

void
MessageSocket::Forget(uint64_t request)
{
    m_partials.erase(request);
}

void
MessageSocket::Receive(Ptr<Socket> socket)
{
    Address from;
    MessageHeader header;
    while (const Ptr<Packet> packet = socket->RecvFrom(from))
    {
        if (packet->GetSize() <= header.GetSerializedSize())
        {
            continue;
        }
        packet->RemoveHeader(header);
        if (!m_isWanted(header.request))
        {
            continue;
        }
        const Origin origin{from, header.attempt, header.totalBytes};
        Partial& partial = m_partials[header.request][origin];
        if (!partial.description)
        {
            partial.description = RequestDescription::Read(*packet);
        }
        partial.bytes += packet->GetSize();
        if (partial.bytes == header.totalBytes)
        {
            const Message message{header, partial.description};
            m_partials[header.request].erase(origin);
            m_receiver(message, from);
        }
    }
}

} // namespace ns3::edge
