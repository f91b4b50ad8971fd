// SPDX-License-Identifier: GPL-2.0-only

#include "radio-test-case.h"

#include "ns3/constant-velocity-mobility-model.h"

namespace ns3::edge
{

namespace
{

class UplinkChecks : public RadioTestCase
{
  public:
    using RadioTestCase::RadioTestCase;

    void LatencyIsTheSumOfItsParts()
    {
        Prepare(100);
        LimitRequests(1);
        m_helper->Set("ns3::edge::UserNetDevice", "PaEfficiency", DoubleValue(0.5));
        Build(1, 1);
        m_network->GetClients().Start(MicroSeconds(200));
        RunUntil(1);
        const RequestRecord& record = m_ended.at(0);
        // It waits 0.3 ms for a slot, and its 82,240 bits fill 17.
        ExpectNear(GetMs(record.uploaded), 0.2 + 0.3 + 8.5, 1e-9, "the upload");
        ExpectNear(GetMs(record.computeEnd), 100.008 + 1e3 * TASK_S, 1e-9, "epoch, backhaul, task");
        ExpectNear(GetMs(record.completed), 143 + 1, 1e-9, "two downlink slots");
        ExpectNear(Summarise().userEnergyJ, 0.01 / 0.5 * 8.5e-3, 1e-9, "the user's energy");
        ExpectCount(Summarise().uplinkSlots, 17, "the slots");
    }

    void AntennasAreCombined()
    {
        Prepare([](uint32_t n, uint32_t, double) { return n == 0 ? 100 : 300; });
        Build(2, 1);
        Flood(UP, 0, 1);
        RunUntil(1);
        ExpectNear(ListBlocks(UP).at(0).radiatedW, 1 / 400.0, 1e-9, "the stations' SNRs add");
    }

    void UsersSendAtOnce()
    {
        // With amplitudes (10, 5) and (5, 10), the SINR is 125 p - (100 p)^2 / (1 + 125 p).
        Prepare([](uint32_t n, uint32_t k, double) { return n == k ? 100 : 25; });
        Build(2, 2);
        Flood(UP, 0, 3);
        Flood(UP, 1, 3);
        RunUntil(1);
        const std::vector<Block>& blocks = GetSlots(UP).at(1).blocks;
        ExpectCount(blocks.size(), 2, "both in one slot");
        for (const Block& block : blocks)
        {
            ExpectNear(block.radiatedW, 1 / 75.0, 1e-5, "the least power");
            ExpectNear(block.sinr, 1, 1e-5, "the SINR");
            Expect(block.decoded, "it arrives");
        }
    }

    void WeakUsersSlowDown()
    {
        Prepare([](uint32_t, uint32_t k, double) { return k == 0 ? 2.5 : 0.49; });
        Build(1, 2);
        const Ptr<Socket> sink = Flood(UP, 0, 1);
        Flood(UP, 1, 1);
        RunUntil(0.499);
        const Block block = ListBlocks(UP).at(0);
        ExpectNear(block.radiatedW, 0.2, 1e-12, "full power");
        ExpectNear(block.bits, 5000 * std::log2(1.5), 1e-9, "the rate of what it gets");
        ExpectCount(sink->GetRxAvailable(), SLOT_PAYLOAD_BYTES, "it arrives");
        ExpectCount(ListBlocks(UP).size(), 2, "a user below -10 dB does not send");
        Expect(m_drops.empty(), "it waits");
        RunUntil(0.502);
        Expect(m_drops == std::vector{DropReason::OUT_OF_REACH}, "then gives up");
    }

    void TwinsAreServed()
    {
        // No antennas can separate users with one channel, however strong.
        Prepare(1e15);
        m_helper->Use("slotted", "SinrTargetDb", DoubleValue(20));
        Build(3, 3);
        const std::vector sinks{Flood(UP, 0, 20), Flood(UP, 1, 20), Flood(UP, 2, 20)};
        RunUntil(1);
        for (const Ptr<Socket>& sink : sinks)
        {
            ExpectCount(sink->GetRxAvailable(), 20 * SLOT_PAYLOAD_BYTES, "all arrives");
        }
    }

    void AnyDistanceIsFinite()
    {
        for (const char* uplink : {"rate", "slotted"})
        {
            Reset();
            m_helper->Use("coordinated");
            m_helper->Use(uplink);
            LimitRequests(10);
            const auto motion = CreateObject<ConstantVelocityMobilityModel>();
            motion->SetPosition(Vector(-16, 0, 0));
            motion->SetVelocity(Vector(32, 0, 0)); // It is at the station when an epoch starts.
            const NodeContainer stations = Place({0, 200, -200});
            NodeContainer users = Place({0, 0.001, 1e5});
            users.Create(1);
            users.Get(3)->AggregateObject(motion);
            Build(stations, users);
            RunUntil(2);
            const Summary summary = Summarise();
            for (const uint32_t user : {0, 1, 3})
            {
                ExpectCount(summary.byUser.at(user).completed, 10, "a near user is served");
            }
            ExpectCount(summary.unservedUsers, 1, "the far user is not");
            Expect(std::isfinite(summary.GetTotalEnergyJ() + summary.plannedTransmitPowerW),
                   "energy");
            for (const Way way : {DOWN, UP})
            {
                for (const Block& block : ListBlocks(way))
                {
                    Expect(std::isfinite(block.sinr + block.radiatedW + block.bits), "a block");
                }
            }
        }
    }

    void IdleTimeIsFree()
    {
        Prepare(100);
        LimitRequests(2);
        m_helper->Use("finite-blocklength");
        m_helper->Set("ns3::edge::UserNetDevice", "MarginErrorRate", DoubleValue(0.01));
        Build(1, 1);
        RunUntil(1);
        ExpectCount(Summarise().requests.completed, 2, "the work is done");
        const uint64_t events = Simulator::GetEventCount();
        RunUntil(1000);
        ExpectCount(Simulator::GetEventCount() - events, 1, "no event but the stop");
    }
};

MethodSuite<UplinkChecks> g_suite(
    "edge-inference-radio-uplink",
    {{"latency is the sum of its parts", &UplinkChecks::LatencyIsTheSumOfItsParts},
     {"the stations' antennas are combined", &UplinkChecks::AntennasAreCombined},
     {"users send at once with the least power", &UplinkChecks::UsersSendAtOnce},
     {"a weak user slows down, and a weaker one gives up", &UplinkChecks::WeakUsersSlowDown},
     {"users with one channel are served", &UplinkChecks::TwinsAreServed},
     {"users at, far from and driving through a station", &UplinkChecks::AnyDistanceIsFinite},
     {"idle time costs no events", &UplinkChecks::IdleTimeIsFree}});

} // namespace

} // namespace ns3::edge
