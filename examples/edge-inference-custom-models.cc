// SPDX-License-Identifier: GPL-2.0-only

// A model of one's own for each role. Flags choose them, as in --queue=ns3::SmallFirst.

#include "ns3/edge-inference-module.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <numeric>

using namespace ns3;

/// Runs the smallest network first.
struct SmallFirst : edge::QueuePolicy
{
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::SmallFirst").SetParent<QueuePolicy>().AddConstructor<SmallFirst>();
        return tid;
    }

    edge::Batch PickBatch(const edge::QueueState& state) const override
    {
        std::vector<std::size_t> order(state.tasks.size());
        std::iota(order.begin(), order.end(), 0);
        std::stable_sort(order.begin(), order.end(), [&state](std::size_t i, std::size_t j) {
            return state.tasks[i].dnn->macs < state.tasks[j].dnn->macs;
        });
        return MakeBatch(state, order);
    }
};

NS_OBJECT_ENSURE_REGISTERED(SmallFirst);

/// Makes a request for each of 25 frames a second. Every tenth frame is a large one.
struct Camera : edge::ArrivalProcess
{
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::Camera").SetParent<ArrivalProcess>().AddConstructor<Camera>();
        return tid;
    }

    std::optional<Time> GetNextGap() override
    {
        return MilliSeconds(40);
    }

    edge::RequestOptions GetOptions() override
    {
        edge::RequestOptions options;
        options.requestBytes = m_frames++ % 10 == 0 ? 20000 : 2000;
        return options;
    }

  private:
    uint64_t m_frames{0};
};

NS_OBJECT_ENSURE_REGISTERED(Camera);

/// Asks again, with a small network, when a request for another is dropped.
struct Fallback : edge::InferenceClient
{
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::Fallback").SetParent<InferenceClient>().AddConstructor<Fallback>();
        return tid;
    }

    void OnRequestEnd(const edge::RequestRecord& record) override
    {
        if (record.dropped && record.dnn != "alexnet")
        {
            edge::RequestOptions options;
            options.dnn = "alexnet";
            SendRequest(options);
        }
    }
};

NS_OBJECT_ENSURE_REGISTERED(Fallback);

/// Rejects networks of more than 10 billion multiply-accumulates.
struct Gatekeeper : edge::InferenceServer
{
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::Gatekeeper").SetParent<InferenceServer>().AddConstructor<Gatekeeper>();
        return tid;
    }

    bool Admit(const edge::Request& request) override
    {
        return request.dnn->macs <= 10'000'000'000;
    }
};

NS_OBJECT_ENSURE_REGISTERED(Gatekeeper);

/// Has one lane, which draws 20 W and takes 2 ms to launch a batch.
struct Gpu : edge::AcceleratorModel
{
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::Gpu").SetParent<AcceleratorModel>().AddConstructor<Gpu>();
        return tid;
    }

    edge::TaskCost GetCost(const edge::DnnProfile& dnn, uint32_t batch) const override
    {
        const double macsPerSecond = 1e12;
        return {Seconds(2e-3 + batch * static_cast<double>(dnn.macs) / macsPerSecond), 20};
    }

    uint32_t GetLanes() const override
    {
        return 1;
    }

    uint32_t GetMaxBatch() const override
    {
        return 8;
    }
};

NS_OBJECT_ENSURE_REGISTERED(Gpu);

/// Follows Friis's law at a wavelength of 15 cm, with the same phase at every antenna.
struct FreeSpace : edge::ChannelModel
{
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::FreeSpace").SetParent<ChannelModel>().AddConstructor<FreeSpace>();
        return tid;
    }

    void GetGains(uint32_t station,
                  uint32_t user,
                  const Time& time,
                  std::complex<double>* gains) override
    {
        const double distanceM =
            CalculateDistance(GetStationPosition(station, time), GetUserPosition(user, time));
        std::fill_n(gains, GetNAntennas(), 0.15 / (4 * M_PI * std::max(distanceM, 1.0)));
    }
};

NS_OBJECT_ENSURE_REGISTERED(FreeSpace);

/// Takes every link for half as strong as it is.
struct Cautious : edge::ChannelEstimator
{
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::Cautious").SetParent<ChannelEstimator>().AddConstructor<Cautious>();
        return tid;
    }

    void Estimate(edge::ChannelModel& channel,
                  uint32_t station,
                  uint32_t user,
                  std::complex<double>* gains) override
    {
        channel.GetGains(station, user, Simulator::Now(), gains);
        for (uint32_t antenna = 0; antenna < channel.GetNAntennas(); ++antenna)
        {
            gains[antenna] *= std::sqrt(0.5);
        }
    }
};

NS_OBJECT_ENSURE_REGISTERED(Cautious);

/// Serves the first user alone, in phase and at full power from each station that holds its data.
class EqualGain : public edge::Precoder
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::EqualGain").SetParent<edge::Precoder>().AddConstructor<EqualGain>();
        return tid;
    }

    std::vector<std::complex<double>> Precode(const edge::PrecoderState& state) override
    {
        const edge::Problem& problem = state.problem;
        const uint32_t k = state.order.empty() ? 0 : state.order.front();
        std::vector<std::complex<double>> beams(problem.channel.size());
        for (uint32_t n = 0; n < problem.stations; ++n)
        {
            for (uint32_t l = 0; l < problem.antennas && problem.IsAllowed(n, k); ++l)
            {
                const std::size_t i = problem.Antenna(n, k, l);
                beams[i] = std::polar(std::sqrt(problem.maxPowerW[n] / problem.antennas),
                                      std::arg(problem.channel[i]));
            }
        }
        return beams;
    }
};

NS_OBJECT_ENSURE_REGISTERED(EqualGain);

/// Needs twice the SINR of Shannon's limit.
struct GapLink : edge::LinkModel
{
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::GapLink").SetParent<LinkModel>().AddConstructor<GapLink>();
        return tid;
    }

    double GetBlockBits(double targetSinr, double symbols) const override
    {
        return symbols * std::log2(1 + targetSinr / 2);
    }

    bool Decode(const edge::Block& block, double /* symbols */) override
    {
        return block.sinr >= block.targetSinr * (1 - edge::CONSTRAINT_TOLERANCE);
    }
};

NS_OBJECT_ENSURE_REGISTERED(GapLink);

/// Delivers every frame after 10 ms, at no cost.
struct SteadyUplink : edge::Uplink
{
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::SteadyUplink").SetParent<Uplink>().AddConstructor<SteadyUplink>();
        return tid;
    }

    bool Send(uint32_t user, edge::Frame frame) override
    {
        Deliver(user, frame, MilliSeconds(10));
        return true;
    }
};

NS_OBJECT_ENSURE_REGISTERED(SteadyUplink);

/// Carries any transfer in 3 ms, at no cost.
struct SteadyBackhaul : edge::Backhaul
{
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::SteadyBackhaul").SetParent<Backhaul>().AddConstructor<SteadyBackhaul>();
        return tid;
    }

    void Send(edge::Transfer transfer) override
    {
        Simulator::Schedule(Predict(transfer.link, transfer.bytes), &Arrive, transfer);
    }

    Time Predict(const edge::BackhaulLink& /* link */, uint32_t /* bytes */) const override
    {
        return MilliSeconds(3);
    }

    static void Arrive(const edge::Transfer& transfer)
    {
        transfer.arrived();
    }
};

NS_OBJECT_ENSURE_REGISTERED(SteadyBackhaul);

int
main(int argc, char* argv[])
{
    return edge::RunScenario(__FILE__, argc, argv);
}
