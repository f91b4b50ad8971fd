// SPDX-License-Identifier: GPL-2.0-only

// NR's frame, HARQ, sub-bands and precoders, on links whose figures can be worked out on paper.

#include "radio-test-case.h"

#include "ns3/boolean.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/edge-precoder.h"
#include "ns3/edge-slot-scheduler.h"
#include "ns3/three-gpp-channel-model.h"

#include <numeric>

namespace ns3::edge
{

namespace
{

/// Half of N1 at 30 kHz: five symbols.
constexpr double DECODING_MS = 0.5 * 5 / 14;

/// One antenna, whose gain above the carrier is a tenth of that below it.
class TiltedChannel : public ChannelModel
{
  public:
    void GetGains(uint32_t /* n */,
                  uint32_t /* k */,
                  const Time& /* time */,
                  std::complex<double>* gains) override
    {
        *gains = GetOffsetHz() < 0 ? 1e-4 : 1e-5;
    }

    bool IsWideband() const override
    {
        return true;
    }
};

/// Gives each user the sub-band with its own number.
class OwnSubbandScheduler : public SlotScheduler
{
  public:
    std::vector<SlotGrant> Schedule(const SlotState& state) override
    {
        std::vector<SlotGrant> grants;
        grants.reserve(state.users.size());
        for (const SlotUser& user : state.users)
        {
            grants.push_back({user.user, std::nullopt, std::nullopt, {user.user}});
        }
        return grants;
    }
};

/// Sends each weight at one amplitude.
class FlatPrecoder : public Precoder
{
  public:
    FlatPrecoder(double amplitude, std::size_t extra)
        : m_amplitude(amplitude),
          m_extra(extra)
    {
    }

    std::vector<std::complex<double>> Precode(const PrecoderState& state) override
    {
        std::vector<std::complex<double>> beams(state.problem.channel.size() + m_extra,
                                                m_amplitude);
        return beams;
    }

  private:
    double m_amplitude;
    std::size_t m_extra;
};

class NrChecks : public RadioTestCase
{
  public:
    using RadioTestCase::RadioTestCase;

    void OnePacketTakesTheFramesTime()
    {
        struct Case
        {
            const char* tdd;
            const char* grant;
            Way way;
            double sentMs;
            double slotEndsMs;
        };

        // A packet needs 0.21 ms before its slot. A request waits for its occasion, each 5 ms; the
        // grant comes in a downlink slot at least 0.39 ms after that, and the block 2 slots on.
        for (const Case& each : {Case{"fdd", "dynamic", DOWN, 0.1, 1},
                                 Case{"fdd", "dynamic", DOWN, 0.3, 1.5},
                                 Case{"fdd", "dynamic", UP, 0.1, 7.5},
                                 Case{"fdd", "configured", UP, 0.1, 1},
                                 Case{"DDDSU", "dynamic", DOWN, 1.1, 2},
                                 Case{"DDDSU", "dynamic", DOWN, 1.4, 3},
                                 Case{"DDDSU", "dynamic", UP, 0.1, 5},
                                 Case{"DDDSU", "dynamic", UP, 1.9, 10},
                                 Case{"DDDSU", "configured", UP, 0.1, 2.5},
                                 Case{"DDDDDDDSUU", "dynamic", DOWN, 3.6, 5.5},
                                 Case{"DDDDDDDSUU", "dynamic", UP, 0.1, 9.5},
                                 Case{"DDDDDDDSUU", "configured", UP, 0.1, 4.5},
                                 Case{"DDDDDDDSUU", "configured", UP, 4.1, 5}})
        {
            PrepareNr(1e-9);
            SetFrame("Tdd", each.tdd);
            SetFrame("Grant", each.grant);
            Build(1, 1);
            ExpectNear(GetLatencyMs(each.way, each.sentMs),
                       each.slotEndsMs + DECODING_MS - each.sentMs,
                       1e-5,
                       std::string(each.tdd) + ", " + each.grant + ", at " +
                           std::to_string(each.sentMs));
        }
    }

    void TheMeanLatencyIsThePublishedOne()
    {
        const std::array publishedMs{2.14, 1.14, 0.73}; // TR 37.910's model, for capability 1.
        constexpr int packets = 200;
        for (std::size_t numerology = 0; numerology < publishedMs.size(); ++numerology)
        {
            PrepareNr(1e-9);
            SetFrame("Tdd", "fdd");
            SetFrame("Numerology", std::to_string(numerology));
            Build(1, 1);
            double meanMs = 0;
            for (int i = 0; i < packets; ++i)
            {
                meanMs += GetLatencyMs(DOWN, 30 * i + (i + 0.5) / packets) / packets;
            }
            ExpectNear(meanMs,
                       publishedMs[numerology],
                       0.005,
                       "numerology " + std::to_string(numerology));
        }
    }

    void TheReportBringsTheRest()
    {
        PrepareNr(1e-9);
        SetFrame("Tdd", "fdd");
        Build(1, 1);
        // The first block ends at 7.5 ms. The next grant is at 8 ms, and its block at 9.
        ExpectNear(GetLatencyMs(UP, 0.1, 400), 9.5 + DECODING_MS - 0.1, 1e-5, "two grants");
        const std::vector<Block> blocks = ListBlocks(UP);
        ExpectCount(blocks.size(), 2, "blocks");
        ExpectNear(blocks.at(0).bits + blocks.at(1).bits, 8 * 428, 1e-12, "they hold the packet");
        ExpectNear(blocks[0].capacityBits - blocks[0].bits, 64, 1e-12, "a segment has a header");
    }

    void OneProcessStopsAndWaits()
    {
        for (const Way way : {DOWN, UP})
        {
            PrepareNr(1e-9);
            SetFrame("Tdd", "fdd");
            SetFrame("HarqProcesses", "1");
            SetFrame(way == DOWN ? "K1" : "K2", "5");
            Build(1, 1);
            Flood(way, 0, 20, 1400);
            RunUntil(0.1);
            const std::vector<SlotReport>& slots = GetSlots(way);
            Expect(slots.size() > 10, "many blocks");
            for (std::size_t i = 1; i < slots.size(); ++i)
            {
                // The block's slot, one for the processing at the station, and K1 or K2.
                ExpectNear(GetMs(slots[i].start - slots[i - 1].start), 0.5 * (2 + 5), 1e-9, "gap");
            }
        }
    }

    void PacketsComeWholeAndInOrder()
    {
        for (const Way way : {DOWN, UP})
        {
            PrepareNr(0.5);
            SetFrame("Tdd", "fdd");
            Build(1, 1);
            const Ptr<Socket> sink = Flood(way, 0, 0);
            const Ptr<Socket> source =
                OpenUdp(way == UP ? m_network->GetUsers().Get(0) : m_network->GetController());
            Address address;
            sink->GetSockName(address);
            const InetSocketAddress to(way == UP ? m_network->GetControllerAddress()
                                                 : m_network->GetUserAddress(0),
                                       InetSocketAddress::ConvertFrom(address).GetPort());
            for (uint32_t bytes = 1; bytes < 1400; bytes += 2)
            {
                source->SendTo(Create<Packet>(bytes), 0, to);
                RunUntil(Simulator::Now().GetSeconds() + (bytes % 5 == 0 ? 0.0131 : 0.0002));
            }
            RunUntil(5);
            for (uint32_t bytes = 1; bytes < 1400; bytes += 2)
            {
                const Ptr<Packet> packet = sink->Recv();
                ExpectCount(packet ? packet->GetSize() : 0, bytes, "the next packet");
            }
            const std::vector<Block> blocks = ListBlocks(way);
            Expect(std::count_if(blocks.begin(),
                                 blocks.end(),
                                 [](const Block& block) {
                                     return block.attempt == 2 && block.harqProcess > 0;
                                 }) > 20,
                   "blocks overtake each other");
        }
    }

    void AUserIsNeverStranded()
    {
        // Every first grant's block, and with it the report, is lost for good as often as not.
        PrepareNr(0.5);
        m_helper->Set("ns3::edge::SlottedUplink", "MaxRetries", UintegerValue(0));
        Build(1, 1);
        const Ptr<Socket> sink = Flood(UP, 0, 100, 300);
        RunUntil(3);
        ExpectCount(sink->GetRxAvailable() / 300 + m_drops.size(),
                    100,
                    "each arrives or is dropped");
        Expect(m_drops.size() > 20 && m_drops.size() < 95, "some of each");
    }

    void RetriesAddUp()
    {
        // The true SNR is a quarter of the estimate, so four attempts reach what one was meant to.
        std::map<std::string, double> attempts;
        for (const char* harq : {"chase", "incremental"})
        {
            PrepareNr(0.1);
            m_helper->UseObject(CreateObject<FixedEstimator>(4e6));
            m_helper->Set("ns3::edge::McsLinkModel", "Harq", StringValue(harq));
            m_helper->Set("ns3::edge::UserNetDevice", "SinrTargetDb", DoubleValue(19));
            Build(1, 1);
            Flood(DOWN, 0, 600, 1400);
            RunUntil(2);
            std::array<double, 5> tries{};
            std::array<double, 5> decoded{};
            for (const Block& block : ListBlocks(DOWN))
            {
                ++tries.at(block.attempt);
                decoded.at(block.attempt) += block.decoded ? 1 : 0;
            }
            attempts[harq] = (tries[1] + tries[2] + tries[3] + tries[4]) / tries[1];
            if (std::string(harq) == "chase")
            {
                ExpectNear((decoded[3] + decoded[4]) / tries[1], 0.9, 0.07, "nine in ten by then");
            }
        }
        Expect(attempts["chase"] > 3.9 && attempts["incremental"] < 2.1,
               "new coded bits gain more");
    }

    void UsersGetTheirSubbands()
    {
        PrepareTilted();
        m_helper->UseObject(CreateObject<OwnSubbandScheduler>());
        Build(1, 2);
        Flood(DOWN, 0, 3, 1400);
        Flood(DOWN, 1, 3, 1400);
        RunUntil(0.0011);
        const std::vector<Block>& blocks = m_slots.at(0).blocks;
        ExpectCount(blocks.size(), 2, "one antenna serves two users at 10 dB");
        for (const Block& block : blocks)
        {
            // 13 groups of four resource blocks; the noise is that of 7 dB over the block's own.
            const double prbs = block.user == 0 ? 24 : 27;
            const double noiseW = NOISE_W / 10e6 * prbs * 360e3;
            const double gain = block.user == 0 ? 1e-8 : 1e-10;
            ExpectNear(block.prbs, prbs, 0, "resource blocks");
            ExpectNear(block.sinr, block.targetSinr, 1e-5, "no interference");
            ExpectNear(block.radiatedW, block.sinr * noiseW / gain * 13 / 14, 1e-5, "power");
        }

        PrepareTilted();
        m_helper->UseObject(CreateObject<OwnSubbandScheduler>());
        Build(1, 3);
        Flood(DOWN, 2, 1);
        ExpectRefusal([] { RunUntil(0.01); }, "a sub-band of user 2 is 2");
    }

    void TheEffectiveSinrIsExponential()
    {
        PrepareTilted();
        m_helper->UseObject(CreateObject<FlatPrecoder>(0.1, 0));
        m_helper->Set("ns3::edge::UserNetDevice", "SinrTargetDb", DoubleValue(0));
        Build(1, 1);
        Flood(DOWN, 0, 1, 1400);
        RunUntil(0.0011);
        const Block& block = m_slots.at(0).blocks.at(0);
        const double weak = 0.01 * 1e-10 / (NOISE_W * 1.836);
        const double beta = 1.61; // 5G-LENA's, for MCS 1.
        ExpectCount(block.mcs, 1, "0 dB lies between 5G-LENA's -0.5 and 0.3");
        ExpectNear(
            block.sinr,
            -beta *
                std::log((24 * std::exp(-100 * weak / beta) + 27 * std::exp(-weak / beta)) / 51),
            1e-6,
            "over both sub-bands");
    }

    void BadBeamsAreRefused()
    {
        for (const auto& [amplitude, extra, words] :
             {std::tuple(0.1, 1, "there are 3 weights; there must be 2"),
              std::tuple(2.0, 0, "above its power"),
              std::tuple(std::nan(""), 0, "not finite"),
              std::tuple(0.1, 0, "station 1 has a beam for user 0, which is not allowed")})
        {
            PrepareNr(0.1);
            m_helper->Use("nearest");
            m_helper->UseObject(CreateObject<FlatPrecoder>(amplitude, extra));
            Build(2, 1);
            Flood(DOWN, 0, 1);
            ExpectRefusal([] { RunUntil(0.01); }, words);
        }
    }

    void TheDelaySpreadIsTheStandards()
    {
        if (!compat::HAS_CLUSTER_ANGLES<ThreeGppChannelModel>)
        {
            return;
        }
        Reset();
        LimitRequests(0);
        m_helper->Use("nr");
        m_helper->Use("3gpp-umi",
                      "LineOfSight",
                      StringValue("never"),
                      "Antennas",
                      UintegerValue(16));
        Install(Place({0}), Place(std::vector<double>(150, 100)));
        const Ptr<ChannelModel> channel = m_network->GetChannelModel();

        // Over a small step in frequency, the gains lose (2 pi step spread)^2 of their coherence.
        constexpr double stepHz = 1e4;
        double logSpread = 0;
        for (uint32_t k = 0; k < channel->GetNUsers(); ++k)
        {
            std::array<std::array<std::complex<double>, 16>, 2> gains{};
            for (const int i : {0, 1})
            {
                channel->Tune(i * stepHz);
                channel->GetGains(0, k, Time(), gains.at(i).data());
            }
            const auto multiply = [&gains](int i, int j) {
                return std::abs(
                    std::inner_product(gains.at(i).begin(),
                                       gains.at(i).end(),
                                       gains.at(j).begin(),
                                       std::complex<double>(),
                                       std::plus<>(),
                                       [](auto a, auto b) { return std::conj(a) * b; }));
            };
            const double lost = 1 - std::pow(multiply(0, 1), 2) / multiply(0, 0) / multiply(1, 1);
            logSpread += std::log10(std::sqrt(lost) / (2 * M_PI * stepHz)) / channel->GetNUsers();
        }
        // Table 7.5-6. The antennas tell only some of the clusters apart, so they see a little
        // less.
        const double expected = -0.24 * std::log10(1 + 3.5) - 6.83;
        Expect(logSpread > expected - 0.25 && logSpread < expected + 0.05,
               "the spread's logarithm is " + std::to_string(logSpread));
    }

    void ALinkKeepsItsClustersUntilItHasMoved()
    {
        if (!compat::HAS_CLUSTER_ANGLES<ThreeGppChannelModel>)
        {
            return;
        }
        Reset();
        LimitRequests(0);
        m_helper->Use("nr");
        m_helper->Set("3gpp-umi", "LineOfSight", StringValue("never"));
        const NodeContainer users(1);
        const auto walk = CreateObject<ConstantVelocityMobilityModel>();
        walk->SetPosition({100, 0, 0});
        walk->SetVelocity({4.1, 0, 0});
        users.Get(0)->AggregateObject(walk);
        Install(Place({0}), users);
        const Ptr<ChannelModel> channel = m_network->GetChannelModel();
        for (int period = 1; period < 30; ++period)
        {
            RunUntil(0.1 * period);
            std::array<std::array<std::complex<double>, 2>, 2> gains{};
            for (const int i : {0, 1})
            {
                channel->GetGains(0, 0, Simulator::Now() - NanoSeconds(i), gains.at(i).data());
            }
            const bool jumps = std::abs(std::arg(gains[0][0] / gains[1][0])) > 1e-3;
            Expect(jumps == (period == 25),
                   "new clusters after 10 m, and not in period " + std::to_string(period));
        }
    }

  private:
    /// One strong link that is known perfectly, with no outer loop.
    void PrepareNr(double errorRate)
    {
        Prepare(1e6);
        m_helper->Use("nr");
        m_helper->Use("ns3::edge::ChannelEstimator");
        m_helper->Use("mcs",
                      "BlockErrorRate",
                      DoubleValue(errorRate),
                      "OuterLoop",
                      BooleanValue(false));
        m_helper->Set("ns3::edge::UserNetDevice", "SinrTargetDb", DoubleValue(10));
        m_helper->Set("ns3::edge::SlottedUplink", "SinrTargetDb", DoubleValue(10));
    }

    void PrepareTilted()
    {
        PrepareNr(0.1);
        m_helper->UseObject(CreateObject<TiltedChannel>());
        SetFrame("Subbands", "2");
    }

    void SetFrame(const std::string& name, const std::string& value)
    {
        m_helper->Set("ns3::edge::NrAirInterface", name, StringValue(value));
    }

    double GetLatencyMs(Way way, double sentMs, uint32_t bytes = 40)
    {
        RunUntil(sentMs / 1e3);
        m_arrival.reset();
        Flood(way, 0, 1, bytes)->SetRecvCallback(MakeCallback(&NrChecks::OnArrival, this));
        RunUntil(sentMs / 1e3 + 0.02);
        return GetMs(m_arrival) - sentMs;
    }

    void OnArrival(Ptr<Socket> /* sink */)
    {
        m_arrival = Simulator::Now();
    }

    std::optional<Time> m_arrival;
};

MethodSuite<NrChecks> g_suite(
    "edge-inference-nr",
    {{"one packet takes the frame's time", &NrChecks::OnePacketTakesTheFramesTime},
     {"the mean latency is the published one", &NrChecks::TheMeanLatencyIsThePublishedOne},
     {"the buffer report brings the rest", &NrChecks::TheReportBringsTheRest},
     {"one HARQ process stops and waits", &NrChecks::OneProcessStopsAndWaits},
     {"packets come whole and in order", &NrChecks::PacketsComeWholeAndInOrder},
     {"a lost report strands no user", &NrChecks::AUserIsNeverStranded},
     {"retries add up", &NrChecks::RetriesAddUp},
     {"users get their sub-bands", &NrChecks::UsersGetTheirSubbands},
     {"the effective SINR is exponential", &NrChecks::TheEffectiveSinrIsExponential},
     {"bad beams are refused", &NrChecks::BadBeamsAreRefused},
     {"the delay spread is the standard's", &NrChecks::TheDelaySpreadIsTheStandards},
     {"a link keeps its clusters until it has moved",
      &NrChecks::ALinkKeepsItsClustersUntilItHasMoved}});

} // namespace

} // namespace ns3::edge
