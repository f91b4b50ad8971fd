// SPDX-License-Identifier: GPL-2.0-only

#include "input-files.h"

#include "../../model/core/notes.h"
#include "../../model/radio/phy/clusters.h"
#include "../edge-inference-helper.h"
#include "../io/formats/arrival-reader.h"
#include "../model-choices.h"

#include "ns3/config.h"
#include "ns3/edge-flags.h"
#include "ns3/string.h"

#include <algorithm>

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

} // namespace

void
InputFiles::AddTo(Flags& flags)
{
    flags.Add("stations", "Number of stations", m_layout.stations, 1, Clusters::MAX_STATIONS);
    flags.Add("users", "Number of users", m_layout.users, 0, 65000);
    flags.Add("side", "Side in metres of the square that holds the nodes", m_layout.sideM, 0, 1e7);
    flags.Add("speed", "Users' metres per second", m_layout.speedMps, 0, 1e4);
    flags.Add("stationFile", "CSV file of the stations' positions", m_layout.stationFile);
    flags.Add("userFile", "CSV file of the users' positions", m_layout.userFile);
    flags.Add("arrivalFile", "CSV file of the requests' times", m_arrivalFile);
    flags.Add("channelFile", "CSV file of gains to replay", m_channelFile);
}

void
InputFiles::Read(const Flags& flags, const std::optional<Time>& end)
{
    if (!m_channelFile.empty())
    {
        UseChannelFile(m_channelFile, flags.WasGiven("channel"));
    }
    m_layout.Settle(flags);
    if (m_arrivalFile.empty())
    {
        return;
    }
    // The default may be given, as SEM passes every flag back.
    StringValue arrivals;
    InferenceHelper().GetAttribute("Arrivals", arrivals);
    if (arrivals.Get() != "ns3::edge::PeriodicArrivals")
    {
        throw std::invalid_argument(
            "--arrivals and --arrivalFile both time the requests; give one");
    }
    ArrivalTrace trace =
        ReadArrivalTrace(m_arrivalFile, m_layout.users, TRACE_STREAM, m_layout.positions.userNames);
    m_arrivals = std::move(trace.arrivals);
    if (trace.hasDrawnUsers)
    {
        Note("users are drawn at random for each request, as " + m_arrivalFile +
             " has no column user");
    }
    const auto late = std::count_if(m_arrivals.begin(), m_arrivals.end(), [&end](const auto& one) {
        return end && one.time >= *end;
    });
    if (late > 0)
    {
        Note("left out " + std::to_string(late) + " of the " + std::to_string(m_arrivals.size()) +
             " requests in " + m_arrivalFile + ", which come after --duration");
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
    return m_arrivals.empty() ? std::nullopt : std::optional(m_arrivals.back().time);
}

void
InputFiles::Replay(const InferenceNetwork& network) const
{
    if (!m_arrivals.empty())
    {
        ReplayArrivals(network, m_arrivals);
    }
}

} // namespace ns3::edge
