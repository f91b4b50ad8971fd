// SPDX-License-Identifier: GPL-2.0-only

#include "input-files.h"

#include "../../model/radio/phy/clusters.h"
#include "../edge-inference-helper.h"
#include "../io/formats/arrival-reader.h"
#include "../io/input/message-text.h"
#include "../model-choices.h"

#include "ns3/config.h"
#include "ns3/edge-flags.h"
#include "ns3/string.h"

#include <boost/algorithm/string/trim.hpp>
#include <sstream>

namespace ns3::edge
{

namespace
{

/// The stations' and the users' places have streams 0 and 1.
constexpr int64_t TRACE_STREAM = 2;

/// Makes the replay of a file the default channel.
void
UseChannelFile(const std::string& file, bool channelWasGiven)
{
    const std::string replay = "ns3::edge::ReplayChannelModel";
    StringValue chosen;
    InferenceHelper().GetAttribute("Channel", chosen);
    if (channelWasGiven && chosen.Get() != replay)
    {
        throw std::invalid_argument("--channelFile needs --channel=replay, not " +
                                    GetShortName(TypeId::LookupByName(chosen.Get())));
    }
    Config::SetDefault("ns3::edge::InferenceHelper::Channel", StringValue(replay));
    Config::SetDefault(replay + "::File", StringValue(file));
}

/// \param text such as time=arrived_at,latitude=site_lat
std::vector<ColumnChoice>
ParseColumns(const std::string& text)
{
    std::vector<TableColumn> known = ListPositionColumns(false);
    for (const TableColumn& column : ArrivalTrace::ListColumns())
    {
        known.insert(known.end(), FindColumn(known, column.name) == nullptr ? 1 : 0, column);
    }
    std::string entry;
    std::vector<ColumnChoice> choices;
    for (std::istringstream list(text); std::getline(list, entry, ',');)
    {
        const std::size_t equals = entry.find('=');
        const std::string column = boost::trim_copy(entry.substr(0, equals));
        if (equals == std::string::npos || FindColumn(known, column) == nullptr)
        {
            throw std::invalid_argument(
                DescribeBadValue("an entry of --columns",
                                 Quote(entry),
                                 "COLUMN=HEADING, where COLUMN is " + ListNames(known)));
        }
        choices.push_back({column, boost::trim_copy(entry.substr(equals + 1))});
    }
    return choices;
}

} // namespace

void
InputFiles::AddTo(Flags& flags)
{
    flags.Add("stations",
              "Number of stations, or of sites that have sectors",
              m_layout.stations,
              1,
              Clusters::MAX_STATIONS);
    flags.Add("users", "Number of users", m_layout.users, 0, 65000);
    flags.Add("side", "Side in metres of the square that holds the nodes", m_layout.sideM, 0, 1e7);
    flags.AddChoice("layout", "Of the stations", m_layout.kind, {"random", "hexagonal", "office"});
    flags.Add("siteDistance",
              "Metres between the sites of a layout; 0 for 200, or 20 in the office",
              m_layout.siteDistanceM,
              0,
              1e5);
    flags.Add("speed", "Users' metres per second", m_layout.speedMps, 0, 1e4);
    flags.Add("stationHeight",
              "In metres; 0 for the channel's own",
              m_layout.stationHeightM,
              0,
              MAX_HEIGHT_M);
    flags.Add("userHeight",
              "In metres; 0 for the channel's own",
              m_layout.userHeightM,
              0,
              MAX_HEIGHT_M);
    flags.Add("stationFile", "CSV or GeoJSON file of the stations' places", m_layout.stationFile);
    flags.Add("userFile", "CSV or GeoJSON file of the users' places", m_layout.userFile);
    flags.Add("mobilityFile",
              "An ns-2 trace, or a table of time, user and place",
              m_layout.mobilityFile);
    flags.Add("arrivalFile", "CSV or JSON Lines file of the requests' times", m_arrivalFile);
    flags.Add("columns", "Those files' own headings, as in time=arrived_at,user=ue", m_columns);
    flags.AddChoice("timeUnit",
                    "Of plain numbers in an arrival or mobility table",
                    m_timeUnit,
                    {"auto", "s", "ms", "us", "ns"});
    flags.Add("channelFile", "CSV file of gains to replay", m_channelFile);
}

void
InputFiles::Read(const Flags& flags, const std::optional<Time>& end)
{
    if (!m_channelFile.empty())
    {
        UseChannelFile(m_channelFile, flags.WasGiven("channel"));
    }
    const auto reading = std::make_shared<Reading>();
    reading->columns = ParseColumns(m_columns);
    reading->timeUnit = m_timeUnit == "auto" ? "" : m_timeUnit;
    m_layout.Settle(flags, reading);
    m_end = end.value_or(Time::Max());
    if (!m_arrivalFile.empty())
    {
        ReadArrivalFile(reading);
    }
    for (const ColumnChoice& choice : reading->columns)
    {
        if (!choice.isUsed)
        {
            reading->warnings.push_back("--columns has " +
                                        Quote(choice.column + "=" + choice.heading) +
                                        ", which has no effect, as no file of places or arrivals "
                                        "takes that column from that heading");
        }
    }
    if (!reading->timeUnit.empty() && !reading->usedTimeUnit)
    {
        reading->warnings.push_back("--timeUnit=" + m_timeUnit +
                                    " has no effect, as no arrival or mobility table has plain "
                                    "times with no unit of their own");
    }
    reading->Say();
}

void
InputFiles::ReadArrivalFile(const std::shared_ptr<Reading>& reading)
{
    // The default may be given, as SEM passes every flag back.
    StringValue arrivals;
    InferenceHelper().GetAttribute("Arrivals", arrivals);
    if (arrivals.Get() != "ns3::edge::PeriodicArrivals")
    {
        throw std::invalid_argument(
            "--arrivals and --arrivalFile both time the requests; give one");
    }
    m_trace = std::make_shared<ArrivalTrace>(m_arrivalFile,
                                             m_layout.users,
                                             TRACE_STREAM,
                                             m_layout.files.positions.userNames,
                                             reading);
    if (m_trace->GetLastTime() >= m_end)
    {
        uint64_t late = m_trace->GetRequestCount();
        for (const ArrivalSource next = m_trace->Open(m_end); next();)
        {
            --late;
        }
        reading->notes.push_back("left out " + std::to_string(late) + " of the " +
                                 std::to_string(m_trace->GetRequestCount()) + " requests in " +
                                 m_arrivalFile + ", which come after --duration");
    }
}

const Layout&
InputFiles::GetLayout() const
{
    return m_layout;
}

std::optional<Time>
InputFiles::GetLastArrival() const
{
    return m_trace ? std::optional(m_trace->GetLastTime()) : std::nullopt;
}

void
InputFiles::Replay(const InferenceNetwork& network) const
{
    if (m_trace)
    {
        StreamArrivals(network, m_trace->Open(m_end));
    }
}

} // namespace ns3::edge
