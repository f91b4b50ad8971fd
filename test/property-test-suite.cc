// SPDX-License-Identifier: GPL-2.0-only

// Random scenarios, each from its own seed. EDGE_INFERENCE_SCENARIOS sets how many.

#include "energy-test-case.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/edge-service-helper.h"
#include "ns3/error-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/pointer.h"
#include "ns3/three-gpp-channel-model.h"

#include <cstdlib>
#include <iostream>
#include <random>
#include <set>

namespace ns3::edge
{

namespace
{

constexpr double SLOT_S = 0.5e-3;
constexpr double EFFICIENCY = 0.25;

/// Adds up a ledger's PowerW trace.
class PowerIntegral
{
  public:
    void Follow(EnergyModel& ledger)
    {
        m_powerW = ledger.GetPowerW();
        ledger.TraceConnectWithoutContext("PowerW", MakeCallback(&PowerIntegral::OnChange, this));
    }

    double GetEnergyJ() const
    {
        return m_energyJ + m_powerW * (Simulator::Now() - m_since).GetSeconds();
    }

  private:
    void OnChange(double /* beforeW */, double powerW)
    {
        m_energyJ = GetEnergyJ();
        m_since = Simulator::Now();
        m_powerW = powerW;
    }

    double m_energyJ{0};
    double m_powerW{0};
    Time m_since;
};

class PropertyChecks : public EnergyTestCase
{
  public:
    using EnergyTestCase::EnergyTestCase;

    void RandomScenariosKeepTheirAccounts()
    {
        const char* const setting = std::getenv("EDGE_INFERENCE_SCENARIOS");
        const uint64_t scenarios = setting != nullptr ? std::stoull(setting) : 250;
        uint64_t completed = 0;
        std::map<DropReason, uint64_t> drops;
        std::set<SiteKind> sites;
        uint64_t replaced = 0;
        uint64_t resumed = 0;
        uint64_t split = 0;
        for (uint64_t seed = 0; seed < scenarios; ++seed)
        {
            RunScenario(seed);
            completed += Summarise().requests.completed;
            split += Summarise().splitRequests;
            for (const auto& [reason, count] : Summarise().drops)
            {
                drops[reason] += count;
            }
            for (const RequestRecord& record : m_ended)
            {
                sites.insert(record.site.value_or(SiteKind::STATION));
                replaced += record.completed && record.placements > 1 ? 1 : 0;
                resumed += record.completed && record.placements > 1 ? record.receivedTokens : 0;
            }
        }
        Expect(completed > 5 * scenarios && drops.size() >= 9, "requests meet many fates");
        Expect(sites.size() == 3 && replaced > 0, "they run everywhere, and some more than once");
        Expect(resumed > 0 && split > 0, "some streams are resumed, and some networks split");
        if (setting != nullptr)
        {
            std::cout << completed << " completed\n";
            for (const auto& [reason, count] : drops)
            {
                std::cout << count << ' ' << edge::GetName(reason) << '\n';
            }
        }
    }

  private:
    void RunScenario(uint64_t seed)
    {
        Reset();
        m_random = std::make_unique<std::mt19937_64>(seed);
        RngSeedManager::SetRun(seed + 1);
        const std::string name = "scenario " + std::to_string(seed);
        const uint32_t stations = 1 + Below(10);
        const uint32_t users = Below(17);
        const bool hasRadio = Below(6) > 0;
        ServiceHelper service;
        m_settings = hasRadio ? static_cast<NetworkSettings*>(m_helper.get()) : &service;
        m_limitsW.clear();
        m_isNr = hasRadio && Below(3) == 0;
        m_slotS = SLOT_S;
        if (hasRadio)
        {
            ChooseChannel(stations * users);
            ChooseRadio(stations);
        }
        if (m_isNr)
        {
            ChooseNr();
        }
        ChoosePlacement(stations, hasRadio);
        ChooseRequests();
        ChooseSites();
        ChooseWorkload();
        const double sideM = Pick({1.0, 300.0, 1000.0, 4000.0});
        const NodeContainer stationNodes = Scatter(stations, sideM, 0);
        const NodeContainer userNodes = Scatter(users, sideM, Pick({0.0, 0.0, 2.0, 300.0}));
        if (hasRadio)
        {
            Install(stationNodes, userNodes);
        }
        else
        {
            InstallOverWires(service, stationNodes, userNodes);
        }
        m_integrals.assign(stations, {});
        for (uint32_t n = 0; n < stations; ++n)
        {
            m_integrals[n].Follow(*GetStationEnergy(n));
        }
        m_tokens.clear();
        m_network->TraceConnectWithoutContext("Token",
                                              MakeCallback(&PropertyChecks::OnToken, this));
        InferenceStatistics measured(m_network);
        measured.SetWarmUp(Seconds(DrawTimeS()));
        SendExtraRequests(users);
        if (m_network->GetCloud() && Below(2) == 0)
        {
            const double fromS = DrawTimeS();
            TurnOff(m_network->GetCloud()->GetObject<NodeState>(), fromS, fromS + 0.1 * Draw());
        }
        for (uint32_t outages = Below(7); outages > 0; --outages)
        {
            const bool isUser = users > 0 && Below(2) == 0;
            const Ptr<NodeState> node =
                isUser ? GetUser(Below(users)) : GetStation(Below(stations));
            const double fromS = DrawTimeS();
            TurnOff(node, fromS, fromS + 0.4 * Draw());
        }
        for (const double stopS : {0.1 + DrawTimeS(), 0.8 + SLOT_S * Draw()})
        {
            RunUntil(stopS);
            ExpectBalance(name);
            CheckStations(name);
        }
        CheckRequests(name);
        CheckTokens(name);
        CheckSpan(measured.GetSummary(), name);
    }

    void CheckSpan(const Summary& span, const std::string& name)
    {
        std::vector<RequestRecord> records = m_network->GetPendingRequests();
        records.insert(records.end(), m_ended.begin(), m_ended.end());
        uint64_t made = 0;
        double energyJ = span.overheadEnergyJ + span.warmUpEnergyJ;
        for (const RequestRecord& record : records)
        {
            if (record.generated >= span.warmUp)
            {
                ++made;
                energyJ += record.computeEnergyJ + record.transmitEnergyJ + record.backhaulEnergyJ;
            }
        }
        ExpectCount(span.requests.GetGenerated(), made, name + ": the warm-up is left out");
        // The rest is the devices' computing and the warm-up's uploads, which are the users'.
        const double restJ = energyJ - span.computeEnergyJ - span.transmitEnergyJ -
                             span.backhaulEnergyJ - span.cloudEnergyJ;
        const double mostJ =
            span.userEnergyJ + 0.2 * 1.2e-3 * span.byUser.size(); // And a packet each.
        Expect(restJ > -1e-9 && restJ < mostJ + 1e-9, name + ": the span's joules add up");
        const double partsMs =
            span.meanUploadMs + span.meanWaitMs + span.meanComputeMs + span.meanDownloadMs;
        Expect(span.requests.completed == 0 || std::abs(partsMs - span.meanLatencyMs) < 1e-9,
               name + ": the latency's parts add up");
    }

    void ChooseChannel(uint32_t links)
    {
        const bool canRunTr38901 = compat::HAS_CLUSTER_ANGLES<ThreeGppChannelModel>;
        const std::string channel =
            Pick({"block-rayleigh", "block-rayleigh", "doppler", "3gpp-umi"});
        m_helper->Use(channel == "3gpp-umi" && (links > 8 || !canRunTr38901) ? "doppler" : channel);
        Set("ChannelModel", "Antennas", {"1", "2", "4"});
        Set("DelayedEstimator", "Delay", {"0s", "0s", "2ms"});
        Set("DelayedEstimator", "ErrorVariance", {"0", "0", "0.02"});
    }

    void ChooseRadio(uint32_t stations)
    {
        m_helper->Use(Pick({"threshold", "finite-blocklength"}));
        m_helper->Use(Pick({"rate", "rate", "slotted"}));
        m_helper->Use(Pick({"min-power", "min-power", "robust", "rzf", "mr"}));
        Set("AirInterface", "PhaseErrorDeg", {"0", "0", "15"});
        m_helper->Use(Pick({"priority",
                            "priority",
                            "round-robin",
                            "proportional-fair",
                            "ns3::edge::EarliestDeadlineSlotScheduler"}));
        Set("UserNetDevice", "SinrTargetDb", {"-3", "4", "12"});
        Set("UserNetDevice", "MarginDb", {"0", "5"});
        Set("UserNetDevice", "MarginErrorRate", {"0", "0.1"});
        Set("Downlink", "QueueBytes", {"1000", "1000000"});
        Set("Downlink", "ReachTimeout", {"20ms", "500ms"});
        Set("Clusters", "Size", {"0", "0", "1", "2", "4"});
        Set("Clusters", "Neighbours", {"0", "1", "6"});
        Set("Clusters", "Threads", {"1", "2"});
        for (uint32_t n = 0; n < stations; ++n)
        {
            m_limitsW.push_back(Pick({0.01, 1.0, 1.0, 10.0}));
            m_helper->ForStation(n).Set("ns3::edge::StationNetDevice",
                                        "MaxPowerW",
                                        DoubleValue(m_limitsW[n]));
        }
    }

    void ChooseNr()
    {
        m_helper->Use("nr");
        m_helper->Use(Pick({"mcs", "mcs", "mcs", "mcs", "threshold", "finite-blocklength"}));
        m_helper->Use(Pick({"slotted", "slotted", "slotted", "rate"}));
        const uint32_t numerology = Below(3);
        m_slotS = 1e-3 / (1U << numerology);
        m_helper->Set("nr", "Numerology", UintegerValue(numerology));
        Set("NrAirInterface", "Tdd", {"DDDSU", "DSUU", "DDDDDDDSUU", "fdd"});
        Set("NrAirInterface", "Subbands", {"0", "1", "3"});
        Set("NrAirInterface", "HarqProcesses", {"1", "4", "16", "16"});
        Set("NrAirInterface", "Grant", {"dynamic", "configured"});
        Set("NrAirInterface", "SoundingPeriod", {"5ms", "40ms"});
        Set("SoundingEstimator", "Pilots", {"4", "16"});
        Set("McsLinkModel", "Table", {"1", "2"});
        Set("McsLinkModel", "Harq", {"chase", "incremental"});
        Set("Tr38901ChannelModel", "IndoorShare", {"0", "0.5"});
    }

    void ChoosePlacement(uint32_t stations, bool hasRadio)
    {
        m_settings->Use(hasRadio && Below(2) == 0
                            ? Pick({"coordinated",
                                    "mixed-l12",
                                    "log-sum",
                                    "local-search",
                                    "exact",
                                    "nearest",
                                    "min-energy",
                                    "min-energy"})
                            : Pick({"least-loaded", "least-loaded", "split", "device", "cloud"}));
        Set("ExactScheduler", "NodeLimit", {"5"});
        Set("SearchScheduler", "Effort", {"0", stations < 5 ? "2" : "1"});
        Set("LeastLoadedPolicy", "UseDevice", {"false", "false", "true"});
        Set("LeastLoadedPolicy", "UseCloud", {"false", "true"});
        Set("MinEnergyPolicy", "UseDevice", {"false", "true"});
        Set("MinEnergyPolicy", "UserWeight", {"1", "30"});
        Set("SplitPolicy", "Layers", {"-1", "-1", "1"});
        Set("EpochLoop", "Epoch", {"100ms", "100ms", "61ms"});
        Set("EpochLoop", "Dispatch", {"epoch", "arrival"});
        Set("EpochLoop", "DecisionTime", {"0s", "0s", "3ms", "70ms"});
        Set("EpochLoop", "Forward", {"false", "true"});
        Set("EpochLoop", "MaxRetries", {"0", "1", "3"});
        Set("EpochLoop", "Objective", {"power", "energy"});
        Set("EpochLoop", "Gains", {"present", "present", "average"});
        Set("EpochLoop", "MaxWaiting", {"2", "32"});
    }

    void ChooseRequests()
    {
        m_settings->Use(Pick({"periodic", "poisson", "closed-loop"}));
        Set("PeriodicArrivals", "Phases", {"aligned", "random"});
        Set("ClosedLoopArrivals", "Window", {"1", "3"});
        Set("ClosedLoopArrivals", "ThinkTime", {"0s", "30ms"});
        Set("InferenceClient", "Deadline", {"0s", "0s", "120ms", "250ms"});
        Set("InferenceClient", "Timeout", {"0s", "0s", "200ms"});
        Set("InferenceClient", "RequestBytes", {"20", "200", "10000", "10000"});
        Set("InferenceClient", "ResultBytes", {"100", "1000", "9000"});
        Set("UserEnergyModel", "BatteryJ", {"0", "0", "0", "0.003"});
    }

    void ChooseSites()
    {
        m_settings->Use(Pick({"ideal", "point-to-point"}));
        Set("PointToPointBackhaul", "RateBps", {"1e7", "1e9"});
        Set("CloudLink", "Delay", {"0s", "20ms"});
        m_settings->Use(Pick({"fifo", "ns3::edge::EarliestDeadlineQueuePolicy"}));
        Set("ConstantAcceleratorModel", "Lanes", {"0", "0", "1", "3"});
        Set("ConstantAcceleratorModel", "MaxBatch", {"1", "1", "4"});
        Set("ConstantAcceleratorModel", "IdlePowerW", {"0", "0", "0.001"});
        Set("AcceleratorQueue", "BatchWindow", {"0s", "10ms"});
        Set("TaskDispatcher", "MaxBacklog", {"2", "64", "64"});
        Set("StationState", "Sleep", {"false", "true"});
        Set("StationState", "IdleTime", {"1ms", "50ms"});
        Set("StationEnergyModel", "BatteryJ", {"0", "0", "0", "0.7"});
        m_staticW = Pick({0.0, 2.0});
        m_settings->Set("ns3::edge::StationEnergyModel", "StaticPowerW", DoubleValue(m_staticW));
    }

    void ChooseWorkload()
    {
        m_isLanguage = Below(4) == 0;
        if (m_isLanguage)
        {
            m_settings->Use(Pick({"h100", "h100", "snapdragon-8-elite-gen5"}));
            Set("InferenceClient", "Dnn", {"llama-3.2-3b", "llama-3.1-8b"});
            Set("SplitPolicy", "Layers", {"-1", "0"});
            Set("InferenceClient", "PromptTokens", {"1", "40"});
            Set("InferenceClient", "OutputTokens", {"1", "8", "30"});
            Set("InferenceClient", "FirstTokenDeadline", {"0s", "0s", "150ms"});
            Set("InferenceClient", "TokenDeadline", {"0s", "0s", "25ms"});
            Set("FittedAcceleratorModel", "StepTokens", {"0", "16"});
            Set("FittedAcceleratorModel", "Sequences", {"0", "2"});
            Set("FittedAcceleratorModel", "CacheTokens", {"0", "100"});
            Set("StationEnergyModel", "BatteryJ", {"0", "0", "0", "60"});
        }
        else if (Below(4) == 0)
        {
            m_settings->Use("jetson-orin-nano");
            Set("InferenceClient", "Dnn", {"efficientnet-lite", "resnet"});
            Set("InferenceClient", "MinAccuracy", {"0", "76"});
        }
    }

    void OnToken(const RequestRecord& record, const Time& /* wait */)
    {
        ++m_tokens[record.id];
    }

    void CheckTokens(const std::string& name)
    {
        uint64_t output = 0;
        for (const RequestRecord& record : m_ended)
        {
            ExpectCount(record.receivedTokens, m_tokens[record.id], name + ": tokens are counted");
            Expect(record.completed ? record.receivedTokens == record.outputTokens
                                    : record.receivedTokens <= record.outputTokens,
                   name + ": tokens are conserved");
            Expect(!record.completed || record.accuracy.value_or(0) >= record.minAccuracy,
                   name + ": a result is accurate enough");
            output += record.completed ? record.outputTokens : 0;
        }
        ExpectCount(Summarise().outputTokens, output, name + ": the summary has the tokens");
    }

    /// Gives each user a wire to the server, which loses packets in both directions.
    void InstallOverWires(const ServiceHelper& service,
                          const NodeContainer& stations,
                          const NodeContainer& users)
    {
        const auto server = CreateObject<Node>();
        InternetStackHelper().Install(NodeContainer(server, users));
        Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.252");
        PointToPointHelper wire;
        wire.SetDeviceAttribute("DataRate", StringValue("20Mbps"));
        const auto losses =
            CreateObjectWithAttributes<RateErrorModel>("ErrorRate",
                                                       DoubleValue(Pick({0.0, 0.03})),
                                                       "ErrorUnit",
                                                       StringValue("ERROR_UNIT_PACKET"));
        losses->AssignStreams(100000);
        wire.SetDeviceAttribute("ReceiveErrorModel", PointerValue(losses));
        for (uint32_t k = 0; k < users.GetN(); ++k)
        {
            addresses.Assign(wire.Install(server, users.Get(k)));
            addresses.NewNetwork();
        }
        Ipv4GlobalRoutingHelper::PopulateRoutingTables();
        Follow(service.Install(server,
                               Ipv4Address(users.GetN() > 0 ? "10.0.0.1" : "127.0.0.1"),
                               users,
                               stations));
    }

    /// Sends a few requests with figures of their own, at any time.
    void SendExtraRequests(uint32_t users)
    {
        for (uint32_t extra = users > 0 ? Below(8) : 0; extra > 0; --extra)
        {
            const RequestOptions options{m_isLanguage ? "llama-3.2-1b"
                                                      : Pick({"alexnet", "mobilenet"}),
                                         1 + Below(5000),
                                         1 + Below(20000),
                                         Seconds(Pick({0.0, 0.04, 0.3})),
                                         Pick({0.01, 1.0, 50.0})};
            const Ptr<InferenceClient> client = m_network->GetClient(Below(users));
            Simulator::Schedule(Seconds(DrawTimeS()),
                                &InferenceClient::SendRequest,
                                client,
                                options);
        }
    }

    NodeContainer Scatter(uint32_t count, double sideM, double speedMps)
    {
        NodeContainer nodes;
        nodes.Create(count);
        for (uint32_t i = 0; i < count; ++i)
        {
            const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
            mobility->SetPosition({sideM * Draw(), sideM * Draw(), 0});
            mobility->SetVelocity({speedMps * (Draw() - 0.5), speedMps * (Draw() - 0.5), 0});
            nodes.Get(i)->AggregateObject(mobility);
        }
        return nodes;
    }

    /// The ledger is held against the slots' reports, which lack only the slot under way.
    void CheckStations(const std::string& name)
    {
        for (uint32_t n = 0; n < m_limitsW.size(); ++n)
        {
            double sentJ = 0;
            double activeS = m_slotS;
            for (const SlotReport& slot : m_slots)
            {
                Expect(slot.radiatedW.at(n) <= m_limitsW[n] * (1 + 1e-6), name + ": the limit");
                sentJ += slot.radiatedW[n] * m_slotS / EFFICIENCY;
                activeS += slot.radiatedW[n] > 0 ? m_slotS : 0;
            }
            const Ptr<EnergyModel> ledger = GetStationEnergy(n);
            const double transmitJ = ledger->GetEnergyJ(EnergyPart::TRANSMIT);
            const double activeJ = m_isNr ? activeS * m_limitsW[n] / EFFICIENCY * 0.4 / 0.6 : 0;
            Expect(transmitJ >= sentJ * (1 - 1e-9) - 1e-15 &&
                       transmitJ <=
                           sentJ + activeJ + m_limitsW[n] * m_slotS / EFFICIENCY * (1 + 1e-5),
                   name + ": the ledger has the beams that were sent");
        }
        for (uint32_t n = 0; n < m_integrals.size(); ++n)
        {
            const Ptr<EnergyModel> ledger = GetStationEnergy(n);
            ExpectNear(ledger->GetTotalEnergyConsumption(),
                       m_integrals[n].GetEnergyJ(),
                       1e-9,
                       name + ": the ledger is the integral of the traced power");
            // Under TR 38.864, neither sleep nor reception draws as much as the amplifier can.
            const double mostW = m_staticW + (m_isNr ? m_limitsW[n] / EFFICIENCY : 0);
            Expect(ledger->GetEnergyJ(EnergyPart::STATIC) <=
                       mostW * Simulator::Now().GetSeconds() * (1 + 1e-9),
                   name + ": static power is drawn at most all the time");
        }
    }

    void CheckRequests(const std::string& name)
    {
        for (const RequestRecord& record : m_ended)
        {
            Expect(record.completed.has_value() != record.dropped.has_value() &&
                       record.dropped.has_value() == record.dropReason.has_value(),
                   name + ": one end");
            const bool inOrder =
                record.generated <= record.uploaded && record.uploaded <= record.scheduled &&
                record.scheduled <= record.computeStart &&
                (record.site == SiteKind::DEVICE || (record.scheduled <= record.inputArrived &&
                                                     record.inputArrived < record.computeEnd &&
                                                     record.computeEnd <= record.resultSent &&
                                                     record.resultSent < record.completed)) &&
                record.computeStart < record.computeEnd &&
                (record.site == SiteKind::DEVICE ? record.computeEnd == record.completed
                                                 : record.computeEnd < record.completed);
            Expect(!record.completed || inOrder, name + ": the steps are in order");
            Expect(!record.completed || !record.deadline || record.completed <= record.deadline,
                   name + ": no result counts after its deadline");
            Expect(!record.completed ||
                       (record.site == SiteKind::STATION) != record.stations.empty(),
                   name + ": stations are named if they ran it");
            Expect(!record.completed || record.senders.empty() ==
                                            (m_limitsW.empty() || record.site == SiteKind::DEVICE),
                   name + ": only the radio has senders");
            Expect(record.energyBoundJ.value_or(0) <=
                       (record.computeEnergyJ + record.transmitEnergyJ) * (1 + 1e-6),
                   name + ": no request costs less than its bound");
            Expect(record.placements <= 4, name + ": retries have a limit");
        }
        for (const RequestRecord& record : m_network->GetPendingRequests())
        {
            Expect(!record.completed && !record.dropped, name + ": a pending request has no end");
            Expect(record.deadline.value_or(Time::Max()) >= Simulator::Now(),
                   name + ": none is pending after its deadline");
        }
    }

    void Set(const std::string& type,
             const std::string& name,
             std::initializer_list<const char*> values)
    {
        m_settings->Set("ns3::edge::" + type, name, StringValue(Pick(values)));
    }

    template <typename T>
    T Pick(std::initializer_list<T> values)
    {
        return values.begin()[Below(values.size())];
    }

    // The standard's distributions differ between libraries; its engines do not.
    uint32_t Below(std::size_t count)
    {
        return (*m_random)() % count;
    }

    double Draw()
    {
        return static_cast<double>((*m_random)() >> 11U) * 0x1p-53;
    }

    /// \return any time, or one at the start of an epoch or while its results are on the air
    double DrawTimeS()
    {
        const double epochS = 0.1 * Below(6);
        return epochS + Pick({0.0, 0.043, 0.043 + 0.002 * Draw(), 0.1 * Draw()});
    }

    std::unique_ptr<std::mt19937_64> m_random;
    NetworkSettings* m_settings{nullptr};
    std::vector<double> m_limitsW; //!< None without the radio.
    double m_staticW{0};
    bool m_isNr{false};
    bool m_isLanguage{false};
    std::map<uint64_t, uint32_t> m_tokens; //!< By request.
    double m_slotS{0};
    std::vector<PowerIntegral> m_integrals; //!< By station.
};

MethodSuite<PropertyChecks> g_suite("edge-inference-properties",
                                    {{"random scenarios keep their accounts and limits",
                                      &PropertyChecks::RandomScenariosKeepTheirAccounts}});

} // namespace

} // namespace ns3::edge
