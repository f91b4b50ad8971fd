// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_MODEL_CHOICES_H
#define EDGE_MODEL_CHOICES_H

#include "ns3/object.h"

#include <map>
#include <memory>
#include <optional>
#include <vector>

namespace ns3::edge
{

/// A place in the network that one of several models can fill.
struct Role
{
    std::string name;         //!< Of InferenceHelper's attribute.
    std::string help;         //!< Of that attribute.
    TypeId base;              //!< What the models derive from.
    std::string defaultModel; //!< A short or a full name.
    bool oneForEachUser;      //!< Whether one object cannot serve the whole network.
};

const std::vector<Role>& GetRoles();

/// \return the short names, then the full names, of the models that can fill a role
std::vector<std::string> ListModels(const Role& role);

/// \return a model's short name, or its full name if it has none
std::string GetShortName(TypeId model);

/// The model in each role, and the attributes of the objects to be made.
class ModelChoices
{
  public:
    /// What is set for single nodes, by their index.
    using ByNode = std::map<uint32_t, std::shared_ptr<ModelChoices>>;

    ByNode byStation;
    ByNode byUser;

    /// \return these choices, with those of one node laid over them
    ModelChoices ForStation(uint32_t station) const;
    ModelChoices ForUser(uint32_t user) const;

    /// \return a type that is chosen or set here, and is unrelated to all the given ones
    std::optional<TypeId> FindOtherThan(const std::vector<TypeId>& types) const;

    /// \param model a short or a full name
    TypeId Choose(const std::string& model);
    void Choose(const Ptr<Object>& model);
    void Set(const std::string& type, const std::string& name, const AttributeValue& value);

    TypeId GetType(const Role& role) const;

    /// \return the model in the role whose base class is Base
    template <typename Base>
    Ptr<Base> MakeModel() const
    {
        return DynamicCast<Base>(MakeModel(Base::GetTypeId()));
    }

    /// \return a new object of a type that has no role
    template <typename Part, typename... Arguments>
    Ptr<Part> Make(Arguments&&... arguments) const
    {
        const Ptr<Part> part = CreateObject<Part>(std::forward<Arguments>(arguments)...);
        Apply(*part);
        return part;
    }

  private:
    struct Choice
    {
        TypeId type;
        Ptr<Object> object;        //!< If the user made it.
        std::string accelerator{}; //!< A built-in name or a file, for LoadAccelerator().
    };

    struct Setting
    {
        TypeId type;
        std::string name;
        Ptr<AttributeValue> value;
    };

    Ptr<Object> MakeModel(TypeId base) const;
    ModelChoices Overlay(const ByNode& nodes, uint32_t index) const;
    void Apply(Object& object) const;

    std::map<TypeId, Choice> m_choices; //!< By the role's base class.
    std::vector<Setting> m_settings;
};

} // namespace ns3::edge

#endif // EDGE_MODEL_CHOICES_H
