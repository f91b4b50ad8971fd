// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CLUSTER_COORDINATOR_H
#define EDGE_CLUSTER_COORDINATOR_H

#include "../phy/clusters.h"

namespace ns3::edge
{

/// Time division between clusters: neighbours never share a downlink slot.
class ClusterCoordinator
{
  public:
    /// \param clusters must outlive the coordinator
    explicit ClusterCoordinator(const Clusters& clusters);

    /**
     * Offers the slot that starts now to each cluster whose neighbours have not taken it. Whoever
     * has gone longest without a slot comes first.
     * \param waiting the clusters that have data, in rising order
     * \param offer returns whether the cluster takes the slot
     */
    void OfferSlot(std::vector<uint32_t> waiting, const std::function<bool(uint32_t)>& offer);

  private:
    const Clusters& m_clusters;
    std::vector<Time> m_lastSlots; //!< By cluster.
};

} // namespace ns3::edge

#endif // EDGE_CLUSTER_COORDINATOR_H
