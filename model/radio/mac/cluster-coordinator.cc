// SPDX-License-Identifier: GPL-2.0-only

#include "cluster-coordinator.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::edge
{

ClusterCoordinator::ClusterCoordinator(const Clusters& clusters)
    : m_clusters(clusters),
      m_lastSlots(clusters.GetN(), Time::Min())
{
}

void
ClusterCoordinator::OfferSlot(std::vector<uint32_t> waiting,
                              const std::function<bool(uint32_t)>& offer)
{
    std::stable_sort(waiting.begin(), waiting.end(), [this](uint32_t a, uint32_t b) {
        return m_lastSlots[a] < m_lastSlots[b];
    });
    const Time now = Simulator::Now();
    const auto sends = [this, &now](uint32_t cluster) { return m_lastSlots[cluster] == now; };
    for (const uint32_t cluster : waiting)
    {
        const std::vector<uint32_t>& neighbours = m_clusters.GetNeighbours(cluster);
        if (std::none_of(neighbours.begin(), neighbours.end(), sends) && offer(cluster))
        {
            m_lastSlots[cluster] = now;
        }
    }
}

} // namespace ns3::edge
