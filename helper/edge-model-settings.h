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
    friend class InferenceHelper;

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

} // namespace ns3::edge

#endif // EDGE_MODEL_SETTINGS_H
