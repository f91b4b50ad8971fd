// SPDX-License-Identifier: GPL-2.0-only

#include "../helper/io/results/quantile-counter.h"
#include "network-test-case.h"

namespace ns3::edge
{

namespace
{

class HelperChecks : public NetworkTestCase
{
  public:
    using NetworkTestCase::NetworkTestCase;

    void BadSettingsAreRefused()
    {
        const auto set = [this](const char* type, const char* name, const AttributeValue& value) {
            return [this, type, name, copy = value.Copy()] { m_helper->Set(type, name, *copy); };
        };
        ExpectRefusal(set("ns3::edge::RadioChannel", "BandwidthHz", DoubleValue(0)), "BandwidthHz");
        ExpectRefusal(set("paper", "TaskPowerW", DoubleValue(-1)), "TaskPowerW");
        ExpectRefusal(set("paper", "TaskPowerW", DoubleValue(std::nan(""))), "TaskPowerW");
        ExpectRefusal(set("ns3::edge::EpochLoop", "Epoch", StringValue("soon")), "Epoch");
        ExpectRefusal(set("ns3::edge::EpochLoop", "Objective", StringValue("x")),
                      "power or energy");
        ExpectRefusal(set("paper", "Lane", UintegerValue(1)), "Lanes");
        ExpectRefusal(set("ns3::edge::Nothing", "Lanes", UintegerValue(1)), "no type");
        ExpectRefusal([this] { m_helper->Use("logsum"); }, "log-sum");
        ExpectRefusal([this] { m_helper->Use("ns3::Node"); }, "ns3::edge::PlacementPolicy");
        ExpectRefusal([this] { m_helper->Use("earliest-deadline"); },
                      "EarliestDeadlineQueuePolicy");
        ExpectRefusal([this] { m_helper->UseObject(nullptr); }, "null");
    }

    void BadNodesAreRefused()
    {
        const NodeContainer one = Place({0});
        const NodeContainer bare(CreateObject<Node>());
        ExpectRefusal([&] { m_helper->Install(one, bare); }, "user 0 has no mobility model");
        ExpectRefusal([&] { m_helper->Install(one, one); },
                      "user 0 is a station or a user already");
        ExpectRefusal([&] { m_helper->Install({}, one); }, "stations x antennas is 0");
        ExpectRefusal([&] { Install(513, 1); }, "stations x antennas is 1026");
        m_helper->SetSubnet("10.0.0.0", "255.255.255.252");
        ExpectRefusal([&] { Install(1, 2); }, "users in the subnet is 2");
        ExpectCount(one.Get(0)->GetNDevices(), 0, "a refusal leaves the nodes as they were");
    }

    void TwoNetworksCoexist()
    {
        m_helper->Use("nearest");
        LimitRequests(2);
        const InferenceStatistics first(m_helper->Install(Place({0}), Place({20})));
        m_helper->SetSubnet("10.129.0.0", "255.255.0.0");
        Install(Place({0}), Place({20, 30}));
        m_network->GetClients().Get(1)->SetStopTime(MilliSeconds(50));
        RunUntil(1);
        ExpectCount(first.GetSummary().requests.completed, 2, "the first network");
        ExpectCount(Summarise().requests.completed, 3, "the second, with a client that stops");
        Simulator::Destroy();
        ExpectRefusal([&] { first.GetSummary(); }, "before Simulator::Destroy");
    }

    void SettingsCanBeReadBack()
    {
        m_helper->Set("ns3::edge::EpochLoop", "Epoch", StringValue("30ms"));
        m_helper->Set("ns3::edge::StationEnergyModel", "BatteryJ", DoubleValue(5));
        m_helper->Set("ns3::edge::UserEnergyModel", "BatteryJ", DoubleValue(3));
        m_helper->Set("ns3::edge::UserEnergyModel", "StaticPowerW", DoubleValue(2));
        Install(1, 1);
        const auto read = [](const NodeContainer& nodes, const std::string& name) {
            DoubleValue value;
            nodes.Get(0)->GetObject<EnergyModel>()->GetAttribute(name, value);
            return value.Get();
        };
        Expect(m_network->GetEpoch() == MilliSeconds(30), "the epoch");
        ExpectNear(read(m_network->GetStations(), "BatteryJ"), 5, 0, "a station's battery");
        ExpectNear(read(m_network->GetUsers(), "BatteryJ"), 3, 0, "a user's battery");
        ExpectNear(read(m_network->GetUsers(), "StaticPowerW"), 2, 0, "a user's static power");
    }

    void BadQuestionsAreRefused()
    {
        UseChannel(100);
        Install(2, 1);
        RunUntil(0.15);
        ExpectRefusal([this] { m_network->GetNTasks(2); }, "the station's index is 2");
        ExpectRefusal([this] { m_network->GetStationCluster(2); }, "the station's index is 2");
        ExpectRefusal([this] { m_network->GetUserCluster(1); }, "the user's index is 1");
        const Problem& problem = m_epochs.at(0).problem;
        Solution tasksAlone;
        tasksAlone.tasks = {1, 0};
        ExpectRefusal([&] { UpdatePowers(problem, tasksAlone); }, "beams has 0 values");
        ExpectRefusal([&] { ComputeSinr(problem, {}); }, "beams has 0 values");
    }

    void Percentiles()
    {
        QuantileCounter few;
        Expect(std::isnan(few.GetPercentile(50)), "of nothing");
        for (int value = 200; value > 0; --value)
        {
            few.Add(value);
        }
        ExpectNear(few.GetPercentile(50), 100, 0, "the median of 1 to 200");
        ExpectNear(few.GetPercentile(99), 198, 0, "its 99th percentile");

        QuantileCounter many;
        constexpr uint64_t prime = 100003;
        for (uint64_t i = 1; i < prime; ++i)
        {
            many.Add(static_cast<double>(i * 7919 % prime));
        }
        Expect(many.GetNBins() <= QuantileCounter::MAX_BINS, "the memory is bounded");
        ExpectNear(many.GetPercentile(95), 95002, 1e-3, "the 95th percentile of 1 to 100,002");
    }
};

MethodSuite<HelperChecks> g_suite(
    "edge-inference-helper",
    {{"bad settings are refused by name", &HelperChecks::BadSettingsAreRefused},
     {"nodes that make no network are refused", &HelperChecks::BadNodesAreRefused},
     {"two networks share a simulation", &HelperChecks::TwoNetworksCoexist},
     {"settings can be read back", &HelperChecks::SettingsCanBeReadBack},
     {"bad indices and shapes are refused", &HelperChecks::BadQuestionsAreRefused},
     {"percentiles take bounded memory", &HelperChecks::Percentiles}});

} // namespace

} // namespace ns3::edge
