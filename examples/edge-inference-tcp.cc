// SPDX-License-Identifier: GPL-2.0-only

// A remote host sends a file to a user over TCP while every user runs inference. FlowMonitor
// measures the transfer, and the usual helper calls write traces.

#include "ns3/bulk-send-helper.h"
#include "ns3/config.h"
#include "ns3/edge-inference-module.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-flow-classifier.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <iostream>

using namespace ns3;

namespace
{

constexpr uint16_t PORT = 5001;

NodeContainer
PlaceNodes(uint32_t count)
{
    NodeContainer nodes;
    nodes.Create(count);
    MobilityHelper mobility;
    const StringValue metres("ns3::UniformRandomVariable[Min=0|Max=400]");
    mobility.SetPositionAllocator("ns3::RandomRectanglePositionAllocator",
                                  "X",
                                  metres,
                                  "Y",
                                  metres);
    mobility.Install(nodes);
    return nodes;
}

Ptr<Node>
AddRemoteHost(const Ptr<Node>& controller)
{
    const auto host = CreateObject<Node>();
    InternetStackHelper().Install(host);
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("1Gbps"));
    wire.SetChannelAttribute("Delay", StringValue("5ms"));
    Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(wire.Install(controller, host));
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    return host;
}

void
PrintTransfer(FlowMonitorHelper& helper)
{
    const auto classifier = DynamicCast<Ipv4FlowClassifier>(helper.GetClassifier());
    for (const auto& [id, flow] : helper.GetMonitor()->GetFlowStats())
    {
        if (classifier->FindFlow(id).destinationPort == PORT && flow.rxPackets > 0)
        {
            const double seconds = (flow.timeLastRxPacket - flow.timeFirstTxPacket).GetSeconds();
            std::cout << "FlowMonitor    " << flow.rxPackets << " of " << flow.txPackets
                      << " packets, " << 8e-6 * flow.rxBytes / seconds << " Mb/s, mean delay "
                      << 1e3 * flow.delaySum.GetSeconds() / flow.rxPackets << " ms\n";
        }
    }
}

void
Run(int argc, char** argv)
{
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1448));
    Config::SetDefault("ns3::edge::InferenceHelper::Uplink", StringValue("slotted"));
    Config::SetDefault("ns3::edge::InferenceHelper::Link", StringValue("finite-blocklength"));
    uint32_t bytes = 1000000;
    std::string traces;
    edge::Flags flags(__FILE__, "A TCP transfer beside inference, measured by FlowMonitor.");
    flags.Add("bytes", "Size of the file", bytes, 1);
    flags.Add("traces", "Start of the names of pcap and ASCII traces, if any are wanted", traces);
    flags.Parse(argc, argv);

    const NodeContainer stations = PlaceNodes(4);
    const NodeContainer users = PlaceNodes(5);
    edge::InferenceHelper helper;
    const Ptr<edge::InferenceNetwork> network = helper.Install(stations, users);
    const edge::InferenceStatistics statistics(network);
    std::optional<edge::OutputFile> allEvents;
    if (!traces.empty())
    {
        allEvents.emplace(traces + ".tr");
        helper.EnablePcapAll(traces);
        helper.EnableAsciiAll(traces);
        helper.EnableAsciiAll(Create<OutputStreamWrapper>(&allEvents->GetStream()));
    }

    const InetSocketAddress address(network->GetUserAddress(0), PORT);
    const auto sink = DynamicCast<PacketSink>(
        PacketSinkHelper("ns3::TcpSocketFactory", address).Install(users.Get(0)).Get(0));
    BulkSendHelper sender("ns3::TcpSocketFactory", address);
    sender.SetAttribute("MaxBytes", UintegerValue(bytes));
    sender.Install(AddRemoteHost(network->GetController()));
    FlowMonitorHelper monitor;
    monitor.InstallAll();

    Simulator::Stop(Seconds(2));
    Simulator::Run();
    std::cout << statistics.GetSummary() << "TCP            " << sink->GetTotalRx() << " bytes\n";
    PrintTransfer(monitor);
    if (allEvents)
    {
        allEvents->Commit();
    }
    Simulator::Destroy();
}

} // namespace

int
main(int argc, char* argv[])
{
    return edge::RunProgram(argc, argv, Run);
}
