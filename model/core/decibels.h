// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DECIBELS_H
#define EDGE_DECIBELS_H

#include <cmath>

namespace ns3::edge
{

inline double
FromDb(double decibels)
{
    return std::pow(10.0, decibels / 10);
}

inline double
ToDb(double ratio)
{
    return 10 * std::log10(ratio);
}

} // namespace ns3::edge

#endif // EDGE_DECIBELS_H
