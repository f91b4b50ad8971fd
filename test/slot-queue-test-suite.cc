// SPDX-License-Identifier: GPL-2.0-only

// The shipped slot schedulers and queue policies.

#include "policy-test-case.h"

#include <boost/math/special_functions/expint.hpp>

namespace ns3::edge
{

namespace
{

constexpr const char* EDF_QUEUE = "ns3::edge::EarliestDeadlineQueuePolicy";
constexpr const char* EDF_SLOTS = "ns3::edge::EarliestDeadlineSlotScheduler";

/// \return the mean of log2(1 + SNR) under Rayleigh fading
double
GetErgodicRate(double meanSnr)
{
    return std::exp(1 / meanSnr) * boost::math::expint(1, 1 / meanSnr) / M_LN2;
}

class SlotQueueChecks : public PolicyTestCase
{
  public:
    using PolicyTestCase::PolicyTestCase;

    void ATightRequestOvertakes()
    {
        // Three loose ones are at the station when the tight one comes, with time for one more
        // task.
        for (const std::string scheduler : {"least-loaded", "log-sum"})
        {
            for (const std::string queue : {"fifo", EDF_QUEUE})
            {
                Prepare();
                m_helper->Use(scheduler);
                m_helper->Use(queue);
                Set("ConstantAcceleratorModel", "Lanes", "1");
                Install(1, 1);
                for (const double deadlineMs : {900, 800, 700, 100})
                {
                    Send(0, Within(deadlineMs));
                }
                RunUntil(1);
                std::vector<uint64_t> order;
                for (const RequestRecord& record : m_ended)
                {
                    if (record.completed)
                    {
                        order.push_back(record.id);
                    }
                }
                using Order = std::vector<uint64_t>;
                Expect(order == (queue == "fifo" ? Order{0, 1, 2} : Order{0, 3, 2, 1}), queue);
            }
            ExpectNear(GetMs(Ended(3).computeStart), UPLOAD_MS + INPUT_MS + TASK_MS, 1e-9, "next");
        }
    }

    void ABatchTakesTheMostUrgent()
    {
        Prepare();
        m_helper->Use(EDF_QUEUE);
        m_helper->Set("paper", "Lanes", UintegerValue(1), "MaxBatch", UintegerValue(2));
        Install(1, 1);
        for (const double deadlineMs : {900, 800, 500, 400})
        {
            Send(0, Within(deadlineMs));
        }
        RunUntil(1);
        Expect(Ended(2).computeStart == Ended(3).computeStart &&
                   Ended(1).computeStart == Ended(3).computeEnd,
               "the two tightest share the second batch");
    }

    void TheEarliestDeadlineIsSentFirst()
    {
        // One antenna serves one user at a time, and each result takes 24 slots.
        for (const std::string scheduler : {"priority", EDF_SLOTS})
        {
            Prepare();
            m_helper->Use(scheduler);
            PlaceAt({Station(0)});
            m_helper->Use("ideal", "RateBps", DoubleValue(1e15));
            Install(1, 3);
            Send(0, Within(900, 14600));
            Send(1, Within(66, 14600));
            Send(2, Within(800, 14600));
            RunUntil(1);
            Expect(Ended(1).completed.has_value() == (scheduler != "priority"), "the tight one");
        }
        for (const auto& [id, slots] : {std::pair{1, 24}, {2, 48}, {0, 72}})
        {
            ExpectNear(GetMs(Ended(id).completed),
                       AfterSlots(UPLOAD_MS + TASK_MS, slots),
                       1e-9,
                       "in order");
        }
    }

    void LaterDeadlinesShareTheSlotIfTheyFit()
    {
        // Users 0 and 1 hear station 0 alone, and user 2 station 1.
        Prepare([](uint32_t n, uint32_t k, double) { return (n == 1) == (k == 2) ? 100.0 : 0.0; });
        m_helper->Use(EDF_SLOTS);
        Install(2, 3);
        Send(0, Within(800));
        Send(1, Within(700));
        Send(2, Within(900));
        RunUntil(1);
        const std::vector<Block>& first = m_slots.at(0).blocks;
        Expect(first.size() == 2 && first[0].user == 1 && first[1].user == 2, "user 0 is skipped");
    }

    void RoundRobinSendsAtTheChannelsRate()
    {
        // User 1 is below its own target, and is served all the same.
        Prepare([](uint32_t, uint32_t k, double) { return k == 0 ? 15.0 : 0.5; });
        m_helper->Use("round-robin");
        PlaceAt({Station(0)});
        Install(1, 2);
        Send(0, Within(0, 14600));
        Send(1, Within(0, 14600));
        RunUntil(1);
        for (uint32_t i = 0; i < 10; ++i)
        {
            const Block& block = m_slots.at(i).blocks.at(0);
            ExpectCount(block.user, i % 2, "in turn");
            ExpectNear(block.bits, 5000 * std::log2(i % 2 == 0 ? 16 : 1.5), 3e-3, "full power");
        }
        const Block& last = m_slots.back().blocks.at(0);
        ExpectNear(last.targetSinr,
                   std::max(std::exp2(last.bits / 5000) - 1, 0.1),
                   3e-3,
                   "no more than it needs");
        ExpectCount(Summarise().requests.completed, 2, "completed");
    }

    void ProportionalFairGainsItsClosedForm()
    {
        // The better of two exponentials has twice the density of one, less that of one with half
        // the mean. So the winner's rate is 2 C(snr) - C(snr / 2), where C is the ergodic rate.
        constexpr double meanSnr = 10;
        const double roundRobin = MeasureRate("round-robin", meanSnr);
        const double fair = MeasureRate("proportional-fair", meanSnr);
        const double alone = GetErgodicRate(meanSnr);
        const double better = 2 * alone - GetErgodicRate(meanSnr / 2);
        // Over 20,000 slots a rate has a standard error of 0.3%. Round robin gains 0.7% from
        // passing over a user that is below -10 dB, and both lose 0.1% to the headroom.
        ExpectNear(roundRobin, alone, 0.02, "round robin");
        ExpectNear(fair, better, 0.01, "proportional fair");
        ExpectNear(fair / roundRobin, better / alone, 0.02, "the gain");
    }

  private:
    /// \return the bits per symbol of two saturated users, whose fading is new in each slot
    double MeasureRate(const std::string& scheduler, double meanSnr)
    {
        Reset();
        m_helper->Use(scheduler);
        PlaceAt({Station(0)});
        m_helper->Use("closed-loop", "Window", UintegerValue(4));
        Set("EpochLoop", "Dispatch", "arrival");
        Set("ChannelModel", "Antennas", "1");
        Set("ChannelModel", "Period", "0.5ms");
        Set("InferenceClient", "RequestBytes", "100");
        Set("InferenceClient", "ResultBytes", "200000");
        m_helper->Set("ns3::edge::FlatPropagationLossModel",
                      "LossAt1KmDb",
                      DoubleValue(-10 * std::log10(meanSnr * NOISE_W)));
        const NodeContainer station = Place({0});
        Install(station, Place({1000, -1000}));
        RunUntil(10.05);
        std::array<double, 2> bits{};
        for (const SlotReport& slot : m_slots)
        {
            bits.at(slot.blocks.at(0).user) += slot.blocks[0].decoded ? slot.blocks[0].bits : 0;
        }
        ExpectNear(m_slots.size(), 20000, 0.002, "saturated");
        ExpectNear(bits[0], bits[1], 0.03, "fair");
        return (bits[0] + bits[1]) / 5000 / static_cast<double>(m_slots.size());
    }
};

MethodSuite<SlotQueueChecks> g_suite(
    "edge-inference-slots-and-queues",
    {{"a tight request overtakes", &SlotQueueChecks::ATightRequestOvertakes},
     {"a batch takes the most urgent", &SlotQueueChecks::ABatchTakesTheMostUrgent},
     {"the earliest deadline is sent first", &SlotQueueChecks::TheEarliestDeadlineIsSentFirst},
     {"later ones share the slot", &SlotQueueChecks::LaterDeadlinesShareTheSlotIfTheyFit},
     {"round robin follows the channel", &SlotQueueChecks::RoundRobinSendsAtTheChannelsRate},
     {"proportional fair gains", &SlotQueueChecks::ProportionalFairGainsItsClosedForm}});

} // namespace

} // namespace ns3::edge
