// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CARRIER_H
#define EDGE_CARRIER_H

#include "motion-track.h"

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

/// The drift between two gains that are independent.
constexpr double UNRELATED_DRIFT = 2;

/// \return a link's drift if waves come from all around: 2 - 2 J0(x), to second order in x
inline double
GetClarkeDrift(double frequencyHz,
               const MotionTrack& station,
               const MotionTrack& user,
               const Time& since)
{
    const auto getWayM = [&since](const MotionTrack& track) {
        return track.GetTravelledM(Simulator::Now()) - track.GetTravelledM(since);
    };
    const double turn = GetWavenumber(frequencyHz) * std::hypot(getWayM(station), getWayM(user));
    return std::min(turn * turn / 2, UNRELATED_DRIFT);
}

} // namespace ns3::edge

#endif // EDGE_CARRIER_H
