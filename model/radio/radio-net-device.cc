// SPDX-License-Identifier: GPL-2.0-only

#include "radio-net-device.h"

#include "radio-channel.h"

#include "ns3/simulator.h"

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(RadioNetDevice);

TypeId
RadioNetDevice::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::RadioNetDevice")
            .SetParent<NetDevice>()
            .SetGroupName("EdgeInference")
            .AddTraceSource("MacTx",
                            "The node gave the device a packet to send.",
                            MakeTraceSourceAccessor(&RadioNetDevice::m_txTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("MacRx",
                            "The device gave the node a packet.",
                            MakeTraceSourceAccessor(&RadioNetDevice::m_rxTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("MacTxDrop",
                            "The device gave up a packet that it was to send.",
                            MakeTraceSourceAccessor(&RadioNetDevice::m_dropTrace),
                            "ns3::Packet::TracedCallback");
    return tid;
}

RadioNetDevice::RadioNetDevice()
    : m_address(Mac48Address::Allocate())
{
}

RadioNetDevice::~RadioNetDevice() = default;

void
RadioNetDevice::Attach(const Ptr<RadioChannel>& radio, uint32_t index)
{
    m_radio = radio;
    m_index = index;
    m_linkChange();
}

void
RadioNetDevice::Deliver(const Frame& frame, const Address& from, const Time& delay)
{
    Simulator::ScheduleWithContext(m_node->GetId(),
                                   delay,
                                   &RadioNetDevice::Receive,
                                   this,
                                   frame.packet,
                                   frame.protocol,
                                   from);
}

void
RadioNetDevice::Receive(const Ptr<Packet>& packet, uint16_t protocol, const Address& from)
{
    m_rxTrace(packet);
    if (!m_promiscReceive.IsNull())
    {
        m_promiscReceive(this, packet, protocol, from, m_address, PACKET_HOST);
    }
    m_receive(this, packet, protocol, from);
}

void
RadioNetDevice::Drop(const Frame& frame, DropReason reason)
{
    m_dropTrace(frame.packet);
    m_radio->GetListener().OnDrop(frame, reason);
}

bool
RadioNetDevice::Send(Ptr<Packet> packet, const Address& to, uint16_t protocol)
{
    Frame frame(packet, protocol);
    m_txTrace(packet);
    return Transmit(std::move(frame), to);
}

bool
RadioNetDevice::SendFrom(Ptr<Packet> /* packet */,
                         const Address& /* from */,
                         const Address& /* to */,
                         uint16_t /* protocol */)
{
    return false;
}

void
RadioNetDevice::DoDispose()
{
    m_radio = nullptr;
    m_node = nullptr;
    m_receive.Nullify();
    m_promiscReceive.Nullify();
    NetDevice::DoDispose();
}

RadioChannel&
RadioNetDevice::GetRadio() const
{
    return *m_radio;
}

uint32_t
RadioNetDevice::GetIndex() const
{
    return m_index;
}

void
RadioNetDevice::SetIfIndex(uint32_t index)
{
    m_ifIndex = index;
}

uint32_t
RadioNetDevice::GetIfIndex() const
{
    return m_ifIndex;
}

Ptr<Channel>
RadioNetDevice::GetChannel() const
{
    return m_radio;
}

void
RadioNetDevice::SetAddress(Address address)
{
    m_address = Mac48Address::ConvertFrom(address);
}

Address
RadioNetDevice::GetAddress() const
{
    return m_address;
}

bool
RadioNetDevice::SetMtu(uint16_t mtu)
{
    constexpr uint16_t leastForIpv4 = 68;
    if (mtu < leastForIpv4 || mtu > MAX_MTU)
    {
        return false;
    }
    m_mtu = mtu;
    return true;
}

uint16_t
RadioNetDevice::GetMtu() const
{
    return m_mtu;
}

bool
RadioNetDevice::IsLinkUp() const
{
    return PeekPointer(m_radio) != nullptr;
}

void
RadioNetDevice::AddLinkChangeCallback(Callback<void> callback)
{
    m_linkChange.ConnectWithoutContext(callback);
}

bool
RadioNetDevice::IsBroadcast() const
{
    return true;
}

Address
RadioNetDevice::GetBroadcast() const
{
    return Mac48Address::GetBroadcast();
}

bool
RadioNetDevice::IsMulticast() const
{
    return true;
}

Address
RadioNetDevice::GetMulticast(Ipv4Address group) const
{
    return Mac48Address::GetMulticast(group);
}

Address
RadioNetDevice::GetMulticast(Ipv6Address group) const
{
    return Mac48Address::GetMulticast(group);
}

bool
RadioNetDevice::IsBridge() const
{
    return false;
}

bool
RadioNetDevice::IsPointToPoint() const
{
    return false;
}

Ptr<Node>
RadioNetDevice::GetNode() const
{
    return m_node;
}

void
RadioNetDevice::SetNode(Ptr<Node> node)
{
    m_node = node;
}

bool
RadioNetDevice::NeedsArp() const
{
    return false;
}

void
RadioNetDevice::SetReceiveCallback(ReceiveCallback callback)
{
    m_receive = callback;
}

void
RadioNetDevice::SetPromiscReceiveCallback(PromiscReceiveCallback callback)
{
    m_promiscReceive = callback;
}

bool
RadioNetDevice::SupportsSendFrom() const
{
    return false;
}

} // namespace ns3::edge
