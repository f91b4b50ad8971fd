// SPDX-License-Identifier: GPL-2.0-only

#include "summary-file.h"

#include "../../../model/core/notes.h"
#include "../../../model/core/version.h"
#include "../../model-choices.h"
#include "../flags/stored-settings.h"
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

Json
DescribeSpread(const TimeStatistics& ms)
{
    return {{"mean", ms.mean}, {"p50", ms.p50}, {"p95", ms.p95}, {"p99", ms.p99}};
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
    json["completed_by_site"]["split"] = summary.splitRequests;
    json["unserved_users"] = summary.unservedUsers;
    json["latency_ms"] = {{"mean", summary.meanLatencyMs},
                          {"p50", summary.p50LatencyMs},
                          {"p95", summary.p95LatencyMs},
                          {"p99", summary.p99LatencyMs}};
    json["latency_parts_ms"] = {{"upload", summary.meanUploadMs},
                                {"wait", summary.meanWaitMs},
                                {"compute", summary.meanComputeMs},
                                {"download", summary.meanDownloadMs}};
    json["tokens"] = {{"prompt", summary.promptTokens},
                      {"output", summary.outputTokens},
                      {"energy_per_output_token_j", summary.GetEnergyPerTokenJ()},
                      {"first_token_ms", DescribeSpread(summary.firstTokenMs)},
                      {"between_tokens_ms", DescribeSpread(summary.betweenTokensMs)}};
    json["accuracy"] = summary.accuracy;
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

} // namespace

void
WriteSummary(std::ostream& out, const InferenceNetwork& network, const Summary& summary)
{
    // A warning may quote bytes that are not UTF-8.
    out << DescribeSummary(network, summary).dump(2, ' ', false, Json::error_handler_t::replace)
        << '\n';
}

} // namespace ns3::edge
