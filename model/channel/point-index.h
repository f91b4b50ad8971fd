// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_POINT_INDEX_H
#define EDGE_POINT_INDEX_H

#include "ns3/vector.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

namespace ns3::edge
{

/// Finds which of some points are nearest to a place, on the ground.
class PointIndex
{
  public:
    using Filter = std::function<bool(uint32_t point)>;

    explicit PointIndex(std::vector<Vector> points);
    ~PointIndex();
    PointIndex(const PointIndex&) = delete;
    PointIndex& operator=(const PointIndex&) = delete;

    /// \return whether these are its points, heights aside
    bool Holds(const std::vector<Vector>& points) const;

    /// \return the indices, in rising order, of up to `count` nearest points that pass a filter
    std::vector<uint32_t> ListNearest(const Vector& place,
                                      uint32_t count,
                                      const Filter& filter) const;

  private:
    class Tree;

    std::vector<Vector> m_points;
    std::unique_ptr<Tree> m_tree;
};

} // namespace ns3::edge

#endif // EDGE_POINT_INDEX_H
