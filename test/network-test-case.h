// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_NETWORK_TEST_CASE_H
#define EDGE_NETWORK_TEST_CASE_H

// Small networks whose every figure can be worked out on paper.

#include "checked-test-case.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/edge-energy-model.h"
#include "ns3/edge-inference-helper.h"
#include "ns3/edge-inference-statistics.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <functional>

namespace ns3::edge
{

/// -97 dBm.
constexpr double NOISE_W = 1.9952623149688827e-13;

/// GoogLeNet on the paper's accelerator: 1,431,556,352 / 33.6e9, to the nanosecond.
constexpr double TASK_S = 0.042605844;

/// The SNR that one radiated watt gives on a link at a time.
using SnrPerWatt = std::function<double(uint32_t station, uint32_t user, double timeS)>;

/// Single-antenna stations with real gains that a test dictates.
class DictatedChannel : public ChannelModel
{
  public:
    explicit DictatedChannel(SnrPerWatt snr)
        : m_snr(std::move(snr))
    {
    }

    void GetGains(uint32_t n, uint32_t k, const Time& time, std::complex<double>* gains) override
    {
        *gains = std::sqrt(m_snr(n, k, time.GetSeconds()) * NOISE_W);
    }

  private:
    SnrPerWatt m_snr;
};

/// Decides as a test dictates.
class DictatedScheduler : public TaskScheduler
{
  public:
    using Policy = std::function<Solution(const EpochState&)>;

    explicit DictatedScheduler(Policy policy)
        : m_policy(std::move(policy))
    {
    }

    Solution Decide(const EpochState& state) override
    {
        return m_policy(state);
    }

  private:
    Policy m_policy;
};

/// Builds and runs networks, and keeps all that their traces say.
class NetworkTestCase : public CheckedTestCase
{
  public:
    explicit NetworkTestCase(const std::string& name)
        : CheckedTestCase(name)
    {
    }

  protected:
    void DoSetup() override
    {
        m_run = RngSeedManager::GetRun();
        Reset();
    }

    void DoTeardown() override
    {
        Reset();
        RngSeedManager::SetRun(m_run);
    }

    /// Ends the simulation, and starts again with a default helper.
    void Reset()
    {
        m_statistics.reset();
        m_network = nullptr;
        Simulator::Destroy();
        m_helper = std::make_unique<InferenceHelper>();
        m_ended.clear();
        m_epochs.clear();
        m_infeasible.clear();
        m_slots.clear();
        m_drops.clear();
    }

    /// Dictates the channel, and sets a target of 0 dB, at which a slot carries 5,000 bits.
    void UseChannel(const SnrPerWatt& snr)
    {
        m_helper->UseObject(CreateObject<DictatedChannel>(snr));
        m_helper->Set("ns3::edge::ChannelModel", "Antennas", UintegerValue(1));
        m_helper->Set("ns3::edge::UserNetDevice", "SinrTargetDb", DoubleValue(0));
        m_helper->Use("coordinated");
    }

    void UseChannel(double snrPerWatt)
    {
        UseChannel([snrPerWatt](uint32_t, uint32_t, double) { return snrPerWatt; });
    }

    void UsePolicy(const DictatedScheduler::Policy& policy)
    {
        m_helper->UseObject(CreateObject<DictatedScheduler>(policy));
    }

    void LimitRequests(uint32_t perUser)
    {
        m_helper->Set("ns3::edge::PeriodicArrivals", "MaxRequests", UintegerValue(perUser));
    }

    /// \return nodes that stand on the x axis
    static NodeContainer Place(const std::vector<double>& xM)
    {
        NodeContainer nodes;
        for (const double x : xM)
        {
            const auto mobility = CreateObject<ConstantPositionMobilityModel>();
            mobility->SetPosition(Vector(x, 0, 0));
            const auto node = CreateObject<Node>();
            node->AggregateObject(mobility);
            nodes.Add(node);
        }
        return nodes;
    }

    void Install(const NodeContainer& stations, const NodeContainer& users)
    {
        Follow(m_helper->Install(stations, users));
    }

    /// Takes a network that any helper has built.
    void Follow(const Ptr<InferenceNetwork>& network)
    {
        m_network = network;
        m_network->AssignStreams(0);
        m_statistics = std::make_unique<InferenceStatistics>(m_network);
        Record("RequestEnd", m_ended);
        Record("Epoch", m_epochs);
        Record("InfeasibleEpoch", m_infeasible);
        Record("Slot", m_slots);
        m_network->TraceConnectWithoutContext("PacketDrop",
                                              MakeCallback(&NetworkTestCase::OnDrop, this));
    }

    /// Installs on nodes that all stand at the origin.
    void Install(uint32_t stations, uint32_t users)
    {
        const NodeContainer stationNodes = Place(std::vector<double>(stations, 0));
        Install(stationNodes, Place(std::vector<double>(users, 0)));
    }

    static void RunUntil(double timeS)
    {
        Simulator::Stop(Seconds(timeS) - Simulator::Now());
        Simulator::Run();
    }

    Summary Summarise() const
    {
        return m_statistics->GetSummary();
    }

    Ptr<EnergyModel> GetStationEnergy(uint32_t station) const
    {
        return m_network->GetStations().Get(station)->GetObject<EnergyModel>();
    }

    static double GetMs(const std::optional<Time>& time)
    {
        return time ? 1e3 * time->GetSeconds() : std::nan("");
    }

    std::unique_ptr<InferenceHelper> m_helper;
    Ptr<InferenceNetwork> m_network;
    std::vector<RequestRecord> m_ended;
    std::vector<EpochReport> m_epochs;
    std::vector<EpochReport> m_infeasible;
    std::vector<SlotReport> m_slots;
    std::vector<DropReason> m_drops;

  private:
    template <typename Report>
    static void Append(std::vector<Report>* reports, const Report& report)
    {
        reports->push_back(report);
    }

    template <typename Report>
    void Record(const std::string& trace, std::vector<Report>& reports)
    {
        m_network->TraceConnectWithoutContext(trace, MakeBoundCallback(&Append<Report>, &reports));
    }

    void OnDrop(Ptr<const Packet> /* packet */, DropReason reason)
    {
        m_drops.push_back(reason);
    }

    std::unique_ptr<InferenceStatistics> m_statistics;
    uint64_t m_run{0};
};

} // namespace ns3::edge

#endif // EDGE_NETWORK_TEST_CASE_H
