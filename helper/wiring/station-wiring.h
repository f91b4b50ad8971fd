// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_STATION_WIRING_H
#define EDGE_STATION_WIRING_H

#include "../../model/app/inference-client.h"
#include "model-choices.h"

#include "ns3/node-container.h"

namespace ns3::edge
{

/**
 * Checks that each setting for one node names a node that exists, and a part that it has to itself.
 * \throws std::invalid_argument if not
 */
void CheckNodeSettings(const ModelChoices& choices, uint32_t stations, uint32_t users);

/// Throws if a station's wake-up or a user's network is invalid. It touches no node.
void CheckNodeParts(const ModelChoices& choices,
                    uint32_t stations,
                    uint32_t users,
                    const InferenceClient::DnnLoader& loadDnn);

/// Gives a station's node its state and its ledger, and applies its power class to the device too.
void InstallStationPower(const ModelChoices& choices, NetDevice& device, uint32_t antennas);

/// Gives a user's node its state and its ledger.
void InstallUserPower(const ModelChoices& choices, Node& node);

/// Gives a station's node, which has its state and its ledger, an accelerator queue.
Station InstallAccelerator(const ModelChoices& choices,
                           Node& node,
                           const Ptr<AcceleratorModel>& model);

/// \return a loader that reads each network once, so that its users' tasks can share batches
InferenceClient::DnnLoader MakeDnnLoader();

/**
 * Tells the log when a node goes down.
 * \param log must outlive the simulation's events
 */
void FollowNodes(RequestLog& log, const NodeContainer& stations, const NodeContainer& users);

} // namespace ns3::edge

#endif // EDGE_STATION_WIRING_H
