// SPDX-License-Identifier: GPL-2.0-only

#include "result-files.h"

#include "../flags/flag-value.h"
#include "../flags/run-settings.h"
#include "../input/message-text.h"
#include "../input/number-text.h"
#include "summary-file.h"
#include "time-units.h"

#include "ns3/edge-problem-file.h"
#include "ns3/edge-warnings.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iomanip>

namespace ns3::edge
{

namespace
{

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

/// \return any text as one field, which a spreadsheet does not take for a formula
std::string
QuoteField(std::string text)
{
    // As the companion does, so that taking one apostrophe off gives any text back.
    const std::size_t start = std::min(text.find_first_not_of('\''), text.size());
    const std::size_t sign = std::min(text.find_first_not_of(" \t\r\n\f\v", start), text.size());
    const auto isAt = [&text](std::size_t place, std::initializer_list<std::string_view> marks) {
        return std::any_of(marks.begin(), marks.end(), [&](std::string_view mark) {
            return text.compare(place, mark.size(), mark) == 0;
        });
    };
    if ((isAt(start, {"\t", "\r", "\n"}) ||
         isAt(sign, {"=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20"})) &&
        !ParseDouble(text))
    {
        text.insert(0, "'");
    }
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

const char*
GetSiteName(const RequestRecord& record)
{
    if (record.deviceLayers > 0)
    {
        return "split";
    }
    return record.site ? GetName(*record.site) : "";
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

} // namespace

void
WarnOfPending(const Summary& summary)
{
    Warn(std::to_string(summary.requests.pending) + " of the requests had not ended at " +
         FormatTime(summary.duration) +
         ", and are in no share or latency; give a longer drain, or a deadline");
}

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
    // So that the summary does not depend on where it is kept.
    for (NamedText& flag : GetRunSettings().flags)
    {
        flag.text = flag.name == "output" && flag.text == folder ? "." : flag.text;
    }
    if (std::getenv("NS_ATTRIBUTE_DEFAULT") != nullptr)
    {
        Warn(
            "NS_ATTRIBUTE_DEFAULT is set, and summary.json does not record it; give flags instead");
    }
    if (dumpProblems && !network.GetScheduler())
    {
        Warn("problems are dumped only from the paper's kind of scheduler, such as log-sum");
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
               "backhaul_energy_j,dnn,deadline_ms,site,senders,priority,placements,upload_energy_j,"
               "prompt_tokens,output_tokens,first_token_ms,accuracy,device_layers");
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
             Span{record.generated + record.deviceTime, record.uploaded},
             Span{record.uploaded, record.computeStart},
             Span{record.computeStart.value_or(Time()) - record.deviceTime, record.computeEnd},
             Span{record.computeEnd, record.completed},
             Join(record.stations),
             record.computeEnergyJ,
             record.transmitEnergyJ,
             record.backhaulEnergyJ,
             QuoteField(record.dnn),
             Span{record.generated, record.deadline},
             GetSiteName(record),
             Join(record.senders),
             record.priority,
             record.placements,
             record.uploadEnergyJ,
             record.promptTokens,
             record.receivedTokens,
             Span{record.generated, record.firstToken},
             Known{record.accuracy.value_or(std::nan(""))},
             record.deviceLayers);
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
                    const LedgerReading& spent,
                    std::vector<OutputFile*> files)
{
    WriteStations(network, spent);
    WriteUsers(network, summary, spent);
    m_powerHistory.Write(m_power.GetStream());
    WriteSummary(m_summary.GetStream(), network, summary);

    files.insert(files.end(), {&m_epochs, &m_requests, &m_stations, &m_users, &m_power});
    if (m_problems && m_solutions)
    {
        files.insert(files.end(), {&*m_problems, &*m_solutions});
    }
    files.push_back(&m_summary); // Last, so that it vouches for the others.
    OutputFile::CommitAll(files);
}

void
ResultFiles::WriteStations(const InferenceNetwork& network, const LedgerReading& spent)
{
    StartTable(m_stations,
               "station,x_m,y_m,cluster,tasks,compute_energy_j,transmit_energy_j,static_energy_j,"
               "backhaul_energy_j,total_energy_j");
    for (uint32_t n = 0; n < network.GetStations().GetN(); ++n)
    {
        const Vector position = GetPosition(*network.GetStations().Get(n));
        const LedgerReading::Station& station = spent.stations[n];
        WriteRow(m_stations,
                 n,
                 Known{position.x},
                 Known{position.y},
                 network.GetStationCluster(n),
                 station.tasks,
                 station.computeJ,
                 station.transmitJ,
                 station.staticJ,
                 station.backhaulJ,
                 station.totalJ);
    }
}

void
ResultFiles::WriteUsers(const InferenceNetwork& network,
                        const Summary& summary,
                        const LedgerReading& spent)
{
    StartTable(m_users, "user,x_m,y_m,cluster,generated,completed,dropped,pending,energy_j");
    for (uint32_t k = 0; k < network.GetUsers().GetN(); ++k)
    {
        const Vector position = GetPosition(*network.GetUsers().Get(k));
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
                 spent.usersJ[k]);
    }
}

} // namespace ns3::edge
