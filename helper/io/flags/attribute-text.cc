// SPDX-License-Identifier: GPL-2.0-only

#include "attribute-text.h"

#include "../input/message-text.h"
#include "flag-value.h"

#include "ns3/object.h"
#include "ns3/pointer.h"
#include "ns3/random-variable-stream.h"
#include "ns3/string.h"

#include <limits>
#include <sstream>

namespace ns3::edge
{
namespace
{

using Text = std::optional<std::string>;

std::vector<std::string>
SplitAt(const std::string& text, char separator)
{
    std::vector<std::string> parts;
    std::istringstream stream(text);
    for (std::string part; std::getline(stream, part, separator);)
    {
        parts.push_back(part);
    }
    return parts;
}

/// \return the two ends in a checker's description, such as "double 0:1"; empty if it has none
std::pair<std::string, std::string>
GetEnds(const std::string& description)
{
    const std::vector<std::string> ends =
        SplitAt(description.substr(description.rfind(' ') + 1), ':');
    return ends.size() == 2 ? std::pair(ends[0], ends[1]) : std::pair<std::string, std::string>();
}

/// \return a rule that parses a value and writes it out again
template <typename Parser, typename Writer>
TextRule
MakeRule(std::string valid, Parser parse, Writer write)
{
    return {std::move(valid), [parse, write](const std::string& text) {
                const auto value = parse(text);
                return value ? Text(write(*value)) : std::nullopt;
            }};
}

TextRule
MakeChoiceRule(const std::vector<std::string>& choices)
{
    return {ListChoices(choices), [choices](const std::string& text) {
                return Contains(choices, text) ? Text(text) : std::nullopt;
            }};
}

/// \return the rule of a number, a time or a truth value; nothing for any other type
std::optional<TextRule>
FindScalarRule(const std::string& type, const std::string& description)
{
    const auto [low, high] = GetEnds(description);
    const auto writeWhole = [](auto whole) { return std::to_string(whole); };
    const std::string wholes =
        "a whole number" + (low.empty() ? "" : " from " + low + " to " + high);
    if (type == "UintegerValue")
    {
        return MakeRule(wholes, ParseUnsigned, writeWhole);
    }
    if (type == "IntegerValue")
    {
        return MakeRule(wholes, ParseSigned, writeWhole);
    }
    if (type == "DoubleValue")
    {
        constexpr double MOST = std::numeric_limits<double>::max();
        const std::string numbers =
            DescribeNumbers(ParseDouble(low).value_or(-MOST), ParseDouble(high).value_or(MOST));
        return MakeRule(numbers, ParseDouble, FormatDouble);
    }
    if (type == "TimeValue")
    {
        const std::string times = DescribeTimes(ParseTime(low).value_or(Time::Min()),
                                                ParseTime(high).value_or(Time::Max()));
        return MakeRule(times, ParseTime, FormatTime);
    }
    if (type == "BooleanValue")
    {
        TextRule rule =
            MakeRule("true or false", ParseBool, [](bool on) { return on ? "true" : "false"; });
        rule.isSwitch = true;
        return rule;
    }
    return std::nullopt;
}

/// \return a setting such as Max=2, cleaned, if the type has the attribute and the value is valid
Text
CleanSetting(TypeId type, const std::string& setting)
{
    const std::size_t equals = setting.find('=');
    TypeId::AttributeInformation attribute;
    if (equals == std::string::npos ||
        !type.LookupAttributeByName(setting.substr(0, equals), &attribute))
    {
        return std::nullopt;
    }
    const Text value = GetTextRule(attribute.checker).clean(setting.substr(equals + 1));
    if (!value || !attribute.checker->CreateValidValue(StringValue(*value)))
    {
        return std::nullopt;
    }
    return attribute.name + "=" + *value;
}

/// \return an object's description, such as ns3::UniformRandomVariable[Min=1|Max=2], cleaned
Text
CleanObject(const std::string& text, TypeId base)
{
    const std::size_t open = text.find('[');
    TypeId type;
    if (!TypeId::LookupByNameFailSafe(text.substr(0, open), &type) || !type.HasConstructor() ||
        (type != base && !type.IsChildOf(base)))
    {
        return std::nullopt;
    }
    if (type == EmpiricalRandomVariable::GetTypeId() ||
        type == DeterministicRandomVariable::GetTypeId())
    {
        return std::nullopt; // Without the values that only a script can give, ns-3 aborts.
    }
    if (open == std::string::npos)
    {
        return text;
    }
    if (text.find(']') != text.size() - 1)
    {
        return std::nullopt;
    }
    std::string settings;
    for (const std::string& given : SplitAt(text.substr(open + 1, text.size() - open - 2), '|'))
    {
        const Text setting = CleanSetting(type, given);
        if (!setting)
        {
            return std::nullopt;
        }
        settings += (settings.empty() ? "" : "|") + *setting;
    }
    return type.GetName() + "[" + settings + "]";
}

TextRule
MakeObjectRule(TypeId base)
{
    return {"a subclass of " + base.GetName() +
                " that needs no table of values, with any valid attributes after it as "
                "[Name=value|Name=value]",
            [base](const std::string& text) { return CleanObject(text, base); }};
}

} // namespace

TextRule
GetTextRule(const Ptr<const AttributeChecker>& checker)
{
    // Some checkers put the namespace before their value's type, and some do not.
    const std::string fullType = checker->GetValueTypeName();
    const std::string type = fullType.substr(fullType.rfind("ns3::", 0) == 0 ? 5 : 0);
    const std::string description =
        checker->HasUnderlyingTypeInformation() ? checker->GetUnderlyingTypeInformation() : type;
    if (std::optional<TextRule> rule = FindScalarRule(type, description))
    {
        rule->clean = [checker, parse = rule->clean](const std::string& given) {
            const Text text = parse(given);
            return text && checker->CreateValidValue(StringValue(*text)) ? text : std::nullopt;
        };
        return *rule;
    }
    if (type.rfind("EnumValue", 0) == 0)
    {
        return MakeChoiceRule(SplitAt(description, '|'));
    }
    if (const auto* pointer = dynamic_cast<const PointerChecker*>(PeekPointer(checker)))
    {
        return MakeObjectRule(pointer->GetPointeeTypeId());
    }
    if (type == "ObjectFactoryValue")
    {
        return MakeObjectRule(Object::GetTypeId());
    }
    if (type == "StringValue")
    {
        return {"a text", [](const std::string& text) { return Text(text); }};
    }
    return {"a valid " + description + ", written as --PrintAttributes shows its default",
            [](const std::string& text) { return text.empty() ? std::nullopt : Text(text); }};
}

TextRule
GetSubclassRule(TypeId base)
{
    std::vector<std::string> names;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        if (type.HasConstructor() && type.GetParent() == base)
        {
            names.push_back(type.GetName());
        }
    }
    return MakeChoiceRule(names);
}

} // namespace ns3::edge
