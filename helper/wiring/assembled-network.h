// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ASSEMBLED_NETWORK_H
#define EDGE_ASSEMBLED_NETWORK_H

#include "model-choices.h"

#include "ns3/edge-inference-network.h"

namespace ns3::edge
{

/**
 * Makes the chosen models and wires them together.
 * \throws std::invalid_argument if the nodes do not make a network; they are left as they were
 */
Ptr<InferenceNetwork> AssembleNetwork(const ModelChoices& choices,
                                      const NodeContainer& stations,
                                      const NodeContainer& users,
                                      Ipv4Address subnet,
                                      Ipv4Mask mask);

} // namespace ns3::edge

#endif // EDGE_ASSEMBLED_NETWORK_H
