// SPDX-License-Identifier: GPL-2.0-only

#include "track-table.h"

#include "../input/message-text.h"
#include "../input/time-column.h"

#include <boost/algorithm/string/predicate.hpp>
#include <unordered_map>

namespace ns3::edge
{
namespace
{

/// A user's time, and the index of its row.
struct TimedRow
{
    int64_t timeNs;
    std::size_t index;
    std::size_t line;
};

/// \param clashes gains the lines that put the user at a second place at one time
std::vector<TrackPoint>
MakeTrack(std::vector<TimedRow>& rows,
          const std::vector<Vector>& places,
          int64_t originNs,
          LineList& clashes)
{
    std::stable_sort(rows.begin(), rows.end(), [](const TimedRow& a, const TimedRow& b) {
        return a.timeNs < b.timeNs;
    });
    std::vector<TrackPoint> track;
    for (const TimedRow& row : rows)
    {
        if (track.empty() || track.back().timeNs < row.timeNs - originNs)
        {
            track.push_back({row.timeNs - originNs, places[row.index]});
        }
        else if (CalculateDistance(track.back().place, places[row.index]) > 0)
        {
            clashes.Add(row.line);
        }
    }
    return track;
}

/// \return the first lines of users whose names seem to be another's, spelt otherwise
LineList
FindStrayNames(const std::vector<std::string>& names,
               const std::vector<std::vector<TimedRow>>& rows)
{
    LineList strays;
    std::unordered_map<std::string, std::size_t> firsts;
    for (std::size_t user = 0; user < names.size(); ++user)
    {
        const std::string& name = names[user];
        const std::size_t other = firsts.try_emplace(Fold(name), user).first->second;
        // Folding cannot compare letters beyond ASCII, and it makes 1.10 and 11.0 alike.
        const bool isAscii =
            std::all_of(name.begin(), name.end(), [](unsigned char c) { return c < 0x80U; });
        const bool isLone = std::min(rows[user].size(), rows[other].size()) == 1;
        if (other != user ? isLone || boost::iequals(name, names[other]) : isLone && !isAscii)
        {
            strays.Add(rows[user].front().line);
        }
    }
    return strays;
}

} // namespace

std::string
ReadTracks(const TableInput& table,
           const std::string& nameColumn,
           const std::vector<Vector>& places,
           Deployment& deployment,
           Reading& reading)
{
    TimeColumn times(table, reading);
    const bool hasNames = table.Has(nameColumn);
    std::unordered_map<std::string, std::size_t> users;
    std::vector<std::vector<TimedRow>> rows;
    std::size_t index = 0;
    table.ForEachRow([&](const TableRow& row) {
        const std::string& name = row.GetText(nameColumn);
        if (hasNames && name.empty())
        {
            row.RefuseField(nameColumn, "the name of the user who is there");
        }
        const auto [user, isNew] = users.try_emplace(name, users.size());
        if (isNew && hasNames)
        {
            deployment.positions.userNames.push_back(name);
        }
        rows.resize(users.size());
        rows[user->second].push_back({times.Read(row), index++, row.GetLine()});
    });
    const std::string account = times.Finish(reading, index);
    if (!hasNames && table.GetChoice("user").empty() && !table.ListHeadings(false).empty())
    {
        table.RefuseHeader("it needs a column user; name it with --columns=user=HEADING, or give "
                           "--columns=user= if all rows are one user's");
    }
    const LineList strays = FindStrayNames(deployment.positions.userNames, rows);
    LineList clashes;
    for (std::vector<TimedRow>& ofUser : rows)
    {
        deployment.tracks.push_back(MakeTrack(ofUser, places, times.GetOrigin(), clashes));
        deployment.positions.users.push_back(deployment.tracks.back().front().place);
    }
    deployment.visited = places;
    const std::string& file = table.GetInput().name;
    if (clashes.count > 0)
    {
        reading.warnings.push_back(
            file + ", " + clashes.Describe() +
            ": the row is passed over, as one above has the user elsewhere at that time");
    }
    if (users.size() == index)
    {
        reading.warnings.push_back(file +
                                   ": nobody moves, as no user has two rows; if another column "
                                   "names them, give --columns=user=HEADING");
    }
    else if (strays.count > 0)
    {
        reading.warnings.push_back(
            file + ", " + strays.Describe() +
            ": the name is taken for a user of its own; if it is another's, spell both alike");
    }
    return account + "; moving users: " + std::to_string(users.size());
}

} // namespace ns3::edge
