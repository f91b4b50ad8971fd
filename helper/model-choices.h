// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_MODEL_CHOICES_H
#define EDGE_MODEL_CHOICES_H

#include "../model/core/type-ids.h"
#include "io/flags/run-settings.h"

#include "ns3/edge-component.h"

#include <map>
#include <memory>
#include <optional>
#include <vector>

namespace ns3::edge
{

/// A place in the network that one of several models can fill.
struct Role
{
    std::string name;           //!< Of a helper's attribute.
    std::string help;           //!< Of that attribute.
    TypeId base;                //!< What the models derive from.
    std::string defaultModel;   //!< A short or a full name.
    bool isOfRadio{false};      //!< Whether it is absent over plain IP.
    bool oneForEachUser{false}; //!< Whether one object cannot serve the whole network.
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

    std::string scope; //!< Such as "station 3: ", or empty for the whole network.
    ByNode byStation;
    ByNode byUser;
    std::shared_ptr<ModelChoices> ofDevices; //!< Null if nothing is set for them.
    std::shared_ptr<ModelChoices> ofCloud;   //!< Likewise.

    /// \return these choices, with those of one node or site laid over them
    ModelChoices ForStation(uint32_t station) const;
    ModelChoices ForUser(uint32_t user) const;
    ModelChoices ForDevice(uint32_t user) const;
    ModelChoices ForCloud() const;

    /// Starts an installation: records all that is set here, and expects it to be used.
    void Announce() const;

    /// \return whether an object's attribute is set, here or by its default, if only to the
    /// built-in value
    bool IsSet(const Object& object, const std::string& name) const;

    void SetUnlessSet(Object& object, const std::string& name, const AttributeValue& value) const;

    /// \return the value that an attribute will have in the objects that are made
    Ptr<const AttributeValue> Find(const std::string& path) const;

    /// \return whether that value is another than the built-in one
    bool IsChanged(const std::string& path) const;

    /// Takes the roles whose attributes of a helper have no default set for open.
    void LeaveOpen(TypeId helper);

    /// These stand in for built-in defaults: of a role that is open, and of an attribute.
    void Prefer(const std::string& model);
    void Prefer(const std::string& path, const AttributeValue& value);

    /// \return a type that is chosen or set here, and is unrelated to all the given ones
    std::optional<TypeId> FindOtherThan(const std::vector<TypeId>& types) const;

    /// \param model a short or a full name
    /// \param role which it is for, if that is known
    TypeId Choose(const std::string& model, const Role* role = nullptr);
    void Choose(const Ptr<Object>& model);
    void Set(const std::string& type, const std::string& name, const AttributeValue& value);

    /// These speak of the role that has a base class.
    bool Has(TypeId base) const;
    TypeId GetType(TypeId base) const;
    bool IsMade(TypeId base) const; //!< By the user.

    /// \return the model in the role whose base class is Base
    template <typename Base>
    Ptr<Base> MakeModel() const
    {
        return DynamicCast<Base>(MakeModel(Base::GetTypeId()));
    }

    /// The same. \param streams gains the model, to have its random streams assigned
    template <typename Base>
    Ptr<Base> MakeModel(std::vector<Ptr<Component>>& streams) const
    {
        const Ptr<Base> model = MakeModel<Base>();
        streams.emplace_back(model);
        return model;
    }

    /// Has a model that was made elsewhere fill the role that has a base class.
    void Adopt(TypeId base, Object& model) const;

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
        NamedText given{};         //!< Without a name if it is the role's default.
        bool isOpen{false};        //!< Whether nobody chose it.
    };

    struct Setting
    {
        TypeId type;
        std::string name;
        Ptr<AttributeValue> value;
        NamedText given; //!< Without a name if it is only preferred.
    };

    void AnnounceOwn() const;
    void Expect(const NamedText& given) const;
    Ptr<Object> MakeModel(TypeId base) const;
    ModelChoices Overlay(const std::shared_ptr<ModelChoices>& own) const;
    ModelChoices Overlay(const ByNode& nodes, uint32_t index) const;
    void Apply(Object& object) const;

    std::map<TypeId, Choice> m_choices; //!< By the role's base class.
    std::vector<Setting> m_settings;
};

} // namespace ns3::edge

#endif // EDGE_MODEL_CHOICES_H
