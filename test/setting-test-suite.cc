// SPDX-License-Identifier: GPL-2.0-only

// What a script sets either acts, or is named in a warning.

#include "../helper/io/flags/run-settings.h"
#include "network-test-case.h"

#include "ns3/channel-condition-model.h"
#include "ns3/config.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/data-rate.h"
#include "ns3/edge-arrival-file.h"
#include "ns3/edge-warnings.h"
#include "ns3/three-gpp-channel-model.h"
#include "ns3/three-gpp-propagation-loss-model.h"

namespace ns3::edge
{

namespace
{

class SettingChecks : public NetworkTestCase
{
  public:
    using NetworkTestCase::NetworkTestCase;

    void UnusedSettingsAreNamed()
    {
        Config::SetDefault("ns3::edge::ExactScheduler::NodeLimit", StringValue("5"));
        m_helper->Set("poisson", "Period", StringValue("10ms"));
        m_helper->Set("periodic", "Period", StringValue("50ms"));
        m_helper->ForUser(1).Use("eyeriss");
        Install(1, 2);
        RunUntil(0.2);
        ExpectWarnings(
            {"NodeLimit", "PoissonArrivals::Period=10ms", "user 1: Accelerator=eyeriss"});
        Expect(GetRunSettings().ofHelpers.size() == 3, "the helper's settings are recorded");

        Config::Reset();
        Reset();
        Install(1, 2);
        RunUntil(0.2);
        ExpectWarnings({});
        Expect(GetRunSettings().ofHelpers.empty(), "the next simulation starts afresh");
    }

    void ReplacedArrivalsAreNamed()
    {
        m_helper->Use("poisson");
        Install(1, 1);
        ReplayArrivals(*m_network, {{Seconds(0), 0}});
        RunUntil(0.2);
        ExpectWarnings({"Arrivals=poisson"});
    }

    void AModelCanWarn()
    {
        Warn("two\nlines");
        Warn("two\nlines");
        ExpectWarnings({"two lines"});
    }

    void WhatIsSetWinsOverTheClass()
    {
        m_helper->Set("ns3::edge::StationEnergyModel", "PowerClass", StringValue("pico"));
        m_helper->ForStation(0).Set("ns3::edge::StationEnergyModel",
                                    "StaticPowerW",
                                    DoubleValue(0));
        Install(2, 0);
        RunUntil(1);
        ExpectNear(Summarise().staticEnergyJ, 2 * 6.8, 1e-12, "one station of two chains");
    }

    void DeadlinesForeseeTheBackhaulAsItIs()
    {
        // Of the 100 ms after the epoch, a task leaves 56 to its input.
        for (const auto& [path, fast, slow] :
             {std::tuple("/ChannelList/*/$ns3::PointToPointChannel/Delay", "50ms", "60ms"),
              std::tuple("/NodeList/*/DeviceList/*/$ns3::PointToPointNetDevice/DataRate",
                         "1.6Mbps",
                         "1.4Mbps")})
        {
            for (const char* value : {fast, slow})
            {
                Reset();
                LimitRequests(1);
                m_helper->Use("point-to-point");
                m_helper->Set("ns3::edge::InferenceClient", "Deadline", StringValue("200ms"));
                Install(1, 1);
                Config::Set(path, StringValue(value));
                RunUntil(0.3);
                ExpectCount(Summarise().requests.completed, value == fast ? 1 : 0, value);
                ExpectCount(m_network->GetNTasks(0), value == fast ? 1 : 0, "none runs in vain");
            }
        }
    }

    void HeightsAreTheNodesOrTheStandards()
    {
        for (const double givenM : {0.0, 40.0})
        {
            Reset();
            const auto loss = CreateObject<ThreeGppUmaPropagationLossModel>();
            loss->SetFrequency(2e9);
            loss->SetAttribute("ShadowingEnabled", BooleanValue(false));
            loss->SetChannelConditionModel(CreateObject<AlwaysLosChannelConditionModel>());
            m_helper->UseObject(loss);
            const NodeContainer station = Place({0});
            station.Get(0)->GetObject<MobilityModel>()->SetPosition({0, 0, givenM});
            Install(station, Place({200}));
            // TR 38.901, table 7.4.1-1, short of the breakpoint: 84.7 dB from a height of 25 m.
            const double distanceM = std::hypot(200, (givenM > 0 ? givenM : 25) - 1.5);
            ExpectNear(-10 * std::log10(m_network->GetChannelModel()->GetMeanGain(0, 0, Time())),
                       28 + 22 * std::log10(distanceM) + 20 * std::log10(2),
                       1e-9,
                       "the loss");
        }
    }

    // The two states' losses differ by 12 dB at 17 m, and their shadowing is 4 and 7.8 dB.
    void AUserThatComesCloseGainsALineOfSight()
    {
        if (!compat::HAS_CLUSTER_ANGLES<ThreeGppChannelModel>)
        {
            return;
        }
        constexpr uint32_t count = 400;
        m_helper->Use("3gpp-umi",
                      "FrequencyHz",
                      DoubleValue(28e9),
                      "PeriodsPerDraw",
                      UintegerValue(99));
        LimitRequests(0);
        NodeContainer users;
        users.Create(count);
        for (uint32_t k = 0; k < count; ++k)
        {
            const auto walk = CreateObject<ConstantVelocityMobilityModel>();
            walk->SetPosition({65, 0, 0});
            walk->SetVelocity({-240, 0, 0});
            users.Get(k)->AggregateObject(walk);
        }
        Install(Place({0}), users);
        RunUntil(0.2);
        double meanDb = 0;
        for (uint32_t k = 0; k < count; ++k)
        {
            meanDb -=
                10 * std::log10(m_network->GetChannelModel()->GetMeanGain(0, k, Seconds(0.2)));
        }
        const double expectedDb = 32.4 + 21 * std::log10(std::hypot(17, 8.5)) + 20 * std::log10(28);
        ExpectNear(meanDb / count,
                   expectedDb,
                   1 / expectedDb,
                   "within 1 dB of the line of sight's");
    }

  private:
    void ExpectWarnings(const std::vector<std::string>& words,
                        SourceLocation where = SourceLocation())
    {
        const std::vector<std::string> warnings = GetWarnings();
        ExpectCount(warnings.size(), words.size(), "the warnings", where);
        for (std::size_t i = 0; i < std::min(words.size(), warnings.size()); ++i)
        {
            Expect(warnings[i].find(words[i]) != std::string::npos, warnings[i], where);
        }
    }
};

MethodSuite<SettingChecks> g_suite(
    "edge-inference-settings",
    {{"unused settings are named", &SettingChecks::UnusedSettingsAreNamed},
     {"arrivals that are replaced are named", &SettingChecks::ReplacedArrivalsAreNamed},
     {"a model can warn", &SettingChecks::AModelCanWarn},
     {"what is set wins over the power class", &SettingChecks::WhatIsSetWinsOverTheClass},
     {"deadlines foresee the backhaul as it is", &SettingChecks::DeadlinesForeseeTheBackhaulAsItIs},
     {"heights are the nodes' or the standard's", &SettingChecks::HeightsAreTheNodesOrTheStandards},
     {"a user that comes close gains a line of sight",
      &SettingChecks::AUserThatComesCloseGainsALineOfSight}});

} // namespace

} // namespace ns3::edge
