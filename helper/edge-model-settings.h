// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_MODEL_SETTINGS_H
#define EDGE_MODEL_SETTINGS_H

#include "ns3/object.h"

#include <memory>

namespace ns3::edge
{

class ModelChoices;

/**
 * \ingroup edge-inference
 * Chooses models and sets attributes, for a whole network or for one of its nodes. Bad input throws
 * std::invalid_argument, naming the value and what is valid.
 */
class ModelSettings
{
  public:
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

  private:
    friend class NetworkSettings;

    /// \param choices where the settings go
    explicit ModelSettings(std::shared_ptr<ModelChoices> choices);

    /// \return the full name of the model's type
    std::string Choose(const std::string& model);

    /// Checks and keeps one attribute's value.
    void SetOne(const std::string& type, const std::string& name, const AttributeValue& value);

    /// Ends the list of pairs.
    void Set(const std::string& /* type */)
    {
    }

    std::shared_ptr<ModelChoices> m_choices; //!< The models and their attributes.
};

/// \ingroup edge-inference
/// The settings of a whole network, which InferenceHelper and ServiceHelper share. Those of a part
/// of it win over the network's.
class NetworkSettings : public ObjectBase, public ModelSettings
{
  public:
    NetworkSettings(const NetworkSettings&) = delete;
    NetworkSettings& operator=(const NetworkSettings&) = delete;

    /// \return the settings of one station: its accelerator, its queue policy, and the attributes
    /// of its own parts
    ModelSettings ForStation(uint32_t station);

    /// \return the settings of one user: its arrivals, its client, its device's accelerator and
    /// queue policy, and the attributes of its own parts
    ModelSettings ForUser(uint32_t user);

    /// \return the settings of the accelerator and its queue on every user's device
    ModelSettings ForDevices();

    /// \return the settings of the cloud's accelerator, its queue and its link
    ModelSettings ForCloud();

  protected:
    NetworkSettings();

    /// \internal \return a helper's type, with an attribute for each role that its network has
    static TypeId AddRoles(TypeId type, bool hasRadio);

    /// \internal \return the models and their attributes
    const ModelChoices& GetChoices() const;

    /// \internal Lets the radio fill the roles that nobody has chosen a model for so far.
    void LeaveOpen(TypeId helper);

  private:
    class RoleAccessor;
};

} // namespace ns3::edge

#endif // EDGE_MODEL_SETTINGS_H
