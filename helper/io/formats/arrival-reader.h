// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ARRIVAL_READER_H
#define EDGE_ARRIVAL_READER_H

#include "ns3/edge-arrival-file.h"

namespace ns3::edge
{

/// What a file of arrivals holds.
struct ArrivalTrace
{
    std::vector<Arrival> arrivals;
    bool hasDrawnUsers{false}; //!< Whether the file left the users to chance.
};

/// Does the work of ReadArrivals, whose parameters it has.
ArrivalTrace ReadArrivalTrace(const std::string& path,
                              uint32_t users,
                              int64_t stream,
                              const std::vector<std::string>& userNames);

} // namespace ns3::edge

#endif // EDGE_ARRIVAL_READER_H
