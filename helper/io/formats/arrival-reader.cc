// SPDX-License-Identifier: GPL-2.0-only

#include "arrival-reader.h"

#include "../input/message-text.h"
#include "../input/time-column.h"
#include "request-columns.h"
#include "user-column.h"

#include "ns3/random-variable-stream.h"

#include <algorithm>
#include <stdexcept>
#include <tuple>

namespace ns3::edge
{
namespace
{

constexpr uint32_t SHARED_NAME = UINT32_MAX;

uint32_t
ReadUserNumber(const TableRow& row, uint32_t users)
{
    const uint64_t user = row.GetCount("user", 0, UINT32_MAX);
    if (user >= users)
    {
        row.RefuseField("user",
                        "below the number of users, which is " + std::to_string(users) +
                            "; they count from 0");
    }
    return static_cast<uint32_t>(user);
}

uint32_t
ReadUserName(const TableRow& row, const std::map<std::string, uint32_t>& users)
{
    const auto found = users.find(row.GetText("user"));
    if (found == users.end() || found->second == SHARED_NAME)
    {
        row.RefuseField(
            "user",
            "in the column user, or else id, of exactly one row of the users' positions");
    }
    return found->second;
}

std::map<std::string, uint32_t>
IndexNames(const std::vector<std::string>& names)
{
    std::map<std::string, uint32_t> users;
    for (uint32_t user = 0; user < names.size(); ++user)
    {
        if (!users.emplace(names[user], user).second)
        {
            users[names[user]] = SHARED_NAME;
        }
    }
    return users;
}

/// Refuses to draw users where a heading that is not known could name them.
void
CheckNoUsersNamed(const TableInput& table)
{
    for (const std::string& heading : table.GetHeadings())
    {
        const std::string folded = FoldHeading(heading);
        if (folded.rfind("user", 0) == 0 && folded != "useragent")
        {
            table.RefuseHeader(
                Quote(heading) +
                " could name the users; call it user, or remove it to have them drawn");
        }
    }
}

void
DrawUsers(std::vector<Arrival>& arrivals, uint32_t users, int64_t stream)
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(stream);
    for (Arrival& arrival : arrivals)
    {
        arrival.user = random->GetInteger(0, users - 1);
    }
}

} // namespace

ArrivalTrace
ReadArrivalTrace(const std::string& path,
                 uint32_t users,
                 int64_t stream,
                 const std::vector<std::string>& userNames)
{
    if (!userNames.empty() && userNames.size() != users)
    {
        throw std::invalid_argument("ReadArrivals needs a name for each user, or none");
    }
    std::vector<TableColumn> columns = ListTimeColumns();
    columns.insert(columns.end(), {GetUserColumn(), {"format"}});
    RequestColumns::AddTo(columns);
    const TableInput table(ReadText(path), columns);
    RequestColumns requests(table);
    const std::vector<int64_t> times = ReadTimeColumn(table);
    if (users == 0)
    {
        throw std::runtime_error(table.GetInput().name + " has requests, but there are no users");
    }

    const std::map<std::string, uint32_t> named = IndexNames(userNames);
    std::vector<Arrival> arrivals;
    arrivals.reserve(times.size());
    table.ForEachRow([&](const TableRow& row) {
        row.CheckFormat("edge-inference-arrivals/1");
        uint32_t user = 0;
        if (table.Has("user"))
        {
            user = named.empty() ? ReadUserNumber(row, users) : ReadUserName(row, named);
        }
        arrivals.push_back({NanoSeconds(times[arrivals.size()]), user, requests.Read(row)});
    });
    std::stable_sort(arrivals.begin(), arrivals.end(), [](const Arrival& a, const Arrival& b) {
        return std::tie(a.time, a.user) < std::tie(b.time, b.user);
    });
    if (!table.Has("user"))
    {
        CheckNoUsersNamed(table);
        DrawUsers(arrivals, users, stream); // After the sort, so that the rows' order has no say.
    }
    return {std::move(arrivals), !table.Has("user")};
}

std::vector<Arrival>
ReadArrivals(const std::string& path,
             uint32_t users,
             int64_t stream,
             const std::vector<std::string>& userNames)
{
    return ReadArrivalTrace(path, users, stream, userNames).arrivals;
}

} // namespace ns3::edge
