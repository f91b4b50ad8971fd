// SPDX-License-Identifier: GPL-2.0-only

#include "ping-application.h"
#include "radio-test-case.h"

#include "ns3/flow-id-tag.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/pcap-file.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/tcp-socket-factory.h"

#include <fstream>

namespace ns3::edge
{

namespace
{

/// Sends a megabyte that does not repeat over TCP, and keeps what arrives.
class Transfer
{
  public:
    Transfer(const Ptr<Node>& from, const Ptr<Node>& to, const Address& address)
        : m_sent(1000000),
          m_source(Open(from)),
          m_listener(Open(to))
    {
        for (std::size_t i = 0; i < m_sent.size(); ++i)
        {
            m_sent[i] = static_cast<uint8_t>(i * i / 7 % 251 + i / 1757);
        }
        m_listener->Bind(address);
        m_listener->Listen();
        m_listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                      MakeCallback(&Transfer::Accept, this));
        m_source->Connect(address);
        m_source->Send(m_sent.data(), static_cast<uint32_t>(m_sent.size()), 0);
    }

    bool IsIntact() const
    {
        return m_received == m_sent;
    }

    double GetGoodputBps() const
    {
        return 8.0 * static_cast<double>(m_received.size()) / (m_end - m_start).GetSeconds();
    }

  private:
    static Ptr<Socket> Open(const Ptr<Node>& node)
    {
        const Ptr<Socket> socket = Socket::CreateSocket(node, TcpSocketFactory::GetTypeId());
        socket->SetAttribute("SndBufSize", UintegerValue(2000000));
        socket->SetAttribute("SegmentSize", UintegerValue(1400));
        return socket;
    }

    void Accept(Ptr<Socket> socket, const Address& /* from */)
    {
        socket->SetRecvCallback(MakeCallback(&Transfer::Receive, this));
    }

    void Receive(Ptr<Socket> socket)
    {
        while (const Ptr<Packet> packet = socket->Recv())
        {
            const std::size_t size = m_received.size();
            m_received.resize(size + packet->GetSize());
            packet->CopyData(m_received.data() + size, packet->GetSize());
            m_end = Simulator::Now();
        }
    }

    std::vector<uint8_t> m_sent;
    std::vector<uint8_t> m_received;
    Ptr<Socket> m_source;
    Ptr<Socket> m_listener;
    Time m_start{Simulator::Now()};
    Time m_end;
};

class TrafficChecks : public RadioTestCase
{
  public:
    using RadioTestCase::RadioTestCase;

    void TcpGoodputRisesWithBandwidth()
    {
        for (const Way way : {DOWN, UP})
        {
            double lastBps = 0;
            for (const double bandwidthHz : {5e6, 10e6, 40e6})
            {
                Prepare(1000);
                m_helper->Set("ns3::edge::RadioChannel", "BandwidthHz", DoubleValue(bandwidthHz));
                Build(2, 1);
                const double goodputBps = RunTcp(way);
                // At 0 dB a hertz carries a bit each second, and 1,400 bytes have 52 of headers.
                const double limitBps = bandwidthHz * 1400 / 1452;
                Expect(goodputBps > lastBps && goodputBps < limitBps, "goodput rises");
                ExpectNear(goodputBps, limitBps, 0.05, "it fills the link");
                lastBps = goodputBps;
            }
        }
    }

    void TcpSurvivesLosses()
    {
        for (const char* uplink : {"rate", "slotted"})
        {
            for (const Way way : {DOWN, UP})
            {
                Prepare(1000);
                LimitRequests(20);
                m_helper->Use(uplink, "QueueBytes", UintegerValue(20000));
                m_helper->Set("ns3::edge::Downlink", "QueueBytes", UintegerValue(20000));
                m_helper->Use("finite-blocklength");
                Build(2, 1);
                RunTcp(way);
                Expect(!m_drops.empty() && Summarise().failedBlocks > 0, "there were losses");
                Expect(Summarise().requests.completed > 0, "inference ran beside it");
                ExpectCount(Summarise().requests.pending, 0, "every request ended");
            }
        }
    }

    void FlowMonitorAgreesWithTheSinks()
    {
        Prepare(100);
        m_helper->Use("finite-blocklength");
        for (const char* type : {"ns3::edge::Downlink", "slotted"})
        {
            m_helper->Set(type, "MaxRetries", UintegerValue(0), "QueueBytes", UintegerValue(50000));
        }
        Build(3, 1);
        FlowMonitorHelper helper;
        const Ptr<FlowMonitor> monitor = helper.InstallAll();
        const std::vector sinks{Flood(DOWN, 0, 100), Flood(UP, 0, 100)};
        RunUntil(1);
        ExpectCount(monitor->GetFlowStats().size(), 2, "the flows");
        std::size_t lost = 0;
        for (const auto& [id, flow] : monitor->GetFlowStats())
        {
            ExpectCount(flow.txPackets, 100, "sent");
            ExpectCount(flow.rxPackets * SLOT_PAYLOAD_BYTES,
                        sinks.at(id - 1)->GetRxAvailable(),
                        "received");
            ExpectCount(flow.rxPackets + flow.lostPackets, 100, "losses are known at once");
            Expect(flow.rxPackets > 40 && flow.rxPackets < 80, "80 fit, and some of them fail");
            lost += flow.lostPackets;
        }
        ExpectCount(lost, m_drops.size(), "the drop trace");
    }

    void TagsSurviveSegmentation()
    {
        for (const Way way : {DOWN, UP})
        {
            Prepare(100);
            m_helper->Set("ns3::edge::RadioChannel", "BandwidthHz", DoubleValue(1e6));
            Build(3, 1);
            const Ptr<Socket> sink = Flood(way, 0, 0);
            Address local;
            sink->GetSockName(local);
            const Ptr<Packet> packet = Create<Packet>(1472);
            packet->AddByteTag(FlowIdTag(7));
            packet->AddPacketTag(FlowIdTag(8));
            const uint16_t port = InetSocketAddress::ConvertFrom(local).GetPort();
            OpenUdp(GetSender(way))
                ->SendTo(packet, 0, InetSocketAddress(GetReceiverAddress(way), port));
            RunUntil(1);
            ExpectCount(ListBlocks(way).size(), 24, "blocks of 500 bits");
            ExpectCount(sink->GetRxAvailable(), 1472, "three stations, one arrival");
            const Ptr<Packet> received = sink->Recv();
            FlowIdTag tag;
            Expect(received->FindFirstMatchingByteTag(tag) && tag.GetFlowId() == 7, "the byte tag");
            Expect(received->PeekPacketTag(tag) && tag.GetFlowId() == 8, "the packet tag");
        }
    }

    void RemoteHostOverIpv4()
    {
        const NetDeviceContainer wire = AddRemoteHost();
        const Ipv4Address host =
            Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(wire).GetAddress(1);
        Ipv4GlobalRoutingHelper::PopulateRoutingTables();
        const Ipv4Address user = m_network->GetUserAddress(1);
        // Each way takes the wire's 5 ms and two slots, and the reply waits for a slot to start.
        ExpectNear(PingMs(GetUserDevice(1), user, host), 12.5, 1e-9, "the remote host");
        ExpectNear(PingMs(GetUserDevice(1), user, m_network->GetUserAddress(0)), 4, 1e-9, "a user");
        Transfer transfer(wire.Get(1)->GetNode(),
                          GetUserDevice(1)->GetNode(),
                          InetSocketAddress(user, PORT));
        RunUntil(10);
        Expect(transfer.IsIntact() && m_drops.empty(), "TCP from the remote host");
    }

    void RemoteHostOverIpv6()
    {
        const NetDeviceContainer wire = AddRemoteHost();
        Ipv6InterfaceContainer wired = Ipv6AddressHelper("fd00:1::", Ipv6Prefix(64)).Assign(wire);
        Ipv6InterfaceContainer radio =
            Ipv6AddressHelper("fd00:2::", Ipv6Prefix(64)).Assign(m_network->GetDevices());
        for (Ipv6InterfaceContainer* interfaces : {&wired, &radio})
        {
            interfaces->SetForwarding(0, true);
            interfaces->SetDefaultRouteInAllNodes(0);
        }
        RunUntil(2);
        const Ipv6Address user = radio.GetAddress(2, 1);
        ExpectNear(PingMs(GetUserDevice(1), user, wired.GetAddress(1, 1)), 12.5, 1e-9, "the host");
        Expect(PingMs(GetUserDevice(1), user, radio.GetAddress(1, 1)) >= 4, "another user");
        RunUntil(10);
        m_slots.clear();
        Transfer transfer(wire.Get(1)->GetNode(),
                          GetUserDevice(1)->GetNode(),
                          Inet6SocketAddress(user, PORT));
        RunUntil(12);
        Expect(transfer.IsIntact() && m_drops.empty(), "TCP from the remote host");
        for (const Block& block : ListBlocks(DOWN))
        {
            ExpectCount(block.user, 1, "only its user is sent it");
        }
    }

    void HelperWritesTraces()
    {
        Prepare(100);
        m_helper->Set("ns3::edge::Downlink", "QueueBytes", UintegerValue(1250));
        Build(1, 1); // The station is node 0, the user 1 and the controller 2.
        const std::string prefix = CreateTempDirFilename("radio");
        m_helper->EnablePcapAll(prefix);
        Flood(DOWN, 0, 3);
        Flood(UP, 0, 1);
        RunUntil(1);
        std::string message;
        try
        {
            m_helper->EnablePcapAll(prefix + "/absent/trace");
        }
        catch (const std::runtime_error& error)
        {
            message = error.what();
        }
        Expect(message.find("cannot write") != std::string::npos, "an unwritable path");
        Reset();
        ExpectCount(CountPackets(prefix + "-1-0.pcap"), 3, "at the user");
        ExpectCount(CountPackets(prefix + "-2-0.pcap"), 3, "at the controller");
        Expect(!std::ifstream(prefix + "-0-0.pcap"), "a station has no packets of its own");
    }

  private:
    Ptr<Node> GetSender(Way way) const
    {
        return way == UP ? m_network->GetUsers().Get(0) : m_network->GetController();
    }

    Ipv4Address GetReceiverAddress(Way way) const
    {
        return way == UP ? m_network->GetControllerAddress() : m_network->GetUserAddress(0);
    }

    double RunTcp(Way way)
    {
        RunUntil(0.01);
        Transfer transfer(GetSender(way),
                          GetSender(way == UP ? DOWN : UP),
                          InetSocketAddress(GetReceiverAddress(way), PORT));
        RunUntil(60);
        Expect(transfer.IsIntact(), "the megabyte arrives intact");
        return transfer.GetGoodputBps();
    }

    /// \return the devices of a wire from the controller to a new host
    NetDeviceContainer AddRemoteHost()
    {
        Prepare(100);
        Build(1, 2);
        const auto host = CreateObject<Node>();
        InternetStackHelper().Install(host);
        PointToPointHelper wire;
        wire.SetDeviceAttribute("DataRate", StringValue("1Gbps"));
        wire.SetChannelAttribute("Delay", StringValue("5ms"));
        return wire.Install(m_network->GetController(), host);
    }

    /// \return the time until the first reply, for an echo that fills two slots
    double PingMs(const Ptr<NetDevice>& device, const Address& from, const Address& to)
    {
        const Time start = Simulator::Now();
        const Ptr<Application> ping = MakePing(from, to, ECHO_BYTES);
        ping->SetStopTime(Seconds(0.5));
        device->GetNode()->AddApplication(ping);
        m_reply.reset();
        device->TraceConnectWithoutContext("MacRx", MakeCallback(&TrafficChecks::OnReceive, this));
        RunUntil(start.GetSeconds() + 1);
        return GetMs(m_reply) - GetMs(start);
    }

    void OnReceive(Ptr<const Packet> packet)
    {
        // A redirect quotes the echo, and so is larger than the reply.
        if (!m_reply && packet->GetSize() >= ECHO_BYTES && packet->GetSize() <= ECHO_BYTES + 48)
        {
            m_reply = Simulator::Now();
        }
    }

    static uint64_t CountPackets(const std::string& path)
    {
        uint32_t seconds = 0;
        uint32_t microseconds = 0;
        uint32_t packets = 0;
        PcapFile::Diff(path, path, seconds, microseconds, packets);
        return packets;
    }

    static constexpr uint32_t ECHO_BYTES = 800;

    std::optional<Time> m_reply;
};

MethodSuite<TrafficChecks> g_suite(
    "edge-inference-radio-traffic",
    {{"TCP goodput rises with bandwidth, both ways", &TrafficChecks::TcpGoodputRisesWithBandwidth},
     {"TCP survives losses beside inference", &TrafficChecks::TcpSurvivesLosses},
     {"FlowMonitor agrees with the sinks", &TrafficChecks::FlowMonitorAgreesWithTheSinks},
     {"tags survive segmentation", &TrafficChecks::TagsSurviveSegmentation},
     {"ping and TCP reach a remote host over IPv4", &TrafficChecks::RemoteHostOverIpv4},
     {"ping and TCP reach a remote host over IPv6", &TrafficChecks::RemoteHostOverIpv6},
     {"the helper writes pcap files", &TrafficChecks::HelperWritesTraces}});

} // namespace

} // namespace ns3::edge
