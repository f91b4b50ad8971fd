// SPDX-License-Identifier: GPL-2.0-only

#include "network-test-case.h"

#include "ns3/constant-velocity-mobility-model.h"

namespace ns3::edge
{

namespace
{

constexpr std::array SHIPPED{"coordinated",
                             "mixed-l12",
                             "log-sum",
                             "local-search",
                             "exact",
                             "nearest"};

class SchedulerChecks : public NetworkTestCase
{
  public:
    using NetworkTestCase::NetworkTestCase;

    void ShippedSchedulersFindThePlainAnswer()
    {
        // Each user has a station of its own and barely hears the other.
        for (const std::string name : SHIPPED)
        {
            Reset();
            UseChannel([](uint32_t n, uint32_t k, double) { return n == k ? 100 : 1e-6; });
            m_helper->Use(name);
            LimitRequests(3);
            Install(Place({0, 100}), Place({10, 90}));
            RunUntil(1);
            const Summary summary = Summarise();
            ExpectCount(summary.requests.completed, 6, name);
            ExpectNear(summary.plannedComputePowerW,
                       name == "coordinated" ? 1.8 : 0.9,
                       1e-12,
                       name);
            ExpectNear(summary.plannedTransmitPowerW, 0.08, 1e-3, name);
        }
    }

    void ExtremeDistances()
    {
        for (const std::string name : SHIPPED)
        {
            Reset();
            m_helper->Use(name);
            m_helper->Set("ns3::edge::EpochLoop", "MaxWaiting", UintegerValue(4));
            LimitRequests(10);
            NodeContainer users = Place({0, 400.001, 100e3});
            const auto driving = CreateObject<ConstantVelocityMobilityModel>();
            driving->SetPosition(Vector(795, 0, 0));
            driving->SetVelocity(Vector(10, 0, 0));
            users.Create(1);
            users.Get(3)->AggregateObject(driving);
            Install(Place({0, 400, 800}), users);
            RunUntil(1.5);
            const Summary summary = Summarise();
            for (const uint32_t k : {0, 1, 3})
            {
                ExpectCount(summary.byUser[k].completed, 10, name + " serves a near user");
            }
            ExpectCount(summary.byUser[2].pending, 4, "the far user's queue");
            ExpectCount(summary.drops.at(DropReason::OUT_OF_REACH), 6, "its overflow");
            ExpectCount(summary.unservedUsers, 1, "it is reported");
            Expect(std::isfinite(summary.GetTotalEnergyJ() + summary.plannedTransmitPowerW +
                                 summary.p99LatencyMs),
                   name + " gives finite figures");
        }
    }

    void InfeasibleEpochPasses()
    {
        // In the second epoch both users hear station 0 alone, which cannot give both 0 dB.
        UseChannel([](uint32_t n, uint32_t k, double timeS) {
            const bool crowded = timeS > 0.199 && timeS < 0.299;
            return n == (crowded ? 0 : k) ? 100 : 0;
        });
        m_helper->Use("log-sum");
        LimitRequests(4);
        Install(2, 2);
        RunUntil(1);
        ExpectCount(m_infeasible.size(), 1, "one epoch is traced");
        ExpectCount(m_infeasible.at(0).epoch, 2, "its number");
        ExpectCount(m_infeasible.at(0).admittedUsers.size(), 1, "one user is served in it");
        ExpectCount(m_epochs.at(2).requests, 3, "the next epoch clears the backlog");
        ExpectNear(m_epochs.at(2).computePowerW, 3 * 0.45, 1e-12, "and pays for all of it");
        ExpectCount(Summarise().requests.completed, 8, "nothing is lost");
        ExpectNear(Summarise().admittedShare, 7.0 / 8, 1e-12, "the admitted share");
    }

    void NobodyStarves()
    {
        // Users 0 to 2 can be served together. User 3 needs every station to itself, and user 4 is
        // out of reach, so it is always the oldest. Counting heads would never serve user 3.
        constexpr std::array snrOfLate{0.12, 1e-3};
        for (const std::string name : {"coordinated", "log-sum", "local-search"})
        {
            Reset();
            UseChannel([&snrOfLate](uint32_t n, uint32_t k, double) {
                return k < 3 ? (n == k ? 1.5 : 0) : snrOfLate.at(k - 3);
            });
            m_helper->Use(name);
            Install(3, 5);
            RunUntil(4);
            ExpectCount(m_infeasible.size(), m_epochs.size(), "the overload is permanent");
            std::array<uint64_t, 4> lastServed{};
            for (const EpochReport& epoch : m_epochs)
            {
                for (const uint32_t k : epoch.admittedUsers)
                {
                    lastServed.at(k) = epoch.epoch;
                }
                const uint64_t oldest = *std::min_element(lastServed.begin(), lastServed.end());
                Expect(epoch.epoch - oldest <= 4, name + " serves each of four within four epochs");
            }
            Expect(Summarise().byUser[3].completed >= 34,
                   name + " completes the costly user's work");
        }
    }

    void NearestTakesTurns()
    {
        UseChannel(100);
        m_helper->Use("nearest");
        LimitRequests(1);
        Install(Place({500, 0}), Place({1, 2, 3}));
        RunUntil(1);
        ExpectCount(m_network->GetNTasks(1), 3, "the near station's tasks");
        ExpectCount(m_network->GetNTasks(0), 0, "the far station's tasks");
        ExpectCount(m_epochs.at(0).turns, 3, "one antenna serves one user at a time");
        ExpectNear(m_epochs.at(0).transmitPowerW, 3 * 0.04, 1e-5, "the turns' powers add up");
        ExpectCount(m_slots.size(), 6, "two slots for each");
        ExpectNear(GetMs(m_ended.at(2).completed), 146, 1e-9, "the last result");
        const auto served = [this](std::size_t slot) { return m_slots.at(slot).blocks.at(0).user; };
        ExpectCount((1U << served(0)) | (1U << served(1)) | (1U << served(2)),
                    7,
                    "each has a turn");
    }

    void ObjectiveWeighsByDuration()
    {
        // A second station saves 1 W for 1 ms, and costs 0.45 W for 42.6 ms.
        for (const std::string objective : {"power", "energy"})
        {
            Reset();
            UseChannel(2);
            m_helper->Use("exact");
            m_helper->Set("ns3::edge::EpochLoop", "Objective", StringValue(objective));
            Install(2, 1);
            RunUntil(0.15);
            const bool power = objective == "power";
            ExpectNear(m_epochs.at(0).computePowerW, power ? 0.9 : 0.45, 1e-12, objective);
            ExpectNear(m_epochs.at(0).transmitPowerW, power ? 1 : 2, 1e-5, objective);
        }
    }

    void InvalidDecisionsAreRefused()
    {
        ExpectInvalid({}, {}, "invalid decision in epoch 1: tasks has 0 values; it must have 2");
        ExpectInvalid({1, 0}, {1}, "beams has 1 values; it must have 2");
        ExpectInvalid({1, 0}, {0.5, 0.5}, "station 1 has a beam for user 0 but not its task");
        ExpectInvalid({1, 0}, {2, 0}, "station 0 radiates 4 W of 1 W");
        ExpectInvalid({1, 0}, {0.01, 0}, "user 0 gets -20 dB");
        ExpectInvalid({1, 0}, {std::nan(""), 0}, "not finite");
    }

    void BusyStationsAreClosed()
    {
        // One lane takes 42.6 ms for a task, and a task comes every 10 ms.
        UseChannel(100);
        m_helper->Use("paper", "Lanes", UintegerValue(1));
        m_helper->Set("ns3::edge::EpochLoop",
                      "Epoch",
                      StringValue("10ms"),
                      "MaxWaiting",
                      UintegerValue(2));
        m_helper->Set("ns3::edge::TaskDispatcher", "MaxBacklog", UintegerValue(3));
        Install(1, 1);
        RunUntil(5);
        const RequestCounts requests = Summarise().requests;
        ExpectCount(requests.completed, 117, "the lane never rests after 10 ms");
        Expect(requests.pending <= 9, "the queues are bounded");
        ExpectCount(requests.GetGenerated(), 500, "the rest is dropped");
    }

    void CrowdsAreCapped()
    {
        // 1,024 antennas leave a problem room for 64 users.
        std::vector<uint32_t> sizes;
        uint32_t lastUser = 0;
        m_helper->Set("ns3::edge::ChannelModel", "Antennas", UintegerValue(1024));
        UsePolicy([&](const EpochState& state) {
            sizes.push_back(state.problem.users);
            lastUser = state.users.back();
            Solution decision;
            decision.tasks.assign(state.problem.users, 0);
            decision.beams.assign(state.problem.channel.size(), 0);
            decision.tasks[0] = 1;
            decision.beams[0] = 0.5;
            return decision;
        });
        Install(1, 66);
        RunUntil(0.11);
        Expect(sizes == std::vector<uint32_t>{64} && lastUser == 63, "the first 64 are offered");
        ExpectCount(m_infeasible.at(0).waitingUsers, 66, "the others count as waiting");
    }

  private:
    void ExpectInvalid(const std::vector<uint8_t>& tasks,
                       const std::vector<std::complex<double>>& beams,
                       const std::string& words)
    {
        Reset();
        UseChannel(100);
        UsePolicy([&](const EpochState&) {
            Solution decision;
            decision.tasks = tasks;
            decision.beams = beams;
            return decision;
        });
        Install(2, 1);
        ExpectRefusal([] { RunUntil(1); }, words);
    }
};

MethodSuite<SchedulerChecks> g_suite(
    "edge-inference-scheduler",
    {{"every shipped scheduler solves a plain case",
      &SchedulerChecks::ShippedSchedulersFindThePlainAnswer},
     {"users at 0 m, 1 mm, 100 km and driving through", &SchedulerChecks::ExtremeDistances},
     {"an infeasible epoch is traced and passes", &SchedulerChecks::InfeasibleEpochPasses},
     {"nobody starves under permanent overload", &SchedulerChecks::NobodyStarves},
     {"users of one nearest station take turns", &SchedulerChecks::NearestTakesTurns},
     {"the energy objective weighs by duration", &SchedulerChecks::ObjectiveWeighsByDuration},
     {"an invalid decision is refused", &SchedulerChecks::InvalidDecisionsAreRefused},
     {"a station with a full backlog gets no tasks", &SchedulerChecks::BusyStationsAreClosed},
     {"more users than a problem holds wait", &SchedulerChecks::CrowdsAreCapped}});

} // namespace

} // namespace ns3::edge
