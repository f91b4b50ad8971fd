// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TIME_UNITS_H
#define EDGE_TIME_UNITS_H

#include "ns3/nstime.h"

namespace ns3::edge
{

/// \return milliseconds, as the double nearest to the exact number of nanoseconds
inline double
ToMilliseconds(const Time& time)
{
    return static_cast<double>(time.GetNanoSeconds()) / 1e6;
}

/// \return seconds, likewise
inline double
ToSeconds(const Time& time)
{
    return static_cast<double>(time.GetNanoSeconds()) / 1e9;
}

} // namespace ns3::edge

#endif // EDGE_TIME_UNITS_H
