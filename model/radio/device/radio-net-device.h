// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_RADIO_NET_DEVICE_H
#define EDGE_RADIO_NET_DEVICE_H

#include "frame-queue.h"

#include "ns3/channel.h"
#include "ns3/edge-drop-reason.h"
#include "ns3/mac48-address.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/traced-callback.h"

namespace ns3::edge
{

/// The traces of a device's queues, where FlowMonitor and ASCII tracing look for them.
class DeviceQueue : public Object
{
  public:
    static TypeId GetTypeId();

    TracedCallback<Ptr<const Packet>> enqueue;
    TracedCallback<Ptr<const Packet>> dequeue;
    TracedCallback<Ptr<const Packet>> drop;
};

/// What the devices of users, stations and the controller have in common.
class RadioNetDevice : public NetDevice
{
  public:
    /// Takes a frame from or for a user. Returns whether it was queued; if not, it is dropped.
    using Link = std::function<bool(uint32_t user, Frame frame)>;
    using DropCallback = std::function<void(const Frame&, DropReason)>;

    static constexpr uint16_t MAX_MTU = 1500;

    static TypeId GetTypeId();

    RadioNetDevice();
    ~RadioNetDevice() override;

    /// \param index the device's place among the channel's users or stations
    virtual void Attach(const Ptr<Channel>& channel, uint32_t index);

    void SetLink(Link link);
    void SetDropCallback(DropCallback dropped);

    /// \return whether the frame fitted into one of this device's queues; if not, it is dropped
    bool Enqueue(FrameQueue& queue, Frame frame, uint32_t limitBytes, DropReason ifFull);

    /// Traces a frame, the first time that this device puts any of it on the air.
    void Begin(QueuedFrame& frame, const RadioNetDevice& to);

    /// Traces a frame that was in none of these queues, as if it had passed through one.
    void TraceDeparture(const Frame& frame, const RadioNetDevice& to);

    /// Hands a frame to the node after a delay, in the node's own context.
    void Deliver(const Frame& frame, const RadioNetDevice& from, const Time& delay);

    /// Gives up a frame that this device was to send.
    void Drop(const Frame& frame, DropReason reason);

    DeviceQueue& GetQueue() const;

    void SetIfIndex(uint32_t index) override;
    uint32_t GetIfIndex() const override;
    Ptr<Channel> GetChannel() const override;
    void SetAddress(Address address) override;
    Address GetAddress() const override;
    bool SetMtu(uint16_t mtu) override;
    uint16_t GetMtu() const override;
    bool IsLinkUp() const override;
    void AddLinkChangeCallback(Callback<void> callback) override;
    bool IsBroadcast() const override;
    Address GetBroadcast() const override;
    bool IsMulticast() const override;
    Address GetMulticast(Ipv4Address group) const override;
    Address GetMulticast(Ipv6Address group) const override;
    bool IsBridge() const override;
    bool IsPointToPoint() const override;
    bool Send(Ptr<Packet> packet, const Address& to, uint16_t protocol) override;
    bool SendFrom(Ptr<Packet> packet,
                  const Address& from,
                  const Address& to,
                  uint16_t protocol) override;
    Ptr<Node> GetNode() const override;
    void SetNode(Ptr<Node> node) override;
    bool NeedsArp() const override;
    void SetReceiveCallback(ReceiveCallback callback) override;
    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override;
    bool SupportsSendFrom() const override;

  protected:
    void DoDispose() override;

    /// \return whether the frame was queued; if not, it has been dropped
    virtual bool Transmit(Frame frame, const Address& to) = 0;

    void NotifyLinkChange();
    const Link& GetLink() const;
    uint32_t GetIndex() const;

  private:
    void Receive(const Ptr<Packet>& packet, uint16_t protocol, Mac48Address from);
    void Sniff(const Ptr<Packet>& packet, uint16_t protocol, Mac48Address from, Mac48Address to);

    Ptr<Channel> m_channel;
    Link m_link;
    DropCallback m_dropped;
    Ptr<Node> m_node;
    Ptr<DeviceQueue> m_queue{CreateObject<DeviceQueue>()};
    Mac48Address m_address;
    uint32_t m_index{0};
    uint32_t m_ifIndex{0};
    uint16_t m_mtu{MAX_MTU};
    ReceiveCallback m_receive;
    PromiscReceiveCallback m_promiscReceive;
    TracedCallback<> m_linkChange;
    TracedCallback<Ptr<const Packet>> m_txTrace;
    TracedCallback<Ptr<const Packet>> m_rxTrace;
    TracedCallback<Ptr<const Packet>> m_dropTrace;
    TracedCallback<Ptr<const Packet>> m_snifferTrace;
};

} // namespace ns3::edge

#endif // EDGE_RADIO_NET_DEVICE_H
