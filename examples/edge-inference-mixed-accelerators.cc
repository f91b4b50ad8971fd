// SPDX-License-Identifier: GPL-2.0-only

// Two stations have a slow, efficient accelerator and two have a fast, wasteful one. The longer the
// deadline, the more tasks move to the efficient ones.

#include "ns3/double.h"
#include "ns3/edge-inference-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <iomanip>
#include <iostream>

using namespace ns3;

namespace
{

NodeContainer
PlaceOnGrid(uint32_t count, double cornerM, double stepM)
{
    const auto grid = CreateObject<GridPositionAllocator>();
    grid->SetMinX(cornerM);
    grid->SetMinY(cornerM);
    grid->SetDeltaX(stepM);
    grid->SetDeltaY(stepM);
    grid->SetN(count / 2);
    NodeContainer nodes;
    nodes.Create(count);
    MobilityHelper mobility;
    mobility.SetPositionAllocator(grid);
    mobility.Install(nodes);
    return nodes;
}

void
Simulate(const Time& deadline)
{
    edge::InferenceHelper helper;
    helper.Use("local-search");
    helper.Set("ns3::edge::EpochLoop", "Objective", StringValue("energy"));
    helper.Set("ns3::edge::ChannelModel", "Antennas", UintegerValue(8));
    helper.Set("ns3::edge::InferenceClient", "Deadline", TimeValue(deadline));

    // 19 mJ and 42.6 ms for a task at stations 0 and 3; 57 mJ and 1.4 ms at stations 1 and 2.
    helper.Use("paper", "Lanes", UintegerValue(2));
    for (const uint32_t station : {1, 2})
    {
        helper.ForStation(station).Use("paper",
                                       "TaskPowerW",
                                       DoubleValue(40),
                                       "MacsPerSecond",
                                       DoubleValue(1e12));
    }

    const NodeContainer stations = PlaceOnGrid(4, 0, 300);
    const auto network = helper.Install(stations, PlaceOnGrid(8, 90, 40));
    network->AssignStreams(0);
    network->GetClients().Start(MilliSeconds(80)); // Each request is 20 ms old at its epoch.
    network->GetClients().Stop(Seconds(1));
    const edge::InferenceStatistics statistics(network);
    Simulator::Stop(Seconds(1.5));
    Simulator::Run();

    const edge::Summary summary = statistics.GetSummary();
    std::cout << std::setw(11) << deadline.GetMilliSeconds() << std::setw(11)
              << summary.requests.completed << std::setw(9) << summary.requests.dropped
              << std::setw(17) << network->GetNTasks(0) + network->GetNTasks(3) << std::setw(12)
              << network->GetNTasks(1) + network->GetNTasks(2) << std::setw(11)
              << summary.computeEnergyJ << '\n';
    Simulator::Destroy();
}

void
Run(int argc, char** argv)
{
    edge::Flags(__FILE__, "Tasks move to efficient accelerators until deadlines stop them.")
        .Parse(argc, argv);
    std::cout << "deadline_ms  completed  dropped  efficient_tasks  fast_tasks  compute_j\n"
              << std::fixed << std::setprecision(3);
    for (const int deadlineMs : {21, 40, 80, 120, 1000})
    {
        Simulate(MilliSeconds(deadlineMs));
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    return edge::RunProgram(argc, argv, Run);
}
