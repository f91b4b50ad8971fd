// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SERVICE_HELPER_H
#define EDGE_SERVICE_HELPER_H

#include "edge-model-settings.h"

#include "ns3/edge-inference-network.h"

namespace ns3::edge
{

/**
 * \ingroup edge-inference
 * Runs the inference service over any IP network that a script has built, such as Wi-Fi, LTE or
 * wires. A lost datagram is not sent again, and its request ends at its deadline or its timeout.
 *
 * The helper's attributes name the model in each role: Scheduler, which is least-loaded here,
 * Backhaul, Accelerator, Queue, Arrivals, Client and Server.
 */
class ServiceHelper : public NetworkSettings
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;

    ServiceHelper();

    /**
     * Installs the server, the clients, the accelerators and the energy models.
     * \param server a node with IP
     * \param address its IPv4 or IPv6 address, to which the users have a route
     * \param users any number of nodes with IP
     * \param stations nodes that compute, which the backhaul joins to the server and which need no
     * IP. If there are none, the server itself is station 0.
     * \return the network
     */
    Ptr<InferenceNetwork> Install(const Ptr<Node>& server,
                                  const Address& address,
                                  const NodeContainer& users,
                                  const NodeContainer& stations = {}) const;
};

} // namespace ns3::edge

#endif // EDGE_SERVICE_HELPER_H
