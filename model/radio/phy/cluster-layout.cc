// SPDX-License-Identifier: GPL-2.0-only

#include "cluster-layout.h"

#include "../../channel/point-index.h"

#include <algorithm>
#include <numeric>

namespace ns3::edge
{

namespace
{

using Stations = std::vector<uint32_t>;

void
SortAlongLongerSide(const std::vector<Vector>& positions, Stations& stations)
{
    const auto by = [&positions](double Vector::*axis) {
        return [&positions, axis](uint32_t a, uint32_t b) {
            return std::pair(positions[a].*axis, a) < std::pair(positions[b].*axis, b);
        };
    };
    const auto extent = [&](double Vector::*axis) {
        const auto [low, high] = std::minmax_element(stations.begin(), stations.end(), by(axis));
        return positions[*high].*axis - positions[*low].*axis;
    };
    const bool isWide = extent(&Vector::x) >= extent(&Vector::y);
    std::sort(stations.begin(), stations.end(), by(isWide ? &Vector::x : &Vector::y));
}

void
Split(const std::vector<Vector>& positions, Stations stations, std::size_t parts, ClusterLists& out)
{
    if (parts == 1)
    {
        std::sort(stations.begin(), stations.end());
        out.push_back(std::move(stations));
        return;
    }
    SortAlongLongerSide(positions, stations);
    const std::size_t half = parts / 2;
    const auto cut = stations.begin() + static_cast<std::ptrdiff_t>(stations.size() * half / parts);
    Split(positions, {stations.begin(), cut}, half, out);
    Split(positions, {cut, stations.end()}, parts - half, out);
}

Vector
FindCentre(const std::vector<Vector>& positions, const Stations& stations)
{
    Vector centre;
    for (const uint32_t n : stations)
    {
        centre.x += positions[n].x / static_cast<double>(stations.size());
        centre.y += positions[n].y / static_cast<double>(stations.size());
    }
    return centre;
}

} // namespace

ClusterLists
FormClusters(const std::vector<Vector>& positions, uint32_t size)
{
    Stations all(positions.size());
    std::iota(all.begin(), all.end(), 0);
    ClusterLists clusters;
    Split(positions, all, (all.size() + size - 1) / size, clusters);
    std::sort(clusters.begin(), clusters.end());
    return clusters;
}

ClusterLists
FindNeighbours(const std::vector<Vector>& positions, const ClusterLists& clusters, uint32_t count)
{
    std::vector<Vector> centres;
    centres.reserve(clusters.size());
    for (const Stations& stations : clusters)
    {
        centres.push_back(FindCentre(positions, stations));
    }
    const PointIndex index(centres);
    ClusterLists neighbours(clusters.size());
    for (uint32_t cluster = 0; cluster < clusters.size(); ++cluster)
    {
        const auto isOther = [cluster](uint32_t other) { return other != cluster; };
        for (const uint32_t other : index.ListNearest(centres[cluster], count, isOther))
        {
            neighbours[cluster].push_back(other);
            neighbours[other].push_back(cluster);
        }
    }
    for (std::vector<uint32_t>& list : neighbours)
    {
        std::sort(list.begin(), list.end());
        list.erase(std::unique(list.begin(), list.end()), list.end());
    }
    return neighbours;
}

} // namespace ns3::edge
