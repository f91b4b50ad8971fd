// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_NAME_CHECKER_H
#define EDGE_NAME_CHECKER_H

#include "ns3/string.h"

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

namespace ns3::edge
{

/**
 * Checks a string attribute against a list of names. Unlike EnumChecker, it has one form on every
 * ns-3 release, and refuses an unknown name without aborting.
 */
class NameChecker : public StringChecker
{
  public:
    using Lister = std::function<std::vector<std::string>()>;

    /// \param list asked at each check, since TypeIds register in no fixed order
    explicit NameChecker(Lister list)
        : m_list(std::move(list))
    {
    }

    bool Check(const AttributeValue& value) const override
    {
        const auto* text = dynamic_cast<const StringValue*>(&value);
        const std::vector<std::string> names = m_list();
        return text != nullptr && std::find(names.begin(), names.end(), text->Get()) != names.end();
    }

    // Tools that list an enum's choices know it by this name.
    std::string GetValueTypeName() const override
    {
        return "ns3::EnumValue<std::string>";
    }

    bool HasUnderlyingTypeInformation() const override
    {
        return true;
    }

    std::string GetUnderlyingTypeInformation() const override
    {
        std::string choices;
        for (const std::string& name : m_list())
        {
            choices += (choices.empty() ? "" : "|") + name;
        }
        return choices;
    }

    Ptr<AttributeValue> Create() const override
    {
        return ns3::Create<StringValue>();
    }

    bool Copy(const AttributeValue& source, AttributeValue& destination) const override
    {
        return MakeStringChecker()->Copy(source, destination);
    }

  private:
    Lister m_list;
};

/// \return a checker that accepts the given names alone
inline Ptr<const AttributeChecker>
MakeNameChecker(std::vector<std::string> names)
{
    return Create<NameChecker>([names = std::move(names)] { return names; });
}

} // namespace ns3::edge

#endif // EDGE_NAME_CHECKER_H
