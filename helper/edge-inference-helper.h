// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_INFERENCE_HELPER_H
#define EDGE_INFERENCE_HELPER_H

#include "edge-inference-network.h"
#include "edge-model-settings.h"
#include "edge-trace-helper.h"

namespace ns3::edge
{

/**
 * \ingroup edge-inference
 * Turns nodes into stations and users that run edge inference. The defaults are the paper's.
 *
 * The helper's attributes name the model in each role: Scheduler, Channel, PropagationLoss,
 * Estimator, Link, Uplink, Backhaul, Accelerator and Arrivals. Bad input to Use(), UseObject(),
 * Set() or Install() throws std::invalid_argument, naming the value and what is valid.
 */
class InferenceHelper : public ObjectBase, public ModelSettings, public DeviceTraceHelper
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;

    InferenceHelper();
    ~InferenceHelper() override;
    InferenceHelper(const InferenceHelper&) = delete;
    InferenceHelper& operator=(const InferenceHelper&) = delete;

    /// \return the settings of one station, which win over the network's: its accelerator, and the
    /// attributes of its own parts
    ModelSettings ForStation(uint32_t station);

    /// \return the settings of one user, which win over the network's: its arrivals, and the
    /// attributes of its own parts
    ModelSettings ForUser(uint32_t user);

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
    class RoleAccessor;

    Ipv4Address m_subnet{"10.128.0.0"}; //!< The radio's network address.
    Ipv4Mask m_mask{"255.255.0.0"};     //!< The radio's network mask.
};

} // namespace ns3::edge

#endif // EDGE_INFERENCE_HELPER_H
