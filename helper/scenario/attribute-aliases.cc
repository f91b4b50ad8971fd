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
    const auto set = [rule, name, path](const std::string& given) {
        const std::optional<std::string> text = rule.clean(given);
        if (!text || !Config::SetDefaultFailSafe(path, StringValue(*text)))
        {
            return false;
        }
        GetRunSettings().toldByFlags.insert(path);
        WatchDefault(path, "the flag --" + name);
        return true;
    };
    m_flags->AddCustom(name, help, DescribeDefault(path), rule.valid, set);
}

void
AttributeAliases::Record() const
{
    for (const auto& [name, path] : m_paths)
    {
        GetRunSettings().SetFlag(name, DescribeDefault(path));
    }
}

} // namespace ns3::edge
