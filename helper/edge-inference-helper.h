// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_INFERENCE_HELPER_H
#define EDGE_INFERENCE_HELPER_H

#include "edge-inference-network.h"
#include "edge-trace-helper.h"

#include <memory>

namespace ns3::edge
{

class ModelChoices;

/**
 * \ingroup edge-inference
 * Turns nodes into stations and users that run edge inference. The defaults are the paper's.
 *
 * The helper's attributes name the model in each role: Scheduler, Channel, PropagationLoss,
 * Estimator, Link, Uplink, Backhaul, Accelerator and Arrivals. Bad input to any method throws
 * std::invalid_argument, naming the value and what is valid.
 */
class InferenceHelper : public ObjectBase, public DeviceTraceHelper
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;

    InferenceHelper();
    ~InferenceHelper() override;
    InferenceHelper(const InferenceHelper&) = delete;
    InferenceHelper& operator=(const InferenceHelper&) = delete;

    /**
     * Chooses a model. Its base class tells which role it takes.
     * \param model a TypeId's name, or a short name such as "nearest"
     * \param attributes pairs of an attribute's name and its value
     */
    template <typename... Attributes>
    void Use(const std::string& model, const Attributes&... attributes)
    {
        Set(Choose(model), attributes...);
    }

    /// Chooses a model that is already made, such as a chain of loss models, for one network.
    void UseObject(const Ptr<Object>& model);

    /**
     * Sets attributes of every object of a type, or of its subclasses, that Install() makes.
     * \param type such as "ns3::edge::UserNetDevice"
     * \param name an attribute's name
     * \param value its value
     * \param more further pairs of a name and a value
     */
    template <typename... Attributes>
    void Set(const std::string& type,
             const std::string& name,
             const AttributeValue& value,
             const Attributes&... more)
    {
        SetOne(type, name, value);
        Set(type, more...);
    }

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

    /// \return the full name of the model's type
    std::string Choose(const std::string& model);

    /// Checks and keeps one attribute's value.
    void SetOne(const std::string& type, const std::string& name, const AttributeValue& value);

    /// Ends the list of pairs.
    void Set(const std::string& /* type */)
    {
    }

    std::unique_ptr<ModelChoices> m_choices; //!< The models and their attributes.
    Ipv4Address m_subnet{"10.128.0.0"};      //!< The radio's network address.
    Ipv4Mask m_mask{"255.255.0.0"};          //!< The radio's network mask.
};

} // namespace ns3::edge

#endif // EDGE_INFERENCE_HELPER_H
