// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ARRIVAL_READER_H
#define EDGE_ARRIVAL_READER_H

#include "../input/time-column.h"
#include "request-columns.h"

#include "ns3/edge-arrival-file.h"
#include "ns3/random-variable-stream.h"

namespace ns3::edge
{

/// Gives requests in the order of time, and then nothing.
using ArrivalSource = std::function<std::optional<Arrival>()>;

/// Like ReplayArrivals() before a run, but takes the requests as the run comes to need them.
void StreamArrivals(const InferenceNetwork& network, const ArrivalSource& source);

/// A file of arrivals. It is checked whole at first, and read again for its requests, so that only
/// rows that are out of order are ever held.
class ArrivalTrace
{
  public:
    static std::vector<TableColumn> ListColumns();

    /// Has the parameters of ReadArrivals(), and throws as that does.
    ArrivalTrace(const std::string& path,
                 uint32_t users,
                 int64_t stream,
                 const std::vector<std::string>& userNames,
                 const std::shared_ptr<Reading>& reading);

    uint64_t GetRequestCount() const;
    Time GetLastTime() const;

    /// \return the requests before the end. Use one source at a time, while the trace lives.
    ArrivalSource Open(const Time& end = Time::Max());

  private:
    /// The requests of one row.
    struct Batch
    {
        int64_t timeNs; //!< Of the next.
        uint32_t user;
        uint32_t row; //!< Keeps the file's order among equal times.
        uint32_t count;
        uint32_t made;
        std::shared_ptr<const RequestOptions> options;
    };

    class Queue;

    Batch Read(const TableRow& row);
    uint32_t ReadUser(const TableRow& row) const;
    /// Checks every row, and sets the members below m_requests. \return what to note
    std::string Survey(Reading& reading);
    /// \return the least gap between two times, of rows in any order
    int64_t FindInterval();
    /// \return when in its interval one of a row's requests is made
    int64_t GetOffsetNs(int64_t index, int64_t count) const;
    /// Refuses or warns if a column that is not read seems to hold users or counts.
    void CheckIgnored(bool isRegular, Reading& reading) const;

    TableInput m_table;
    TimeColumn m_times;
    RequestColumns m_options;
    uint32_t m_users;
    std::map<std::string, uint32_t> m_names;
    bool m_hasUsers;
    bool m_hasCounts;
    int64_t m_stream;
    Ptr<UniformRandomVariable> m_random; //!< If users are drawn.

    uint64_t m_requests{0};
    int64_t m_lastNs{0};
    int64_t m_intervalNs{0};
    int64_t m_disorderNs{0}; //!< The most by which a row is earlier than one above it.
};

} // namespace ns3::edge

#endif // EDGE_ARRIVAL_READER_H
