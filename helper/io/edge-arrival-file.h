// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ARRIVAL_FILE_H
#define EDGE_ARRIVAL_FILE_H

#include "ns3/edge-request.h"

#include <string>
#include <tuple>
#include <vector>

namespace ns3::edge
{

class InferenceNetwork;

/// \ingroup edge-inference
/// One request of a trace.
struct Arrival
{
    Time time;        //!< From the start of the user's client, which is time zero by default.
    uint32_t user{0}; //!< Who makes it.

    std::shared_ptr<const RequestOptions> options{}; //!< Null for the client's attributes.

    /// \return the time or the user, which are all that a structured binding names
    template <std::size_t I>
    const auto& get() const
    {
        return std::get<I>(std::tie(time, user));
    }

    /// \copydoc get
    template <std::size_t I>
    auto& get()
    {
        return std::get<I>(std::tie(time, user));
    }
};

/**
 * \ingroup edge-inference
 * Reads a table with a row for each request. It has a column time in seconds, or a column
 * timestamp, whose earliest is time zero. Without a column user, users are drawn uniformly. The
 * columns dnn, request_bytes, result_bytes, deadline_ms, priority, min_accuracy, prompt_tokens and
 * output_tokens give a request its own. With a column count, a row stands for so many requests,
 * spread evenly over its interval.
 *
 * \param path a file of CSV or JSON Lines
 * \param users how many users there are
 * \param stream the one random stream from which users are drawn
 * \param userNames if not empty, what the column user calls each user; otherwise it counts from 0
 * \return at least one arrival, in the order of time
 * \throws std::runtime_error naming the file, the line and the fault
 */
std::vector<Arrival> ReadArrivals(const std::string& path,
                                  uint32_t users,
                                  int64_t stream,
                                  const std::vector<std::string>& userNames = {});

/**
 * \ingroup edge-inference
 * Has the network's users make these requests and no others. During a run, their times count from
 * the call, and requests under way go on.
 *
 * \param network whose model of arrivals is replaced
 * \param arrivals in any order
 * \throws std::invalid_argument for a negative time, a user that the network lacks, or invalid
 * options
 */
void ReplayArrivals(const InferenceNetwork& network, const std::vector<Arrival>& arrivals);

} // namespace ns3::edge

/// \cond
template <>
struct std::tuple_size<ns3::edge::Arrival> : std::integral_constant<std::size_t, 2>
{
};

template <std::size_t I>
struct std::tuple_element<I, ns3::edge::Arrival>
    : std::tuple_element<I, std::tuple<ns3::Time, uint32_t>>
{
};

/// \endcond

#endif // EDGE_ARRIVAL_FILE_H
