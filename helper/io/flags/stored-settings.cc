// SPDX-License-Identifier: GPL-2.0-only

#include "stored-settings.h"

#include "../../../model/core/type-ids.h"
#include "../../../model/core/version.h"
#include "../input/json-input.h"
#include "flag-value.h"

#include "ns3/edge-warnings.h"

#include <nlohmann/json.hpp>

namespace ns3::edge
{

namespace
{

void
ListArguments(const JsonRecord& record,
              const std::string& program,
              std::vector<NamedText> defaults,
              std::vector<std::string>& arguments)
{
    record.CheckFormat(SUMMARY_FORMAT);
    const nlohmann::json settings = record.object.value("settings", nlohmann::json());
    if (!settings.is_object())
    {
        record.Refuse("settings", "it holds no settings, so it is too old to be repeated");
    }
    if (const nlohmann::json other = record.object.value("program", nlohmann::json());
        other != program)
    {
        record.Refuse("program",
                      "its program is " + DescribeJson(other) + ", and only that can repeat it");
    }
    const nlohmann::json version = record.object.value("version", nlohmann::json());
    if (version != MODULE_VERSION)
    {
        Warn(record.input.name + " is of version " + DescribeJson(version) + ", and this is " +
             MODULE_VERSION + "; results may differ");
    }
    const nlohmann::json kept = record.object.value("explicit_defaults", nlohmann::json());
    // The program itself may have set some.
    ForEachSetDefault([&defaults](TypeId, const std::string& path) {
        defaults.push_back({path, DescribeDefault(path)});
    });
    std::vector<std::string> attributes; // After the flags, over which they win.
    for (const auto& setting : settings.items())
    {
        const std::string& name = setting.key();
        const nlohmann::json& value = setting.value();
        const std::string text = value.is_string() ? value.get<std::string>() : value.dump();
        const bool isDefault = std::any_of(defaults.begin(), defaults.end(), [&](const auto& flag) {
            return flag.name == name && ToJson(flag.text) == value;
        });
        if (!isDefault || std::find(kept.begin(), kept.end(), name) != kept.end())
        {
            (name.find("::") == std::string::npos ? arguments : attributes)
                .push_back(std::string("--").append(name).append("=").append(text));
        }
    }
    arguments.insert(arguments.end(), attributes.begin(), attributes.end());
}

} // namespace

nlohmann::json
ToJson(const std::string& text)
{
    const nlohmann::json value = nlohmann::json::parse(text, nullptr, false);
    if (value.is_boolean() || value.is_number_integer())
    {
        return value.dump() == text ? value : nlohmann::json(text);
    }
    const std::optional<double> number = ParseDouble(text);
    return number && FormatDouble(*number) == text ? nlohmann::json(*number) : nlohmann::json(text);
}

std::vector<std::string>
ReadArguments(const std::string& path,
              const std::string& program,
              const std::vector<NamedText>& defaults)
{
    std::vector<std::string> arguments;
    ForEachJsonRecord(
        ReadText(path, MAX_SMALL_BYTES, MAX_SMALL_LINES),
        [&](const JsonRecord& record) { ListArguments(record, program, defaults, arguments); });
    if (arguments.empty())
    {
        throw std::runtime_error(path + " holds no settings; it must be a run's summary.json");
    }
    return arguments;
}

} // namespace ns3::edge
