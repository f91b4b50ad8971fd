// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CARRIER_H
#define EDGE_CARRIER_H

#include <cmath>

namespace ns3::edge
{

constexpr double DEFAULT_FREQUENCY_HZ = 2e9;

/// \return the radians by which a carrier's phase turns over one metre
inline double
GetWavenumber(double frequencyHz)
{
    constexpr double lightSpeed = 299792458;
    return 2 * M_PI * frequencyHz / lightSpeed;
}

} // namespace ns3::edge

#endif // EDGE_CARRIER_H
