// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ARRIVAL_FILE_H
#define EDGE_ARRIVAL_FILE_H

#include "ns3/nstime.h"

#include <string>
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
};

/**
 * \ingroup edge-inference
 * Reads a table with a row for each request. It has a column time in seconds, or a column
 * timestamp, whose earliest is time zero. Without a column user, users are drawn uniformly.
 *
 * \param path a CSV file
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
 * Has the network's users make these requests and no others. Call it before Simulator::Run.
 *
 * \param network whose model of arrivals is replaced
 * \param arrivals in any order
 * \throws std::invalid_argument for a negative time, or a user that the network lacks
 */
void ReplayArrivals(const InferenceNetwork& network, const std::vector<Arrival>& arrivals);

} // namespace ns3::edge

#endif // EDGE_ARRIVAL_FILE_H
