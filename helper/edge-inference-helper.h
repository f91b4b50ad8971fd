// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_INFERENCE_HELPER_H
#define EDGE_INFERENCE_HELPER_H

#include "edge-model-settings.h"
#include "edge-trace-helper.h"

#include "ns3/edge-inference-network.h"

namespace ns3::edge
{

/**
 * \ingroup edge-inference
 * Turns nodes into stations and users that run edge inference over the cooperative radio. The
 * defaults are the paper's.
 *
 * The helper's attributes name the model in each role: Scheduler, Channel, PropagationLoss,
 * Estimator, Link, SlotScheduler, Uplink, Backhaul, Accelerator, Queue, Arrivals, Client and
 * Server. Bad input to Use(), UseObject(), Set() or Install() throws std::invalid_argument, naming
 * the value and what is valid.
 */
class InferenceHelper : public NetworkSettings, public DeviceTraceHelper
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;

    InferenceHelper();

    /// Sets the addresses of the controller and the users. The default is 10.128.0.0/16.
    void SetSubnet(Ipv4Address network, Ipv4Mask mask);

    /**
     * Makes the controller's node, and installs devices, energy models, applications and, where it
     * is missing, the internet stack.
     * \param stations one or more nodes, each with a mobility model
     * \param users any number of nodes, each with a mobility model
     * \return the network
     */
    Ptr<InferenceNetwork> Install(const NodeContainer& stations, const NodeContainer& users) const;

  private:
    Ipv4Address m_subnet{"10.128.0.0"}; //!< The radio's network address.
    Ipv4Mask m_mask{"255.255.0.0"};     //!< The radio's network mask.
};

} // namespace ns3::edge

#endif // EDGE_INFERENCE_HELPER_H
