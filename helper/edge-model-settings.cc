// SPDX-License-Identifier: GPL-2.0-only

#include "edge-model-settings.h"

#include "../model/core/name-checker.h"
#include "../model/core/setting-use.h"
#include "model-choices.h"
#include "nr-helper.h"

namespace ns3::edge
{

namespace
{

std::shared_ptr<ModelChoices>
MakeIfNull(std::shared_ptr<ModelChoices>& choices, const std::string& owner)
{
    if (!choices)
    {
        choices = std::make_shared<ModelChoices>();
        choices->scope = owner + ": ";
    }
    return choices;
}

} // namespace

ModelSettings::ModelSettings(std::shared_ptr<ModelChoices> choices)
    : m_choices(std::move(choices))
{
}

void
ModelSettings::UseObject(const Ptr<Object>& model)
{
    m_choices->Choose(model);
}

std::string
ModelSettings::Choose(const std::string& model)
{
    return m_choices->Choose(model).GetName();
}

void
ModelSettings::SetOne(const std::string& type, const std::string& name, const AttributeValue& value)
{
    m_choices->Set(type, name, value);
}

/// Ties one of the helper's attributes to a role.
class NetworkSettings::RoleAccessor : public AttributeAccessor
{
  public:
    explicit RoleAccessor(const Role& role)
        : m_role(&role)
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        auto* helper = dynamic_cast<NetworkSettings*>(object);
        const auto* name = dynamic_cast<const StringValue*>(&value);
        if (helper == nullptr || name == nullptr)
        {
            return false;
        }
        helper->m_choices->Choose(name->Get(), m_role);
        return true;
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        const auto* helper = dynamic_cast<const NetworkSettings*>(object);
        auto* name = dynamic_cast<StringValue*>(&value);
        if (helper == nullptr || name == nullptr)
        {
            return false;
        }
        name->Set((m_role->isOfRadio ? AddRadioDefaults(*helper->m_choices) : *helper->m_choices)
                      .GetType(m_role->base)
                      .GetName());
        return true;
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

  private:
    const Role* m_role;
};

NetworkSettings::NetworkSettings()
    : ModelSettings(std::make_shared<ModelChoices>())
{
    WatchOwnDefaults(false);
}

ModelSettings
NetworkSettings::ForStation(uint32_t station)
{
    return ModelSettings(
        MakeIfNull(m_choices->byStation[station], "station " + std::to_string(station)));
}

ModelSettings
NetworkSettings::ForUser(uint32_t user)
{
    return ModelSettings(MakeIfNull(m_choices->byUser[user], "user " + std::to_string(user)));
}

ModelSettings
NetworkSettings::ForDevices()
{
    return ModelSettings(MakeIfNull(m_choices->ofDevices, "devices"));
}

ModelSettings
NetworkSettings::ForCloud()
{
    return ModelSettings(MakeIfNull(m_choices->ofCloud, "cloud"));
}

TypeId
NetworkSettings::AddRoles(TypeId type, bool hasRadio)
{
    type.SetParent<ObjectBase>().SetGroupName("EdgeInference");
    for (const Role& role : GetRoles())
    {
        if (hasRadio || !role.isOfRadio)
        {
            const bool needsRadio = role.defaultModel == "log-sum";
            type.AddAttribute(
                role.name,
                role.help,
                StringValue(needsRadio && !hasRadio ? "least-loaded" : role.defaultModel),
                Create<RoleAccessor>(role),
                Create<NameChecker>([&role] { return ListModels(role); }));
        }
    }
    return type;
}

void
NetworkSettings::LeaveOpen(TypeId helper)
{
    m_choices->LeaveOpen(helper);
}

const ModelChoices&
NetworkSettings::GetChoices() const
{
    return *m_choices;
}

} // namespace ns3::edge
