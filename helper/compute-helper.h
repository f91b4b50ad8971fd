// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_COMPUTE_HELPER_H
#define EDGE_COMPUTE_HELPER_H

#include "../model/network/service-network.h"
#include "model-choices.h"

namespace ns3::edge
{

/**
 * Builds the placement policy, the sites that it uses, and the links to them. The stations and the
 * users have their ledgers.
 * \return the stages of the service
 */
InferenceService::Parts InstallCompute(const ModelChoices& choices,
                                       const Ptr<AccessNetwork>& access,
                                       NetworkParts& parts);

} // namespace ns3::edge

#endif // EDGE_COMPUTE_HELPER_H
