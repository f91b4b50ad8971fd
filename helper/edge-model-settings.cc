// SPDX-License-Identifier: GPL-2.0-only

#include "edge-model-settings.h"

#include "wiring/model-choices.h"

namespace ns3::edge
{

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

} // namespace ns3::edge
