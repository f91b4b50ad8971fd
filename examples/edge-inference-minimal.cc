// SPDX-License-Identifier: GPL-2.0-only

// A whole script: 8 stations serve 15 users for two seconds.

#include "ns3/command-line.h"
#include "ns3/edge-inference-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    NodeContainer stations;
    NodeContainer users;
    stations.Create(8);
    users.Create(15);
    MobilityHelper mobility;
    const StringValue side("ns3::UniformRandomVariable[Min=0|Max=1000]");
    mobility.SetPositionAllocator("ns3::RandomRectanglePositionAllocator", "X", side, "Y", side);
    mobility.InstallAll();

    edge::InferenceHelper helper;
    helper.Set("ns3::edge::UserNetDevice", "SinrTargetDb", StringValue("2"));
    const Ptr<edge::InferenceNetwork> network = helper.Install(stations, users);
    network->AssignStreams(0);
    const edge::InferenceStatistics statistics(network);

    Simulator::Stop(Seconds(2));
    Simulator::Run();
    std::cout << statistics.GetSummary();
    Simulator::Destroy();
}
