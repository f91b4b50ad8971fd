// SPDX-License-Identifier: GPL-2.0-only

#include "summary-file.h"

#include "../../../model/core/notes.h"
#include "../../../model/core/version.h"
#include "../../model-choices.h"
#include "../flags/flag-value.h"
#include "../flags/run-settings.h"
#include "../input/json-input.h"
#include "../input/message-text.h"
#include "time-units.h"

#include "ns3/edge-warnings.h"
#include "ns3/rng-seed-manager.h"

#include <cmath>
#include <nlohmann/json.hpp>

namespace ns3::edge
{

namespace
{

using Json = nlohmann::ordered_json;

constexpr const char* SUMMARY_FORMAT = "edge-inference-summary/1";

/// \return a number or a truth if the text is how we write one, and otherwise the text
Json
ToJson(const std::string& text)
{
    const Json value = Json::parse(text, nullptr, false);
    if (value.is_boolean() || value.is_number_integer())
    {
        return value.dump() == text ? value : Json(text);
    }
    const std::optional<double> number = ParseDouble(text);
    return number && FormatDouble(*number) == text ? Json(*number) : Json(text);
}

Json
DescribeRun(const InferenceNetwork& network, const Summary& summary)
{
    const Ptr<ChannelModel> channel = network.GetChannelModel();
    return {{"stations", network.GetStations().GetN()},
            {"users", network.GetUsers().GetN()},
            {"antennas", channel ? channel->GetNAntennas() : 0},
            {"clusters", network.GetNClusters()},
            {"scheduler", GetShortName(network.GetPolicy()->GetInstanceTypeId())},
            {"channel", channel ? GetShortName(channel->GetInstanceTypeId()) : "ip"},
            {"duration_s", ToSeconds(summary.duration)},
            {"rng_seed", RngSeedManager::GetSeed()},
            {"rng_run", RngSeedManager::GetRun()}};
}

/// NaN becomes null when this is written.
Json
DescribeSummary(const InferenceNetwork& network, const Summary& summary)
{
    Json json;
    json["format"] = SUMMARY_FORMAT;
    json["version"] = MODULE_VERSION;
    json["program"] = GetRunSettings().program;
    json["energy_per_request_j"] = summary.GetEnergyPerRequestJ();
    json["on_time_share"] = summary.GetOnTimeShare();
    json["bottleneck"] = summary.bottleneck.empty() ? Json() : Json(summary.bottleneck);
    json["run"] = DescribeRun(network, summary);
    json["span_s"] = {{"from", ToSeconds(summary.warmUp)}, {"to", ToSeconds(summary.duration)}};
    json["warnings"] = GetWarnings();
    json["notes"] = GetNotes();
    json["requests"] = {{"generated", summary.requests.GetGenerated()},
                        {"completed", summary.requests.completed},
                        {"dropped", summary.requests.dropped},
                        {"pending", summary.requests.pending}};
    json["drop_reasons"] = Json::object();
    for (const auto& [reason, count] : summary.drops)
    {
        json["drop_reasons"][GetName(reason)] = count;
    }
    for (const SiteKind kind : {SiteKind::STATION, SiteKind::DEVICE, SiteKind::CLOUD})
    {
        const auto found = summary.bySite.find(kind);
        json["completed_by_site"][GetName(kind)] =
            found == summary.bySite.end() ? 0 : found->second;
    }
    json["unserved_users"] = summary.unservedUsers;
    json["latency_ms"] = {{"mean", summary.meanLatencyMs},
                          {"p50", summary.p50LatencyMs},
                          {"p95", summary.p95LatencyMs},
                          {"p99", summary.p99LatencyMs}};
    json["latency_parts_ms"] = {{"upload", summary.meanUploadMs},
                                {"wait", summary.meanWaitMs},
                                {"compute", summary.meanComputeMs},
                                {"download", summary.meanDownloadMs}};
    json["energy_j"] = {{"compute", summary.computeEnergyJ},
                        {"transmit", summary.transmitEnergyJ},
                        {"static", summary.staticEnergyJ},
                        {"backhaul", summary.backhaulEnergyJ},
                        {"users", summary.userEnergyJ},
                        {"cloud", summary.cloudEnergyJ},
                        {"total", summary.GetTotalEnergyJ()}};
    json["energy_bound_j"] = summary.energyBoundJ.value_or(std::nan(""));
    json["overhead_energy_j"] = summary.overheadEnergyJ;
    json["warmup_energy_j"] = summary.warmUpEnergyJ;
    json["pending_energy_j"] = summary.pendingEnergyJ;
    json["planned_power_w"] = {
        {"compute", summary.plannedComputePowerW},
        {"transmit", summary.plannedTransmitPowerW},
        {"wake", summary.plannedWakePowerW},
        {"total",
         summary.plannedComputePowerW + summary.plannedTransmitPowerW + summary.plannedWakePowerW}};
    json["admitted_share"] = summary.admittedShare;
    json["epochs"] = {{"with_work", summary.epochs},
                      {"infeasible", summary.infeasibleEpochs},
                      {"in_turns", summary.epochsInTurns}};
    json["compute"] = {{"bound_epochs", summary.computeBoundEpochs},
                       {"is_bottleneck", summary.IsComputeTheBottleneck()},
                       {"is_estimate", summary.computeIsEstimate}};
    json["downlink"] = {{"slots", summary.slots},
                        {"blocks", summary.blocks},
                        {"failed_blocks", summary.failedBlocks},
                        {"failed_first_tries", summary.failedFirstTries},
                        {"retries", summary.retries},
                        {"mean_margin_db", summary.meanMarginDb},
                        {"margin_power_w", summary.marginPowerW}};
    json["uplink"] = {{"slots", summary.uplinkSlots},
                      {"blocks", summary.uplinkBlocks},
                      {"failed_blocks", summary.uplinkFailedBlocks},
                      {"retries", summary.uplinkRetries}};
    for (const NamedText& setting : GetRunSettings().List())
    {
        json["settings"][setting.name] = ToJson(setting.text);
    }
    for (const NamedText& setting : GetRunSettings().ofHelpers)
    {
        json["helper_settings"][setting.name] = ToJson(setting.text);
    }
    json["explicit_defaults"] = GetRunSettings().explicitDefaults;
    return json;
}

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
            return flag.name == name && nlohmann::json(ToJson(flag.text)) == value;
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

void
WriteSummary(std::ostream& out, const InferenceNetwork& network, const Summary& summary)
{
    // A warning may quote bytes that are not UTF-8.
    out << DescribeSummary(network, summary).dump(2, ' ', false, Json::error_handler_t::replace)
        << '\n';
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
