// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CLUSTER_LAYOUT_H
#define EDGE_CLUSTER_LAYOUT_H

#include "ns3/vector.h"

#include <cstdint>
#include <vector>

namespace ns3::edge
{

/// For each cluster, some indices in rising order.
using ClusterLists = std::vector<std::vector<uint32_t>>;

/**
 * Cuts the stations in two across their longer side, and each part again, into the fewest clusters
 * of at most `size`. Their sizes differ by at most one, and they are numbered by their first
 * stations.
 * \return each cluster's stations
 */
ClusterLists FormClusters(const std::vector<Vector>& positions, uint32_t size);

/// \return for each cluster, the `count` whose centres are nearest, and those that so count it
ClusterLists FindNeighbours(const std::vector<Vector>& positions,
                            const ClusterLists& clusters,
                            uint32_t count);

} // namespace ns3::edge

#endif // EDGE_CLUSTER_LAYOUT_H
