// SPDX-License-Identifier: GPL-2.0-only

#include "attribute-aliases.h"

#include "../../model/core/setting-use.h"
#include "../../model/core/type-ids.h"
#include "../io/flags/attribute-text.h"
#include "../io/flags/run-settings.h"

#include "ns3/config.h"
#include "ns3/edge-flags.h"
#include "ns3/string.h"

namespace ns3::edge
{

namespace
{

/// Takes back whatever has set an attribute's default.
void
ResetDefault(const std::string& path)
{
    TypeId type = TypeId::LookupByName(path.substr(0, path.rfind("::")));
    for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        if (type.GetAttributeFullName(i) == path)
        {
            type.SetAttributeInitialValue(i, type.GetAttribute(i).originalInitialValue);
        }
    }
}

} // namespace

AttributeAliases::AttributeAliases(Flags& flags)
    : m_flags(&flags)
{
}

void
AttributeAliases::Add(const std::string& name,
                      const std::string& help,
                      const std::string& attribute)
{
    const std::string path = m_paths[name] = "ns3::edge::" + attribute;
    const TextRule rule = GetTextRule(LookUpAttribute(path).checker);
    GetRunSettings().toldByFlags.insert(path);
    const bool isAuto = m_autos.count(name) > 0;
    const bool isInHertz = attribute.substr(attribute.size() - 2) == "Hz";
    const auto set = [rule, name, path, isAuto](const std::string& given) {
        if (isAuto && given == "auto")
        {
            ResetDefault(path);
            return true;
        }
        const bool wasChanged = IsDefaultChanged(path);
        const std::optional<std::string> text = rule.clean(given);
        if (!text || !Config::SetDefaultFailSafe(path, StringValue(*text)))
        {
            return false;
        }
        GetRunSettings().toldByFlags.insert(path);
        if (wasChanged || IsDefaultChanged(path)) // SEM passes every default back.
        {
            WatchDefault(path, "the flag --" + name);
        }
        return true;
    };
    m_flags->AddCustom(name,
                       help,
                       isAuto && !IsDefaultSet(LookUpAttribute(path)) ? "auto"
                                                                      : DescribeDefault(path),
                       (isAuto ? "auto, or " : "") + rule.valid + (isInHertz ? " hertz" : ""),
                       set);
}

void
AttributeAliases::AddAuto(const std::string& name,
                          const std::string& help,
                          const std::string& attribute)
{
    m_autos.insert(name);
    Add(name, help, attribute);
}

void
AttributeAliases::Record(bool isPaperRadio) const
{
    for (const auto& [name, path] : m_paths)
    {
        const bool isOpen =
            !isPaperRadio && m_autos.count(name) > 0 && !IsDefaultSet(LookUpAttribute(path));
        GetRunSettings().SetFlag(name, isOpen ? "auto" : DescribeDefault(path));
    }
}

} // namespace ns3::edge
