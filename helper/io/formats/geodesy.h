// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_GEODESY_H
#define EDGE_GEODESY_H

#include "ns3/vector.h"

namespace ns3::edge
{

/// A place on the WGS 84 ellipsoid, in degrees.
struct GeoPoint
{
    double latitude{0};
    double longitude{0};
};

/// \return metres east and north of the origin, in the azimuthal equidistant projection
Vector Project(const GeoPoint& origin, const GeoPoint& point);

} // namespace ns3::edge

#endif // EDGE_GEODESY_H
