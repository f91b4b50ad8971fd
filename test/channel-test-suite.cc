// SPDX-License-Identifier: GPL-2.0-only

#include "network-test-case.h"

#include "ns3/random-variable-stream.h"

namespace ns3::edge
{

namespace
{

using Gains = std::vector<std::complex<double>>;

class ChannelChecks : public NetworkTestCase
{
  public:
    using NetworkTestCase::NetworkTestCase;

    void PathLoss()
    {
        // The same streams give the same fading, which a loss of 0 dB shows alone.
        const std::vector<double> distancesM{1000, 100, 1, 0.001, 0};
        const std::vector<double> lossesDb{128.1, 90.5, 15.3, 15.3, 15.3};
        InstallIdle(distancesM);
        m_network->GetUsers().Get(1)->GetObject<MobilityModel>()->SetPosition(Vector(0, 100, 500));
        const Gains faded = ReadGains(Seconds(0));
        Reset();
        m_helper->Use("ns3::FixedRssLossModel", "Rss", DoubleValue(0));
        InstallIdle(distancesM);
        const Gains fading = ReadGains(Seconds(0));
        for (std::size_t k = 0; k < lossesDb.size(); ++k)
        {
            const double lossDb = -20 * std::log10(std::abs(faded[2 * k] / fading[2 * k]));
            ExpectNear(lossDb, lossesDb[k], 1e-12, "the loss");
        }
    }

    void RayleighStatistics()
    {
        m_helper->Use("ns3::FixedRssLossModel", "Rss", DoubleValue(0));
        InstallIdle({0, 0});
        constexpr int blocks = 40000;
        double power = 0;
        double outages = 0;
        Gains moments(5);
        Gains last = ReadGains(Seconds(0));
        for (int block = 1; block <= blocks; ++block)
        {
            const Gains h = ReadGains(MilliSeconds(100 * block));
            power += std::norm(h[0]) / blocks;
            outages += std::norm(h[0]) < 0.1 ? 1.0 / blocks : 0;
            moments[0] += h[0];
            moments[1] += h[0] * h[0];
            moments[2] += h[0] * std::conj(h[1]);
            moments[3] += h[0] * std::conj(h[2]);
            moments[4] += h[0] * std::conj(last[0]);
            last = h;
        }
        // Each bound is about four standard errors.
        ExpectNear(power, 1, 0.02, "the mean power");
        ExpectNear(outages, 1 - std::exp(-0.1), 0.062, "the share below -10 dB");
        for (const std::complex<double> moment : moments)
        {
            Expect(std::abs(moment) / blocks < 0.02,
                   "circular, and uncorrelated between antennas, users and blocks");
        }
    }

    void BlocksFollowTheEpoch()
    {
        m_helper->Set("ns3::edge::EpochLoop", "Epoch", StringValue("30ms"));
        InstallIdle({100});
        const Gains first = ReadGains(MilliSeconds(30));
        Expect(ReadGains(MilliSeconds(60)) != first, "the next block differs");
        Expect(ReadGains(MilliSeconds(29)) != first, "the block before differs");
        Expect(ReadGains(MilliSeconds(60) - NanoSeconds(1)) == first, "a block is constant");
    }

    void WorldIgnoresThePolicy()
    {
        for (const char* loss :
             {"ns3::edge::FlatPropagationLossModel", "ns3::NakagamiPropagationLossModel"})
        {
            RngSeedManager::SetRun(1);
            const World world = Observe("coordinated", loss, 1000);
            ExpectCount(world.arrivalsMs.size(), 15, "three users ask five times");
            const World other = Observe("nearest", loss, 20000);
            Expect(other.gains == world.gains, "the channel under another scheduler and load");
            Expect(other.arrivalsMs == world.arrivalsMs, "the arrivals under another scheduler");
            RngSeedManager::SetRun(2);
            Expect(Observe("coordinated", loss, 1000).gains != world.gains, "another run differs");
        }
    }

    void StreamsAreFixed()
    {
        const char* loss = "ns3::NakagamiPropagationLossModel";
        const World first = Observe("coordinated", loss, 1000);
        CreateObject<UniformRandomVariable>()->GetValue();
        const World second = Observe("coordinated", loss, 1000);
        Expect(second.gains == first.gains, "the channel of a second simulation");
        Expect(first.energyJ > 0 && second.energyJ == first.energyJ, "its transmit energy");

        Reset();
        InstallIdle({100});
        const Gains gains = ReadGains(Seconds(0));
        m_network->AssignStreams(500);
        Expect(ReadGains(Seconds(0)) != gains, "other streams give another channel");
    }

  private:
    struct World
    {
        std::vector<Gains> gains;
        std::map<uint64_t, double> arrivalsMs;
        double energyJ{0};
    };

    void InstallIdle(const std::vector<double>& usersM)
    {
        LimitRequests(0);
        Install(Place({0}), Place(usersM));
    }

    /// \return the gains of station 0's two antennas, user by user
    Gains ReadGains(const Time& time) const
    {
        const Ptr<ChannelModel> channel = m_network->GetChannelModel();
        Gains gains(2 * channel->GetNUsers());
        for (uint32_t k = 0; k < channel->GetNUsers(); ++k)
        {
            channel->GetGains(0, k, time, &gains[2 * k]);
        }
        return gains;
    }

    World Observe(const char* scheduler, const char* loss, uint32_t resultBytes)
    {
        Reset();
        m_helper->Use(scheduler);
        m_helper->Use(loss);
        m_helper->Set("ns3::edge::InferenceClient", "ResultBytes", UintegerValue(resultBytes));
        LimitRequests(5);
        Install(Place({0, 200}), Place({50, 120, 260}));
        World world;
        for (int epoch = 0; epoch < 8; ++epoch)
        {
            RunUntil(0.1 * epoch + 0.08);
            world.gains.push_back(ReadGains(Simulator::Now()));
        }
        for (const RequestRecord& record : m_ended)
        {
            world.arrivalsMs[record.id] = GetMs(record.uploaded);
        }
        world.energyJ = Summarise().transmitEnergyJ;
        return world;
    }
};

MethodSuite<ChannelChecks> g_suite(
    "edge-inference-channel",
    {{"the path loss is the paper's, flat and floored", &ChannelChecks::PathLoss},
     {"the fading is independent Rayleigh", &ChannelChecks::RayleighStatistics},
     {"a fading block lasts one epoch", &ChannelChecks::BlocksFollowTheEpoch},
     {"schedulers under one run see one world", &ChannelChecks::WorldIgnoresThePolicy},
     {"assigned streams repeat a simulation", &ChannelChecks::StreamsAreFixed}});

} // namespace

} // namespace ns3::edge
