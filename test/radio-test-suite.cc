// SPDX-License-Identifier: GPL-2.0-only

#include "network-test-case.h"

#include "ns3/inet-socket-address.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::edge
{

namespace
{

/// Believes every gain to be twice what it is, until a time.
class HopefulEstimator : public ChannelEstimator
{
  public:
    explicit HopefulEstimator(const Time& until)
        : m_until(until)
    {
    }

    void Estimate(ChannelModel& truth, uint32_t n, uint32_t k, std::complex<double>* gains) override
    {
        truth.GetGains(n, k, Simulator::Now(), gains);
        *gains *= Simulator::Now() < m_until ? 2 : 1;
    }

  private:
    Time m_until;
};

class RadioChecks : public NetworkTestCase
{
  public:
    using NetworkTestCase::NetworkTestCase;

    void LatencyIsTheSumOfItsParts()
    {
        UseChannel(100);
        LimitRequests(1);
        m_helper->Use("ns3::edge::RateBackhaul",
                      "RateBps",
                      DoubleValue(80e6),
                      "Delay",
                      StringValue("2ms"));
        Install(1, 1);
        RunUntil(1);
        const RequestRecord& record = m_ended.at(0);
        // Seven datagrams add 280 bytes of headers: 8.224 ms at 10 Mb/s, and 1 ms of delay.
        ExpectNear(GetMs(record.uploaded), 9.224, 1e-9, "the upload");
        ExpectNear(GetMs(record.scheduled), 100, 1e-9, "the next epoch");
        ExpectNear(GetMs(record.computeStart), 103, 1e-9, "the backhaul");
        ExpectNear(GetMs(record.computeEnd), 103 + 1e3 * TASK_S, 1e-9, "the task");
        // 8,320 bits need two slots, from 146 ms.
        ExpectNear(GetMs(record.completed), 147, 1e-9, "the download");
        ExpectNear(Summarise().userEnergyJ, 0.2 * 8.224e-3, 1e-9, "the user's energy");
        Expect(m_slots.at(0).reusedBeams && m_slots.at(1).reusedBeams,
               "the planned beams are used");
    }

    void StationsAddCoherently()
    {
        const double oneDb = MeasureSinrDb({1, 0});
        ExpectNear(oneDb, 20, 1e-9, "one station at 1 W");
        ExpectNear(MeasureSinrDb({1, 1}) - oneDb, 6.0206, 1e-5, "two at 1 W each");
        ExpectNear(MeasureSinrDb({0.5, 0.5}) - oneDb, 3.0103, 1e-5, "two at 1 W together");
    }

    void OnlyHoldersSend()
    {
        // The channel changes while a task runs, so the slot solves for beams of its own.
        UseChannel([](uint32_t, uint32_t, double timeS) {
            return std::fmod(timeS + 1e-9, 0.1) < 0.02 ? 100 : 50;
        });
        UsePolicy([](const EpochState& state) {
            Solution decision;
            decision.tasks = {state.epoch != 2, state.epoch == 2};
            return decision;
        });
        LimitRequests(3);
        Install(2, 1);
        RunUntil(1);
        ExpectCount(m_slots.size(), 6, "two slots for each result");
        Expect(!m_slots.at(0).reusedBeams && m_slots.at(1).reusedBeams, "one solve for both slots");
        for (std::size_t i = 0; i < m_slots.size(); ++i)
        {
            const std::size_t holder = i / 2 == 1 ? 1 : 0;
            ExpectNear(m_slots[i].radiatedW.at(holder), 0.02, 1e-5, "the holder's power");
            ExpectNear(m_slots[i].radiatedW.at(1 - holder), 0, 0, "the other station's power");
        }
    }

    void InterferenceCounts()
    {
        // Each user hears the other's station at a tenth.
        UseChannel([](uint32_t n, uint32_t k, double) { return n == k ? 100 : 10; });
        UsePolicy([](const EpochState&) {
            Solution decision;
            decision.tasks = {1, 0, 0, 1};
            decision.beams = {std::sqrt(0.5), 0, 0, std::sqrt(0.2)};
            return decision;
        });
        LimitRequests(1);
        Install(2, 2);
        RunUntil(1);
        ExpectNear(m_slots.at(0).blocks.at(0).sinr, 50 / (1 + 2.0), 1e-9, "user 0");
        ExpectNear(m_slots.at(0).blocks.at(1).sinr, 20 / (1 + 5.0), 1e-9, "user 1");
    }

    void LargeResultsAreSegmented()
    {
        UseChannel(100);
        LimitRequests(1);
        m_helper->Set("ns3::edge::InferenceClient", "ResultBytes", UintegerValue(100000));
        m_helper->Set("ns3::edge::Downlink", "QueueBytes", UintegerValue(2000));
        Install(1, 1);
        Watch(m_network->GetUsers().Get(0), "MacRx");
        RunUntil(1);
        // 69 datagrams of up to 1,460 bytes, each with 40 of headers: 822,080 bits.
        ExpectCount(m_sizes.size(), 69, "the datagrams");
        ExpectCount(*std::max_element(m_sizes.begin(), m_sizes.end()), 1500, "the largest");
        ExpectCount(m_slots.size(), 165, "the slots");
        ExpectNear(GetMs(m_ended.at(0).completed), 143 + 82.5, 1e-9, "the completion");
    }

    void FailedBlocksAreRetried()
    {
        RunWithBadEstimateUntil(MilliSeconds(144));
        ExpectNear(m_slots.at(0).blocks.at(0).sinr, 0.25, 1e-5, "a quarter of the power needed");
        ExpectCount(Summarise().failedBlocks, 2, "the failures");
        ExpectCount(m_slots.at(2).blocks.at(0).attempt, 3, "the attempt that succeeds");
        ExpectNear(GetMs(m_ended.at(0).completed), 145, 1e-9, "two slots late");
        ExpectNear(m_ended.at(0).transmitEnergyJ,
                   1e-3 * (0.01 + 0.04),
                   1e-5,
                   "all four slots cost");

        RunWithBadEstimateUntil(Seconds(1));
        ExpectCount(m_slots.size(), 4, "a first attempt and three retries");
        ExpectCount(m_ended.size(), 1, "the request ends once");
        Expect(m_ended.at(0).dropReason == DropReason::RETRY_LIMIT, "the reason");
    }

    void UnreachableResultsTimeOut()
    {
        UseChannel([](uint32_t, uint32_t, double timeS) { return timeS < 0.12 ? 100 : 0.5; });
        LimitRequests(1);
        Install(1, 1);
        RunUntil(1);
        Expect(m_ended.at(0).dropReason == DropReason::OUT_OF_REACH, "the reason");
        ExpectNear(GetMs(m_ended.at(0).dropped), 643, 1e-9, "the first slot after 500 ms");
        ExpectNear(Summarise().transmitEnergyJ, 0, 0, "nothing is sent");
    }

    void FullUplinkDropsWholeRequests()
    {
        // A request takes 411.2 ms, so the link finishes 12 in 5 s if it wastes nothing.
        UseChannel(100);
        m_helper->Use("ns3::edge::RateUplink",
                      "RateBps",
                      DoubleValue(2e5),
                      "QueueBytes",
                      UintegerValue(5000));
        Install(1, 1);
        Watch(m_network->GetUsers().Get(0), "MacTxDrop");
        RunUntil(5.2);
        const Summary summary = Summarise();
        ExpectCount(summary.requests.completed, 12, "the completions");
        ExpectCount(summary.requests.GetGenerated(), 52, "every request is accounted for");
        ExpectCount(m_drops.size(), 7 * summary.drops.at(DropReason::UPLINK_QUEUE_FULL), "packets");
        ExpectCount(m_sizes.size(), m_drops.size(), "the device's own trace");
    }

    void OrdinaryTrafficSharesTheSlots()
    {
        UseChannel(100);
        LimitRequests(0);
        m_helper->Set("ns3::edge::Downlink", "QueueBytes", UintegerValue(1250));
        Install(2, 2);
        const Ptr<Node> controller = m_network->GetController();
        Watch(controller, "MacTx");
        const Ptr<Socket> sink = Listen(m_network->GetUsers().Get(1));
        const Ptr<Socket> bystander = Listen(m_network->GetUsers().Get(0));
        RunUntil(0.01);
        for (int i = 0; i < 3; ++i)
        {
            Send(controller, m_network->GetUserAddress(1));
        }
        Send(controller, "10.128.9.9");
        RunUntil(0.02);
        ExpectCount(m_sizes.size(), 4, "offered to the device");
        ExpectCount(sink->GetRxAvailable(), 2 * PAYLOAD_BYTES, "delivered");
        ExpectCount(bystander->GetRxAvailable(), 0, "delivered to the other user");
        Expect(m_drops == std::vector{DropReason::DOWNLINK_QUEUE_FULL, DropReason::NO_ROUTE},
               "drops");
        // Two stations need 2.5 mW each, and draw four times that, for two slots.
        ExpectNear(Summarise().transmitEnergyJ, 0.02 * 1e-3, 1e-5, "the transmit energy");
        ExpectNear(m_network->GetOverheadEnergyJ(), 0.02 * 1e-3, 1e-5, "belongs to no request");
        ExpectNear(Summarise().computeEnergyJ, 0, 0, "the compute energy");

        Send(m_network->GetUsers().Get(1), m_network->GetUserAddress(0));
        RunUntil(0.03);
        ExpectCount(bystander->GetRxAvailable(), PAYLOAD_BYTES, "from user to user");
        Send(controller, "10.128.255.255");
        RunUntil(0.04);
        ExpectCount(sink->GetRxAvailable() + bystander->GetRxAvailable(),
                    5 * PAYLOAD_BYTES,
                    "broadcast");
    }

    void IdleTimeIsFree()
    {
        LimitRequests(2);
        m_helper->Use("coordinated");
        Install(Place({0}), Place({50}));
        RunUntil(1);
        ExpectCount(Summarise().requests.completed, 2, "the work is done");
        const uint64_t events = Simulator::GetEventCount();
        RunUntil(1000);
        ExpectCount(Simulator::GetEventCount() - events, 1, "no event but the stop");
        ExpectCount(m_epochs.size(), 2, "no epoch without work");
    }

  private:
    static constexpr uint32_t PAYLOAD_BYTES = 597; // With its headers, exactly one slot.
    static constexpr uint16_t PORT = 9;

    double MeasureSinrDb(const std::vector<double>& powersW)
    {
        Reset();
        UseChannel(100);
        UsePolicy([powersW](const EpochState&) {
            Solution decision;
            decision.tasks = {powersW[0] > 0, powersW[1] > 0};
            decision.beams = {std::sqrt(powersW[0]), std::sqrt(powersW[1])};
            return decision;
        });
        Install(2, 1);
        RunUntil(0.15);
        return 10 * std::log10(m_slots.at(0).blocks.at(0).sinr);
    }

    void RunWithBadEstimateUntil(const Time& until)
    {
        Reset();
        UseChannel(100);
        m_helper->UseObject(CreateObject<HopefulEstimator>(until));
        LimitRequests(1);
        Install(1, 1);
        RunUntil(1);
    }

    static Ptr<Socket> Listen(const Ptr<Node>& node)
    {
        const Ptr<Socket> socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
        socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
        return socket;
    }

    static void Send(const Ptr<Node>& node, Ipv4Address to)
    {
        const Ptr<Socket> socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
        socket->SetAllowBroadcast(true);
        socket->SendTo(Create<Packet>(PAYLOAD_BYTES), 0, InetSocketAddress(to, PORT));
    }

    void Watch(const Ptr<Node>& node, const std::string& trace)
    {
        node->GetDevice(0)->TraceConnectWithoutContext(trace,
                                                       MakeCallback(&RadioChecks::OnPacket, this));
    }

    void OnPacket(Ptr<const Packet> packet)
    {
        m_sizes.push_back(packet->GetSize());
    }

    std::vector<uint32_t> m_sizes;
};

MethodSuite<RadioChecks> g_suite(
    "edge-inference-radio",
    {{"latency is the sum of its parts", &RadioChecks::LatencyIsTheSumOfItsParts},
     {"two stations add coherently", &RadioChecks::StationsAddCoherently},
     {"a station without the result is silent", &RadioChecks::OnlyHoldersSend},
     {"every beam on the air interferes", &RadioChecks::InterferenceCounts},
     {"a large result is cut to the MTU and to slots", &RadioChecks::LargeResultsAreSegmented},
     {"a failed block is retried up to the limit", &RadioChecks::FailedBlocksAreRetried},
     {"a result out of reach is dropped in time", &RadioChecks::UnreachableResultsTimeOut},
     {"a full uplink drops whole requests", &RadioChecks::FullUplinkDropsWholeRequests},
     {"ordinary traffic uses slots and no compute", &RadioChecks::OrdinaryTrafficSharesTheSlots},
     {"idle time costs no events", &RadioChecks::IdleTimeIsFree}});

} // namespace

} // namespace ns3::edge
