// SPDX-License-Identifier: GPL-2.0-only

#include "../model/channel/delayed-estimator.h"
#include "network-test-case.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/edge-compat.h"
#include "ns3/mobility-helper.h"
#include "ns3/three-gpp-channel-model.h"

#include <array>

namespace ns3::edge
{

namespace
{

using Gain = std::complex<double>;
using Gains = std::vector<Gain>;

/// Of 2 GHz.
constexpr double WAVELENGTH_M = 0.149896229;

constexpr bool HAS_THREE_GPP = compat::HAS_CLUSTER_ANGLES<ThreeGppChannelModel>;

class FadingChecks : public NetworkTestCase
{
  public:
    using NetworkTestCase::NetworkTestCase;

    void Autocorrelation()
    {
        const std::vector<double> speeds{3, 30};
        InstallFading(speeds);
        for (uint32_t k = 0; k < speeds.size(); ++k)
        {
            const double shiftHz = speeds[k] / WAVELENGTH_M;
            for (const double cycles : {0.0, 0.1, 0.25, 0.3827, 0.61, 1.117, 2.0})
            {
                const Gain measured = Average(8000, 0.937, [&](double t) {
                    return Read(k, t + cycles / shiftHz) * std::conj(Read(k, t));
                });
                Expect(std::abs(measured - j0(2 * M_PI * cycles)) < 0.05,
                       "J0 at a lag of " + std::to_string(cycles) + " cycles");
            }
        }
    }

    void FadingFollowsTheDistance()
    {
        InstallFading({10});
        const Gain after5m = Read(0, 0.5);
        Reset();
        InstallFading({20});
        RunUntil(0.125);
        SetSpeed(0, 0);
        RunUntil(1);
        const Gain halted = Read(0, 1);
        Expect(Read(0, 0.9) == halted, "a user that stands still has a still channel");
        SetSpeed(0, 5);
        RunUntil(1.5);
        Expect(std::abs(Read(0, 1.5) - after5m) < 1e-9, "5 m at any speeds give the same fading");
        ExpectRefusal([this] { Read(0, 0.5); }, "History");

        Reset();
        m_helper->Use("doppler");
        m_helper->Use("ns3::FixedRssLossModel", "Rss", DoubleValue(0));
        Install(Place({0}), Place({100}));
        RunUntil(0.01);
        m_network->GetUsers().Get(0)->GetObject<MobilityModel>()->SetPosition({103, 4, 0});
        Expect(std::abs(Read(0, 0.01) - after5m) < 1e-9, "so does a jump of 5 m");
    }

    void RicianFactor()
    {
        for (const double factor : {1.0, 4.0, 20.0})
        {
            Reset();
            m_helper->Set("doppler", "RicianK", DoubleValue(factor));
            InstallFading({10});
            // The user drives straight away from the station, so the ray's phase is known.
            const double ray = std::norm(Average(20000, 0.0937, [&](double t) {
                return Read(0, t) * std::polar(1.0, -2 * M_PI * (100 + 10 * t) / WAVELENGTH_M);
            }));
            const double power =
                Average(20000, 0.0937, [&](double t) { return std::norm(Read(0, t)); }).real();
            ExpectNear(power, 1, 0.03, "the mean power");
            ExpectNear(ray / (power - ray), factor, 0.05, "the K factor");
        }
    }

    void Outage()
    {
        InstallFading({10});
        constexpr int samples = 40000;
        for (const double threshold : {0.01, 0.1, 1.0, 2.0})
        {
            const double share = Average(samples, 0.0937, [&](double t) {
                                     return std::norm(Read(0, t)) < threshold ? 1.0 : 0.0;
                                 }).real();
            // Four standard errors, and 1 / (2 x 32) for a sum of 32 waves.
            const double expected = 1 - std::exp(-threshold);
            const double error = std::sqrt((1 - expected) / (expected * samples));
            ExpectNear(share, expected, 4 * error + 1.0 / 64, "the share below a threshold");
        }
    }

    void ThreeGppMeanGain()
    {
        if (!HAS_THREE_GPP)
        {
            m_helper->Use("3gpp-umi");
            ExpectRefusal([this] { Install(1, 1); }, "3.37");
            return;
        }
        // Table 7.4.1-1 at 2 GHz, for users 1.5 m high. 50 m is before the breakpoints, and the
        // user at 0 m counts as 10 m away.
        const double carrier = std::log10(2.0);
        const auto umi = [](double groundM) { return std::log10(std::hypot(groundM, 8.5)); };
        const auto uma = [](double groundM) { return std::log10(std::hypot(groundM, 23.5)); };
        CheckThreeGpp("3gpp-umi", "always", 50, 32.4 + 21 * umi(50) + 20 * carrier);
        CheckThreeGpp("3gpp-umi", "never", 300, 22.4 + 35.3 * umi(300) + 21.3 * carrier);
        CheckThreeGpp("3gpp-uma", "always", 0, 28 + 22 * uma(10) + 20 * carrier);
        CheckThreeGpp("3gpp-uma", "never", 300, 13.54 + 39.08 * uma(300) + 20 * carrier);
    }

    void ThreeGppDoppler()
    {
        if (!HAS_THREE_GPP)
        {
            return;
        }
        m_helper->Use("3gpp-umi", "LineOfSight", StringValue("always"));
        InstallMoving(std::vector<double>(100, 10));
        Gain turn;
        Gain step;
        for (uint32_t k = 0; k < 100; ++k)
        {
            const double mean = GetChannel().GetMeanGain(0, k, Seconds(0));
            turn += Read(k, 0.09) * std::conj(Read(k, 0)) / mean;
            step += ReadAll(Seconds(0))[2 * k + 1] * std::conj(Read(k, 0)) / mean;
        }
        // Over six wavelengths the scattered clusters cancel out, and the ray is left.
        const double longerM = std::hypot(100.9, 8.5) - std::hypot(100, 8.5);
        turn *= std::polar(1.0, -2 * M_PI * longerM / WAVELENGTH_M);
        Expect(turn.real() > 60 && std::abs(std::arg(turn)) < 0.1, "the ray's turn in 0.9 m");
        Expect(step.real() > 60, "a user at broadside sees the array's antennas in phase");
    }

    void EstimatesAge()
    {
        InstallFading({10});
        const auto estimator = CreateObject<DelayedEstimator>();
        estimator->SetAttribute("Delay", StringValue("10ms"));
        RunUntil(0.004);
        Expect(Estimate(*estimator) == Read(0, 0), "at first, the channel of time 0");
        RunUntil(0.127);
        Expect(Estimate(*estimator) == Read(0, 0.117), "the channel of 10 ms ago");
        estimator->SetAttribute("Interval", StringValue("20ms"));
        Expect(Estimate(*estimator) == Read(0, 0.1), "the last measurement that has arrived");
    }

    void EstimateError()
    {
        m_helper->Use("doppler");
        InstallMoving({0});
        const auto estimator = CreateObject<DelayedEstimator>();
        estimator->SetAttribute("ErrorVariance", DoubleValue(0.05));
        estimator->AssignStreams(77);
        constexpr int samples = 10000;
        const double variance = 0.05 * std::pow(10, -9.05); // 90.5 dB at 100 m.
        double power = 0;
        Gain sum;
        bool repeats = true;
        for (int i = 1; i <= samples; ++i)
        {
            RunUntil(0.001 * i);
            const Gain error = Estimate(*estimator) - Read(0, 0.001 * i);
            repeats = repeats && Estimate(*estimator) == Estimate(*estimator);
            power += std::norm(error) / samples;
            sum += error;
        }
        ExpectNear(power, variance, 0.04, "the variance, to four standard errors");
        Expect(std::norm(sum) < 16 * samples * variance, "the error has no bias");
        Expect(repeats, "asking changes nothing");
    }

    void OldEstimatesAreRemembered()
    {
        m_helper->Use("doppler");
        m_helper->Set("ns3::edge::DelayedEstimator", "Delay", StringValue("950ms"));
        Install(Place({0}), Walk(1, "ns3::GaussMarkovMobilityModel"));
        RunUntil(3);
        Expect(!m_epochs.empty() && m_epochs.back().admittedUsers.size() == 1, "the run goes on");
    }

    void HistoryReachesBack()
    {
        m_helper->Set("ns3::edge::ChannelModel", "History", StringValue("1s"));
        InstallFading({10});
        RunUntil(0.5);
        const Gain then = Read(0, 0.5);
        RunUntil(1.4);
        Expect(Read(0, 0.5) == then, "the past is as it was");
    }

    void MotionReachesBeforeTheStart()
    {
        InstallMoving({10});
        ExpectNear(GetChannel().GetUserPosition(0, Seconds(-1.5)).x, 85, 1e-12, "the position");
    }

    void WorldIgnoresThePolicy()
    {
        std::vector<std::array<std::string, 3>> worlds{
            {"block-rayleigh", "ns3::edge::FlatPropagationLossModel", "RandomWalk2d"},
            {"doppler", "ns3::edge::FlatPropagationLossModel", "RandomWalk2d"},
            {"doppler", "ns3::NakagamiPropagationLossModel", "RandomDirection2d"},
            {"doppler", "ns3::LogDistancePropagationLossModel", "GaussMarkov"}};
        if (HAS_THREE_GPP)
        {
            worlds.push_back({"3gpp-umi", "ns3::edge::FlatPropagationLossModel", "RandomWalk2d"});
            worlds.push_back({"3gpp-uma", "ns3::edge::FlatPropagationLossModel", "RandomWalk2d"});
        }
        for (const auto& world : worlds)
        {
            RngSeedManager::SetRun(1);
            const std::vector<Gains> first = Observe(world, "coordinated", 1000);
            Expect(!m_slots.empty() && first.front() != first.back(), "something happens");
            Expect(Observe(world, "nearest", 20000) == first, "one world under " + world[0]);
            RngSeedManager::SetRun(2);
            Expect(Observe(world, "nearest", 1000) != first, "another run under " + world[0]);
        }
    }

    void IdleTime()
    {
        for (const char* channel : {"block-rayleigh", "doppler"})
        {
            ExpectCount(CountIdleEvents(channel, false), 0, "events of users that stand");
            ExpectCount(CountIdleEvents(channel, true), 20, "one for each period of motion");
        }
        if (HAS_THREE_GPP)
        {
            ExpectCount(CountIdleEvents("3gpp-uma", false), 20, "one for each period of TR 38.901");
        }
    }

  private:
    ChannelModel& GetChannel() const
    {
        return *m_network->GetChannelModel();
    }

    /// Users start 100 m from the one station, and drive away from it.
    void InstallMoving(const std::vector<double>& speeds)
    {
        NodeContainer users;
        users.Create(speeds.size());
        for (uint32_t k = 0; k < speeds.size(); ++k)
        {
            const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
            mobility->SetPosition({100, 0, 0});
            mobility->SetVelocity({speeds[k], 0, 0});
            users.Get(k)->AggregateObject(mobility);
        }
        LimitRequests(0);
        Install(Place({0}), users);
    }

    void InstallFading(const std::vector<double>& speeds)
    {
        m_helper->Use("doppler");
        m_helper->Use("ns3::FixedRssLossModel", "Rss", DoubleValue(0));
        InstallMoving(speeds);
    }

    void SetSpeed(uint32_t user, double speed) const
    {
        const auto mobility =
            m_network->GetUsers().Get(user)->GetObject<ConstantVelocityMobilityModel>();
        mobility->SetVelocity({speed, 0, 0});
    }

    static NodeContainer Walk(uint32_t count, const std::string& model)
    {
        NodeContainer users;
        users.Create(count);
        MobilityHelper mobility;
        mobility.SetPositionAllocator("ns3::GridPositionAllocator",
                                      "MinX",
                                      DoubleValue(20),
                                      "MinY",
                                      DoubleValue(30),
                                      "DeltaX",
                                      DoubleValue(25));
        mobility.SetMobilityModel(model);
        mobility.Install(users);
        mobility.AssignStreams(users, 5000);
        return users;
    }

    Gain Read(uint32_t user, double timeS) const
    {
        std::array<Gain, 2> gains;
        GetChannel().GetGains(0, user, Seconds(timeS), gains.data());
        return gains[0];
    }

    /// \return station 0's two antennas, user by user
    Gains ReadAll(const Time& time) const
    {
        Gains gains(2 * GetChannel().GetNUsers());
        for (uint32_t k = 0; k < GetChannel().GetNUsers(); ++k)
        {
            GetChannel().GetGains(0, k, time, &gains[2 * k]);
        }
        return gains;
    }

    Gain Estimate(ChannelEstimator& estimator) const
    {
        std::array<Gain, 2> gains;
        estimator.Estimate(GetChannel(), 0, 0, gains.data());
        return gains[0];
    }

    static Gain Average(int samples, double stepS, const std::function<Gain(double)>& measure)
    {
        Gain sum;
        for (int i = 0; i < samples; ++i)
        {
            sum += measure(i * stepS);
        }
        return sum / static_cast<double>(samples);
    }

    void CheckThreeGpp(const char* channel, const char* lineOfSight, double xM, double lossDb)
    {
        Reset();
        const std::string shadowing = "ns3::ThreeGppPropagationLossModel::ShadowingEnabled";
        Config::SetDefault(shadowing, BooleanValue(false));
        m_helper->Use(channel, "LineOfSight", StringValue(lineOfSight));
        LimitRequests(0);
        Install(Place({0}), Place({xM}));
        constexpr int draws = 600;
        double power = 0;
        for (int draw = 0; draw < draws; ++draw)
        {
            RunUntil(0.1 * draw + 0.05);
            power += std::norm(Read(0, 0.1 * draw + 0.05)) / draws;
        }
        Config::SetDefault(shadowing, BooleanValue(true));
        const double gain = std::pow(10, -lossDb / 10);
        ExpectNear(GetChannel().GetMeanGain(0, 0, Simulator::Now()), gain, 1e-9, "the path loss");
        ExpectNear(power, gain, 4 / std::sqrt(draws), "the mean gain, to four standard errors");
    }

    /// \return the channel now and a while ago, at times that no event shares
    std::vector<Gains> Observe(const std::array<std::string, 3>& world,
                               const char* scheduler,
                               uint32_t resultBytes)
    {
        Reset();
        m_helper->Use(world[0]);
        m_helper->Use(world[1]);
        m_helper->Use(scheduler);
        m_helper->Set("ns3::edge::InferenceClient", "ResultBytes", UintegerValue(resultBytes));
        Install(Place({0, 100}), Walk(3, "ns3::" + world[2] + "MobilityModel"));
        std::vector<Gains> seen;
        for (int look = 1; look <= 6; ++look)
        {
            RunUntil(0.2301 * look);
            seen.push_back(ReadAll(Simulator::Now()));
            seen.push_back(ReadAll(Simulator::Now() - MilliSeconds(150)));
        }
        return seen;
    }

    /// \return the events in two seconds without a request
    uint64_t CountIdleEvents(const char* channel, bool moving)
    {
        Reset();
        m_helper->Use(channel);
        if (moving)
        {
            InstallMoving({10, 20});
        }
        else
        {
            LimitRequests(0);
            Install(Place({0}), Place({50, 90}));
        }
        RunUntil(5.05);
        const uint64_t before = Simulator::GetEventCount();
        RunUntil(7.05);
        return Simulator::GetEventCount() - before - 1; // One stopped the run.
    }
};

MethodSuite<FadingChecks> g_suite(
    "edge-inference-channel-fading",
    {{"the autocorrelation is J0 at each user's speed", &FadingChecks::Autocorrelation},
     {"fading follows the distance travelled", &FadingChecks::FadingFollowsTheDistance},
     {"the direct ray has the Rician factor", &FadingChecks::RicianFactor},
     {"one link's outage follows the Rayleigh formula", &FadingChecks::Outage},
     {"TR 38.901's mean gain is the standard's path loss", &FadingChecks::ThreeGppMeanGain},
     {"TR 38.901's ray turns with the user's motion", &FadingChecks::ThreeGppDoppler},
     {"an estimate is the channel of its measurement", &FadingChecks::EstimatesAge},
     {"an estimate's error has its variance", &FadingChecks::EstimateError},
     {"the channel remembers what old estimates need", &FadingChecks::OldEstimatesAreRemembered},
     {"the attribute History sets how far back", &FadingChecks::HistoryReachesBack},
     {"motion reaches back before the start", &FadingChecks::MotionReachesBeforeTheStart},
     {"schedulers see one world while users wander", &FadingChecks::WorldIgnoresThePolicy},
     {"idle time costs only the grid's events", &FadingChecks::IdleTime}});

} // namespace

} // namespace ns3::edge
