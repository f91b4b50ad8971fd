// SPDX-License-Identifier: GPL-2.0-only

// The service over ns-3's own Wi-Fi, LTE or wires, with one server that also computes.

#include "ns3/arp-cache.h"
#include "ns3/config.h"
#include "ns3/edge-inference-module.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/lte-helper.h"
#include "ns3/lte-ue-net-device.h"
#include "ns3/lte-ue-rrc.h"
#include "ns3/mobility-helper.h"
#include "ns3/object-map.h"
#include "ns3/point-to-point-epc-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/string.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-radio-energy-model-helper.h"
#include "ns3/yans-wifi-helper.h"

#include <cmath>
#include <iomanip>
#include <iostream>

using namespace ns3;

namespace
{

/// When the first client starts. Wi-Fi has associated by then, and LTE has attached.
constexpr double START_S = 0.2;

/// The first random stream of each part, so that no part shifts another's.
constexpr int64_t SERVICE_STREAM = 0;
constexpr int64_t LOSS_STREAM = 100000;
constexpr int64_t STACK_STREAM = 200000;
constexpr int64_t RADIO_STREAM = 300000;

/// A network between the server and the users.
struct Access
{
    NetDeviceContainer serverDevices;
    NetDeviceContainer userDevices;
    Ipv4Address address;     //!< The server's.
    Ptr<Object> keptAlive{}; //!< What the network needs throughout the run.
};

/// Puts one node in the middle, and the users on a circle of 10 m around it.
void
Place(const Ptr<Node>& centre, const NodeContainer& users)
{
    const auto places = CreateObject<ListPositionAllocator>();
    places->Add(Vector(0, 0, 0));
    for (uint32_t k = 0; k < users.GetN(); ++k)
    {
        const double angle = 2 * M_PI * k / users.GetN();
        places->Add(Vector(10 * std::cos(angle), 10 * std::sin(angle), 0));
    }
    MobilityHelper mobility;
    mobility.SetPositionAllocator(places);
    mobility.Install(NodeContainer(NodeContainer(centre), users));
}

void
SetGateway(const Ptr<Node>& node, Ipv4Address gateway)
{
    Ipv4StaticRoutingHelper()
        .GetStaticRouting(node->GetObject<Ipv4>())
        ->SetDefaultRoute(gateway, 1);
}

Access
BuildWires(const Ptr<Node>& server, const NodeContainer& users)
{
    Access access;
    access.address = "10.0.0.1";
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.0");
    for (uint32_t k = 0; k < users.GetN(); ++k)
    {
        const NetDeviceContainer ends = PointToPointHelper().Install(server, users.Get(k));
        SetGateway(users.Get(k), addresses.Assign(ends).GetAddress(0));
        addresses.NewNetwork();
        access.serverDevices.Add(ends.Get(0));
        access.userDevices.Add(ends.Get(1));
    }
    return access;
}

/// Tells a device the MAC address of another for good.
void
Introduce(const Ptr<NetDevice>& device, const Ptr<NetDevice>& other)
{
    const auto getInterface = [](const Ptr<NetDevice>& each) {
        const auto ip = each->GetNode()->GetObject<Ipv4L3Protocol>();
        return ip->GetInterface(ip->GetInterfaceForDevice(each));
    };
    ArpCache::Entry* entry =
        getInterface(device)->GetArpCache()->Add(getInterface(other)->GetAddress(0).GetLocal());
    entry->SetMacAddress(other->GetAddress());
    entry->MarkPermanent();
}

/// The server is the access point.
Access
BuildWifi(const Ptr<Node>& server, const NodeContainer& users)
{
    Place(server, users);
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211ac);
    wifi.SetRemoteStationManager("ns3::IdealWifiManager");
    WifiMacHelper mac;
    Access access;
    mac.SetType("ns3::ApWifiMac");
    access.serverDevices = wifi.Install(phy, mac, server);
    for (uint32_t k = 0; k < users.GetN(); ++k)
    {
        // In turn, after the first beacon: a user that fails in a crowd waits half a second.
        const TimeValue scan(MicroSeconds(105000 + 800 * k));
        mac.SetType("ns3::StaWifiMac", "WaitBeaconTimeout", scan);
        access.userDevices.Add(wifi.Install(phy, mac, users.Get(k)));
    }
    const NetDeviceContainer devices(access.serverDevices, access.userDevices);
    wifi.AssignStreams(devices, RADIO_STREAM);
    access.address = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices).GetAddress(0);

    // An ARP broadcast that collides would cost a second. Association empties the caches.
    for (uint32_t k = 1; k < devices.GetN(); ++k)
    {
        Simulator::Schedule(Seconds(START_S), &Introduce, devices.Get(0), devices.Get(k));
        Simulator::Schedule(Seconds(START_S), &Introduce, devices.Get(k), devices.Get(0));
    }
    return access;
}

/// One cell, with the server on a wire from the core network's gateway.
Access
BuildLte(const Ptr<Node>& server, const NodeContainer& users)
{
    const auto lte = CreateObject<LteHelper>();
    const auto core = CreateObject<PointToPointEpcHelper>();
    lte->SetEpcHelper(core);
    const NetDeviceContainer wire = PointToPointHelper().Install(server, core->GetPgwNode());
    const auto ends = Ipv4AddressHelper("10.1.0.0", "255.255.255.0").Assign(wire);
    SetGateway(server, ends.GetAddress(1));

    const auto cell = CreateObject<Node>();
    Place(cell, users);
    const NetDeviceContainer enb = lte->InstallEnbDevice(NodeContainer(cell));
    const NetDeviceContainer devices = lte->InstallUeDevice(users);
    core->AssignUeIpv4Address(devices);
    for (uint32_t k = 0; k < users.GetN(); ++k)
    {
        SetGateway(users.Get(k), core->GetUeDefaultGatewayAddress());
    }
    lte->Attach(devices, enb.Get(0));
    lte->AssignStreams(NetDeviceContainer(enb, devices), RADIO_STREAM);
    return {wire.Get(0), devices, ends.GetAddress(0), lte};
}

void
WarnIfDown(const Ptr<NetDevice>& device, uint32_t user)
{
    bool isUp = true;
    if (const auto wifi = DynamicCast<WifiNetDevice>(device))
    {
        isUp = DynamicCast<StaWifiMac>(wifi->GetMac())->IsAssociated();
    }
    else if (const auto lte = DynamicCast<LteUeNetDevice>(device))
    {
        ObjectMapValue bearers;
        lte->GetRrc()->GetAttribute("DataRadioBearerMap", bearers);
        isUp = bearers.GetN() > 0;
    }
    if (!isUp)
    {
        edge::Warn("user " + std::to_string(user) +
                   " starts before its link is up, and may lose requests");
    }
}

/// Has a device lose packets on their way up to IP, where no MAC sends them again.
void
ForceLosses(const Ptr<NetDevice>& device, double lossRate, int64_t stream)
{
    bool (*const receive)(double,
                          Ptr<UniformRandomVariable>,
                          Ptr<NetDevice>,
                          Ptr<const Packet>,
                          uint16_t,
                          const Address&) = [](auto rate,
                                               auto random,
                                               auto to,
                                               auto packet,
                                               auto protocol,
                                               const auto& from) {
        if (random->GetValue() >= rate)
        {
            const auto above = to->GetNode()->template GetObject<TrafficControlLayer>();
            above->Receive(to, packet, protocol, from, to->GetAddress(), NetDevice::PACKET_HOST);
        }
        return true;
    };
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(stream);
    device->SetReceiveCallback(MakeBoundCallback(receive, lossRate, random));
}

/**
 * Powers ns-3's energy model of a Wi-Fi radio for ever, and copies its draw into the node's ledger.
 *
 * At each change of state that model cancels and schedules the event in which its source runs out,
 * and a cancelled event stays in memory until it is due. So this source always claims little
 * energy, and often says that it has more.
 */
class WifiSupply : public edge::EnergySupply
{
  public:
    /// \return the model of the device's radio
    static Ptr<WifiRadioEnergyModel> Install(const Ptr<NetDevice>& device)
    {
        const auto supply = CreateObject<WifiSupply>();
        supply->SetNode(device->GetNode());
        device->GetNode()->AggregateObject(supply);
        const auto radio = WifiRadioEnergyModelHelper().Install(device, supply).Get(0);
        supply->m_radio = DynamicCast<WifiRadioEnergyModel>(radio);
        supply->UpdateEnergySource();
        supply->Refill();
        return supply->m_radio;
    }

    double GetSupplyVoltage() const override
    {
        return 3;
    }

    double GetInitialEnergy() const override
    {
        return std::numeric_limits<double>::max();
    }

    double GetRemainingEnergy() override
    {
        return 1;
    }

    double GetEnergyFraction() override
    {
        return 1;
    }

    // The model calls this just before its state changes.
    void UpdateEnergySource() override
    {
        Simulator::ScheduleNow(&WifiSupply::Book, this);
    }

  private:
    void DoDispose() override
    {
        m_radio = nullptr;
        BreakDeviceEnergyModelRefCycle();
    }

    void Refill()
    {
        NotifyEnergyChanged();
        Simulator::Schedule(MilliSeconds(10), &WifiSupply::Refill, this);
    }

    void Book()
    {
        const double powerW = m_radio->GetCurrentA() * GetSupplyVoltage();
        const bool sends = m_radio->GetCurrentState() == WifiPhyState::TX;
        const auto ledger = GetObject<edge::EnergyModel>();
        ledger->SetExternalPowerW(edge::EnergyPart::TRANSMIT, sends ? powerW : 0);
        ledger->SetExternalPowerW(edge::EnergyPart::STATIC, sends ? 0 : powerW);
    }

    Ptr<WifiRadioEnergyModel> m_radio;
};

/// \param radios the access point's, then the users'
void
PrintWifiEnergy(const std::vector<Ptr<WifiRadioEnergyModel>>& radios)
{
    double usersJ = 0;
    for (std::size_t i = 1; i < radios.size(); ++i)
    {
        usersJ += radios[i]->GetTotalEnergyConsumption();
    }
    std::cout << std::fixed << std::setprecision(6) << "Wi-Fi radios   "
              << radios[0]->GetTotalEnergyConsumption() << " J at the access point and " << usersJ
              << " J at the users, by ns-3's model; included above\n";
}

/// These come before the flags, which can change them.
void
SetDefaults()
{
    Config::SetDefault("ns3::edge::EpochLoop::Dispatch", StringValue("arrival"));
    Config::SetDefault("ns3::PointToPointNetDevice::DataRate", StringValue("1Gbps"));
    Config::SetDefault("ns3::PointToPointChannel::Delay", StringValue("100us"));
    Config::SetDefault("ns3::LteEnbNetDevice::DlBandwidth", UintegerValue(100));
    Config::SetDefault("ns3::LteEnbNetDevice::UlBandwidth", UintegerValue(100));
    // Each attempt to attach takes one of these subframes, and ns-3 aborts when none is left.
    Config::SetDefault("ns3::LteEnbRrc::SrsPeriodicity", UintegerValue(160));
    // ns-3's 10 kB would not hold one request.
    Config::SetDefault("ns3::LteRlcUm::MaxTxBufferSize", UintegerValue(1000000));
}

void
Run(int argc, char** argv)
{
    SetDefaults();
    std::string kind = "wifi";
    uint32_t nUsers = 5;
    Time duration = Seconds(2);
    std::string scheduler = "least-loaded";
    std::string dispatch = "arrival";
    double lossRate = 0;
    std::string output = ".";
    edge::Flags flags(__FILE__, "Runs the inference service over Wi-Fi, LTE or wires.");
    flags.AddChoice("access", "The users' network", kind, {"wifi", "lte", "wired"});
    flags.Add("users", "Number of users", nUsers, 1, 100);
    flags.Add("duration", "Simulated time", duration, NanoSeconds(1), Seconds(1e8));
    flags.AddChoice("scheduler", "Placement", scheduler, {"least-loaded", "device", "cloud"});
    flags.AddChoice("dispatch", "When requests are placed", dispatch, {"epoch", "arrival"});
    flags.Add("lossRate", "Chance that a datagram is lost, each way", lossRate, 0, 1);
    flags.AddCustom("output",
                    "Where the results go",
                    output,
                    "the path of a folder",
                    [&output](const std::string& text) { return !(output = text).empty(); });
    flags.Parse(argc, argv);

    const auto server = CreateObject<Node>();
    NodeContainer users;
    users.Create(nUsers);
    const NodeContainer hosts(NodeContainer(server), users);
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.Install(hosts);
    internet.AssignStreams(hosts, STACK_STREAM);
    const auto build = kind == "wifi" ? BuildWifi : (kind == "lte" ? BuildLte : BuildWires);
    const Access access = build(server, users);

    edge::ServiceHelper helper;
    if (flags.WasGiven("scheduler"))
    {
        helper.Use(scheduler);
    }
    if (flags.WasGiven("dispatch"))
    {
        helper.Set("ns3::edge::EpochLoop", "Dispatch", StringValue(dispatch));
    }
    const Ptr<edge::InferenceNetwork> network = helper.Install(server, access.address, users);
    network->AssignStreams(SERVICE_STREAM);
    edge::InferenceStatistics statistics(network);
    statistics.OpenFiles(output);
    for (uint32_t k = 0; k < nUsers; ++k)
    {
        const Time start = Seconds(START_S) + network->GetEpoch() * k / nUsers;
        network->GetClient(k)->SetStartTime(start);
        Simulator::Schedule(start, &WarnIfDown, access.userDevices.Get(k), k);
    }

    const NetDeviceContainer devices(access.serverDevices, access.userDevices);
    std::vector<Ptr<WifiRadioEnergyModel>> radios;
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        if (lossRate > 0)
        {
            ForceLosses(devices.Get(i), lossRate, LOSS_STREAM + i);
        }
        if (kind == "wifi")
        {
            radios.push_back(WifiSupply::Install(devices.Get(i)));
        }
    }
    if (radios.empty())
    {
        edge::Warn(std::string("ns-3 has no energy model for ") +
                   (kind == "lte" ? "LTE" : "wires") +
                   ", so the network's joules are missing; do not compare them with Wi-Fi's");
    }
    if (duration <= Seconds(START_S))
    {
        edge::Warn("the run ends before the first client starts");
    }

    Simulator::Stop(duration);
    Simulator::Run();
    statistics.CommitFiles();
    std::cout << statistics.GetSummary() << "Clients        start in turn over one epoch from "
              << START_S << " s, which leaves the links time to come up\n";
    if (!radios.empty())
    {
        PrintWifiEnergy(radios);
    }
    Simulator::Destroy();
}

} // namespace

int
main(int argc, char* argv[])
{
    return edge::RunProgram(argc, argv, Run);
}
