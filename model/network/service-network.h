// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SERVICE_NETWORK_H
#define EDGE_SERVICE_NETWORK_H

#include "../app/inference-service.h"
#include "../radio/cooperative-radio.h"
#include "edge-inference-network.h"

namespace ns3::edge
{

/// What a helper has built.
struct NetworkParts
{
    Ptr<Node> controller;
    NodeContainer stations;
    NodeContainer users;
    Ptr<Object> cloud; //!< Null if the policy does not use it.

    // All null or empty over plain IP.
    Ptr<CooperativeRadio> radio;
    Ptr<ChannelModel> channel;
    NetDeviceContainer devices; //!< The controller's, then the users'.
    NodeContainer stacks;       //!< The nodes that got their internet stack from the helper.

    std::vector<Ipv4Address> addresses; //!< The controller's, then the users'.
    ApplicationContainer clients;
    Ptr<PlacementPolicy> policy;
    Ptr<InferenceService> service;

    // In the order in which they get their random streams, after the channel, and with the stacks
    // after the second.
    std::vector<Ptr<Component>> arrivals;  //!< By user.
    std::vector<Ptr<Component>> machinery; //!< The links and the stations' accelerators.
    std::vector<Ptr<Component>> policies;  //!< Those, and the models that only some of them need.
};

/// \return the network that owns the parts and traces them, which is aggregated to the controller
Ptr<InferenceNetwork> MakeNetwork(NetworkParts parts);

} // namespace ns3::edge

#endif // EDGE_SERVICE_NETWORK_H
