// SPDX-License-Identifier: GPL-2.0-only

#include "json-fields.h"

#include "message-text.h"
#include "number-text.h"

#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <cmath>
#include <nlohmann/json.hpp>

namespace ns3::edge
{
namespace
{

using Json = nlohmann::json;

/// \return the value of a whole number in the range, written as 8, 8.0 or 8e0
std::optional<uint64_t>
ToCount(const Json& value, uint64_t least, uint64_t most)
{
    const double number = value.is_number() ? value.get<double>() : -1;
    if (number != std::floor(number) || number < static_cast<double>(least) ||
        number > static_cast<double>(most))
    {
        return std::nullopt;
    }
    return value.get<uint64_t>();
}

std::string
DescribeCounts(uint64_t least, uint64_t most)
{
    return "a whole number from " + std::to_string(least) + " to " + std::to_string(most);
}

} // namespace

void
JsonFields::ReadOnly(const TextInput& input,
                     const std::string& format,
                     const std::function<void(const JsonFields&)>& use)
{
    bool seen = false;
    ForEachJsonRecord(input, [&](const JsonRecord& record) {
        if (seen)
        {
            input.Refuse(record.line, "a second object begins; the file must hold one");
        }
        seen = true;
        record.CheckFormat(format);
        use(JsonFields(record, record.object, ""));
    });
}

JsonFields::JsonFields(const JsonRecord& record, const Json& object, std::string path)
    : m_record(record),
      m_object(object),
      m_path(std::move(path))
{
}

bool
JsonFields::Has(const std::string& key) const
{
    return !Find(key).is_null();
}

bool
JsonFields::GetBool(const std::string& key) const
{
    if (!Find(key).is_boolean())
    {
        RefuseValue(key, "true or false");
    }
    return Find(key).get<bool>();
}

std::string
JsonFields::GetText(const std::string& key) const
{
    if (!Find(key).is_string())
    {
        RefuseValue(key, "a text in quotation marks");
    }
    return Find(key).get<std::string>();
}

std::string
JsonFields::GetChoice(const std::string& key, const std::vector<std::string>& choices) const
{
    std::string choice = Find(key).is_string() ? GetText(key) : "";
    boost::trim(choice);
    boost::to_lower(choice);
    if (!Contains(choices, choice))
    {
        RefuseValue(key, ListChoices(choices));
    }
    return choice;
}

double
JsonFields::GetNumber(const std::string& key, double least, double most) const
{
    const Json& value = Find(key);
    if (!value.is_number() || value.get<double>() < least || value.get<double>() > most)
    {
        RefuseValue(key, DescribeNumbers(least, most));
    }
    return value.get<double>();
}

uint64_t
JsonFields::GetCount(const std::string& key, uint64_t least, uint64_t most) const
{
    const std::optional<uint64_t> count = ToCount(Find(key), least, most);
    if (!count)
    {
        RefuseValue(key, DescribeCounts(least, most));
    }
    return *count;
}

std::vector<uint64_t>
JsonFields::GetCounts(const std::string& key,
                      const std::vector<std::size_t>& lengths,
                      uint64_t least,
                      uint64_t most) const
{
    const Json& value = Find(key);
    if (!value.is_array())
    {
        return {GetCount(key, least, most)};
    }
    std::vector<uint64_t> counts;
    for (const Json& entry : value)
    {
        if (const std::optional<uint64_t> count = ToCount(entry, least, most))
        {
            counts.push_back(*count);
        }
    }
    std::vector<std::string> choices(lengths.size());
    std::transform(lengths.begin(), lengths.end(), choices.begin(), [](std::size_t length) {
        return std::to_string(length);
    });
    if (counts.size() != value.size() || !Contains(choices, std::to_string(counts.size())))
    {
        RefuseValue(key, DescribeCounts(least, most) + ", or a list of " + ListChoices(choices));
    }
    return counts;
}

std::vector<std::string>
JsonFields::GetTexts(const std::string& key) const
{
    std::vector<std::string> texts;
    for (const nlohmann::json& value : Find(key))
    {
        texts.push_back(value.is_string() ? value.get<std::string>() : value.dump());
    }
    return texts;
}

JsonFields
JsonFields::GetObject(const std::string& key) const
{
    if (!Find(key).is_object())
    {
        RefuseValue(key, "an object");
    }
    return {m_record, Find(key), GetPath(key)};
}

std::vector<JsonFields>
JsonFields::GetObjects(const std::string& key) const
{
    const Json& list = Find(key);
    const auto isObject = [](const Json& entry) { return entry.is_object(); };
    if (!list.is_array() || list.empty() || !std::all_of(list.begin(), list.end(), isObject))
    {
        RefuseValue(key, "a list of one or more objects");
    }
    std::vector<JsonFields> objects;
    for (const Json& entry : list)
    {
        const std::string path = GetPath(key) + "[" + std::to_string(objects.size()) + "]";
        objects.push_back({m_record, entry, path});
    }
    return objects;
}

void
JsonFields::CheckKeys(const std::vector<std::string>& known) const
{
    if (m_path.empty())
    {
        m_record.CheckSpelling(known);
        return;
    }
    for (const auto& entry : m_object.items())
    {
        const std::string& key = entry.key();
        if (key != "note" && !Contains(known, key))
        {
            m_record.input.Refuse(GetLine(GetPath(key)),
                                  "the key " + Quote(key) + " of " + m_path + " is unknown" +
                                      Suggest(key, known) + "; use note, " + ListChoices(known));
        }
    }
}

void
JsonFields::RefuseValue(const std::string& key, const std::string& valid) const
{
    const Json& value = Find(key);
    const bool isShortList = value.is_array() && value.size() <= 4;
    const std::string given = isShortList ? Shorten(value.dump()) : DescribeJson(value);
    const bool isThere = m_object.contains(key);
    m_record.input.Refuse(GetLine(isThere ? GetPath(key) : m_path),
                          DescribeBadValue(GetPath(key), isThere ? given : "missing", valid));
}

void
JsonFields::Refuse(const std::string& message) const
{
    m_record.input.Refuse(GetLine(m_path), m_path.empty() ? message : m_path + ": " + message);
}

const Json&
JsonFields::Find(const std::string& key) const
{
    static const Json none;
    const auto found = m_object.find(key);
    return found == m_object.end() ? none : *found;
}

std::string
JsonFields::GetPath(const std::string& key) const
{
    return m_path.empty() ? key : m_path + "." + key;
}

std::size_t
JsonFields::GetLine(const std::string& path) const
{
    for (const auto* lines : {&m_record.keyLines, &m_record.innerLines})
    {
        if (const auto found = lines->find(path); found != lines->end())
        {
            return found->second;
        }
    }
    return m_record.line;
}

bool
LooksLikeJson(const TextInput& input)
{
    const std::string& text = input.text;
    const std::size_t first = text.find_first_not_of(" \t\n");
    return (first != std::string::npos && text[first] == '{') ||
           (text.find('{') != std::string::npos && text.find("\"format\"") != std::string::npos);
}

} // namespace ns3::edge
