// SPDX-License-Identifier: GPL-2.0-only

#include "../model/core/worker-pool.h"
#include "../model/radio/phy/cluster-layout.h"
#include "energy-test-case.h"

#include "ns3/constant-velocity-mobility-model.h"

#include <atomic>
#include <chrono>
#include <numeric>
#include <thread>

namespace ns3::edge
{

namespace
{

/// Waits until a count is reached, which another thread must do. \return whether it was
bool
Await(const std::atomic<int>& count, int goal)
{
    const auto limit = std::chrono::steady_clock::now() + std::chrono::seconds(60);
    while (count < goal && std::chrono::steady_clock::now() < limit)
    {
        std::this_thread::yield();
    }
    return count >= goal;
}

/// Gives every task to every station, but only once two clusters have asked.
class MeetingScheduler : public TaskScheduler
{
  public:
    Solution Decide(const EpochState& state) override
    {
        ++m_arrived;
        Solution decision;
        decision.tasks.assign(state.distanceM.size(), Await(m_arrived, 2) ? 1 : 0);
        return decision;
    }

    bool IsThreadSafe() const override
    {
        return true;
    }

  private:
    std::atomic<int> m_arrived{0};
};

/// Gives 100 per watt, whatever it gives on average.
class LuckyChannel : public DictatedChannel
{
  public:
    explicit LuckyChannel(double meanSnr)
        : DictatedChannel([](uint32_t, uint32_t, double) { return 100; }),
          m_meanSnr(meanSnr)
    {
    }

    double GetMeanGain(uint32_t /* n */, uint32_t /* k */, const Time& /* time */) override
    {
        return m_meanSnr * NOISE_W;
    }

  private:
    double m_meanSnr;
};

class ClusterChecks : public EnergyTestCase
{
  public:
    using EnergyTestCase::EnergyTestCase;

    void NearbyStationsCooperate()
    {
        // Four groups of three at the corners of a field, listed in turn.
        std::vector<Vector> positions(12);
        for (int n = 0; n < 12; ++n)
        {
            positions[n] = Vector(n % 2 * 3000 + n, n % 4 < 2 ? 2 * n : 1000 - n, 0);
        }
        const ClusterLists clusters = FormClusters(positions, 3);
        Expect(clusters == ClusterLists{{0, 4, 8}, {1, 5, 9}, {2, 6, 10}, {3, 7, 11}}, "groups");
        Expect(FindNeighbours(positions, clusters, 1) == ClusterLists{{2}, {3}, {0}, {1}}, "one");
        Expect(FindNeighbours(positions, clusters, 9)[0] == std::vector<uint32_t>{1, 2, 3}, "all");
        Expect(FindNeighbours(positions, clusters, 0) == ClusterLists(4), "none");
    }

    void SizesAreEven()
    {
        for (uint32_t stations = 1; stations <= 130; ++stations)
        {
            for (const uint32_t size : {1, 2, 3, 8, 50, 200})
            {
                const ClusterLists clusters = FormClusters(std::vector<Vector>(stations), size);
                ExpectCount(clusters.size(), (stations + size - 1) / size, "the fewest clusters");
                std::vector<int> seen(stations, 0);
                for (const std::vector<uint32_t>& cluster : clusters)
                {
                    const std::size_t least = stations / clusters.size();
                    Expect(cluster.size() <= std::min<std::size_t>(size, least + 1) &&
                               cluster.size() >= least,
                           "the size");
                    for (const uint32_t n : cluster)
                    {
                        ++seen.at(n);
                    }
                }
                Expect(seen == std::vector<int>(stations, 1), "each station is in one");
            }
        }
    }

    void InterferenceIsCountedAndAllowedFor()
    {
        // Each station aims 1/100 W at its user, which gives the other user 0.2 times the noise.
        PreparePair(20);
        Set("Neighbours", 0);
        DisableMargins();
        Install(2, 2);
        RunUntil(1);
        const Block& first = m_slots.at(0).blocks.at(0);
        ExpectNear(first.interference, 0.2, 1e-6, "the first try's interference");
        ExpectNear(first.sinr, 1 / 1.2, 1e-6, "its SINR");
        Expect(!first.decoded && first.allowance == 0, "it was not allowed for, and fails");
        // Both then allow for that, which raises the interference again.
        const Block& second = m_slots.at(1).blocks.at(1);
        ExpectNear(second.allowance, 0.2, 1e-6, "the second try's allowance");
        ExpectNear(m_slots[1].radiatedW.at(1), 0.012, 1e-6, "its power");
        ExpectNear(second.sinr, 1.2 / 1.24, 1e-6, "its SINR");
        ExpectDrop(0, DropReason::RETRY_LIMIT, 145, "with no margin the race is never won");
        ExpectCount(Summarise().failedFirstTries, 2, "the failed first tries");
        ExpectBalance("the books");
    }

    void MarginsAreOnByDefault()
    {
        PreparePair(20);
        Set("Neighbours", 0);
        m_helper->ForUser(1).Set("ns3::edge::UserNetDevice", "MarginDb", DoubleValue(7));
        Install(2, 2);
        RunUntil(1);
        const double margin = std::pow(10, 0.3);
        const std::vector<Block>& blocks = m_slots.at(0).blocks;
        ExpectNear(blocks.at(0).sinr, margin / (1 + 0.2 * 10), 1e-6, "3 dB against 10 dB");
        ExpectNear(blocks.at(1).sinr, 10 / (1 + 0.2 * margin), 1e-6, "10 dB against 3 dB");
        ExpectNear(m_slots.at(1).blocks.at(0).marginDb, 3 + 0.5 * 0.9, 1e-9, "up after a failure");
        ExpectNear(m_slots.at(1).blocks.at(1).marginDb, 10 - 0.5 * 0.1, 1e-9, "down otherwise");
        ExpectCount(Summarise().requests.completed, 2, "both get through");
    }

    void AFixedMarginIsAFloor()
    {
        PreparePair(20);
        m_helper->Set("ns3::edge::UserNetDevice",
                      "MarginDb",
                      DoubleValue(2),
                      "MarginStepDb",
                      DoubleValue(50));
        Install(2, 1);
        RunUntil(1);
        ExpectNear(m_slots.at(0).blocks.at(0).marginDb, 2 + 3, 1e-9, "the two add up");
        ExpectNear(m_slots.at(1).blocks.at(0).marginDb, 2, 1e-9, "a step of 5 dB stops at its own");
    }

    void AnOldAllowanceIsForgotten()
    {
        for (const double lifetimeS : {0.05, 0.15})
        {
            Reset();
            PreparePair(20);
            LimitRequests(2);
            Set("Neighbours", 0);
            m_helper->Set("ns3::edge::UserNetDevice",
                          "AllowanceLifetime",
                          TimeValue(Seconds(lifetimeS)));
            Install(2, 2);
            RunUntil(1);
            // In each of the first two slots, the other beam had about twice 0.2 times the noise.
            const double allowance = m_slots.at(2).blocks.at(0).allowance;
            Expect(lifetimeS < 0.1 ? allowance == 0 : allowance > 0.39, "an epoch later");
        }
    }

    void TheStrongestStationDecides()
    {
        // The far end of a long row is the only station that reaches the user.
        Prepare(4, [](uint32_t n, uint32_t, double) { return n == 23 ? 100 : 1e-3; });
        std::vector<double> stationsM(24);
        std::iota(stationsM.begin(), stationsM.end(), 0);
        Install(Place(stationsM), Place({0}));
        RunUntil(1);
        ExpectCount(Summarise().requests.completed, 1, "whatever the positions");

        Reset();
        PreparePair(20);
        m_helper->ForStation(0).Set("ns3::edge::StationNetDevice", "MaxPowerW", DoubleValue(0.1));
        Install(2, 1);
        ExpectCount(m_network->GetUserCluster(0), 1, "1 W at 20 beats 0.1 W at 100");
    }

    void AverageGainsShutNobodyOut()
    {
        // Fading makes the link better than on average: enough for less margin, or for none at all.
        for (const double meanSnr : {50.0, 0.5})
        {
            Reset();
            PreparePair(0);
            m_helper->UseObject(CreateObject<LuckyChannel>(meanSnr));
            m_helper->Set("ns3::edge::EpochLoop", "Gains", StringValue("average"));
            m_helper->Set("ns3::edge::UserNetDevice", "MarginDb", DoubleValue(30));
            Install(1, 1);
            RunUntil(1);
            ExpectCount(Summarise().requests.completed, 1, "it is served");
        }
    }

    void AJointBeamInterferesInPhase()
    {
        // Stations 0 and 1 send 1/400 W each in phase; each has 4 per watt at the other user.
        Prepare(2, [](uint32_t n, uint32_t k, double) { return n / 2 == k ? 100 : 4; });
        Set("Neighbours", 0);
        DisableMargins();
        Install(Place({0, 1, 100, 101}), Place({0, 100}));
        RunUntil(1);
        ExpectNear(m_slots.at(0).blocks.at(1).interference, 4 * 4 / 400.0, 1e-6, "amplitudes add");
    }

    void EverySinrIsThatOfAllBeams()
    {
        // The epoch's beams go on the air, and make one problem with all stations and all users.
        Set("Size", 2);
        Set("Neighbours", 0);
        LimitRequests(1);
        Install(Place({0, 60, 200, 260, 400, 460}), Place({20, 70, 190, 240, 390, 450}));
        RunUntil(0.144);
        Expect(m_slots.at(0).reusedBeams && m_slots[0].blocks.size() == 6, "all, as planned");
        Problem whole;
        whole.stations = 6;
        whole.users = 6;
        whole.antennas = 2;
        whole.noiseW.assign(6, NOISE_W);
        whole.channel.resize(72);
        std::vector<std::complex<double>> beams(72);
        for (uint32_t n = 0; n < 6; ++n)
        {
            const EpochReport& epoch = m_epochs.at(n / 2);
            for (uint32_t k = 0; k < 6; ++k)
            {
                const std::size_t link = whole.Antenna(n, k, 0);
                m_network->GetChannelModel()->GetGains(n, k, Seconds(0.143), &whole.channel[link]);
                const std::size_t own = epoch.problem.Antenna(n % 2, k % 2, 0);
                std::copy_n(&epoch.solution.beams.at(own), n / 2 == k / 2 ? 2 : 0, &beams[link]);
            }
        }
        const std::vector<double> sinr = ComputeSinr(whole, beams);
        for (const Block& block : m_slots[0].blocks)
        {
            Expect(block.interference > 1e-4, "there is interference");
            ExpectNear(block.sinr, sinr.at(block.user), 1e-9, "the SINR");
        }
    }

    void TheAllowanceFadesAndIsCapped()
    {
        // User 0's first result meets 500 times the noise: more than its station could overcome.
        Prepare(1, [](uint32_t n, uint32_t k, double timeS) {
            const bool isLoud = n == 1 && timeS > 0.14 && timeS < 0.15;
            return n == k ? 100 - 98.0 * k : 1000.0 * static_cast<double>(isLoud);
        });
        m_helper->Use("nearest");
        Set("Neighbours", 0);
        DisableMargins();
        m_helper->ForUser(0).Set("ns3::edge::PeriodicArrivals", "MaxRequests", UintegerValue(9));
        Install(2, 2);
        RunUntil(2);
        ExpectNear(m_slots.at(0).blocks.at(0).interference, 500, 1e-6, "the interference");
        const Block& retry = m_slots.at(1).blocks.at(0);
        ExpectNear(retry.radiatedW, std::pow(10, -0.001), 1e-6, "the retry has full power");
        ExpectCount(Summarise().byUser.at(0).completed, 9, "the user is not shut out");
        const std::size_t last = m_slots.size() - 1;
        ExpectNear(m_slots[last].blocks.at(0).allowance,
                   m_slots[last - 1].blocks.at(0).allowance / 2,
                   1e-6,
                   "each quiet block halves the allowance");
    }

    void NeighboursTakeTurns()
    {
        // Three in a row: the middle one is a neighbour of both ends, which can share a slot.
        Prepare(1, [](uint32_t n, uint32_t k, double) { return n == k ? 100 : 1; });
        Set("Neighbours", 1);
        Install(Place({0, 100, 201}), Place({0, 100, 201}));
        RunUntil(1);
        std::vector<std::vector<uint32_t>> served;
        for (const SlotReport& slot : m_slots)
        {
            served.emplace_back();
            for (const Block& block : slot.blocks)
            {
                served.back().push_back(block.user);
            }
        }
        Expect(served == ClusterLists{{0, 2}, {1}, {0, 2}, {1}}, "the turns");
        ExpectNear(m_slots.back().start.GetSeconds(), 0.1445, 1e-9, "no slot is wasted");
        Expect(m_slots.at(1).blocks.at(0).interference == 0, "the middle one hears nobody");
        ExpectCount(Summarise().epochs, 1, "the three clusters decide in one epoch");
        ExpectNear(Summarise().plannedComputePowerW, 3 * 0.45, 1e-9, "and their powers add");
    }

    void AUserIsHandedOn()
    {
        // It crosses the middle at 0.12 s, while its first request is computed.
        m_helper->Use("coordinated");
        Set("Size", 1);
        LimitRequests(2);
        const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
        mobility->SetPosition(Vector(38, 0, 0));
        mobility->SetVelocity(Vector(100, 0, 0));
        const auto user = CreateObject<Node>();
        user->AggregateObject(mobility);
        Install(Place({0, 100}), NodeContainer(user));
        ExpectCount(m_network->GetUserCluster(0), 0, "at the start");
        RunUntil(1);
        ExpectCount(m_network->GetUserCluster(0), 1, "at the end");
        for (const uint32_t n : {0, 1})
        {
            Expect(m_ended.at(n).completed && m_ended[n].stations == std::vector{n}, "who ran it");
            Expect(m_slots.at(n).radiatedW.at(n) > 0 && m_slots[n].radiatedW.at(1 - n) == 0,
                   "the holder sends it");
            ExpectCount(m_epochs.at(n).cluster, n, "the report's cluster");
        }
    }

    void AFailedClusterIsReplaced()
    {
        PreparePair(20);
        LimitRequests(3);
        Install(2, 1);
        TurnOff(GetStation(0), 0.15, 0.25);
        RunUntil(1);
        for (const uint32_t request : {0, 1, 2})
        {
            const RequestRecord& record = m_ended.at(request);
            Expect(record.completed && record.stations == std::vector{request % 2}, "who ran it");
        }
    }

    void TheUplinkHearsOtherClusters()
    {
        PreparePair(20);
        DisableMargins();
        m_helper->Use("slotted", "SinrTargetDb", DoubleValue(0));
        Install(2, 2);
        std::vector<SlotReport> slots;
        m_network->TraceConnectWithoutContext("UplinkSlot", MakeBoundCallback(&Keep, &slots));
        RunUntil(0.001 + 1e-6);
        const Block& first = slots.at(0).blocks.at(0);
        ExpectNear(first.radiatedW, 0.01, 1e-6, "only its own station listens");
        ExpectNear(first.sinr, 1 / 1.2, 1e-6, "the SINR");
        ExpectNear(first.interference, 0.2, 1e-6, "the interference");
        ExpectNear(slots.at(1).blocks.at(0).radiatedW, 0.012, 1e-6, "the next try allows for it");
    }

    void AScriptsSchedulerIsAskedInTurn()
    {
        PreparePair(20);
        Set("Threads", 4);
        std::vector<uint32_t> asked;
        UsePolicy([&, caller = std::this_thread::get_id()](const EpochState& state) {
            Expect(std::this_thread::get_id() == caller, "on the simulator's thread");
            Expect(state.stations == std::vector{state.cluster}, "the cluster's stations");
            asked.push_back(state.users.at(0));
            Solution decision;
            decision.tasks.assign(1 + state.cluster, 1);
            return decision;
        });
        Install(2, 2);
        ExpectRefusal([] { RunUntil(1); }, "in epoch 1 of cluster 1: tasks has 2 values");
        Expect(asked == std::vector<uint32_t>{0, 1}, "in order");
    }

    void AThreadSafeSchedulerIsAskedAtOnce()
    {
        PreparePair(20);
        Set("Threads", 2);
        m_helper->UseObject(CreateObject<MeetingScheduler>());
        Install(2, 2);
        RunUntil(0.15);
        ExpectCount(Summarise().requests.completed, 2, "the two calls met");
    }

    void TheFirstFaultIsPassedOn()
    {
        WorkerPool pool(2);
        std::atomic<int> faults{0};
        const auto job = [&faults](std::size_t i) {
            Await(faults, i == 0 ? 1 : 0);
            ++faults;
            throw std::invalid_argument("job " + std::to_string(i));
        };
        ExpectRefusal([&] { pool.ForEach(5, job); }, "job 0");
        ExpectCount(faults, 5, "all have ended by then");
    }

    void ThreadsChangeNothing()
    {
        for (const char* scheduler : {"log-sum", "local-search", "nearest"})
        {
            const std::vector<double> alone = RunTown(scheduler, 1);
            Expect(alone.size() > 200, "there is traffic");
            Expect(RunTown(scheduler, 4) == alone, scheduler);
        }
    }

  private:
    static void Keep(std::vector<SlotReport>* slots, const SlotReport& slot)
    {
        slots->push_back(slot);
    }

    void Set(const std::string& attribute, uint32_t value)
    {
        m_helper->Set("ns3::edge::Clusters", attribute, UintegerValue(value));
    }

    void DisableMargins()
    {
        for (const char* attribute : {"MarginDb", "MarginErrorRate"})
        {
            m_helper->Set("ns3::edge::Clusters", attribute, DoubleValue(0));
        }
    }

    void Prepare(uint32_t size, const SnrPerWatt& snr)
    {
        UseChannel(snr);
        LimitRequests(1);
        Set("Size", size);
    }

    /// Stations on their own, with 100 per watt at the user of the same number.
    void PreparePair(double otherSnr)
    {
        Prepare(1, [otherSnr](uint32_t n, uint32_t k, double) { return n == k ? 100 : otherSnr; });
    }

    /// \return every block's user, SINR and power, and every request's energy
    std::vector<double> RunTown(const std::string& scheduler, uint32_t threads)
    {
        Reset();
        m_helper->Use(scheduler);
        Set("Size", 3);
        Set("Neighbours", 1);
        Set("Threads", threads);
        m_helper->Set("ns3::edge::ConstantAcceleratorModel", "Lanes", UintegerValue(2));
        m_helper->Set("ns3::edge::InferenceClient", "Deadline", TimeValue(MilliSeconds(220)));
        std::vector<double> stationsM(15);
        std::vector<double> usersM(25);
        std::generate(stationsM.begin(), stationsM.end(), [x = 0]() mutable { return x += 100; });
        std::generate(usersM.begin(), usersM.end(), [x = 7]() mutable { return x += 61; });
        Install(Place(stationsM), Place(usersM));
        RunUntil(0.5);
        std::vector<double> figures;
        for (const SlotReport& slot : m_slots)
        {
            for (const Block& block : slot.blocks)
            {
                figures.insert(figures.end(), {1.0 * block.user, block.sinr, block.radiatedW});
            }
        }
        for (const RequestRecord& record : m_ended)
        {
            figures.push_back(record.computeEnergyJ + record.transmitEnergyJ);
        }
        return figures;
    }
};

MethodSuite<ClusterChecks> g_suite(
    "edge-inference-clusters",
    {{"nearby stations cooperate", &ClusterChecks::NearbyStationsCooperate},
     {"clusters are few and of even size", &ClusterChecks::SizesAreEven},
     {"interference is counted and allowed for",
      &ClusterChecks::InterferenceIsCountedAndAllowedFor},
     {"margins are on by default", &ClusterChecks::MarginsAreOnByDefault},
     {"a user's fixed margin is a floor", &ClusterChecks::AFixedMarginIsAFloor},
     {"an old allowance is forgotten", &ClusterChecks::AnOldAllowanceIsForgotten},
     {"the strongest station decides a user's cluster", &ClusterChecks::TheStrongestStationDecides},
     {"average gains shut nobody out", &ClusterChecks::AverageGainsShutNobodyOut},
     {"a joint beam interferes in phase", &ClusterChecks::AJointBeamInterferesInPhase},
     {"every SINR is that of all beams on the air", &ClusterChecks::EverySinrIsThatOfAllBeams},
     {"the allowance fades, and shuts nobody out", &ClusterChecks::TheAllowanceFadesAndIsCapped},
     {"neighbours take turns", &ClusterChecks::NeighboursTakeTurns},
     {"a moving user is handed on", &ClusterChecks::AUserIsHandedOn},
     {"a failed cluster is replaced", &ClusterChecks::AFailedClusterIsReplaced},
     {"the uplink hears other clusters", &ClusterChecks::TheUplinkHearsOtherClusters},
     {"a script's scheduler is asked in turn", &ClusterChecks::AScriptsSchedulerIsAskedInTurn},
     {"a thread-safe one is asked at once", &ClusterChecks::AThreadSafeSchedulerIsAskedAtOnce},
     {"the first fault is passed on", &ClusterChecks::TheFirstFaultIsPassedOn},
     {"threads change nothing", &ClusterChecks::ThreadsChangeNothing}});

} // namespace

} // namespace ns3::edge
