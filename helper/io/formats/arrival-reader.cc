// SPDX-License-Identifier: GPL-2.0-only

#include "arrival-reader.h"

#include "../input/message-text.h"
#include "../input/number-text.h"
#include "user-column.h"

#include <numeric>
#include <queue>
#include <stdexcept>

namespace ns3::edge
{
namespace
{

constexpr uint32_t SHARED_NAME = UINT32_MAX;
constexpr uint64_t MAX_REQUESTS = 1000000000;
constexpr uint64_t MAX_HELD = 30000000;   //!< Rows out of order, or requests in a list.
constexpr uint64_t MAX_AT_ONCE = 1000000; //!< At one time, or in each second of an interval.

} // namespace

/// Sorts the rows as they are read: a request is given once no row below can come before it.
class ArrivalTrace::Queue
{
  public:
    Queue(ArrivalTrace& trace, int64_t endNs)
        : m_trace(trace),
          m_row(trace.m_table),
          m_endNs(endNs)
    {
    }

    std::optional<Arrival> Next()
    {
        while (m_settledNs < m_endNs && (m_heap.empty() || m_settledNs <= m_heap.top().timeNs) &&
               m_row.Next())
        {
            Batch batch = m_trace.Read(m_row);
            batch.timeNs -= m_trace.m_times.GetOrigin();
            m_settledNs = std::max(m_settledNs, batch.timeNs - m_trace.m_disorderNs);
            Push(std::move(batch));
        }
        if (m_heap.empty())
        {
            return std::nullopt;
        }
        Batch batch = m_heap.top();
        m_heap.pop();
        // Drawn after the sort, so that the rows' order has no say.
        const uint32_t user =
            m_trace.m_random ? m_trace.m_random->GetInteger(0, m_trace.m_users - 1) : batch.user;
        Arrival arrival{NanoSeconds(batch.timeNs), user, batch.options};
        batch.timeNs -= m_trace.GetOffsetNs(batch.made, batch.count);
        batch.timeNs += m_trace.GetOffsetNs(++batch.made, batch.count);
        Push(std::move(batch));
        return arrival;
    }

  private:
    struct IsLater
    {
        bool operator()(const Batch& a, const Batch& b) const
        {
            return std::tie(a.timeNs, a.user, a.row) > std::tie(b.timeNs, b.user, b.row);
        }
    };

    void Push(Batch batch)
    {
        if (batch.made < batch.count && batch.timeNs < m_endNs)
        {
            m_heap.push(std::move(batch));
        }
    }

    ArrivalTrace& m_trace;
    TableRow m_row;
    int64_t m_endNs;
    int64_t m_settledNs{0}; //!< No row below is earlier.
    std::priority_queue<Batch, std::deque<Batch>, IsLater> m_heap;
};

std::vector<TableColumn>
ArrivalTrace::ListColumns()
{
    std::vector<TableColumn> columns = TimeColumn::ListColumns();
    const TableColumn count{"count",
                            {"counts",
                             "request_count",
                             "requests_count",
                             "req_count",
                             "requests",
                             "num_requests",
                             "n_requests",
                             "number_of_requests",
                             "invocations"}};
    columns.insert(columns.end(), {GetUserColumn(), count, {"format"}});
    RequestColumns::AddTo(columns);
    return columns;
}

ArrivalTrace::ArrivalTrace(const std::string& path,
                           uint32_t users,
                           int64_t stream,
                           const std::vector<std::string>& userNames,
                           const std::shared_ptr<Reading>& reading)
    : m_table(ReadTextStart(path), ListColumns(), 0, reading),
      m_times(m_table, *reading),
      m_options(m_table),
      m_users(users),
      m_hasUsers(m_table.Has("user")),
      m_hasCounts(m_table.Has("count")),
      m_stream(stream),
      m_random(m_hasUsers ? nullptr : CreateObject<UniformRandomVariable>())
{
    if (!userNames.empty() && userNames.size() != users)
    {
        throw std::invalid_argument("ReadArrivals needs a name for each user, or none");
    }
    if (users == 0)
    {
        throw std::runtime_error(m_table.GetInput().name + " has requests, but there are no users");
    }
    for (uint32_t user = 0; user < userNames.size(); ++user)
    {
        const auto [entry, isNew] = m_names.emplace(userNames[user], user);
        entry->second = isNew ? user : SHARED_NAME;
    }
    const std::string account = Survey(*reading);
    reading->notes.push_back(m_table.Describe() + "; " + account +
                             (m_hasUsers ? "" : "; users are drawn at random for each request"));
}

uint64_t
ArrivalTrace::GetRequestCount() const
{
    return m_requests;
}

Time
ArrivalTrace::GetLastTime() const
{
    return NanoSeconds(m_lastNs);
}

ArrivalSource
ArrivalTrace::Open(const Time& end)
{
    if (m_random)
    {
        m_random->SetStream(m_stream);
    }
    return [queue = std::make_shared<Queue>(*this, end.GetNanoSeconds())] { return queue->Next(); };
}

ArrivalTrace::Batch
ArrivalTrace::Read(const TableRow& row)
{
    row.CheckFormat("edge-inference-arrivals/1");
    return {m_times.Read(row),
            m_hasUsers ? ReadUser(row) : 0,
            static_cast<uint32_t>(row.GetLine()),
            static_cast<uint32_t>(m_hasCounts && !row.GetText("count").empty()
                                      ? row.GetCount("count", 0, MAX_REQUESTS)
                                      : 1),
            0,
            m_options.Read(row)};
}

uint32_t
ArrivalTrace::ReadUser(const TableRow& row) const
{
    if (m_names.empty())
    {
        const uint64_t user = row.GetCount("user", 0, UINT32_MAX);
        if (user >= m_users)
        {
            row.RefuseField("user",
                            "below the number of users, which is " + std::to_string(m_users) +
                                "; they count from 0");
        }
        return static_cast<uint32_t>(user);
    }
    const auto found = m_names.find(row.GetText("user"));
    if (found == m_names.end() || found->second == SHARED_NAME)
    {
        row.RefuseField(
            "user",
            "in the column user, or else id, of exactly one row of the users' positions");
    }
    return found->second;
}

std::string
ArrivalTrace::Survey(Reading& reading)
{
    std::optional<int64_t> aboveNs;
    int64_t latestNs = INT64_MIN;
    int64_t leastGapNs = INT64_MAX;
    bool isRegular = true;                 // Whether the times are whole seconds apart.
    uint64_t atOnce = 0;                   // Requests at the time of the row above.
    std::pair<uint64_t, std::size_t> peak; // The most of those, and its line.
    std::pair<int64_t, uint32_t> last{INT64_MIN,
                                      0}; // The time and count of the row that ends last.
    const std::size_t rows = m_table.ForEachRow([&](const TableRow& row) {
        const Batch batch = Read(row);
        const int64_t gapNs = std::abs(batch.timeNs - aboveNs.value_or(batch.timeNs));
        aboveNs = batch.timeNs;
        latestNs = std::max(latestNs, batch.timeNs);
        m_disorderNs = std::max(m_disorderNs, latestNs - batch.timeNs);
        leastGapNs = gapNs > 0 ? std::min(leastGapNs, gapNs) : leastGapNs;
        isRegular = isRegular && gapNs % SECOND_NS == 0;
        atOnce = batch.count + (gapNs > 0 ? 0 : atOnce);
        peak = atOnce > peak.first ? std::pair(atOnce, row.GetLine()) : peak;
        last = batch.count > 0 ? std::max(last, {batch.timeNs, batch.count}) : last;
        if (m_hasCounts && row.GetText("count").empty())
        {
            row.Doubt("the count is empty, and is taken as 1");
        }
        m_requests += batch.count;
        if (m_requests > MAX_REQUESTS)
        {
            row.Refuse("there are more requests than the limit of " + std::to_string(MAX_REQUESTS));
        }
    });
    const std::string times = m_times.Finish(reading, rows);
    if (m_requests == 0)
    {
        m_table.RefuseHeader("every count is 0, so there are no requests");
    }
    if (m_disorderNs > 0 && rows > MAX_HELD)
    {
        m_table.RefuseHeader("the rows are out of order, and more than the limit of " +
                             std::to_string(MAX_HELD) + "; sort them by time");
    }
    if (m_hasCounts && leastGapNs < INT64_MAX)
    {
        m_intervalNs = m_disorderNs > 0 ? FindInterval() : leastGapNs;
    }
    if (peak.first > MAX_AT_ONCE * std::max<uint64_t>(m_intervalNs / SECOND_NS, 1))
    {
        m_table.GetInput().Refuse(
            peak.second,
            DescribeBadValue("the count of requests at this time",
                             std::to_string(peak.first),
                             "at most " + std::to_string(MAX_AT_ONCE) +
                                 ", or that for each second of its interval"));
    }
    m_lastNs = last.first - m_times.GetOrigin() + GetOffsetNs(last.second - 1, last.second);
    CheckIgnored(isRegular && rows > 1, reading);
    return times + (!m_hasCounts
                        ? ""
                        : "; the counts make " + std::to_string(m_requests) +
                              " requests, spread evenly over intervals of " +
                              FormatDouble(static_cast<double>(m_intervalNs) / 1e9) + " s");
}

int64_t
ArrivalTrace::FindInterval()
{
    std::vector<int64_t> times;
    for (TableRow row(m_table, true); row.Next();)
    {
        times.push_back(m_times.Read(row));
    }
    std::sort(times.begin(), times.end());
    times.erase(std::unique(times.begin(), times.end()), times.end());
    std::adjacent_difference(times.begin(), times.end(), times.begin());
    return times.size() < 2 ? 0 : *std::min_element(times.begin() + 1, times.end());
}

int64_t
ArrivalTrace::GetOffsetNs(int64_t index, int64_t count) const
{
    return m_intervalNs / count * index + m_intervalNs % count * index / count;
}

void
ArrivalTrace::CheckIgnored(bool isRegular, Reading& reading) const
{
    for (const std::string& heading : m_table.ListHeadings(false))
    {
        const std::string folded = Fold(heading);
        const auto has = [&folded](const char* word) {
            return folded.find(word) != std::string::npos;
        };
        if (!m_hasUsers && m_table.GetChoice("user").empty() && folded.rfind("user", 0) == 0 &&
            folded != "useragent")
        {
            m_table.RefuseHeader(Quote(heading) + " could name the users; give --columns=user=" +
                                 Shorten(heading) + ", or --columns=user= to have them drawn");
        }
        const std::array words{"count",
                               "request",
                               "quer",
                               "qps",
                               "rps",
                               "rate",
                               "call",
                               "hits",
                               "arrivals",
                               "total"};
        const std::array others{"token", "id", "type", "size", "byte", "countr", "generated"};
        if (isRegular && !m_hasCounts && m_table.GetChoice("count").empty() &&
            std::none_of(others.begin(), others.end(), has) &&
            (folded == "n" || std::any_of(words.begin(), words.end(), has)))
        {
            reading.warnings.push_back(
                m_table.GetInput().name + ": each row is one request, and " + Quote(heading) +
                " is ignored; if it counts requests, give --columns=count=" + Shorten(heading));
        }
    }
}

std::vector<Arrival>
ReadArrivals(const std::string& path,
             uint32_t users,
             int64_t stream,
             const std::vector<std::string>& userNames)
{
    const auto reading = std::make_shared<Reading>();
    ArrivalTrace trace(path, users, stream, userNames, reading);
    if (trace.GetRequestCount() > MAX_HELD)
    {
        throw std::runtime_error(path + " has more requests than a list's limit of " +
                                 std::to_string(MAX_HELD));
    }
    std::vector<Arrival> arrivals;
    arrivals.reserve(trace.GetRequestCount());
    for (const ArrivalSource next = trace.Open(); const std::optional<Arrival> arrival = next();)
    {
        arrivals.push_back(*arrival);
    }
    reading->Say();
    return arrivals;
}

} // namespace ns3::edge
