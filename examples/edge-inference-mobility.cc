// SPDX-License-Identifier: GPL-2.0-only

// Users walk at random while their channel estimates age. Beams that sit exactly on their target
// then fail; a SINR margin buys the reliability back, for watts.

#include "ns3/double.h"
#include "ns3/edge-inference-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/rectangle.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <iomanip>
#include <iostream>

using namespace ns3;

namespace
{

/// \return nodes that start anywhere in a square of 500 m, and move as the helper has it
NodeContainer
Scatter(MobilityHelper mobility, uint32_t count, int64_t stream)
{
    const auto places = CreateObject<RandomRectanglePositionAllocator>();
    places->SetAttribute("X", StringValue("ns3::UniformRandomVariable[Min=0|Max=500]"));
    places->SetAttribute("Y", StringValue("ns3::UniformRandomVariable[Min=0|Max=500]"));
    stream += places->AssignStreams(stream);
    NodeContainer nodes;
    nodes.Create(count);
    mobility.SetPositionAllocator(places);
    mobility.Install(nodes);
    mobility.AssignStreams(nodes, stream);
    return nodes;
}

/// Fixed streams give every call the same places, walks and fading.
edge::Summary
Simulate(const Time& age, double marginDb, const Time& duration)
{
    MobilityHelper walk;
    walk.SetMobilityModel("ns3::RandomWalk2dMobilityModel",
                          "Bounds",
                          RectangleValue(Rectangle(0, 500, 0, 500)),
                          "Speed",
                          StringValue("ns3::UniformRandomVariable[Min=1|Max=2]"));
    const NodeContainer stations = Scatter(MobilityHelper(), 8, 0);
    const NodeContainer users = Scatter(walk, 6, 100);

    edge::InferenceHelper helper;
    helper.Use("doppler");
    helper.Set("ns3::edge::DelayedEstimator", "Delay", TimeValue(age));
    helper.Set("ns3::edge::UserNetDevice", "MarginDb", DoubleValue(marginDb));
    const Ptr<edge::InferenceNetwork> network = helper.Install(stations, users);
    network->AssignStreams(1000);
    const edge::InferenceStatistics statistics(network);

    Simulator::Stop(duration);
    Simulator::Run();
    const edge::Summary summary = statistics.GetSummary();
    Simulator::Destroy();
    return summary;
}

void
Compare(int argc, char** argv)
{
    Time duration = Seconds(3);
    edge::Flags flags(__FILE__);
    flags.Add("duration", "Simulated time of each run", duration, Seconds(0.2), Seconds(1e4));
    flags.Parse(argc, argv);

    std::cout << "age_ms  margin_db  failed_blocks_%  dropped  transmit_w  total_w\n" << std::fixed;
    for (const auto& [ageMs, marginDb] : {std::pair(0, 0), {2, 0}, {5, 0}, {5, 3}, {5, 6}})
    {
        const edge::Summary summary = Simulate(MilliSeconds(ageMs), marginDb, duration);
        std::cout << std::setw(6) << ageMs << std::setw(11) << marginDb << std::setprecision(1)
                  << std::setw(17) << 100.0 * summary.failedBlocks / summary.blocks << std::setw(9)
                  << summary.requests.dropped << std::setprecision(2) << std::setw(12)
                  << summary.plannedTransmitPowerW << std::setw(9)
                  << summary.plannedTransmitPowerW + summary.plannedComputePowerW << '\n';
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    return edge::RunProgram(argc, argv, &Compare);
}
