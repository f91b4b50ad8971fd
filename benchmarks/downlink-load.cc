// SPDX-License-Identifier: GPL-2.0-only

#include "downlink-load.h"

#include "../helper/scenario/scenario-motion.h"
#include "../model/core/notes.h"

#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/edge-inference-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/lte-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/point-to-point-epc-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/string.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/uinteger.h"

#include <ctime>
#include <sstream>
#include <sys/resource.h>

namespace ns3::edge
{

namespace
{

constexpr uint32_t SITES = 8;
constexpr uint32_t PACKET_BYTES = 1000;
constexpr uint16_t PORT = 9000;

/// LTE's users need this long to attach, and the last packets as long to arrive.
constexpr double MARGIN_S = 0.3;

/// Where the load enters a network, and where it goes.
struct Ends
{
    Ptr<Node> source;
    std::vector<Ipv4Address> users;
    Ptr<Object> owner; //!< Whatever must live as long as the run.
};

/// Two rows of four, 250 m apart.
Vector
GetSite(uint32_t site)
{
    const uint32_t row = site / 4;
    return {250.0 * (site % 4) - 375, 250.0 * row - 125, 0};
}

/// Each user starts 60 m from a site, well inside its LTE cell.
NodeContainer
Place(uint32_t count, double offsetM, double speedMps)
{
    NodeContainer nodes;
    nodes.Create(count);
    for (uint32_t i = 0; i < count; ++i)
    {
        const Vector offset(offsetM * std::cos(i), offsetM * std::sin(i), 0);
        nodes.Get(i)->AggregateObject(
            Motion{speedMps, {-500, 500, -500, 500}}.MakeModel(GetSite(i % SITES) + offset,
                                                               1000 + 2 * i));
    }
    return nodes;
}

/// \return a new host behind a gateway, on a fast link
Ptr<Node>
AddHost(const Ptr<Node>& gateway)
{
    const auto host = CreateObject<Node>();
    InternetStackHelper().Install(host);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("100Gbps"));
    const Ipv4InterfaceContainer ends =
        Ipv4AddressHelper("192.0.2.0", "255.255.255.0").Assign(link.Install(gateway, host));
    Ipv4StaticRoutingHelper()
        .GetStaticRouting(host->GetObject<Ipv4>())
        ->SetDefaultRoute(ends.GetAddress(0), 1);
    return host;
}

Ends
InstallEdge(const NodeContainer& sites, const NodeContainer& users, const Trial& trial)
{
    InferenceHelper helper;
    helper.SetAttribute("Radio", StringValue(trial.radio));
    helper.Use(trial.channel);
    helper.Set("ns3::edge::PeriodicArrivals", "MaxRequests", UintegerValue(0));
    const Ptr<InferenceNetwork> network = helper.Install(sites, users);
    Ends ends{AddHost(network->GetController()), {}, network};
    for (uint32_t user = 0; user < users.GetN(); ++user)
    {
        ends.users.push_back(network->GetUserAddress(user));
    }
    return ends;
}

/// 10 MHz each way, 1 W at each site and the paper's path loss, as on this module.
Ends
InstallLte(const NodeContainer& sites, const NodeContainer& users)
{
    Config::SetDefault("ns3::LteEnbPhy::TxPower", DoubleValue(30));
    const auto core = CreateObject<PointToPointEpcHelper>();
    const auto lte = CreateObject<LteHelper>();
    lte->SetEpcHelper(core);
    lte->SetEnbDeviceAttribute("DlBandwidth", UintegerValue(50));
    lte->SetEnbDeviceAttribute("UlBandwidth", UintegerValue(50));
    lte->SetAttribute("PathlossModel", StringValue("ns3::edge::FlatPropagationLossModel"));
    const NetDeviceContainer siteDevices = lte->InstallEnbDevice(sites);
    const NetDeviceContainer userDevices = lte->InstallUeDevice(users);
    InternetStackHelper().Install(users);
    const Ipv4InterfaceContainer addresses = core->AssignUeIpv4Address(userDevices);
    lte->AttachToClosestEnb(userDevices, siteDevices);
    Ends ends{AddHost(core->GetPgwNode()), {}, lte};
    for (uint32_t user = 0; user < users.GetN(); ++user)
    {
        ends.users.push_back(addresses.GetAddress(user));
    }
    return ends;
}

/// \return the users' sinks. Their packets are spread evenly over an interval.
ApplicationContainer
InstallLoad(const Ends& ends, const NodeContainer& users, const Time& interval, int64_t packets)
{
    for (uint32_t user = 0; user < users.GetN(); ++user)
    {
        UdpClientHelper client(ends.users[user], PORT);
        client.SetAttribute("PacketSize", UintegerValue(PACKET_BYTES));
        client.SetAttribute("Interval", TimeValue(interval));
        client.SetAttribute("MaxPackets", UintegerValue(packets));
        client.Install(ends.source)
            .Start(Seconds(MARGIN_S + interval.GetSeconds() * user / users.GetN()));
    }
    return PacketSinkHelper("ns3::UdpSocketFactory", InetSocketAddress(Ipv4Address::GetAny(), PORT))
        .Install(users);
}

void
RunFor(const Time& duration)
{
    Simulator::Stop(duration);
    Simulator::Run();
}

} // namespace

Outcome
Simulate(const Trial& trial)
{
    static std::ostringstream unread;
    PrintNotesOn(unread);
    const NodeContainer sites = Place(SITES, 0, 0);
    const NodeContainer users = Place(trial.users, 60, trial.speedMps);
    const Ends ends =
        trial.channel.empty() ? InstallLte(sites, users) : InstallEdge(sites, users, trial);
    const int64_t packets = trial.duration.GetTimeStep() / trial.interval.GetTimeStep();
    const ApplicationContainer sinks = InstallLoad(ends, users, trial.interval, packets);

    Outcome outcome;
    RunFor(Seconds(MARGIN_S));
    const std::clock_t start = std::clock();
    RunFor(trial.duration);
    outcome.cpuS = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    RunFor(Seconds(MARGIN_S));

    outcome.offeredBytes = static_cast<double>(packets) * trial.users * PACKET_BYTES;
    for (auto sink = sinks.Begin(); sink != sinks.End(); ++sink)
    {
        outcome.receivedBytes += static_cast<double>(DynamicCast<PacketSink>(*sink)->GetTotalRx());
    }
    const uint64_t events = Simulator::GetEventCount();
    RunFor(Seconds(1));
    // One of them stopped the run.
    outcome.idleEvents = static_cast<double>(Simulator::GetEventCount() - events - 1);
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    outcome.peakBytes = 1024.0 * static_cast<double>(usage.ru_maxrss);
    Simulator::Destroy();
    return outcome;
}

} // namespace ns3::edge
