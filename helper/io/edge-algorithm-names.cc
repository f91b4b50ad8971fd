// SPDX-License-Identifier: GPL-2.0-only

#include "edge-algorithm-names.h"

#include <algorithm>

namespace ns3::edge
{
namespace
{

/// \param names in the order of the enum's values
template <typename Enum>
std::optional<Enum>
FindByName(const std::vector<std::string>& names, const std::string& name)
{
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end())
    {
        return std::nullopt;
    }
    return static_cast<Enum>(found - names.begin());
}

} // namespace

std::vector<std::string>
GetAlgorithmNames()
{
    return {"coordinated", "mixed-l12", "log-sum", "local-search", "exact"};
}

std::string
GetAlgorithmName(Algorithm algorithm)
{
    return GetAlgorithmNames().at(static_cast<std::size_t>(algorithm));
}

std::optional<Algorithm>
FindAlgorithm(const std::string& name)
{
    return FindByName<Algorithm>(GetAlgorithmNames(), name);
}

std::vector<std::string>
GetPrefixRuleNames()
{
    return {"shortest", "cheapest"};
}

std::string
GetPrefixRuleName(PrefixRule rule)
{
    return GetPrefixRuleNames().at(static_cast<std::size_t>(rule));
}

std::optional<PrefixRule>
FindPrefixRule(const std::string& name)
{
    return FindByName<PrefixRule>(GetPrefixRuleNames(), name);
}

} // namespace ns3::edge
