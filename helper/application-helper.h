// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_APPLICATION_HELPER_H
#define EDGE_APPLICATION_HELPER_H

#include "../model/network/service-network.h"
#include "model-choices.h"

namespace ns3::edge
{

/**
 * Checks, before any node is touched, that the nodes are free and that the settings fit them.
 * \return the users' networks, loaded
 * \throws std::exception if not
 */
DnnRegistry CheckService(const ModelChoices& choices, NetworkParts& parts);

/// Installs the server on the controller, whose IP address is given, and a client on each user.
void InstallApplications(const ModelChoices& choices,
                         const Address& controller,
                         NetworkParts& parts);

} // namespace ns3::edge

#endif // EDGE_APPLICATION_HELPER_H
