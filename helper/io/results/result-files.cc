// SPDX-License-Identifier: GPL-2.0-only

#include "result-files.h"

#include "ns3/edge-warnings.h"
#include "../../model-choices.h"
#include "../input/message-text.h"

#include "ns3/edge-energy-model.h"
#include "ns3/edge-problem-file.h"
#include "ns3/rng-seed-manager.h"

#include <iomanip>
#include <nlohmann/json.hpp>
#include "../../../model/core/notes.h"

namespace ns3::edge
{

namespace
{

using Json = nlohmann::ordered_json;
using OptionalTime = std::optional<Time>;

std::filesystem::path
MakeFolder(const std::string& folder)
{
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error)
    {
        throw std::runtime_error("cannot make the output folder " + Quote(folder) + ": " +
                                 error.message());
    }
    return folder;
}

void
StartTable(OutputFile& file, const char* header)
{
    file.GetStream().precision(15);
    file.GetStream() << header << '\n';
}

template <typename First, typename... Rest>
void
WriteRow(OutputFile& file, const First& first, const Rest&... rest)
{
    std::ostream& out = file.GetStream();
    out << first;
    ((out << ',' << rest), ...);
    out << '\n';
}

/// The milliseconds between two times, which print as an empty field if either is missing.
struct Span
{
    OptionalTime from;
    OptionalTime to;
};

std::ostream&
operator<<(std::ostream& out, const Span& span)
{
    return span.from && span.to ? out << ToMilliseconds(*span.to - *span.from) : out;
}

/// A number that prints as an empty field if it is NaN.
struct Known
{
    double value;
};

std::ostream&
operator<<(std::ostream& out, const Known& number)
{
    return std::isnan(number.value) ? out : out << number.value;
}

std::string
Join(const std::vector<uint32_t>& stations)
{
    std::string text;
    for (const uint32_t station : stations)
    {
        text += (text.empty() ? "" : " ") + std::to_string(station);
    }
    return text;
}

/// \return any text as one field
std::string
QuoteField(const std::string& text)
{
    if (text.find_first_of(",\"\r\n") == std::string::npos)
    {
        return text;
    }
    std::ostringstream quoted;
    quoted << std::quoted(text, '"', '"');
    return quoted.str();
}

/// Over plain IP a node need not have a place.
Vector
GetPosition(const Node& node)
{
    const auto mobility = node.GetObject<MobilityModel>();
    return mobility ? mobility->GetPosition() : Vector(std::nan(""), std::nan(""), 0);
}

double
ToSeconds(const Time& time)
{
    return static_cast<double>(time.GetNanoSeconds()) / 1e9;
}

const char*
GetOutcome(const RequestRecord& record)
{
    if (record.completed)
    {
        return "completed";
    }
    return record.dropped ? "dropped" : "pending";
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
    json["format"] = "edge-inference-summary/1";
    json["run"] = DescribeRun(network, summary);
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
    json["energy_j"] = {{"compute", summary.computeEnergyJ},
                        {"transmit", summary.transmitEnergyJ},
                        {"static", summary.staticEnergyJ},
                        {"backhaul", summary.backhaulEnergyJ},
                        {"users", summary.userEnergyJ},
                        {"cloud", summary.cloudEnergyJ},
                        {"total", summary.GetTotalEnergyJ()}};
    json["overhead_energy_j"] = network.GetOverheadEnergyJ();
    json["planned_power_w"] = {
        {"compute", summary.plannedComputePowerW},
        {"transmit", summary.plannedTransmitPowerW},
        {"wake", summary.plannedWakePowerW},
        {"total",
         summary.plannedComputePowerW + summary.plannedTransmitPowerW + summary.plannedWakePowerW}};
    json["admitted_share"] = summary.admittedShare;
    json["epochs"] = {{"with_work", summary.epochs}, {"infeasible", summary.infeasibleEpochs}};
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
    return json;
}

} // namespace

ResultFiles::ResultFiles(const InferenceNetwork& network,
                         const std::string& folder,
                         bool dumpProblems)
    : m_folder(MakeFolder(folder)),
      m_summary(m_folder / "summary.json"),
      m_epochs(m_folder / "epochs.csv"),
      m_requests(m_folder / "requests.csv"),
      m_stations(m_folder / "stations.csv"),
      m_users(m_folder / "users.csv"),
      m_power(m_folder / "power.csv"),
      m_powerHistory(network)
{
    if (dumpProblems && !network.GetScheduler())
    {
        Warn("problems are dumped only from a policy that plans beams, such as log-sum");
    }
    if (dumpProblems)
    {
        m_problems.emplace(m_folder / "problems.jsonl");
        m_solutions.emplace(m_folder / "solutions.jsonl");
    }
    StartTable(m_epochs,
               "epoch,time_s,cluster,waiting_users,admitted_users,requests,tasks,turns,"
               "compute_power_w,transmit_power_w,wake_power_w,total_power_w");
    StartTable(m_requests,
               "request,user,generated_s,outcome,drop_reason,latency_ms,upload_ms,wait_ms,"
               "compute_ms,download_ms,stations,compute_energy_j,transmit_energy_j,"
               "backhaul_energy_j,dnn,deadline_ms,site,senders,priority,placements");
}

void
ResultFiles::Write(const RequestRecord& record)
{
    WriteRow(m_requests,
             record.id,
             record.user,
             ToSeconds(record.generated),
             GetOutcome(record),
             record.dropReason ? GetName(*record.dropReason) : "",
             Span{record.generated, record.completed},
             Span{record.generated, record.uploaded},
             Span{record.uploaded, record.computeStart},
             Span{record.computeStart, record.computeEnd},
             Span{record.computeEnd, record.completed},
             Join(record.stations),
             record.computeEnergyJ,
             record.transmitEnergyJ,
             record.backhaulEnergyJ,
             QuoteField(record.dnn),
             Span{record.generated, record.deadline},
             record.site ? GetName(*record.site) : "",
             Join(record.senders),
             record.priority,
             record.placements);
}

void
ResultFiles::Write(const EpochReport& report)
{
    WriteRow(m_epochs,
             report.epoch,
             ToSeconds(report.start),
             report.cluster,
             report.waitingUsers,
             report.admittedUsers.size(),
             report.requests,
             report.tasks,
             report.turns,
             report.computePowerW,
             Known{report.transmitPowerW},
             report.wakePowerW,
             Known{report.computePowerW + report.transmitPowerW + report.wakePowerW});
    if (m_problems && m_solutions && report.problem.stations > 0)
    {
        WriteProblem(m_problems->GetStream(), report.problem);
        WriteAnswer(m_solutions->GetStream(), report.problem, report.solution);
    }
}

void
ResultFiles::Commit(const InferenceNetwork& network,
                    const Summary& summary,
                    std::vector<OutputFile*> files)
{
    for (const RequestRecord& record : network.GetPendingRequests())
    {
        Write(record);
    }
    WriteStations(network);
    WriteUsers(network, summary);
    m_powerHistory.Write(m_power.GetStream());
    m_summary.GetStream() << DescribeSummary(network, summary).dump(2, ' ', false, Json::error_handler_t::replace) << '\n';

    files.insert(files.end(), {&m_epochs, &m_requests, &m_stations, &m_users, &m_power});
    if (m_problems && m_solutions)
    {
        files.insert(files.end(), {&*m_problems, &*m_solutions});
    }
    files.push_back(&m_summary); // Last, so that it vouches for the others.
    OutputFile::CommitAll(files);
}

void
ResultFiles::WriteStations(const InferenceNetwork& network)
{
    StartTable(m_stations,
               "station,x_m,y_m,cluster,tasks,compute_energy_j,transmit_energy_j,static_energy_j,"
               "backhaul_energy_j,total_energy_j");
    for (uint32_t n = 0; n < network.GetStations().GetN(); ++n)
    {
        const Ptr<Node> node = network.GetStations().Get(n);
        const Vector position = GetPosition(*node);
        const Ptr<EnergyModel> energy = node->GetObject<EnergyModel>();
        WriteRow(m_stations,
                 n,
                 Known{position.x},
                 Known{position.y},
                 network.GetStationCluster(n),
                 network.GetNTasks(n),
                 energy->GetEnergyJ(EnergyPart::COMPUTE),
                 energy->GetEnergyJ(EnergyPart::TRANSMIT),
                 energy->GetEnergyJ(EnergyPart::STATIC),
                 energy->GetEnergyJ(EnergyPart::BACKHAUL),
                 energy->GetTotalEnergyConsumption());
    }
}

void
ResultFiles::WriteUsers(const InferenceNetwork& network, const Summary& summary)
{
    StartTable(m_users, "user,x_m,y_m,cluster,generated,completed,dropped,pending,energy_j");
    for (uint32_t k = 0; k < network.GetUsers().GetN(); ++k)
    {
        const Ptr<Node> node = network.GetUsers().Get(k);
        const Vector position = GetPosition(*node);
        const RequestCounts& requests = summary.byUser.at(k);
        WriteRow(m_users,
                 k,
                 Known{position.x},
                 Known{position.y},
                 network.GetUserCluster(k),
                 requests.GetGenerated(),
                 requests.completed,
                 requests.dropped,
                 requests.pending,
                 node->GetObject<EnergyModel>()->GetTotalEnergyConsumption());
    }
}

} // namespace ns3::edge
