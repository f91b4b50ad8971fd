// SPDX-License-Identifier: GPL-2.0-only

#include "point-index.h"

// Boost.Geometry 1.74 includes headers that Boost itself has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/numeric/conversion/cast.hpp>
#include <boost/version.hpp>

#if BOOST_VERSION < 108600
// The general form of this cast is one that recent releases of Clang refuse to compile.
template <>
inline double
boost::numeric_cast<double, int>(int arg)
{
    return arg;
}
#endif

#include <algorithm>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace ns3::edge
{

namespace
{

namespace geometry = boost::geometry;
using Point = geometry::model::point<double, 2, geometry::cs::cartesian>;
using Entry = std::pair<Point, uint32_t>;

} // namespace

class PointIndex::Tree : public geometry::index::rtree<Entry, geometry::index::linear<16>>
{
  public:
    using rtree::rtree;
};

PointIndex::PointIndex(std::vector<Vector> points)
    : m_points(std::move(points))
{
    std::vector<Entry> entries;
    entries.reserve(m_points.size());
    for (const Vector& point : m_points)
    {
        entries.emplace_back(Point(point.x, point.y), entries.size());
    }
    m_tree = std::make_unique<Tree>(entries.begin(), entries.end());
}

PointIndex::~PointIndex() = default;

bool
PointIndex::Holds(const std::vector<Vector>& points) const
{
    return std::equal(points.begin(),
                      points.end(),
                      m_points.begin(),
                      m_points.end(),
                      [](const Vector& a, const Vector& b) { return a.x == b.x && a.y == b.y; });
}

std::vector<uint32_t>
PointIndex::ListNearest(const Vector& place, uint32_t count, const Filter& filter) const
{
    std::vector<Entry> entries;
    if (count > 0)
    {
        const auto passes = [&filter](const Entry& entry) { return filter(entry.second); };
        m_tree->query(geometry::index::nearest(Point(place.x, place.y), count) &&
                          geometry::index::satisfies(passes),
                      std::back_inserter(entries));
    }
    std::vector<uint32_t> indices(entries.size());
    std::transform(entries.begin(), entries.end(), indices.begin(), [](const Entry& entry) {
        return entry.second;
    });
    std::sort(indices.begin(), indices.end());
    return indices;
}

} // namespace ns3::edge
