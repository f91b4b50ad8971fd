// SPDX-License-Identifier: GPL-2.0-only

#include "../model/energy/node-access.h"
#include "energy-test-case.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

// Unless a test says otherwise, a request made at time 0 is uploaded by 10 ms and admitted at
// 100 ms. It is computed from 100.008 ms, and is on the air from 143 to 144 ms.
class StationChecks : public EnergyTestCase
{
  public:
    using EnergyTestCase::EnergyTestCase;

    void EarthClasses()
    {
        const std::map<std::string, std::array<double, 3>> published{{"macro", {20, 130, 4.7}},
                                                                     {"rrh", {20, 84, 2.8}},
                                                                     {"micro", {6.3, 56, 2.6}},
                                                                     {"pico", {0.13, 6.8, 4}},
                                                                     {"femto", {0.05, 4.8, 8}}};
        for (const auto& [name, figures] : published)
        {
            const auto [maxW, staticW, slope] = figures;
            Prepare(1);
            m_helper->Set(ENERGY, "PowerClass", StringValue(name));
            Install(1, 1);
            RunUntil(1);
            ExpectNear(m_epochs.at(0).problem.maxPowerW.at(0), maxW, 1e-12, name);
            ExpectNear(Summarise().staticEnergyJ, staticW, 1e-12, name);
            ExpectNear(Summarise().transmitEnergyJ,
                       slope * 0.01 * 1e-3,
                       1e-5,
                       name + ": 10 mW, 1 ms");
        }
    }

    void ClassCountsChainsAndKeepsChanges()
    {
        m_helper->Set("ns3::edge::ChannelModel", "Antennas", UintegerValue(4));
        m_helper->Set(ENERGY, "PowerClass", StringValue("pico"));
        m_helper->ForStation(1).Set("ns3::edge::StationNetDevice", "MaxPowerW", DoubleValue(3));
        m_helper->ForStation(1).Set(ENERGY, "PowerClass", StringValue("femto"));
        Install(2, 1);
        RunUntil(0.11);
        Expect(m_epochs.at(0).problem.maxPowerW == std::vector{4 * 0.13, 3.0}, "the limits");
        ExpectNear(Summarise().staticEnergyJ, 0.11 * 4 * (6.8 + 4.8), 1e-12, "four chains each");
    }

    void SleepCostsItsSum()
    {
        // Awake until 10 ms. Waking from 100 to 106 ms, computing until 148.6 ms, on the air from
        // 149 to 150 ms, and asleep again from 160 ms.
        PrepareSleepers();
        m_helper->Set("paper", "IdlePowerW", DoubleValue(2));
        Install(1, 1);
        std::vector<NodeMode> modes;
        GetStation(0)->TraceConnectWithoutContext("Mode", MakeBoundCallback(&OnMode, &modes));
        RunUntil(0.103);
        ExpectNear(GetStationEnergy(0)->GetPowerW(), 56 + 0.3 / 0.006, 1e-12, "while it wakes");
        RunUntil(1);
        Expect(modes == std::vector{NodeMode::ASLEEP,
                                    NodeMode::WAKING,
                                    NodeMode::WORKING,
                                    NodeMode::ASLEEP},
               "the modes");
        ExpectNear(GetMs(m_ended.at(0).computeStart), 106, 1e-12, "the task awaits the wake-up");
        ExpectNear(GetMs(m_ended.at(0).completed), 150, 1e-12, "the result");
        ExpectNear(Summarise().staticEnergyJ, 0.07 * 56 + 0.93 * 39 + 0.3, 1e-12, "static");
        ExpectNear(Summarise().computeEnergyJ, 0.064 * 2 + 0.45 * TASK_S, 1e-9, "compute");
        ExpectNear(m_epochs.at(0).wakePowerW, 56 + 2 - 39 + 0.3 / 0.1, 1e-12, "the planned cost");
        ExpectBalance("sleep");
    }

    void SchedulerLetsStationsSleep()
    {
        // A second station would save 0.65 W of transmit power for 0.45 W of compute power.
        for (const bool sleep : {false, true})
        {
            PrepareSleepers();
            UseChannel(2);
            m_helper->Use("exact");
            m_helper->Set(STATE, "Sleep", BooleanValue(sleep));
            Install(2, 1);
            RunUntil(1);
            ExpectCount(m_epochs.at(0).tasks, sleep ? 1 : 2, "the stations that are used");
            ExpectCount(Summarise().requests.completed, 1, "the result");
            const double expectedJ = sleep ? (0.07 + 0.01) * 56 + (0.93 + 0.99) * 39 + 0.3 : 2 * 56;
            ExpectNear(Summarise().staticEnergyJ, expectedJ, 1e-12, "static");
        }
    }

    void WakeCostIsWeighedByDuration()
    {
        PrepareSleepers();
        m_helper->Set("ns3::edge::EpochLoop", "Objective", StringValue("energy"));
        EpochState seen;
        UsePolicy([&seen](const EpochState& state) {
            seen = state;
            Solution decision;
            decision.tasks = {1};
            return decision;
        });
        Install(1, 1);
        RunUntil(0.11);
        const double awakeS = 0.006 + TASK_S + 0.001 + 0.01;
        ExpectNear(seen.problem.wakePowerW.at(0), (17 * awakeS + 0.3) / 0.001, 1e-9, "over 1 ms");
        Expect(seen.modes.at(0) == NodeMode::ASLEEP, "the mode is shown");
        ExpectNear(GetMs(seen.laneDelay.at(0)), 6, 1e-12, "and the delay");
    }

    void BatteryStopsAStationMidTask()
    {
        // 2 W for 120 ms, and 0.45 W for the last 19.992 of them.
        const double capacityJ = 2 * 0.12 + 0.45 * 0.019992;
        Prepare(3);
        m_helper->Set(ENERGY, "StaticPowerW", DoubleValue(2), "BatteryJ", DoubleValue(capacityJ));
        Install(1, 1);
        RunUntil(0.5);
        ExpectDrop(0, DropReason::BATTERY_EMPTY, 120, "the running task");
        Expect(GetStation(0)->GetMode() == NodeMode::DEPLETED, "the mode");
        ExpectNear(GetStationEnergy(0)->GetTotalEnergyConsumption(),
                   capacityJ,
                   1e-7,
                   "all is used");
        ExpectEmpty(*GetStationEnergy(0));
        ExpectBalance("empty");

        GetStationEnergy(0)->SetAttribute("BatteryJ", DoubleValue(10));
        RunUntil(1);
        ExpectCount(Summarise().requests.completed, 2, "with a new battery, it serves the backlog");
    }

    void BatteryStopsAStationMidSlot()
    {
        Prepare(1);
        m_helper->Set(ENERGY, "BatteryJ", DoubleValue(0.45 * TASK_S + BEAM_W * 0.7e-3));
        Install(1, 1);
        RunUntil(1);
        Expect(m_ended.at(0).dropReason == DropReason::BATTERY_EMPTY, "the result is lost");
        ExpectNear(Summarise().transmitEnergyJ, BEAM_W * 0.7e-3, 1e-3, "it sent for 0.7 ms");
        ExpectEmpty(*GetStationEnergy(0));
        ExpectBalance("empty");
    }

    void BatteryStopsAUser()
    {
        // 1 mJ lasts for 5 ms of the upload, at 0.2 W. The last 2 nJ stay in the battery.
        Prepare(5);
        m_helper->ForUser(0).Set("ns3::edge::UserEnergyModel",
                                 "BatteryJ",
                                 DoubleValue(1e-3 + 2e-9));
        Install(1, 2);
        RunUntil(1);
        Expect(m_ended.at(0).dropReason == DropReason::BATTERY_EMPTY, "the reason");
        ExpectNear(GetMs(m_ended.at(0).dropped), 5, 2e-6, "the instant");
        ExpectCount(Summarise().byUser[0].GetGenerated(), 1, "it asks no more");
        ExpectCount(Summarise().byUser[1].completed, 5, "the other user goes on");
        ExpectEmpty(*m_network->GetUsers().Get(0)->GetObject<EnergyModel>());
    }

    void BatteryCountsTinySteps()
    {
        // Each millisecond at 0.1 or 0.3 microwatts is under half of a nanojoule. The 98 nJ that
        // the battery gives last for 490 of them.
        Prepare(0);
        m_helper->Set(ENERGY, "BatteryJ", DoubleValue(1e-7));
        Install(1, 1);
        const Ptr<EnergyModel> energy = GetStationEnergy(0);
        for (int ms = 1; ms <= 1000; ++ms)
        {
            NodeAccess::SetPowerW(*energy, EnergyPart::STATIC, ms % 2 == 0 ? 1e-7 : 3e-7);
            RunUntil(ms / 1e3);
            if (ms == 250)
            {
                ExpectNear(energy->GetSource()->GetEnergyFraction(), 0.5, 1e-9, "half is left");
            }
        }
        Expect(GetStation(0)->GetMode() == NodeMode::DEPLETED, "the mode");
        ExpectNear(energy->GetTotalEnergyConsumption(), 98e-9, 1e-6, "what it gave");
        ExpectNear(energy->GetSource()->GetInitialEnergy(), 1e-7, 0, "its capacity");
        ExpectEmpty(*energy);
    }

    void AttachedSourceStopsAtItsThreshold()
    {
        // ns-3's basic source holds 10 J, and counts as drained at a tenth of that.
        Prepare(0);
        m_helper->Set(ENERGY, "StaticPowerW", DoubleValue(4));
        Install(1, 1);
        const auto source = CreateObject<BasicEnergySupply>();
        GetStationEnergy(0)->Attach(source);
        RunUntil(2.249999);
        Expect(GetStation(0)->IsUp(), "just before");
        RunUntil(2.250001);
        Expect(!GetStation(0)->IsUp(), "just after");
        RunUntil(5);
        ExpectNear(source->GetRemainingEnergy(), 1, 1e-8, "what is left");
        source->Dispose();
    }

    void UserLeavesInEachPhase()
    {
        for (const Phase& phase : PHASES)
        {
            Prepare(1);
            Install(1, 1);
            TurnOff(GetUser(0), phase.timeS);
            RunUntil(1);
            ExpectCount(m_ended.size(), 1, phase.name);
            ExpectDrop(0, DropReason::USER_LEFT, 1e3 * phase.timeS, phase.name);
            ExpectNear(Summarise().computeEnergyJ,
                       phase.timeS > 0.11 ? 0.45 * TASK_S : 0,
                       1e-7,
                       "a task runs to its end, or not at all");
            ExpectBalance(phase.name);
        }
    }

    void UserLeavesTheQueueForALane()
    {
        Prepare(1);
        m_helper->Use("nearest");
        m_helper->Set("paper", "Lanes", UintegerValue(1));
        Install(1, 3);
        TurnOff(GetUser(1), 0.12);
        RunUntil(1);
        ExpectDrop(0, DropReason::USER_LEFT, 120, "the second in line");
        ExpectCount(m_network->GetNTasks(0), 2, "its task never runs");
        ExpectNear(GetMs(m_ended.at(2).computeEnd),
                   100.008 + 2e3 * TASK_S,
                   1e-9,
                   "the third moves up");
    }

    void UserJoins()
    {
        Prepare(10);
        m_helper->Set("ns3::edge::UserEnergyModel", "StaticPowerW", DoubleValue(1));
        Install(1, 1);
        GetUser(0)->TurnOff();
        Simulator::Schedule(Seconds(0.45), &NodeState::TurnOn, GetUser(0));
        RunUntil(2);
        ExpectCount(m_ended.size(), 5, "the requests from 0.5 to 0.9 s");
        ExpectCount(Summarise().requests.completed, 5, "are served");
        const auto energy = m_network->GetUsers().Get(0)->GetObject<EnergyModel>();
        ExpectNear(energy->GetEnergyJ(EnergyPart::STATIC), 1.55, 1e-12, "it drew nothing before");
    }

    void StationFailsInEachPhaseAndReturns()
    {
        for (const Phase& phase : PHASES)
        {
            Prepare(3);
            m_helper->Set(ENERGY, "StaticPowerW", DoubleValue(2));
            Install(1, 1);
            TurnOff(GetStation(0), phase.timeS, 0.35);
            RunUntil(1);
            const bool held = phase.timeS > 0.1;
            ExpectCount(m_ended.size(), 3, phase.name);
            ExpectCount(Summarise().requests.completed, held ? 2 : 3, "waiting requests are kept");
            if (held)
            {
                ExpectDrop(0, DropReason::STATION_FAILED, 1e3 * phase.timeS, phase.name);
            }
            const double lostS = std::clamp(phase.timeS - 0.100008, 0.0, TASK_S);
            ExpectNear(Summarise().computeEnergyJ,
                       0.45 * (lostS + (held ? 2 : 3) * TASK_S),
                       1e-7,
                       phase.name);
            ExpectNear(Summarise().staticEnergyJ, 2 * (phase.timeS + 0.65), 1e-9, phase.name);
            ExpectBalance(phase.name);
        }
    }

    void CopySurvivesAFailure()
    {
        // The station is back before the result goes out, but no longer has it.
        Prepare(1);
        Install(2, 1);
        TurnOff(GetStation(0), 0.12, 0.13);
        RunUntil(1);
        ExpectNear(GetMs(m_ended.at(0).completed), 144, 1e-9, "the result is on time");
        ExpectNear(GetStationEnergy(0)->GetEnergyJ(EnergyPart::TRANSMIT), 0, 0, "the failed one");
        ExpectNear(m_ended.at(0).transmitEnergyJ, BEAM_W * 1e-3, 1e-5, "the other sends alone");
        ExpectNear(m_ended.at(0).computeEnergyJ, 0.45 * (TASK_S + 0.019992), 1e-7, "both copies");
    }

    void BooksBalanceThroughChaosOnARealRadio()
    {
        m_helper->Use("slotted");
        m_helper->Use("finite-blocklength");
        m_helper->Set("ns3::edge::UserNetDevice", "MarginDb", DoubleValue(0.1));
        m_helper->ForUser(1).Set("ns3::edge::UserNetDevice", "MarginErrorRate", DoubleValue(0.05));
        RunChaos(1e-4);
        Expect(Summarise().failedBlocks > 0 && Summarise().uplinkFailedBlocks > 0, "blocks fail");
        Expect(Summarise().marginPowerW > 0, "margins are paid for");
    }

    void BooksBalanceThroughChaos()
    {
        RunChaos(0.1);
    }

    void RunChaos(double userBatteryJ)
    {
        m_helper->Use("local-search", "Effort", UintegerValue(0));
        m_helper->Use("poisson", "Period", StringValue("40ms"));
        m_helper->Use("point-to-point");
        m_helper->Use("paper", "Lanes", UintegerValue(2), "MaxBatch", UintegerValue(2));
        m_helper->Set("paper", "IdlePowerW", DoubleValue(0.3));
        m_helper->Set(STATE, "Sleep", BooleanValue(true));
        m_helper->Set("ns3::edge::InferenceClient", "ResultBytes", UintegerValue(20000));
        m_helper->ForUser(0).Set("ns3::edge::InferenceClient", "Deadline", StringValue("150ms"));
        m_helper->ForStation(2).Set(ENERGY, "BatteryJ", DoubleValue(1));
        m_helper->ForUser(3).Set("ns3::edge::UserEnergyModel",
                                 "BatteryJ",
                                 DoubleValue(userBatteryJ));
        Install(Place({0, 300, 600}), Place({40, 200, 350, 580}));
        for (uint32_t i = 0; i < 20; ++i)
        {
            TurnOff(GetStation(i % 3), 0.2371 * i + 0.05, 0.2371 * i + 0.11);
            TurnOff(GetUser(i % 4), 0.2113 * i + 0.3, 0.2113 * i + 0.33);
        }
        for (int reading = 1; reading <= 60; ++reading)
        {
            RunUntil(0.0837 * reading);
            ExpectBalance("reading " + std::to_string(reading));
        }
        for (const DropReason reason : {DropReason::STATION_FAILED,
                                        DropReason::USER_LEFT,
                                        DropReason::BATTERY_EMPTY,
                                        DropReason::DEADLINE})
        {
            ExpectCount(Summarise().drops.count(reason), 1, edge::GetName(reason));
        }
        for (const RequestRecord& record : m_network->GetPendingRequests())
        {
            Expect(record.generated > Seconds(4), "no request is forgotten");
        }
        ExpectEmpty(*GetStationEnergy(2));
    }

    void WakeEnergyNeedsADelay()
    {
        PrepareSleepers();
        m_helper->Set(STATE, "WakeDelay", StringValue("0s"));
        const NodeContainer station = Place({0});
        ExpectRefusal([&] { Install(station, Place({0})); },
                      "WakeDelay, which must then be above 0");
        ExpectCount(station.Get(0)->GetNDevices(), 0, "no node is touched");
    }

  private:
    struct Phase
    {
        const char* name;
        double timeS;
    };

    static constexpr std::array PHASES{Phase{"uploading", 0.004},
                                       Phase{"waiting", 0.05},
                                       Phase{"on the backhaul", 0.100004},
                                       Phase{"computing", 0.12},
                                       Phase{"awaiting a slot", 0.1428},
                                       Phase{"on the air", 0.1437}};
    static constexpr const char* ENERGY = "ns3::edge::StationEnergyModel";
    static constexpr const char* STATE = "ns3::edge::StationState";

    void Prepare(uint32_t requests)
    {
        Reset();
        UseChannel(100);
        LimitRequests(requests);
    }

    /// Micro stations, at 56 W awake and 39 W asleep, which take 6 ms and 0.3 J to wake.
    void PrepareSleepers()
    {
        Prepare(1);
        m_helper->Set(ENERGY, "PowerClass", StringValue("micro"), "WakeEnergyJ", DoubleValue(0.3));
        m_helper->Set(STATE, "Sleep", BooleanValue(true));
    }

    void ExpectEmpty(const EnergyModel& energy)
    {
        const double leftJ = energy.GetSource()->GetRemainingEnergy();
        Expect(leftJ >= 0 && leftJ < 1e-8, "the battery is empty, and not below zero");
        ExpectNear(energy.GetPowerW(), 0, 0, "its node draws nothing");
    }

    static void OnMode(std::vector<NodeMode>* modes, NodeMode /* before */, NodeMode after)
    {
        modes->push_back(after);
    }
};

MethodSuite<StationChecks> g_suite(
    "edge-inference-stations",
    {{"EARTH classes draw their published power", &StationChecks::EarthClasses},
     {"a class counts chains and keeps changes", &StationChecks::ClassCountsChainsAndKeepsChanges},
     {"sleep and a wake-up cost their sum", &StationChecks::SleepCostsItsSum},
     {"the scheduler lets a station sleep", &StationChecks::SchedulerLetsStationsSleep},
     {"the energy objective weighs a wake-up", &StationChecks::WakeCostIsWeighedByDuration},
     {"wake energy needs a delay", &StationChecks::WakeEnergyNeedsADelay},
     {"a battery stops a station in a task", &StationChecks::BatteryStopsAStationMidTask},
     {"a battery stops a station in a slot", &StationChecks::BatteryStopsAStationMidSlot},
     {"a battery stops a user", &StationChecks::BatteryStopsAUser},
     {"a battery counts tiny steps", &StationChecks::BatteryCountsTinySteps},
     {"an attached source stops its node", &StationChecks::AttachedSourceStopsAtItsThreshold},
     {"a user leaves in each phase", &StationChecks::UserLeavesInEachPhase},
     {"a user leaves the queue for a lane", &StationChecks::UserLeavesTheQueueForALane},
     {"a user joins", &StationChecks::UserJoins},
     {"a station fails in each phase and returns",
      &StationChecks::StationFailsInEachPhaseAndReturns},
     {"a copy survives a failure", &StationChecks::CopySurvivesAFailure},
     {"the books balance with block errors too",
      &StationChecks::BooksBalanceThroughChaosOnARealRadio},
     {"the books balance through many failures", &StationChecks::BooksBalanceThroughChaos}});

} // namespace

} // namespace ns3::edge
