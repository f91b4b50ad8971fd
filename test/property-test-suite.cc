// SPDX-License-Identifier: GPL-2.0-only

// Random scenarios, each from its own seed. EDGE_INFERENCE_SCENARIOS sets how many.

#include "energy-test-case.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/three-gpp-channel-model.h"

#include <cstdlib>
#include <iostream>
#include <random>

namespace ns3::edge
{

namespace
{

constexpr double SLOT_S = 0.5e-3;
constexpr double EFFICIENCY = 0.25;

class PropertyChecks : public EnergyTestCase
{
  public:
    using EnergyTestCase::EnergyTestCase;

    void RandomScenariosKeepTheirBooks()
    {
        const char* const setting = std::getenv("EDGE_INFERENCE_SCENARIOS");
        const uint64_t scenarios = setting != nullptr ? std::stoull(setting) : 100;
        uint64_t completed = 0;
        std::map<DropReason, uint64_t> drops;
        for (uint64_t seed = 0; seed < scenarios; ++seed)
        {
            RunScenario(seed);
            completed += Summarise().requests.completed;
            for (const auto& [reason, count] : Summarise().drops)
            {
                drops[reason] += count;
            }
        }
        Expect(completed > 5 * scenarios && drops.size() >= 6, "requests meet many fates");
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
        ChooseChannel(stations * users);
        ChooseRadio();
        ChooseScheduling(stations);
        ChooseStations(stations);
        const double sideM = Pick({1.0, 300.0, 1000.0, 4000.0});
        const NodeContainer stationNodes = Scatter(stations, sideM, 0);
        Install(stationNodes, Scatter(users, sideM, Pick({0.0, 0.0, 2.0, 300.0})));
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

    void ChooseRadio()
    {
        m_helper->Use(Pick({"threshold", "finite-blocklength"}));
        m_helper->Use(Pick({"rate", "rate", "slotted"}));
        m_helper->Use(Pick({"ideal", "point-to-point"}));
        Set("UserNetDevice", "SinrTargetDb", {"-3", "4", "12"});
        Set("UserNetDevice", "MarginDb", {"0", "5"});
        Set("UserNetDevice", "MarginErrorRate", {"0", "0.1"});
        Set("Downlink", "QueueBytes", {"1000", "1000000"});
        Set("Downlink", "ReachTimeout", {"20ms", "500ms"});
        Set("Clusters", "Size", {"0", "0", "1", "2", "4"});
        Set("Clusters", "Neighbours", {"0", "1", "6"});
        Set("Clusters", "Threads", {"1", "2"});
    }

    void ChooseScheduling(uint32_t stations)
    {
        m_helper->Use(
            Pick({"coordinated", "mixed-l12", "log-sum", "local-search", "exact", "nearest"}));
        Set("ExactScheduler", "NodeLimit", {"5"});
        Set("SearchScheduler", "Effort", {"0", stations < 5 ? "2" : "1"});
        Set("EpochLoop", "Epoch", {"100ms", "100ms", "61ms"});
        Set("EpochLoop", "Objective", {"power", "energy"});
        Set("EpochLoop", "Gains", {"present", "present", "average"});
        Set("EpochLoop", "MaxWaiting", {"2", "32"});
        m_helper->Use(Pick({"periodic", "poisson"}));
        Set("InferenceClient", "Deadline", {"0s", "0s", "120ms", "250ms"});
        Set("InferenceClient", "RequestBytes", {"200", "10000"});
        Set("InferenceClient", "ResultBytes", {"100", "1000", "9000"});
        Set("UserEnergyModel", "BatteryJ", {"0", "0", "0", "0.003"});
    }

    void ChooseStations(uint32_t stations)
    {
        Set("ConstantAcceleratorModel", "Lanes", {"0", "0", "1", "3"});
        Set("StationState", "Sleep", {"false", "true"});
        Set("StationState", "IdleTime", {"1ms", "50ms"});
        Set("StationEnergyModel", "StaticPowerW", {"0", "2"});
        Set("StationEnergyModel", "BatteryJ", {"0", "0", "0", "0.7"});
        m_limitsW.clear();
        for (uint32_t n = 0; n < stations; ++n)
        {
            m_limitsW.push_back(Pick({0.01, 1.0, 1.0, 10.0}));
            m_helper->ForStation(n).Set("ns3::edge::StationNetDevice",
                                        "MaxPowerW",
                                        DoubleValue(m_limitsW[n]));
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
            for (const SlotReport& slot : m_slots)
            {
                Expect(slot.radiatedW.at(n) <= m_limitsW[n] * (1 + 1e-6), name + ": the limit");
                sentJ += slot.radiatedW[n] * SLOT_S / EFFICIENCY;
            }
            const Ptr<EnergyModel> ledger = GetStationEnergy(n);
            const double transmitJ = ledger->GetEnergyJ(EnergyPart::TRANSMIT);
            Expect(transmitJ >= sentJ * (1 - 1e-9) - 1e-15 &&
                       transmitJ <= sentJ + m_limitsW[n] * SLOT_S / EFFICIENCY * (1 + 1e-5),
                   name + ": the ledger has the beams that were sent");
            ExpectNear(ledger->GetTotalEnergyConsumption(),
                       transmitJ + ledger->GetEnergyJ(EnergyPart::COMPUTE) +
                           ledger->GetEnergyJ(EnergyPart::STATIC) +
                           ledger->GetEnergyJ(EnergyPart::BACKHAUL),
                       1e-9,
                       name + ": the parts make the total");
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
                record.computeStart < record.computeEnd && record.computeEnd < record.completed;
            Expect(!record.completed || inOrder, name + ": the steps are in order");
        }
        for (const RequestRecord& record : m_network->GetPendingRequests())
        {
            Expect(!record.completed && !record.dropped, name + ": a pending request has no end");
        }
    }

    void Set(const std::string& type,
             const std::string& name,
             std::initializer_list<const char*> values)
    {
        m_helper->Set("ns3::edge::" + type, name, StringValue(Pick(values)));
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
    std::vector<double> m_limitsW;
};

MethodSuite<PropertyChecks> g_suite("edge-inference-properties",
                                    {{"random scenarios keep their books and limits",
                                      &PropertyChecks::RandomScenariosKeepTheirBooks}});

} // namespace

} // namespace ns3::edge
