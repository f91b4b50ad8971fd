// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ENERGY_HELPER_H
#define EDGE_ENERGY_HELPER_H

// Gives a node its NodeState and its ledger.

#include "../model/radio/device/air-interface.h"
#include "model-choices.h"

#include "ns3/net-device.h"

namespace ns3::edge
{

/// \throws std::invalid_argument if a station's wake-up is invalid
void CheckStationEnergy(const ModelChoices& choices);

/**
 * \param chains how many radio chains its power class counts
 * \param device its radio head, to which the class applies too; null over plain IP, as is the air
 */
void InstallStationEnergy(const ModelChoices& choices,
                          Node& node,
                          uint32_t chains,
                          const Ptr<NetDevice>& device = nullptr,
                          const AirInterface* air = nullptr);

void InstallUserEnergy(const ModelChoices& choices,
                       Node& node,
                       const Ptr<NetDevice>& device = nullptr,
                       const AirInterface* air = nullptr);

/// \return what stands for the cloud's node. A real one would shift the ids of a script's nodes.
Ptr<Object> MakeCloudEnergy();

} // namespace ns3::edge

#endif // EDGE_ENERGY_HELPER_H
