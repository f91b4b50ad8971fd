// SPDX-License-Identifier: GPL-2.0-only

#include "edge-inference-helper.h"

#include "../model/core/name-checker.h"
#include "wiring/assembled-network.h"
#include "wiring/model-choices.h"

#include "ns3/attribute-construction-list.h"

namespace ns3::edge
{

/// Ties one of the helper's attributes to a role.
class InferenceHelper::RoleAccessor : public AttributeAccessor
{
  public:
    explicit RoleAccessor(const Role& role)
        : m_role(&role)
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        auto* helper = dynamic_cast<InferenceHelper*>(object);
        const auto* name = dynamic_cast<const StringValue*>(&value);
        if (helper == nullptr || name == nullptr)
        {
            return false;
        }
        helper->m_choices->Choose(name->Get());
        return true;
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        const auto* helper = dynamic_cast<const InferenceHelper*>(object);
        auto* name = dynamic_cast<StringValue*>(&value);
        if (helper == nullptr || name == nullptr)
        {
            return false;
        }
        name->Set(helper->m_choices->GetType(*m_role).GetName());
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

NS_OBJECT_ENSURE_REGISTERED(InferenceHelper);

TypeId
InferenceHelper::GetTypeId()
{
    static const TypeId tid = [] {
        TypeId type = TypeId("ns3::edge::InferenceHelper")
                          .SetParent<ObjectBase>()
                          .SetGroupName("EdgeInference");
        for (const Role& role : GetRoles())
        {
            type.AddAttribute(role.name,
                              role.help,
                              StringValue(role.defaultModel),
                              Create<RoleAccessor>(role),
                              Create<NameChecker>([&role] { return ListModels(role); }));
        }
        return type;
    }();
    return tid;
}

TypeId
InferenceHelper::GetInstanceTypeId() const
{
    return GetTypeId();
}

InferenceHelper::InferenceHelper()
    : ModelSettings(std::make_shared<ModelChoices>())
{
    ConstructSelf(AttributeConstructionList());
}

InferenceHelper::~InferenceHelper() = default;

ModelSettings
InferenceHelper::ForStation(uint32_t station)
{
    return ModelSettings(
        m_choices->byStation.emplace(station, std::make_shared<ModelChoices>()).first->second);
}

ModelSettings
InferenceHelper::ForUser(uint32_t user)
{
    return ModelSettings(
        m_choices->byUser.emplace(user, std::make_shared<ModelChoices>()).first->second);
}

void
InferenceHelper::SetSubnet(Ipv4Address network, Ipv4Mask mask)
{
    m_subnet = network.CombineMask(mask);
    m_mask = mask;
}

Ptr<InferenceNetwork>
InferenceHelper::Install(const NodeContainer& stations, const NodeContainer& users) const
{
    return AssembleNetwork(*m_choices, stations, users, m_subnet, m_mask);
}

} // namespace ns3::edge
