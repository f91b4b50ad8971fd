// SPDX-License-Identifier: GPL-2.0-only

#include "radio-net-device.h"

#include "../../access/message-tag.h"

#include "ns3/ethernet-header.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeRadioNetDevice");

NS_OBJECT_ENSURE_REGISTERED(DeviceQueue);
NS_OBJECT_ENSURE_REGISTERED(RadioNetDevice);

TypeId
DeviceQueue::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::edge::DeviceQueue")
                                  .SetParent<Object>()
                                  .SetGroupName("EdgeInference")
                                  .AddTraceSource("Enqueue",
                                                  "A packet was queued.",
                                                  MakeTraceSourceAccessor(&DeviceQueue::enqueue),
                                                  "ns3::Packet::TracedCallback")
                                  .AddTraceSource("Dequeue",
                                                  "A packet's first bit went on the air.",
                                                  MakeTraceSourceAccessor(&DeviceQueue::dequeue),
                                                  "ns3::Packet::TracedCallback")
                                  .AddTraceSource("Drop",
                                                  "A packet was refused or given up.",
                                                  MakeTraceSourceAccessor(&DeviceQueue::drop),
                                                  "ns3::Packet::TracedCallback");
    return tid;
}

TypeId
RadioNetDevice::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::RadioNetDevice")
            .SetParent<NetDevice>()
            .SetGroupName("EdgeInference")
            .AddAttribute("TxQueue",
                          "The trace sources of the device's queues.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&RadioNetDevice::m_queue),
                          MakePointerChecker<DeviceQueue>())
            .AddTraceSource("Sniffer",
                            "A packet was sent or received; it has an Ethernet header.",
                            MakeTraceSourceAccessor(&RadioNetDevice::m_snifferTrace),
                            "ns3::Packet::TracedCallback")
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
RadioNetDevice::Attach(const Ptr<Channel>& channel, uint32_t index)
{
    m_channel = channel;
    m_index = index;
    m_linkChange();
}

void
RadioNetDevice::SetLink(Link link)
{
    m_link = std::move(link);
}

void
RadioNetDevice::SetDropCallback(DropCallback dropped)
{
    m_dropped = std::move(dropped);
}

bool
RadioNetDevice::Enqueue(FrameQueue& queue, Frame frame, uint32_t limitBytes, DropReason ifFull)
{
    if (!queue.Accepts(frame, limitBytes))
    {
        Drop(frame, ifFull);
        return false;
    }
    m_queue->enqueue(frame.packet);
    queue.Push(std::move(frame));
    return true;
}

void
RadioNetDevice::Begin(QueuedFrame& frame, const RadioNetDevice& to)
{
    if (!frame.begun)
    {
        frame.begun = true;
        m_queue->dequeue(frame.packet);
        Sniff(frame.packet, frame.protocol, m_address, to.m_address);
    }
}

void
RadioNetDevice::TraceDeparture(const Frame& frame, const RadioNetDevice& to)
{
    m_queue->enqueue(frame.packet);
    QueuedFrame queued(frame);
    Begin(queued, to);
}

void
RadioNetDevice::Deliver(const Frame& frame, const RadioNetDevice& from, const Time& delay)
{
    Simulator::ScheduleWithContext(m_node->GetId(),
                                   delay,
                                   &RadioNetDevice::Receive,
                                   this,
                                   frame.packet,
                                   frame.protocol,
                                   from.m_address);
}

void
RadioNetDevice::Receive(const Ptr<Packet>& packet, uint16_t protocol, Mac48Address from)
{
    Sniff(packet, protocol, from, m_address);
    m_rxTrace(packet);
    if (!m_promiscReceive.IsNull())
    {
        m_promiscReceive(this, packet, protocol, from, m_address, PACKET_HOST);
    }
    m_receive(this, packet, protocol, from);
}

void
RadioNetDevice::Sniff(const Ptr<Packet>& packet,
                      uint16_t protocol,
                      Mac48Address from,
                      Mac48Address to)
{
    if (m_snifferTrace.IsEmpty())
    {
        return;
    }
    EthernetHeader header;
    header.SetSource(from);
    header.SetDestination(to);
    header.SetLengthType(protocol);
    const Ptr<Packet> copy = packet->Copy();
    copy->AddHeader(header);
    m_snifferTrace(copy);
}

DeviceQueue&
RadioNetDevice::GetQueue() const
{
    return *m_queue;
}

void
RadioNetDevice::Drop(const Frame& frame, DropReason reason)
{
    m_dropTrace(frame.packet);
    m_queue->drop(frame.packet);
    m_dropped(frame, reason);
}

bool
RadioNetDevice::Send(Ptr<Packet> packet, const Address& to, uint16_t protocol)
{
    NS_LOG_FUNCTION(this << packet << protocol);
    Frame frame;
    frame.packet = packet;
    frame.protocol = protocol;
    if (MessageTag tag; packet->RemovePacketTag(tag))
    {
        frame =
            {packet, protocol, tag.message, std::move(tag.stations), tag.deadline, tag.priority};
    }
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
    m_channel = nullptr;
    m_node = nullptr;
    m_receive.Nullify();
    m_promiscReceive.Nullify();
    NetDevice::DoDispose();
}

void
RadioNetDevice::NotifyLinkChange()
{
    m_linkChange();
}

const RadioNetDevice::Link&
RadioNetDevice::GetLink() const
{
    return m_link;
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
    return m_channel;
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
    return PeekPointer(m_channel) != nullptr;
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
