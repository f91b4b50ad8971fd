// SPDX-License-Identifier: GPL-2.0-only

#include "geodesy.h"

// Boost 1.74's Geometry includes headers that Boost itself has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS

#include <boost/geometry/formulas/vincenty_inverse.hpp>
#include <boost/geometry/srs/spheroid.hpp>
#include <cmath>

namespace ns3::edge
{

Vector
Project(const GeoPoint& origin, const GeoPoint& point)
{
    namespace geometry = boost::geometry;
    const auto radian = geometry::math::d2r<double>();
    const auto path = geometry::formula::vincenty_inverse<double, true, true>::apply(
        0.0,
        origin.latitude * radian,
        std::remainder(point.longitude - origin.longitude, 360) * radian,
        point.latitude * radian,
        geometry::srs::spheroid<double>());
    // Between points a few nanometres apart the formula divides zero by zero.
    if (std::isnan(path.distance))
    {
        return {};
    }
    return {path.distance * std::sin(path.azimuth), path.distance * std::cos(path.azimuth), 0};
}

} // namespace ns3::edge
