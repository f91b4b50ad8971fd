// SPDX-License-Identifier: GPL-2.0-only

#include "run-settings.h"

#include "../../../model/core/type-ids.h"
#include "flag-value.h"

#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/rng-seed-manager.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

// NOLINTBEGIN(misc-no-recursion): an attribute may hold an object, which has attributes

/// \return such as ns3::UniformRandomVariable[Min=0|Max=0.2]
std::string
DescribeObject(const Object& object)
{
    const TypeId type = object.GetInstanceTypeId();
    std::string attributes;
    for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        const TypeId::AttributeInformation about = type.GetAttribute(i);
        const Ptr<AttributeValue> value = about.checker->Create();
        if ((about.flags & TypeId::ATTR_SET) != 0 && about.accessor->HasGetter() &&
            about.accessor->Get(&object, *value) && !DynamicCast<PointerValue>(value))
        {
            attributes += (attributes.empty() ? "[" : "|") + about.name + "=" +
                          DescribeValue(*value, about.checker);
        }
    }
    return type.GetName() + attributes + (attributes.empty() ? "" : "]");
}

} // namespace

std::string
DescribeValue(const AttributeValue& value, const Ptr<const AttributeChecker>& checker)
{
    if (const auto* number = dynamic_cast<const DoubleValue*>(&value))
    {
        return FormatDouble(number->Get());
    }
    if (const auto* time = dynamic_cast<const TimeValue*>(&value))
    {
        return FormatTime(time->Get());
    }
    if (const auto* pointer = dynamic_cast<const PointerValue*>(&value))
    {
        return pointer->GetObject() ? DescribeObject(*pointer->GetObject()) : "";
    }
    return Serialize(value, checker);
}

// NOLINTEND(misc-no-recursion)

std::string
DescribeDefault(const std::string& path)
{
    const TypeId::AttributeInformation about = LookUpAttribute(path);
    return DescribeValue(*about.initialValue, about.checker);
}

void
RunSettings::SetFlag(const std::string& name, const std::string& text)
{
    const auto found = std::find_if(flags.begin(), flags.end(), [&name](const NamedText& flag) {
        return flag.name == name;
    });
    (found == flags.end() ? flags.emplace_back() : *found) = {name, text};
}

std::vector<NamedText>
RunSettings::List() const
{
    RunSettings all = *this;
    all.SetFlag("RngSeed", std::to_string(RngSeedManager::GetSeed()));
    all.SetFlag("RngRun", std::to_string(RngSeedManager::GetRun()));
    std::set<std::string> paths;
    ForEachSetDefault([&paths](TypeId, const std::string& path) { paths.insert(path); });
    for (const std::string& path : paths)
    {
        if (toldByFlags.count(path) == 0)
        {
            all.flags.push_back({path, DescribeDefault(path)});
        }
    }
    return all.flags;
}

RunSettings&
GetRunSettings()
{
    static RunSettings settings;
    return settings;
}

} // namespace ns3::edge
