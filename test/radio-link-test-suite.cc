// SPDX-License-Identifier: GPL-2.0-only

#include "radio-test-case.h"

#include "ns3/boolean.h"
#include "ns3/random-variable-stream.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

// Error probabilities here are Q((n log2(1 + x) - bits) / sqrt(n V(x))), from Python's statistics.
class LinkChecks : public RadioTestCase
{
  public:
    using RadioTestCase::RadioTestCase;

    void ErrorsFollowTheModel()
    {
        for (const Way way : {DOWN, UP})
        {
            for (const auto& [sinr, expected] :
                 {std::pair{1.0, 0.1}, {0.98, 0.32186}, {1.02, 0.01844}})
            {
                PrepareErrors(sinr);
                Build(1, 1);
                Flood(way, 0, 1500, 1472);
                RunUntil(3);
                // 5,000 bits less 1.28155 deviations of sqrt(5,000 x 3/4) / ln 2.
                ExpectNear(ListBlocks(way).at(0).bits, 4886.779, 1e-6, "the block");
                ExpectStillLost(way, 1, expected);
            }
        }
    }

    void CombiningAddsTheAttempts()
    {
        for (const Way way : {DOWN, UP})
        {
            // Blocks of 50 symbols, at a quarter of the target, gain a little from each attempt.
            RunShortBlocks(way, true);
            ExpectStillLost(way, 2, 0.89254);
            ExpectStillLost(way, 3, 0.42002);
            ExpectStillLost(way, 4, 0.1);
            const std::vector<Block> blocks = ListBlocks(way);
            const auto lost = std::count_if(blocks.begin(), blocks.end(), [](const Block& block) {
                return block.attempt == 4 && !block.decoded;
            });
            // A block can hold the end of one packet and the start of the next.
            const auto dropped =
                std::count(m_drops.begin(), m_drops.end(), DropReason::RETRY_LIMIT);
            Expect(dropped >= lost && dropped <= 2 * lost, "a lost block drops its packets");

            RunShortBlocks(way, false);
            ExpectStillLost(way, 4, std::pow(0.99989, 4));
        }
    }

    void ThresholdCanCombine()
    {
        Prepare(25);
        m_helper->UseObject(CreateObject<FixedEstimator>(100));
        m_helper->Use("threshold", "Combining", BooleanValue(true));
        Build(1, 1);
        const Ptr<Socket> sink = Flood(DOWN, 0, 1);
        RunUntil(1);
        ExpectCount(Summarise().retries, 3, "four quarters make the target");
        ExpectCount(sink->GetRxAvailable(), SLOT_PAYLOAD_BYTES, "it arrives once");
    }

    void BlocksWithoutDataAreRefused()
    {
        PrepareErrors(1);
        m_helper->Set("ns3::edge::UserNetDevice", "SinrTargetDb", DoubleValue(-40));
        Build(1, 1);
        Flood(DOWN, 0, 1);
        ExpectRefusal([] { RunUntil(1); }, "carries no data");
    }

    void MarginCostsWatts()
    {
        RunWithMargin(3);
        const double factor = std::pow(10, 0.3);
        ExpectNear(Summarise().plannedTransmitPowerW, 0.04 * factor, 1e-5, "the scheduler's watts");
        ExpectNear(Summarise().transmitEnergyJ, 0.04e-3 * factor, 1e-5, "the beams' joules");
        ExpectNear(Summarise().marginPowerW, 0.04 * (factor - 1), 1e-5, "the margin's part");
        ExpectNear(Summarise().meanMarginDb, 3, 1e-9, "the margin");
        ExpectNear(ListBlocks(DOWN).at(0).bits, 5000, 1e-9, "the rate is the target's");
        ExpectNear(ListBlocks(UP).at(0).radiatedW, 0.01 * factor, 1e-9, "the user's watts");

        RunWithMargin(40);
        ExpectCount(Summarise().requests.completed, 1, "a margin puts nobody out of reach");
        ExpectNear(Summarise().meanMarginDb, 20, 1e-3, "all that one watt gives");
    }

    void MarginFitsTheDecidedStations()
    {
        // Both stations could give 26 dB, and the nearest alone gives 20 dB.
        Prepare(100);
        LimitRequests(1);
        m_helper->Use("nearest");
        m_helper->Set("ns3::edge::UserNetDevice", "MarginDb", DoubleValue(23));
        Build(2, 1);
        RunUntil(1);
        ExpectCount(Summarise().requests.completed, 1, "the user is served");
        ExpectNear(Summarise().meanMarginDb, 20, 1e-3, "all that one station gives");
        ExpectNear(m_epochs.at(0).problem.sinrTargetDb.at(0), 20, 1e-3, "the reported goal");
        Expect(m_slots.at(0).reusedBeams, "the planned beams are used");
    }

    void MarginSlowsAnUplinkAtItsLimit()
    {
        // The user's 0.2 W give an SINR of 5, and the margin keeps nine tenths of it in reserve.
        Prepare(25);
        m_helper->Set("ns3::edge::UserNetDevice", "MarginDb", DoubleValue(10));
        Build(1, 1);
        Flood(UP, 0, 1);
        RunUntil(1);
        ExpectNear(ListBlocks(UP).at(0).bits, 5000 * std::log2(1.5), 1e-9, "the rate");
    }

    void MarginAdaptsToItsErrorRate()
    {
        // The estimate knows only the mean of Rayleigh fading that changes in every slot. Blocks
        // then fail with probability 1 - exp(-1 / margin), which is 0.1 at 9.773 dB.
        const auto random = CreateObject<ExponentialRandomVariable>();
        random->SetStream(99);
        std::vector<double> fading(10001);
        std::generate(fading.begin(), fading.end(), [&random] { return random->GetValue(1, 0); });
        for (const Way way : {DOWN, UP})
        {
            Prepare([fading](uint32_t, uint32_t, double timeS) {
                return 1e4 * fading.at(std::lround(timeS / 0.0005));
            });
            m_helper->UseObject(CreateObject<FixedEstimator>(1e4));
            m_helper->Set("ns3::edge::UserNetDevice",
                          "MarginErrorRate",
                          DoubleValue(0.1),
                          "MarginStepDb",
                          DoubleValue(0.2));
            AllowLongQueues();
            Build(1, 1);
            Flood(way, 0, 4500, 1472);
            RunUntil(5);
            double count = 0;
            double failures = 0;
            double sumDb = 0;
            const std::vector<Block> blocks = ListBlocks(way);
            for (std::size_t i = 2000; i < blocks.size(); ++i)
            {
                count += blocks[i].attempt == 1 ? 1 : 0;
                failures += blocks[i].attempt == 1 && !blocks[i].decoded ? 1 : 0;
                sumDb += blocks[i].attempt == 1 ? blocks[i].marginDb : 0;
            }
            ExpectNear(failures / count, 0.1, 0.03, "the error rate");
            ExpectNear(sumDb / count, 9.773, 0.06, "the margin");
        }
    }

    void UsersDiffer()
    {
        // One antenna serves one user at a time.
        for (const Way way : {DOWN, UP})
        {
            Prepare(100);
            Build(1, 2);
            GetUserDevice(1)->SetAttribute("Priority", DoubleValue(3));
            GetUserDevice(1)->SetAttribute("SinrTargetDb", DoubleValue(10 * std::log10(3)));
            Flood(way, 0, 1000);
            Flood(way, 1, 1000);
            RunUntil(0.2006);
            const std::vector<Block> blocks = ListBlocks(way);
            ExpectCount(blocks.size(), 401, "one block in each slot");
            const auto isSecond = [](const Block& block) { return block.user == 1; };
            ExpectCount(std::count_if(blocks.begin() + 1, blocks.end(), isSecond), 300, "3 to 1");
            ExpectNear(std::find_if(blocks.begin(), blocks.end(), isSecond)->bits,
                       way == DOWN ? 10000 : 5000,
                       1e-9,
                       "its own downlink rate");
        }
    }

    void FullQueuesDrop()
    {
        for (const Way way : {DOWN, UP})
        {
            Prepare(100);
            SetQueueBytes(10 * 625);
            Build(1, 1);
            const Ptr<Socket> sink = Flood(way, 0, 13);
            RunUntil(1);
            const auto reason =
                way == UP ? DropReason::UPLINK_QUEUE_FULL : DropReason::DOWNLINK_QUEUE_FULL;
            Expect(m_drops == std::vector(3, reason), "three drops");
            ExpectCount(sink->GetRxAvailable(), 10 * SLOT_PAYLOAD_BYTES, "the others arrive");
        }
    }

  private:
    void SetQueueBytes(uint32_t bytes)
    {
        m_helper->Set("ns3::edge::Downlink", "QueueBytes", UintegerValue(bytes));
        m_helper->Set("ns3::edge::SlottedUplink", "QueueBytes", UintegerValue(bytes));
    }

    void AllowLongQueues()
    {
        SetQueueBytes(100000000);
    }

    /// Power is set for an SINR of 1, and gives another.
    void PrepareErrors(double sinr)
    {
        Prepare(100 * sinr);
        m_helper->UseObject(CreateObject<FixedEstimator>(100));
        m_helper->Use("finite-blocklength");
        AllowLongQueues();
    }

    void RunShortBlocks(Way way, bool combining)
    {
        PrepareErrors(0.25);
        m_helper->Use("finite-blocklength", "Combining", BooleanValue(combining));
        m_helper->Set("ns3::edge::RadioChannel", "BandwidthHz", DoubleValue(1e5));
        Build(1, 1);
        Flood(way, 0, 4000, 1);
        RunUntil(6);
    }

    void RunWithMargin(double marginDb)
    {
        Prepare(100);
        LimitRequests(1);
        m_helper->Set("ns3::edge::UserNetDevice", "MarginDb", DoubleValue(marginDb));
        Build(1, 1);
        RunUntil(1);
    }

    /// Checks the share of blocks that fail an attempt and all before it, to four standard errors.
    void ExpectStillLost(Way way, uint32_t attempt, double expected)
    {
        double count = 0;
        double lost = 0;
        for (const Block& block : ListBlocks(way))
        {
            count += block.attempt == 1 ? 1 : 0;
            lost += block.attempt == attempt && !block.decoded ? 1 : 0;
        }
        Expect(count >= 3000, "enough blocks");
        const double error = std::sqrt(expected * (1 - expected) / count);
        ExpectNear(lost / count,
                   expected,
                   4 * error / expected,
                   "lost after attempt " + std::to_string(attempt));
    }
};

MethodSuite<LinkChecks> g_suite(
    "edge-inference-radio-link",
    {{"block errors follow the error model", &LinkChecks::ErrorsFollowTheModel},
     {"combining adds the attempts' SINRs", &LinkChecks::CombiningAddsTheAttempts},
     {"the threshold rule can combine", &LinkChecks::ThresholdCanCombine},
     {"a block that carries nothing is refused", &LinkChecks::BlocksWithoutDataAreRefused},
     {"a margin costs watts", &LinkChecks::MarginCostsWatts},
     {"a margin fits the stations that have the task", &LinkChecks::MarginFitsTheDecidedStations},
     {"a margin slows an uplink at its power limit", &LinkChecks::MarginSlowsAnUplinkAtItsLimit},
     {"an adaptive margin finds its error rate", &LinkChecks::MarginAdaptsToItsErrorRate},
     {"users have their own targets and priorities", &LinkChecks::UsersDiffer},
     {"a full queue drops", &LinkChecks::FullQueuesDrop}});

} // namespace

} // namespace ns3::edge
