// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_RADIO_TEST_CASE_H
#define EDGE_RADIO_TEST_CASE_H

#include "network-test-case.h"

#include "ns3/edge-node-state.h"
#include "ns3/inet-socket-address.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::edge
{

/// Believes that every single-antenna link has one SNR for a watt, whatever the truth.
class FixedEstimator : public ChannelEstimator
{
  public:
    explicit FixedEstimator(double snrPerWatt)
        : m_snrPerWatt(snrPerWatt)
    {
    }

    void Estimate(ChannelModel& /* truth */,
                  uint32_t /* station */,
                  uint32_t /* user */,
                  std::complex<double>* gains) override
    {
        *gains = std::sqrt(m_snrPerWatt * NOISE_W);
    }

  private:
    double m_snrPerWatt;
};

/// Networks with the slotted uplink, and ordinary packets in either direction.
class RadioTestCase : public NetworkTestCase
{
  public:
    using NetworkTestCase::NetworkTestCase;

  protected:
    enum Way : uint8_t
    {
        DOWN,
        UP
    };

    static constexpr uint32_t SLOT_PAYLOAD_BYTES = 597; //!< With its headers, 5,000 bits.
    static constexpr uint16_t PORT = 9;

    /// Starts again with no requests, and a target of 0 dB in both directions.
    void Prepare(const SnrPerWatt& snr)
    {
        Reset();
        UseChannel(snr);
        LimitRequests(0);
        m_helper->Use("slotted", "SinrTargetDb", DoubleValue(0));
    }

    void Prepare(double snrPerWatt)
    {
        Prepare([snrPerWatt](uint32_t, uint32_t, double) { return snrPerWatt; });
    }

    /// Installs, and records the uplink's slots too.
    template <typename Nodes>
    void Build(const Nodes& stations, const Nodes& users)
    {
        Install(stations, users);
        m_uplinkSlots.clear();
        m_network->TraceConnectWithoutContext("UplinkSlot",
                                              MakeCallback(&RadioTestCase::OnUplinkSlot, this));
    }

    /// Sends UDP packets between the controller and a user. \return the socket that receives them
    Ptr<Socket> Flood(Way way, uint32_t user, uint32_t packets, uint32_t bytes = SLOT_PAYLOAD_BYTES)
    {
        const Ptr<Node> controller = m_network->GetController();
        const Ptr<Node> node = m_network->GetUsers().Get(user);
        const Ipv4Address to =
            way == UP ? m_network->GetControllerAddress() : m_network->GetUserAddress(user);
        const uint16_t port = m_nextPort++;
        const Ptr<Socket> sink = OpenUdp(way == UP ? controller : node);
        sink->SetAttribute("RcvBufSize", UintegerValue(100000000));
        sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), port));
        const Ptr<Socket> source = OpenUdp(way == UP ? node : controller);
        RunUntil(Simulator::Now().GetSeconds()); // Lets the nodes start.
        for (uint32_t i = 0; i < packets; ++i)
        {
            source->SendTo(Create<Packet>(bytes), 0, InetSocketAddress(to, port));
        }
        return sink;
    }

    static Ptr<Socket> OpenUdp(const Ptr<Node>& node)
    {
        return Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    }

    const std::vector<SlotReport>& GetSlots(Way way) const
    {
        return way == UP ? m_uplinkSlots : m_slots;
    }

    std::vector<Block> ListBlocks(Way way) const
    {
        std::vector<Block> blocks;
        for (const SlotReport& slot : GetSlots(way))
        {
            blocks.insert(blocks.end(), slot.blocks.begin(), slot.blocks.end());
        }
        return blocks;
    }

    Ptr<NodeState> GetStationState(uint32_t station) const
    {
        return m_network->GetStations().Get(station)->GetObject<NodeState>();
    }

    Ptr<NetDevice> GetUserDevice(uint32_t user) const
    {
        return m_network->GetDevices().Get(user + 1);
    }

  private:
    void OnUplinkSlot(const SlotReport& report)
    {
        m_uplinkSlots.push_back(report);
    }

    std::vector<SlotReport> m_uplinkSlots;
    uint16_t m_nextPort{PORT + 1};
};

} // namespace ns3::edge

#endif // EDGE_RADIO_TEST_CASE_H
