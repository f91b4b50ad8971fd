// SPDX-License-Identifier: GPL-2.0-only

#include "json-input.h"
#include "message-text.h"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace ns3::edge
{

void
JsonRecord::Refuse(const std::string& key, const std::string& message) const
{
    const auto found = keyLines.find(key);
    input.Refuse(found == keyLines.end() ? line : found->second, message);
}

void
JsonRecord::CheckFormat(const std::string& format) const
{
    const auto found = object.find("format");
    if (found == object.end() || *found != format)
    {
        const std::string given = found == object.end() ? "missing" : DescribeJson(*found);
        Refuse("format", DescribeBadValue("format", given, Quote(format)));
    }
}

void
JsonRecord::CheckSpelling(const std::vector<std::string>& knownKeys) const
{
    std::vector<std::string> absent;
    std::copy_if(knownKeys.begin(),
                 knownKeys.end(),
                 std::back_inserter(absent),
                 [this](const std::string& key) { return keyLines.count(key) == 0; });
    for (const auto& entry : keyLines)
    {
        const std::string& key = entry.first;
        if (Contains(knownKeys, key))
        {
            continue;
        }
        // A key that only begins like a known one is suspect if the known one is absent.
        std::optional<std::string> meant = FindMisspelt(key, knownKeys);
        meant = meant ? meant : FindSimilar(key, absent);
        if (meant)
        {
            Refuse(key,
                   "the key " + Quote(key) + " is unknown; write " + Quote(*meant) +
                       ", or give a key of your own a name less like it");
        }
    }
}

std::string
DescribeJson(const nlohmann::json& value)
{
    if (value.is_structured())
    {
        return value.is_array() ? "a list of " + std::to_string(value.size()) : "an object";
    }
    return value.is_string() ? Quote(value.get_ref<const std::string&>()) : value.dump();
}

} // namespace ns3::edge
