// SPDX-License-Identifier: GPL-2.0-only

// The middle one of three stations fails during its tasks, and returns a second later. Meanwhile
// the outer two serve its users, with more transmit power.

#include "ns3/edge-inference-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <iomanip>
#include <iostream>

using namespace ns3;

namespace
{

NodeContainer
Place(const std::vector<double>& xM, double yM)
{
    const auto positions = CreateObject<ListPositionAllocator>();
    for (const double x : xM)
    {
        positions->Add(Vector(x, yM, 0));
    }
    NodeContainer nodes;
    nodes.Create(static_cast<uint32_t>(xM.size()));
    MobilityHelper mobility;
    mobility.SetPositionAllocator(positions);
    mobility.Install(nodes);
    return nodes;
}

void
Run(int argc, char** argv)
{
    edge::Flags(__FILE__, "A station fails and returns.").Parse(argc, argv);

    const NodeContainer stations = Place({0, 300, 600}, 0);
    edge::InferenceHelper helper;
    helper.Use("local-search");
    helper.Set("ns3::edge::ChannelModel", "Antennas", UintegerValue(4));
    const auto network = helper.Install(stations, Place({20, 250, 350, 580}, 50));
    network->AssignStreams(0);
    const edge::InferenceStatistics statistics(network);

    const auto middle = stations.Get(1)->GetObject<edge::NodeState>();
    Simulator::Schedule(Seconds(1.02), &edge::NodeState::TurnOff, middle);
    Simulator::Schedule(Seconds(2.02), &edge::NodeState::TurnOn, middle);

    std::cout << "until_s  completed  dropped  middle_tasks  transmit_mj\n"
              << std::fixed << std::setprecision(2);
    edge::Summary before;
    uint64_t tasksBefore = 0;
    for (const double untilS : {1.01, 2.01, 3.01})
    {
        Simulator::Stop(Seconds(untilS) - Simulator::Now());
        Simulator::Run();
        const edge::Summary now = statistics.GetSummary();
        std::cout << std::setw(7) << untilS << std::setw(11)
                  << now.requests.completed - before.requests.completed << std::setw(9)
                  << now.requests.dropped - before.requests.dropped << std::setw(14)
                  << network->GetNTasks(1) - tasksBefore << std::setw(13)
                  << 1e3 * (now.transmitEnergyJ - before.transmitEnergyJ) << '\n';
        before = now;
        tasksBefore = network->GetNTasks(1);
    }
    std::cout << '\n' << before;
    Simulator::Destroy();
}

} // namespace

int
main(int argc, char* argv[])
{
    return edge::RunProgram(argc, argv, Run);
}
