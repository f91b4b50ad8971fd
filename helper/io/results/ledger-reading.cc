// SPDX-License-Identifier: GPL-2.0-only

#include "ledger-reading.h"

#include "ns3/edge-energy-model.h"

namespace ns3::edge
{

LedgerReading::LedgerReading(const InferenceNetwork& network)
    : overheadJ(network.GetOverheadEnergyJ())
{
    for (uint32_t n = 0; n < network.GetStations().GetN(); ++n)
    {
        const auto energy = network.GetStations().Get(n)->GetObject<EnergyModel>();
        stations.push_back({network.GetNTasks(n),
                            energy->GetEnergyJ(EnergyPart::COMPUTE),
                            energy->GetEnergyJ(EnergyPart::TRANSMIT),
                            energy->GetEnergyJ(EnergyPart::STATIC),
                            energy->GetEnergyJ(EnergyPart::BACKHAUL),
                            energy->GetTotalEnergyConsumption()});
    }
    for (auto node = network.GetUsers().Begin(); node != network.GetUsers().End(); ++node)
    {
        usersJ.push_back((*node)->GetObject<EnergyModel>()->GetTotalEnergyConsumption());
    }
    if (const Ptr<Object> cloud = network.GetCloud())
    {
        cloudJ = cloud->GetObject<EnergyModel>()->GetTotalEnergyConsumption();
    }
}

void
LedgerReading::Subtract(const LedgerReading& earlier)
{
    for (std::size_t n = 0; n < stations.size(); ++n)
    {
        stations[n].tasks -= earlier.stations[n].tasks;
        for (const auto part : {&Station::computeJ,
                                &Station::transmitJ,
                                &Station::staticJ,
                                &Station::backhaulJ,
                                &Station::totalJ})
        {
            stations[n].*part -= earlier.stations[n].*part;
        }
    }
    for (std::size_t k = 0; k < usersJ.size(); ++k)
    {
        usersJ[k] -= earlier.usersJ[k];
    }
    cloudJ -= earlier.cloudJ;
    overheadJ -= earlier.overheadJ;
}

} // namespace ns3::edge
