// SPDX-License-Identifier: GPL-2.0-only

// ServiceHelper, over networks that are built here from ns-3's own parts.

#include "checked-test-case.h"

#include "ns3/double.h"
#include "ns3/edge-inference-module.h"
#include "ns3/error-model.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/pointer.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3::edge
{

namespace
{

/// Every link runs at 8 Mb/s, so that a byte takes a microsecond.
constexpr double BYTE_S = 1e-6;
constexpr double DELAY_S = 2e-3;

/// The service's 12 bytes, with UDP's and IP's.
constexpr uint32_t IPV4_HEADERS = 12 + 8 + 20;
constexpr uint32_t IPV6_HEADERS = 12 + 8 + 40;

/// After IPv6 has checked that no address is a duplicate.
constexpr double START_S = 2;

constexpr double COMPUTE_S = 0.01;
constexpr double TASK_W = 3;

/// Of a latency: ns-3 rounds each packet's time to a nanosecond.
constexpr double ROUNDING = 1e-6;

/// \return the bytes of a message on a point-to-point link, whose MTU is 1,500 and whose own
/// header is 2
double
GetWireBytes(uint32_t bytes, uint32_t headers)
{
    return bytes + (headers + 2) * std::ceil(bytes / (1500.0 - headers));
}

/// \return the time that a request and its result spend on the user's wire
double
GetAccessS(uint32_t headers = IPV4_HEADERS, uint32_t requestBytes = 10000)
{
    return (GetWireBytes(requestBytes, headers) + GetWireBytes(1000, headers)) * BYTE_S +
           2 * DELAY_S;
}

class RejectingServer : public InferenceServer
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::test::ServiceRejectingServer").SetParent<InferenceServer>();
        return tid;
    }

  private:
    bool Admit(const Request& /* request */) override
    {
        return false;
    }
};

class ServiceChecks : public CheckedTestCase
{
  public:
    using CheckedTestCase::CheckedTestCase;

    void OverIpv4()
    {
        Install(Wire());
        Run();
        ExpectLatency(GetAccessS() + COMPUTE_S);
        Expect(m_network->GetStations().Get(0) == m_server, "the server is station 0");
        Expect(m_network->GetControllerAddress() == Ipv4Address("10.0.0.1"), "its address");
        Expect(m_network->GetUserAddress(0) == Ipv4Address("10.0.0.2"), "the user's address");
        ExpectNear(GetEnergyJ(m_server, EnergyPart::COMPUTE), TASK_W * COMPUTE_S, 1e-9, "joules");
    }

    void OverIpv6()
    {
        Wire();
        Install(AssignIpv6());
        Run();
        ExpectLatency(GetAccessS(IPV6_HEADERS) + COMPUTE_S);
    }

    // A request is seven datagrams, of which ns-3 would keep three.
    void SurvivesArp()
    {
        m_devices = SimpleNetDeviceHelper().Install(NodeContainer(m_server, m_user));
        Install(AssignIpv4());
        Run();
        Expect(GetOnlyEnd().completed.has_value(), "the first request completes");
    }

    void SurvivesNeighbourDiscovery()
    {
        m_devices = SimpleNetDeviceHelper().Install(NodeContainer(m_server, m_user));
        Install(AssignIpv6());
        Run();
        Expect(GetOnlyEnd().completed.has_value(), "the first request completes");
    }

    void IdealBackhaul()
    {
        m_helper->Use("ideal", "RateBps", DoubleValue(8e6), "Delay", TimeValue(MilliSeconds(3)));
        Install(Wire(), MakeNodes(2));
        Run();
        ExpectLatency(GetAccessS() + (10000 + 1000) * BYTE_S + 2 * 3e-3 + COMPUTE_S);
        ExpectCount(m_network->GetNTasks(0) + m_network->GetNTasks(1), 1, "tasks");
        Expect(GetOnlyEnd().backhaulEnergyJ == 0, "the ideal backhaul is free");
    }

    void PointToPointBackhaul()
    {
        m_helper->Use("point-to-point",
                      "RateBps",
                      DoubleValue(8e6),
                      "Delay",
                      TimeValue(MilliSeconds(3)),
                      "EnergyPerBitJ",
                      DoubleValue(2e-8));
        const NodeContainer stations = MakeNodes(2);
        Install(Wire(), stations);
        Run();
        const double bytes = GetWireBytes(10000, 8 + 20) + GetWireBytes(1000, 8 + 20);
        ExpectLatency(GetAccessS() + bytes * BYTE_S + 2 * 3e-3 + COMPUTE_S);
        ExpectNear(GetOnlyEnd().backhaulEnergyJ, 8 * bytes * 2e-8, 1e-9, "the request's joules");
        ExpectNear(GetEnergyJ(stations.Get(GetOnlyEnd().stations.at(0)), EnergyPart::BACKHAUL),
                   8 * bytes * 2e-8,
                   1e-9,
                   "its station's joules");
    }

    void InTheCloud()
    {
        m_helper->Use("cloud");
        m_helper->Set("ns3::edge::CloudLink",
                      "RateBps",
                      DoubleValue(8e6),
                      "Delay",
                      TimeValue(MilliSeconds(30)));
        Install(Wire());
        Run();
        ExpectLatency(GetAccessS() + (10000 + 1000) * BYTE_S + 2 * 30e-3 + COMPUTE_S);
        Expect(GetOnlyEnd().site == SiteKind::CLOUD, "the site");
        ExpectNear(GetEnergyJ(m_network->GetCloud(), EnergyPart::COMPUTE),
                   TASK_W * COMPUTE_S,
                   1e-9,
                   "the cloud's joules");
    }

    void OnTheDevice()
    {
        m_helper->Use("device");
        Install(Wire());
        Run();
        ExpectLatency(COMPUTE_S);
        Expect(GetOnlyEnd().site == SiteKind::DEVICE, "the site");
        ExpectNear(GetEnergyJ(m_user, EnergyPart::COMPUTE), TASK_W * COMPUTE_S, 1e-9, "joules");
    }

    void LostInputTimesOut()
    {
        Install(Wire());
        Lose(0, 3);
        Run();
        ExpectDrop(DropReason::TIMEOUT, Seconds(2));
        Expect(!GetOnlyEnd().uploaded, "the server never has all of it");
    }

    void LostResultTimesOut()
    {
        m_helper->Set("ns3::edge::InferenceClient", "Timeout", TimeValue(MilliSeconds(300)));
        Install(Wire());
        Lose(1, 0);
        Run();
        ExpectDrop(DropReason::TIMEOUT, MilliSeconds(300));
        ExpectNear(GetOnlyEnd().computeEnergyJ, TASK_W * COMPUTE_S, 1e-9, "the wasted joules");
    }

    // The deadline is longer than the timeout of a request that has none.
    void LossMissesDeadline()
    {
        m_helper->Set("ns3::edge::InferenceClient", "Deadline", TimeValue(Seconds(2.5)));
        Install(Wire());
        Lose(0, 0);
        Run();
        ExpectDrop(DropReason::DEADLINE, Seconds(2.5));
    }

    void ClosedLoopAwaitsItsTimeout()
    {
        m_helper->Use("closed-loop");
        m_helper->UseObject(CreateObject<RejectingServer>());
        m_helper->Set("ns3::edge::InferenceClient", "Timeout", TimeValue(MilliSeconds(800)));
        Install(Wire());
        Run();
        ExpectCount(m_ends.size(), 4, "requests in 3 s");
        const double uploadS = GetWireBytes(10000, IPV4_HEADERS) * BYTE_S + DELAY_S;
        for (const RequestRecord& end : m_ends)
        {
            Expect(end.generated == Seconds(START_S) + MilliSeconds(800 * end.id), "its start");
            Expect(end.dropReason == DropReason::REJECTED, "its end");
            ExpectNear(GetSeconds(end, end.dropped), uploadS, ROUNDING, "when it is rejected");
        }
    }

    // A request's description takes 37 bytes.
    void ShortRequests()
    {
        Install(Wire());
        m_network->GetClient(0)->SetArrivals(nullptr);
        const std::vector<uint32_t> sizes{1, 36, 37, 38};
        for (std::size_t i = 0; i < sizes.size(); ++i)
        {
            RequestOptions options;
            options.requestBytes = sizes[i];
            Simulator::Schedule(Seconds(START_S + 0.1 * (i + 1)), &Send, m_network, options);
        }
        Run();
        ExpectCount(m_ends.size(), sizes.size(), "requests");
        for (const RequestRecord& end : m_ends)
        {
            ExpectNear(GetSeconds(end, end.completed),
                       GetAccessS(IPV4_HEADERS, sizes.at(end.id)) + COMPUTE_S,
                       ROUNDING,
                       "the latency");
        }
    }

    void StrayDatagrams()
    {
        ExpectHarmless(0xff);
    }

    // Zeros read as a header that names request 0.
    void StraysThatNameARequest()
    {
        ExpectHarmless(0);
    }

    void RefusesNodes()
    {
        const Address address = Wire();
        const auto bare = CreateObject<Node>();
        const auto refuse = [this](const Ptr<Node>& server,
                                   const Address& at,
                                   const NodeContainer& users,
                                   const NodeContainer& stations,
                                   const std::string& words) {
            ExpectRefusal([&] { m_helper->Install(server, at, users, stations); }, words);
        };
        const InetSocketAddress withPort(Ipv4Address::ConvertFrom(address), 7100);
        refuse(m_server, withPort, m_user, {}, "must be an Ipv4Address or an Ipv6Address");
        refuse(m_server, Ipv4Address::GetLoopback(), m_user, {}, "loopback");
        refuse(m_server, Ipv6Address::GetLoopback(), m_user, {}, "loopback");
        refuse(m_server, Ipv4Address("10.0.0.2"), m_user, {}, "does not have the address");
        refuse(m_server, Ipv6Address("2001:db8::1"), m_user, {}, "does not have the address");
        refuse(nullptr, address, m_user, {}, "the server has no IPv4");
        refuse(bare, Ipv6Address("2001:db8::1"), m_user, {}, "the server has no IPv6");
        refuse(m_server, address, {m_user, bare}, {}, "user 1 has no IPv4");
        refuse(m_server, address, m_user, {bare, m_server}, "one of several stations");
        refuse(m_server, address, m_user, {bare, bare}, "station 1 is a station or a user");
        refuse(m_server, address, {m_user, m_user}, {}, "user 1 is a station or a user");
        refuse(m_server, address, m_server, {}, "user 0 is a station or a user");

        // No refusal has left anything behind.
        Install(address);
        refuse(m_server, address, {}, bare, "runs an inference service already");
        Run();
        ExpectLatency(GetAccessS() + COMPUTE_S);
    }

    void RefusesModels()
    {
        const Address address = Wire();
        const auto refuse = [&](const std::function<void(ServiceHelper&)>& choose,
                                const std::string& words) {
            ServiceHelper helper;
            choose(helper);
            ExpectRefusal([&] { helper.Install(m_server, address, m_user); }, words);
        };
        const DoubleValue one(1);
        refuse([](auto& h) { h.Use("log-sum"); }, "log-sum needs the cooperative radio");
        refuse([](auto& h) { h.Use("doppler"); }, "doppler is no part of the service");
        refuse([&](auto& h) { h.Set("ns3::edge::RadioChannel", "BandwidthHz", DoubleValue(1e6)); },
               "RadioChannel is no part of the service");
        refuse([&](auto& h) { h.ForUser(0).Set("ns3::edge::UserNetDevice", "TxPowerW", one); },
               "UserNetDevice is no part of the service");
        refuse(
            [&](auto& h) { h.ForStation(0).Set("ns3::edge::StationNetDevice", "MaxPowerW", one); },
            "StationNetDevice is no part of the service");
        refuse([](auto& h) { h.ForUser(1).Use("poisson"); }, "user 1 has settings");
        refuse([](auto& h) { h.ForStation(1).Use("eyeriss"); }, "station 1 has settings");
        refuse([](auto& h) { h.ForCloud().Use("poisson"); }, "a type set for the cloud");
        refuse(
            [&](auto& h) {
                h.Set("ns3::edge::StationEnergyModel", "WakeEnergyJ", one);
                h.Set("ns3::edge::StationState", "WakeDelay", TimeValue(Seconds(0)));
            },
            "WakeDelay");
        refuse([](auto& h) { h.Set("ns3::edge::InferenceClient", "Dnn", StringValue("nonet")); },
               "nonet");
    }

  private:
    /// One user makes one request, which is placed as it arrives.
    void DoSetup() override
    {
        m_server = CreateObject<Node>();
        m_user = CreateObject<Node>();
        InternetStackHelper().Install(NodeContainer(m_server, m_user));
        m_helper = std::make_unique<ServiceHelper>();
        m_helper->Set("ns3::edge::EpochLoop", "Dispatch", StringValue("arrival"));
        m_helper->Set("ns3::edge::PeriodicArrivals", "MaxRequests", UintegerValue(1));
        m_helper->Use("paper",
                      "TaskPowerW",
                      DoubleValue(TASK_W),
                      "MacsPerSecond",
                      DoubleValue(LoadDnn("googlenet")->macs / COMPUTE_S));
    }

    void DoTeardown() override
    {
        Simulator::Destroy();
        m_helper.reset();
        m_network = nullptr;
        m_devices = {};
        m_server = nullptr;
        m_user = nullptr;
    }

    static NodeContainer MakeNodes(uint32_t count)
    {
        NodeContainer nodes;
        nodes.Create(count);
        return nodes;
    }

    static void Send(Ptr<InferenceNetwork> network, RequestOptions options)
    {
        network->GetClient(0)->SendRequest(options);
    }

    static void SendStrays(Ptr<Socket> socket, uint8_t filler)
    {
        for (const uint32_t size : {1, 12, 13, 100, 1400})
        {
            socket->Send(std::vector<uint8_t>(size, filler).data(), size, 0);
        }
    }

    static double GetEnergyJ(const Ptr<Object>& node, EnergyPart part)
    {
        return node->GetObject<EnergyModel>()->GetEnergyJ(part);
    }

    /// \return the time from a request's generation, or NaN if it did not get that far
    static double GetSeconds(const RequestRecord& record, const std::optional<Time>& time)
    {
        return time ? (*time - record.generated).GetSeconds() : std::nan("");
    }

    /// Joins the user to the server. \return the server's IPv4 address
    Address Wire()
    {
        PointToPointHelper wire;
        wire.SetDeviceAttribute("DataRate", StringValue("8Mbps"));
        wire.SetChannelAttribute("Delay", TimeValue(Seconds(DELAY_S)));
        m_devices = wire.Install(m_server, m_user);
        return AssignIpv4();
    }

    Address AssignIpv4() const
    {
        return Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(m_devices).GetAddress(0);
    }

    Address AssignIpv6() const
    {
        return Ipv6AddressHelper("2001:db8::", Ipv6Prefix(64)).Assign(m_devices).GetAddress(0, 1);
    }

    /// \param end 0 for the server's end of the wire, 1 for the user's
    /// \param packet which of those that arrive there is lost, from 0
    void Lose(uint32_t end, uint32_t packet)
    {
        const auto losses = CreateObject<ReceiveListErrorModel>();
        losses->SetList({packet});
        m_devices.Get(end)->SetAttribute("ReceiveErrorModel", PointerValue(losses));
    }

    void Install(const Address& address, const NodeContainer& stations = {})
    {
        m_network = m_helper->Install(m_server, address, m_user, stations);
        m_network->GetClients().Start(Seconds(START_S));
        m_network->TraceConnectWithoutContext("RequestEnd",
                                              MakeCallback(&ServiceChecks::OnEnd, this));
    }

    static void Run()
    {
        Simulator::Stop(Seconds(START_S + 3));
        Simulator::Run();
    }

    void OnEnd(const RequestRecord& record)
    {
        m_ends.push_back(record);
    }

    RequestRecord GetOnlyEnd(SourceLocation where = SourceLocation())
    {
        ExpectCount(m_ends.size(), 1, "requests that ended", where);
        return m_ends.empty() ? RequestRecord() : m_ends.front();
    }

    void ExpectLatency(double seconds, SourceLocation where = SourceLocation())
    {
        const RequestRecord end = GetOnlyEnd(where);
        ExpectNear(GetSeconds(end, end.completed), seconds, ROUNDING, "the latency", where);
    }

    void ExpectDrop(DropReason reason, const Time& after, SourceLocation where = SourceLocation())
    {
        const RequestRecord end = GetOnlyEnd(where);
        Expect(end.dropReason == reason && !end.completed, edge::GetName(reason), where);
        Expect(end.dropped == end.generated + after, "the time of the drop", where);
    }

    /// Sends datagrams of one repeated byte to the server's port, from its own node.
    void ExpectHarmless(uint8_t filler, SourceLocation where = SourceLocation())
    {
        const Address address = Wire();
        Install(address);
        const auto socket = Socket::CreateSocket(m_server, UdpSocketFactory::GetTypeId());
        socket->Connect(InetSocketAddress(Ipv4Address::ConvertFrom(address), 7100));
        // Before the request, before its first datagram, amid them, as it runs, and after it.
        for (const double offsetS : {-0.1, 0.001, 0.006, 0.015, 0.1})
        {
            Simulator::Schedule(Seconds(START_S + offsetS), &SendStrays, socket, filler);
        }
        Run();
        ExpectLatency(GetAccessS() + COMPUTE_S, where);
    }

    Ptr<Node> m_server;
    Ptr<Node> m_user;
    NetDeviceContainer m_devices; //!< The server's, then the user's.
    std::unique_ptr<ServiceHelper> m_helper;
    Ptr<InferenceNetwork> m_network;
    std::vector<RequestRecord> m_ends;
};

MethodSuite<ServiceChecks> g_suite(
    "edge-inference-service",
    {{"the latency over IPv4", &ServiceChecks::OverIpv4},
     {"the latency over IPv6", &ServiceChecks::OverIpv6},
     {"the first message survives ARP", &ServiceChecks::SurvivesArp},
     {"the first message survives neighbour discovery", &ServiceChecks::SurvivesNeighbourDiscovery},
     {"stations behind the ideal backhaul", &ServiceChecks::IdealBackhaul},
     {"stations behind point-to-point links", &ServiceChecks::PointToPointBackhaul},
     {"a request runs in the cloud", &ServiceChecks::InTheCloud},
     {"a request runs on its device", &ServiceChecks::OnTheDevice},
     {"a lost input ends at the timeout", &ServiceChecks::LostInputTimesOut},
     {"a lost result ends at the timeout", &ServiceChecks::LostResultTimesOut},
     {"a loss ends at the deadline", &ServiceChecks::LossMissesDeadline},
     {"a closed loop awaits its timeout", &ServiceChecks::ClosedLoopAwaitsItsTimeout},
     {"requests shorter than their description", &ServiceChecks::ShortRequests},
     {"stray datagrams are harmless", &ServiceChecks::StrayDatagrams},
     {"bad nodes and addresses are refused", &ServiceChecks::RefusesNodes},
     {"bad models and settings are refused", &ServiceChecks::RefusesModels},
     {"strays that name a request are harmless", &ServiceChecks::StraysThatNameARequest}});

} // namespace

} // namespace ns3::edge
