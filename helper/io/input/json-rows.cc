// SPDX-License-Identifier: GPL-2.0-only

#include "json-rows.h"

#include "json-input.h"
#include "message-text.h"

#include <boost/algorithm/string/predicate.hpp>
#include <nlohmann/json.hpp>

namespace ns3::edge
{
namespace
{

using KeyedValues = std::vector<std::pair<std::string, std::string>>;

constexpr std::size_t BATCH_BYTES = std::size_t{1} << 16U;

/// Keys are joined into headings, so that a long one would be copied for each value below it.
constexpr std::size_t MAX_HEADING_BYTES = 200;

/// Rows have a field for each key of the whole file, however few they use.
constexpr std::size_t MAX_BATCH_FIELDS = 10000000;

const nlohmann::json&
GetMember(const nlohmann::json& object, const char* key)
{
    static const nlohmann::json none;
    return object.contains(key) ? object.at(key) : none;
}

void
Flatten(const nlohmann::json& value, const std::string& heading, KeyedValues& values)
{
    if (!value.is_object() || heading.size() > MAX_HEADING_BYTES)
    {
        const std::string text = value.is_string() ? value.get<std::string>() : DescribeJson(value);
        values.emplace_back(heading, value.is_null() ? "" : text);
        return;
    }
    for (const auto& member : value.items())
    {
        Flatten(member.value(), heading + (heading.empty() ? "" : ".") + member.key(), values);
    }
}

/// \param place the file, the line and the feature, for a refusal
KeyedValues
FlattenFeature(const nlohmann::json& feature, const std::string& place)
{
    const nlohmann::json& geometry = GetMember(feature, "geometry");
    const nlohmann::json& type = GetMember(geometry, "type");
    const nlohmann::json& all = GetMember(geometry, "coordinates");
    const bool isLone = type == "MultiPoint" && all.is_array() && all.size() == 1;
    const nlohmann::json& point = isLone ? all[0] : all;
    if (type != "Point" && !isLone)
    {
        throw std::runtime_error(DescribeBadValue(place + "geometry.type",
                                                  DescribeJson(type),
                                                  "\"Point\"; remove the feature, or give it one"));
    }
    if (!point.is_array() || point.size() < 2)
    {
        throw std::runtime_error(
            DescribeBadValue(place + "geometry.coordinates",
                             DescribeJson(point),
                             "a list of longitude, latitude and perhaps height"));
    }
    KeyedValues values;
    for (std::size_t i = 0; i < std::min<std::size_t>(point.size(), 3); ++i)
    {
        Flatten(point[i], JsonRows::ListGeometry()[i].heading, values);
    }
    const nlohmann::json& properties = GetMember(feature, "properties");
    if (properties.is_object())
    {
        Flatten(properties, "", values);
    }
    const auto isId = [](const auto& value) { return Fold(value.first) == "id"; };
    if (feature.contains("id") && std::none_of(values.begin(), values.end(), isId))
    {
        Flatten(feature.at("id"), "id", values);
    }
    return values;
}

} // namespace

bool
JsonRows::AreIn(const TextInput& input)
{
    // A list, a comment or Markdown's fence before the first object is for the parser to name.
    std::string_view text = input.text;
    if (boost::starts_with(text, "```") || boost::starts_with(text, "/"))
    {
        text.remove_prefix(std::min(text.find('\n'), text.size()));
    }
    const std::size_t brace = text.find_first_not_of(" \t\n[");
    return brace != std::string::npos && text[brace] == '{';
}

Record
JsonRows::ReadKeys(const TextInput& input)
{
    JsonRows rows(input, {});
    TextWindow text(input, true);
    Record header;
    while (rows.Next(text, header))
    {
    }
    header.line = 1;
    header.fields.resize(rows.m_places.size());
    for (const auto& [key, place] : rows.m_places)
    {
        header.fields[place] = key;
    }
    return header;
}

std::vector<ColumnChoice>
JsonRows::ListGeometry()
{
    return {{"longitude", "coordinates[0]"},
            {"latitude", "coordinates[1]"},
            {"z", "coordinates[2]"}};
}

JsonRows::JsonRows(const TextInput& input, const std::vector<std::string>& keys)
    : m_input(input)
{
    for (const std::string& key : keys)
    {
        m_places.emplace(key, m_places.size());
    }
}

bool
JsonRows::Next(TextWindow& text, Record& record)
{
    while (m_rows.empty() && text.Fill())
    {
        // A batch ends between two outermost objects, or where the window's last line does.
        std::size_t end = text.rest.find("}\n{", BATCH_BYTES);
        if (end == std::string::npos && m_input.isPartial && text.rest.size() > MAX_RECORD_BYTES)
        {
            end = text.rest.rfind("\n{");
            if (end == std::string::npos || end == 0)
            {
                m_input.Refuse(text.line,
                               "a file this large must have an object of under 1 MiB on each line");
            }
        }
        const TextInput batch{m_input.name,
                              std::string(text.rest.substr(0, std::min(end, text.rest.size()) + 1)),
                              false,
                              text.line - 1};
        text.rest.remove_prefix(batch.text.size());
        text.line += std::count(batch.text.begin(), batch.text.end(), '\n');
        ForEachJsonRecord(batch, [this](const JsonRecord& json) { Add(json); });
    }
    if (m_rows.empty())
    {
        return false;
    }
    record = std::move(m_rows.front());
    m_rows.pop_front();
    return true;
}

void
JsonRows::Add(const JsonRecord& json)
{
    const auto addRow = [&](std::size_t line, const KeyedValues& values) {
        Record& row = m_rows.emplace_back();
        row.line = json.input.linesAbove + line;
        for (const auto& [key, text] : values)
        {
            const std::size_t place = m_places.try_emplace(key, m_places.size()).first->second;
            row.fields.resize(std::max(row.fields.size(), place + 1));
            row.fields[place] = text;
        }
        if (m_places.size() > MAX_JSON_KEYS || m_places.size() * m_rows.size() > MAX_BATCH_FIELDS)
        {
            json.input.Refuse(line,
                              "the rows pass the limit of " + std::to_string(MAX_JSON_KEYS) +
                                  " different keys, or of " + std::to_string(MAX_BATCH_FIELDS) +
                                  " for features x keys");
        }
    };
    const nlohmann::json& features = GetMember(json.object, "features");
    if (features.is_array() &&
        (json.object.size() == 1 || GetMember(json.object, "type") == "FeatureCollection"))
    {
        for (std::size_t i = 0; i < features.size(); ++i)
        {
            const std::string name = "features[" + std::to_string(i) + "]";
            const std::size_t line =
                json.innerLines.count(name) != 0 ? json.innerLines.at(name) : json.line;
            addRow(line,
                   FlattenFeature(features[i], json.input.GetPlace(line) + ": " + name + "."));
        }
    }
    else if (GetMember(json.object, "type") == "Feature")
    {
        addRow(json.line, FlattenFeature(json.object, json.input.GetPlace(json.line) + ": "));
    }
    else
    {
        KeyedValues values;
        Flatten(json.object, "", values);
        addRow(json.line, values);
    }
}

} // namespace ns3::edge
