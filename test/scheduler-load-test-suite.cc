// SPDX-License-Identifier: GPL-2.0-only

#include "../model/compute/accelerator-queue.h"
#include "energy-test-case.h"

#include "ns3/edge-arrival-process.h"
#include "ns3/object-factory.h"
#include "ns3/random-variable-stream.h"

#include <numeric>
#include <sstream>

namespace ns3::edge
{

namespace
{

/// One lane, on which a batch takes 8 ms and 2 ms for each task, at 3 W. It idles at 1 W.
class BatchingAccelerator : public AcceleratorModel
{
  public:
    BatchingAccelerator(uint32_t maxBatch, bool wholeSystem)
        : m_maxBatch(maxBatch),
          m_wholeSystem(wholeSystem)
    {
    }

    TaskCost GetCost(const DnnProfile& /* dnn */, uint32_t batch) const override
    {
        return {MilliSeconds(8 + 2 * batch), 3, batch > 1};
    }

    uint32_t GetLanes() const override
    {
        return 1;
    }

    uint32_t GetMaxBatch() const override
    {
        return m_maxBatch;
    }

    double GetIdlePowerW() const override
    {
        return 1;
    }

    bool IsWholeSystemPower() const override
    {
        return m_wholeSystem;
    }

  private:
    uint32_t m_maxBatch;
    bool m_wholeSystem;
};

/// Finishes a task before it starts.
class BackwardAccelerator : public AcceleratorModel
{
  public:
    TaskCost GetCost(const DnnProfile& /* dnn */, uint32_t /* batch */) const override
    {
        return {Seconds(-0.5), 1, false};
    }

    uint32_t GetLanes() const override
    {
        return 1;
    }
};

/// Feeds arrivals straight to one lane that takes 10 ms for a task, and adds up the waits.
class LoneLane
{
  public:
    LoneLane(const Ptr<ArrivalProcess>& arrivals, uint64_t jobs)
        : m_arrivals(arrivals),
          m_jobs(jobs)
    {
        m_queue->SetCallbacks(
            [this](uint64_t id, const TaskCost&) {
                waitsS.push_back((Simulator::Now() - m_arrived.at(id)).GetSeconds());
            },
            [](uint64_t) {});
        Simulator::ScheduleNow(&LoneLane::Arrive, this);
        Simulator::Run();
    }

    std::vector<double> waitsS;

  private:
    void Arrive()
    {
        m_queue->Submit({m_arrived.size(), m_dnn, Time()});
        m_arrived.push_back(Simulator::Now());
        if (m_arrived.size() < m_jobs)
        {
            Simulator::Schedule(m_arrivals->GetNextGap().value_or(Time()), &LoneLane::Arrive, this);
        }
    }

    Ptr<ArrivalProcess> m_arrivals;
    uint64_t m_jobs;
    std::shared_ptr<const DnnProfile> m_dnn{std::make_shared<DnnProfile>()};
    std::vector<Time> m_arrived;
    Ptr<AcceleratorQueue> m_queue{CreateObject<AcceleratorQueue>(
        CreateObject<BatchingAccelerator>(1, false),
        ObjectFactory("ns3::edge::FifoQueuePolicy").Create<QueuePolicy>(),
        CreateObject<EnergyModel>(),
        CreateObject<StationState>())};
};

class LoadChecks : public EnergyTestCase
{
  public:
    using EnergyTestCase::EnergyTestCase;

    void PoissonWaitIsThatOfMD1()
    {
        constexpr std::size_t blocks = 20;
        constexpr std::size_t blockSize = 5000;
        for (const double load : {0.3, 0.7})
        {
            Reset();
            ObjectFactory factory("ns3::edge::PoissonArrivals");
            factory.Set("Period", TimeValue(Seconds(0.01 / load)));
            const auto arrivals = factory.Create<ArrivalProcess>();
            arrivals->AssignStreams(1);
            const std::vector<double> waitsS = LoneLane(arrivals, blocks * blockSize).waitsS;

            // Waits are correlated, and the means of long blocks of them hardly are.
            std::array<double, blocks> means{};
            for (std::size_t i = 0; i < blocks * blockSize; ++i)
            {
                means.at(i / blockSize) += waitsS.at(i) / blockSize;
            }
            const double mean = std::accumulate(means.begin(), means.end(), 0.0) / blocks;
            const double squares =
                std::inner_product(means.begin(), means.end(), means.begin(), 0.0);
            const double error = std::sqrt((squares / blocks - mean * mean) / (blocks - 1));
            const double expected = 0.01 * load / (2 * (1 - load));
            Expect(error < 0.025 * expected, "the sample is large enough to tell");
            ExpectNear(mean, expected, 3.5 * error / expected, "the Pollaczek-Khinchine mean");
        }
    }

    void EnergyIsLinearAboveIdle()
    {
        // Two users' tasks make one batch of 12 ms, or two of 10 ms.
        for (const bool wholeSystem : {false, true})
        {
            for (const uint32_t maxBatch : {1, 2})
            {
                for (const uint32_t epochs : {0, 5, 10})
                {
                    PrepareBatches(maxBatch, wholeSystem);
                    LimitRequests(epochs);
                    Install(1, 2);
                    RunUntil(2);
                    const double busyS = epochs * (maxBatch == 2 ? 0.012 : 0.02);
                    const double idleJ = wholeSystem ? 2 - busyS : 2;
                    ExpectNear(Summarise().computeEnergyJ, idleJ + 3 * busyS, 1e-12, "compute");
                    ExpectNear(m_network->GetOverheadEnergyJ(), idleJ, 1e-12, "idling is overhead");
                    Expect(Summarise().computeIsEstimate == (maxBatch == 2 && epochs > 0),
                           "the label");
                    ExpectBalance("batches");
                }
            }
        }
    }

    void BatchesFinishTogether()
    {
        PrepareBatches(3, false);
        Install(1, 4);
        RunUntil(1);
        ExpectComputeEnds({114, 114, 114, 124});
        ExpectNear(m_ended.at(0).computeEnergyJ, 3 * 0.014 / 3, 1e-12, "a third of the batch");
        ExpectNear(m_ended.at(3).computeEnergyJ, 3 * 0.01, 1e-12, "a batch of its own");
        for (const RequestRecord& record : m_ended)
        {
            Expect(GetMs(record.completed) >= GetMs(record.computeEnd) + 0.999, "not early");
        }
    }

    void WindowWaitsForAFullBatch()
    {
        // The inputs arrive at 101, 102 and 103 ms.
        const std::map<std::string, std::vector<double>> endsMs{{"0ms", {111, 123, 123}},
                                                                {"1.5ms", {114.5, 114.5, 124.5}},
                                                                {"50ms", {117, 117, 117}}};
        for (const auto& [window, ends] : endsMs)
        {
            PrepareBatches(3, false);
            m_helper->Use("ideal", "RateBps", DoubleValue(80e6));
            m_helper->Set("ns3::edge::AcceleratorQueue", "BatchWindow", StringValue(window));
            Install(1, 3);
            RunUntil(1);
            ExpectComputeEnds(ends);
        }
    }

    void BatchHasOneNetwork()
    {
        PrepareBatches(3, false);
        m_helper->ForUser(1).Set(CLIENT, "Dnn", StringValue("alexnet"));
        Install(1, 3);
        RunUntil(1);
        ExpectComputeEnds({112, 122, 112});
    }

    void ComputePowerDiffersByLink()
    {
        UseChannel(100);
        m_helper->Set("ns3::edge::EpochLoop", "Objective", StringValue("energy"));
        m_helper->ForStation(1).Use("paper", "TaskPowerW", DoubleValue(2));
        m_helper->ForUser(1).Set(CLIENT, "Dnn", StringValue("alexnet"));
        const std::vector<EpochState>& states = Watch();
        Install(2, 2);
        RunUntil(0.11);
        const double alexnetS = 654560384 / 33.6e9;
        const std::array expectedJ{0.45 * TASK_S, 0.45 * alexnetS, 2 * TASK_S, 2 * alexnetS};
        for (std::size_t link = 0; link < expectedJ.size(); ++link)
        {
            ExpectNear(states.at(0).problem.computePowerW.at(link),
                       expectedJ.at(link) / 1e-3,
                       1e-7,
                       "over 1 ms");
        }
    }

    void BadNodeSettingsAreRefused()
    {
        m_helper->ForStation(2).Use("paper");
        ExpectRefusal([this] { Install(2, 1); }, "station 2 has settings");
        Reset();
        m_helper->ForStation(0).Use("nearest");
        ExpectRefusal([this] { Install(2, 1); }, "station 0 is ns3::edge::NearestScheduler");
        Reset();
        m_helper->ForUser(0).Set("ns3::edge::StationState", "Sleep", BooleanValue(true));
        ExpectRefusal([this] { Install(2, 1); }, "user 0 is ns3::edge::StationState");
        Reset();
        m_helper->ForCloud().Use("poisson");
        ExpectRefusal([this] { Install(2, 1); }, "the cloud is ns3::edge::PoissonArrivals");
        Reset();
        m_helper->ForUser(0).Set(CLIENT, "Dnn", StringValue("no-such-net"));
        const NodeContainer station = Place({0});
        ExpectRefusal([&] { Install(station, Place({0})); }, "no-such-net");
        ExpectCount(station.Get(0)->GetNDevices(), 0, "no node is touched");
    }

    void NegativeDurationIsRefused()
    {
        const auto queue = CreateObject<AcceleratorQueue>(
            CreateObject<BackwardAccelerator>(),
            ObjectFactory("ns3::edge::FifoQueuePolicy").Create<QueuePolicy>(),
            CreateObject<EnergyModel>(),
            CreateObject<StationState>());
        const auto dnn = std::make_shared<const DnnProfile>();
        ExpectRefusal([&] { queue->Predict({{0, dnn, Time()}}); }, "seconds for a task is -0.5");
    }

    void SchedulerSeesLoadAndDeadlines()
    {
        // Three tasks of 42.6 ms from 100 ms: at 200 ms the third is running.
        UseChannel(100);
        m_helper->Set("paper", "Lanes", UintegerValue(1));
        m_helper->ForUser(0).Set(CLIENT, "Deadline", StringValue("1s"));
        const std::vector<EpochState>& states = Watch();
        Install(1, 3);
        RunUntil(0.21);
        ExpectCount(states.at(1).load.at(0), 1, "the load");
        ExpectNear(GetMs(states.at(1).laneDelay.at(0)),
                   0.008 + 3e3 * TASK_S - 100,
                   1e-7,
                   "the wait");
        Expect(states.at(1).deadlines.at(0) == std::vector{MilliSeconds(1100)}, "a deadline");
        Expect(states.at(1).deadlines.at(1) == std::vector{Time::Max()}, "and none");
    }

    void DeadlinesLimitEachStation()
    {
        // The frugal station has time for two tasks of 42.6 ms, and the fast one for all.
        for (const std::string name :
             {"coordinated", "mixed-l12", "log-sum", "local-search", "exact", "nearest"})
        {
            Reset();
            m_helper->Use(name);
            m_helper->Set("ns3::edge::ChannelModel", "Antennas", UintegerValue(8));
            m_helper->Set(CLIENT, "Deadline", StringValue("190ms"));
            m_helper->Set("paper", "Lanes", UintegerValue(1));
            m_helper->ForStation(1).Set("paper",
                                        "TaskPowerW",
                                        DoubleValue(50),
                                        "MacsPerSecond",
                                        DoubleValue(1e12));
            LimitRequests(1);
            Install(Place({0, 200}), Place({60, 70, 80, 90}));
            RunUntil(1);
            ExpectCount(Summarise().requests.completed, 4, name + " meets every deadline");
            ExpectCount(m_network->GetNTasks(0), 2, name + " fills the frugal station");
        }
    }

    void CarelessSchedulerIsAskedAgain()
    {
        UseChannel(100);
        LimitRequests(1);
        m_helper->Set("paper", "Lanes", UintegerValue(1));
        m_helper->Set(CLIENT, "Deadline", StringValue("190ms"));
        const std::vector<EpochState>& states = Watch();
        Install(1, 3);
        RunUntil(1);
        Expect(states.at(0).problem.maxTasks == std::vector<uint32_t>{2}, "it is told the limit");
        Expect(states.at(1).problem.allowed == std::vector<uint8_t>{1, 1, 0}, "then the link");
        ExpectCount(m_network->GetNTasks(0), 2, "no task runs in vain");
        ExpectCount(m_ended.size(), 3, "each request ends once");
        ExpectDrop(2, DropReason::DEADLINE, 190, "the third");
        Expect(Summarise().IsComputeTheBottleneck(), "the cause is reported");
    }

    void HopelessRequestEndsAtOnce()
    {
        // The task would end at 142.6 ms, and its result would need 1.5 ms more at worst.
        for (const double deadlineMs : {50.0, 144.1, 144.2})
        {
            Reset();
            UseChannel(100);
            LimitRequests(1);
            m_helper->Set(CLIENT, "Deadline", TimeValue(Seconds(deadlineMs / 1e3)));
            Install(1, 1);
            RunUntil(1);
            const bool inTime = deadlineMs > 144.15;
            ExpectCount(m_ended.size(), 1, "it ends once");
            ExpectCount(m_network->GetNTasks(0), inTime ? 1 : 0, "the tasks");
            ExpectCount(Summarise().requests.completed, inTime ? 1 : 0, "the results");
            if (!inTime)
            {
                ExpectDrop(0, DropReason::DEADLINE, std::min(deadlineMs, 100.0), "too short");
            }
        }
    }

    void DeadlineStopsTheDownlink()
    {
        // The user goes out of reach during the task, and is back after its deadline.
        UseChannel(
            [](uint32_t, uint32_t, double timeS) { return timeS > 0.12 && timeS < 0.3 ? 0 : 100; });
        LimitRequests(1);
        m_helper->Set(CLIENT, "Deadline", StringValue("200ms"));
        Install(1, 1);
        RunUntil(1);
        ExpectDrop(0, DropReason::DEADLINE, 200, "the result");
        ExpectNear(Summarise().transmitEnergyJ, 0, 0, "it is not sent afterwards");
    }

    void BatchIsNotStretchedPastADeadline()
    {
        // User 2 must be computed by 112.5 ms, which leaves room for one more task in its batch.
        PrepareBatches(3, false);
        m_helper->ForUser(2).Set(CLIENT, "Deadline", StringValue("114ms"));
        m_helper->ForUser(2).Set("ns3::edge::UserNetDevice", "Priority", DoubleValue(100));
        Install(1, 3);
        RunUntil(1);
        ExpectComputeEnds({112, 210, 112});
    }

    void PatientRequestWaitsForATightBatch()
    {
        // User 0's task is admitted at 100 ms, is due at 261 ms, and awaits a wake-up until 250 ms.
        // With user 1's task, from 200 ms, its batch would end at 262 ms.
        PrepareBatches(4, false);
        m_helper->Set("ns3::edge::StationState",
                      "Sleep",
                      BooleanValue(true),
                      "WakeDelay",
                      StringValue("150ms"));
        m_helper->Set(CLIENT, "Deadline", StringValue("10s"));
        m_helper->ForUser(0).Set(CLIENT, "Deadline", StringValue("262.5ms"));
        Install(1, 2);
        m_network->GetClients().Get(1)->SetStartTime(MilliSeconds(100));
        RunUntil(1);
        ExpectComputeEnds({260, 460});
    }

    void WindowEndsInTimeForADeadline()
    {
        // A task of 10 ms that arrives at 100 ms and is due at 140 ms waits for half of 30 ms.
        PrepareBatches(4, false);
        m_helper->Set("ns3::edge::AcceleratorQueue", "BatchWindow", StringValue("50ms"));
        m_helper->Set(CLIENT, "Deadline", StringValue("141.5ms"));
        Install(1, 1);
        RunUntil(1);
        ExpectComputeEnds({125});

        // At 100 ms, user 1's task ends a window that is 50 ms old, and joins the batch. If it is
        // for another network, it waits for a batch of its own for half of its 28.5 ms to spare.
        const std::map<std::string, std::vector<double>> endsMs{{"googlenet", {112, 112}},
                                                                {"alexnet", {110, 124.25}}};
        for (const auto& [dnn, ends] : endsMs)
        {
            PrepareBatches(4, false);
            m_helper->Set("ns3::edge::EpochLoop", "Epoch", StringValue("50ms"));
            m_helper->Set("ns3::edge::AcceleratorQueue", "BatchWindow", StringValue("150ms"));
            m_helper->ForUser(1).Set(CLIENT,
                                     "Deadline",
                                     StringValue("90ms"),
                                     "Dnn",
                                     StringValue(dnn));
            Install(1, 2);
            m_network->GetClients().Get(1)->SetStartTime(MilliSeconds(50));
            RunUntil(1);
            ExpectComputeEnds(ends);
        }
    }

    void RequestThatDoesNotFitWaitsForTheNextEpoch()
    {
        // Six requests are due from 298.5 to 348.5 ms. From 100 ms one station has time for five
        // tasks of 42.6 ms, and at 200 ms the other has time for the sixth.
        UseChannel(100);
        LimitRequests(6);
        m_helper->Use("nearest");
        m_helper->Set("periodic", "Period", StringValue("10ms"));
        m_helper->Set("paper", "Lanes", UintegerValue(1));
        m_helper->Set(CLIENT, "Deadline", StringValue("300ms"));
        Install(2, 1);
        RunUntil(1);
        ExpectCount(Summarise().requests.completed, 6, "the results");
        ExpectCount(m_network->GetNTasks(0), 5, "the first station's tasks");
        ExpectCount(m_network->GetNTasks(1), 1, "the second's");
        Expect(m_epochs.at(0).computeBound, "the sixth was held back by a busy lane");
    }

    void OtherDelaysAreNotBlamedOnCompute()
    {
        // An input of 10 kB takes 40 ms at 2 Mbit/s, so the second of an epoch would be late.
        UseChannel(100);
        m_helper->Use("nearest");
        m_helper->Use("point-to-point", "RateBps", DoubleValue(2e6));
        m_helper->Set(CLIENT, "Deadline", StringValue("200ms"));
        Install(1, 3);
        RunUntil(1);
        Expect(Summarise().requests.dropped > 0, "the backhaul is too slow");
        ExpectCount(Summarise().computeBoundEpochs, 0, "with a slow backhaul");

        PrepareBatches(64, false);
        LimitRequests(5);
        m_helper->Set("ns3::edge::AcceleratorQueue", "BatchWindow", StringValue("150ms"));
        Install(1, 2);
        RunUntil(1);
        ExpectCount(Summarise().requests.completed, 10, "the results");
        ExpectCount(Summarise().computeBoundEpochs, 0, "with an open window");
    }

    void DeadlineThenPriorityGoFirst()
    {
        PrepareBatches(1, false);
        m_helper->ForUser(2).Set(CLIENT, "Deadline", StringValue("1s"));
        m_helper->ForUser(1).Set("ns3::edge::UserNetDevice", "Priority", DoubleValue(5));
        Install(1, 3);
        RunUntil(1);
        ExpectComputeEnds({130, 120, 110});
    }

    void LastChanceWinsAdmission()
    {
        // One antenna serves one of the two at a time.
        for (const uint32_t urgent : {0, 1})
        {
            Reset();
            UseChannel(100);
            LimitRequests(1);
            m_helper->ForUser(urgent).Set(CLIENT, "Deadline", StringValue("150ms"));
            Install(1, 2);
            RunUntil(1);
            Expect(m_epochs.at(0).admittedUsers == std::vector{urgent}, "it goes first");
            ExpectCount(Summarise().requests.completed, 2, "and both are served");
        }
    }

    void BottleneckIsNamed()
    {
        // Three tasks an epoch hold one lane for 128 ms.
        for (const uint32_t lanes : {1, 3})
        {
            Reset();
            UseChannel(100);
            m_helper->Use("nearest");
            m_helper->Set("paper", "Lanes", UintegerValue(lanes));
            Install(1, 3);
            RunUntil(1);
            std::ostringstream text;
            text << Summarise();
            Expect((text.str().find("Bottleneck     compute") != std::string::npos) == (lanes == 1),
                   text.str());
        }
    }

    void AverageGainsHideTheFading()
    {
        // At 1 km the loss is 128.1 dB.
        m_helper->Set("ns3::edge::EpochLoop", "Gains", StringValue("average"));
        m_helper->Set("ns3::edge::UserNetDevice", "SinrTargetDb", DoubleValue(-30));
        const std::vector<EpochState>& states = Watch();
        Install(Place({0}), Place({1000}));
        RunUntil(1.09);
        for (const EpochState& state : states)
        {
            const std::vector<std::complex<double>>& gains = state.problem.channel;
            ExpectNear(std::norm(gains[0]) + std::norm(gains[1]),
                       2 * std::pow(10, -12.81),
                       1e-9,
                       "the gain");
        }
        ExpectCount(states.size(), 10, "the epochs");
        ExpectCount(Summarise().failedBlocks, 0, "the beams follow the present channel");
    }

    void AnyVariableGivesArrivals()
    {
        UseChannel(100);
        m_helper->Use("random", "Gap", StringValue("ns3::ConstantRandomVariable[Constant=0.3]"));
        m_helper->ForUser(1).Use("periodic", "Period", StringValue("250ms"));
        Install(1, 2);
        RunUntil(0.95);
        ExpectCount(Summarise().byUser[0].GetGenerated(), 3, "at 0.3, 0.6 and 0.9 s");
        ExpectCount(Summarise().byUser[1].GetGenerated(), 4, "from 0 to 0.75 s");
        for (const std::string gap : {"-1", "0"})
        {
            Reset();
            m_helper->Use("random",
                          "Gap",
                          StringValue("ns3::ConstantRandomVariable[Constant=" + gap + "]"));
            m_helper->Set(CLIENT, "RequestBytes", UintegerValue(1));
            Install(1, 1);
            ExpectRefusal([] { RunUntil(1); }, "RandomArrivals::Gap is");
        }
    }

    void ArrivalsDoNotDependOnThePolicy()
    {
        std::vector<std::set<Time>> runs;
        for (const std::string name : {"nearest", "coordinated"})
        {
            Reset();
            UseChannel(100);
            m_helper->Use(name);
            m_helper->Use("poisson");
            m_helper->Set(CLIENT, "Deadline", StringValue("200ms"));
            CreateObject<UniformRandomVariable>()->GetValue();
            Install(2, 2);
            RunUntil(3);
            std::vector<RequestRecord> records = m_network->GetPendingRequests();
            records.insert(records.end(), m_ended.begin(), m_ended.end());
            std::set<Time>& times = runs.emplace_back();
            for (const RequestRecord& record : records)
            {
                times.insert(record.generated);
            }
            ExpectCount(times.size(), records.size(), "each user has a stream of its own");
            ExpectNear(static_cast<double>(times.size()),
                       60,
                       4 / std::sqrt(60),
                       "one in each epoch");
        }
        Expect(runs[0] == runs[1], "the same arrivals");
    }

  private:
    static constexpr const char* CLIENT = "ns3::edge::InferenceClient";

    /// Each user's one input reaches the station at 100 ms.
    void PrepareBatches(uint32_t maxBatch, bool wholeSystem)
    {
        Reset();
        UseChannel(100);
        LimitRequests(1);
        m_helper->Use("nearest");
        m_helper->Use("ideal", "RateBps", DoubleValue(1e15));
        m_helper->UseObject(CreateObject<BatchingAccelerator>(maxBatch, wholeSystem));
    }

    /// Puts tasks on every allowed link, and keeps what the scheduler was shown.
    const std::vector<EpochState>& Watch()
    {
        UsePolicy([this](const EpochState& state) {
            m_states.push_back(state);
            Solution decision;
            decision.tasks = state.problem.allowed;
            decision.tasks.resize(state.distanceM.size(), 1);
            return decision;
        });
        return m_states;
    }

    void ExpectComputeEnds(const std::vector<double>& byUserMs)
    {
        ExpectCount(Summarise().requests.completed, byUserMs.size(), "the results");
        for (const RequestRecord& record : m_ended)
        {
            ExpectNear(GetMs(record.computeEnd),
                       byUserMs.at(record.user),
                       1e-9,
                       "the end of the task of user " + std::to_string(record.user));
        }
    }

    std::vector<EpochState> m_states;
};

MethodSuite<LoadChecks> g_suite(
    "edge-inference-load",
    {{"Poisson arrivals wait as queueing theory says", &LoadChecks::PoissonWaitIsThatOfMD1},
     {"0, 10 and 20 tasks cost 0, E and 2E above idle", &LoadChecks::EnergyIsLinearAboveIdle},
     {"a batch finishes together", &LoadChecks::BatchesFinishTogether},
     {"a window waits for a full batch", &LoadChecks::WindowWaitsForAFullBatch},
     {"a batch has one network", &LoadChecks::BatchHasOneNetwork},
     {"compute power differs by link", &LoadChecks::ComputePowerDiffersByLink},
     {"bad settings for one node are refused", &LoadChecks::BadNodeSettingsAreRefused},
     {"a task of negative length is refused", &LoadChecks::NegativeDurationIsRefused},
     {"the scheduler sees load and deadlines", &LoadChecks::SchedulerSeesLoadAndDeadlines},
     {"deadlines limit each station", &LoadChecks::DeadlinesLimitEachStation},
     {"a careless scheduler is asked again", &LoadChecks::CarelessSchedulerIsAskedAgain},
     {"a hopeless request ends at once", &LoadChecks::HopelessRequestEndsAtOnce},
     {"a deadline stops the downlink", &LoadChecks::DeadlineStopsTheDownlink},
     {"a batch is not stretched past a deadline", &LoadChecks::BatchIsNotStretchedPastADeadline},
     {"a patient request waits for a tight batch", &LoadChecks::PatientRequestWaitsForATightBatch},
     {"a window ends in time for a deadline", &LoadChecks::WindowEndsInTimeForADeadline},
     {"a request that does not fit waits", &LoadChecks::RequestThatDoesNotFitWaitsForTheNextEpoch},
     {"other delays are not blamed on compute", &LoadChecks::OtherDelaysAreNotBlamedOnCompute},
     {"deadlines go first, then priorities", &LoadChecks::DeadlineThenPriorityGoFirst},
     {"a last chance wins admission", &LoadChecks::LastChanceWinsAdmission},
     {"a compute bottleneck is named", &LoadChecks::BottleneckIsNamed},
     {"average gains hide the fading", &LoadChecks::AverageGainsHideTheFading},
     {"any random variable gives arrivals", &LoadChecks::AnyVariableGivesArrivals},
     {"arrivals do not depend on the policy", &LoadChecks::ArrivalsDoNotDependOnThePolicy}});

} // namespace

} // namespace ns3::edge
