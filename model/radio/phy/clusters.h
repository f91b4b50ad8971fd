// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CLUSTERS_H
#define EDGE_CLUSTERS_H

#include "../../channel/point-index.h"
#include "../../core/worker-pool.h"
#include "cluster-layout.h"

#include "ns3/edge-channel-model.h"

namespace ns3::edge
{

class UserNetDevice;

/// Which stations cooperate, and which cluster serves each user.
class Clusters : public Object
{
  public:
    static constexpr uint32_t MAX_STATIONS = 20000;

    static TypeId GetTypeId();

    /**
     * Forms the clusters, once and for all.
     * \throws std::invalid_argument if a cluster has more antennas than a Problem can hold
     */
    void Form(const std::vector<Vector>& stationPositions, uint32_t antennas);

    uint32_t GetN() const;
    const std::vector<uint32_t>& GetStations(uint32_t cluster) const;

    /// \return the clusters with which one does not share a downlink slot
    const std::vector<uint32_t>& GetNeighbours(uint32_t cluster) const;

    uint32_t OfStation(uint32_t station) const;

    /// \return a station's index among those of its cluster
    uint32_t GetPlace(uint32_t station) const;

    /// Gives the most that a station can radiate now, which is zero if it is not up.
    using PowerOf = std::function<double(uint32_t station)>;

    /// \return the cluster of the station that is now strongest at a user, on average
    uint32_t OfUser(uint32_t user, ChannelModel& channel, const PowerOf& powerW);

    /// Gives a user the margin that several clusters need.
    void AddMargin(UserNetDevice& user) const;

    /// \return the threads on which clusters are solved
    WorkerPool& GetPool() const;

  protected:
    void DoDispose() override;

  private:
    std::vector<uint32_t> ListCandidates(uint32_t user,
                                         ChannelModel& channel,
                                         const PowerOf& powerW);
    const PointIndex& GetStationIndex(ChannelModel& channel);

    uint32_t m_size{0};
    uint32_t m_nNeighbours{0};
    uint32_t m_threads{0};
    double m_marginDb{0};
    double m_marginErrorRate{0};
    ClusterLists m_stations;
    ClusterLists m_neighbours;
    std::vector<uint32_t> m_clusterOf; //!< By station.
    std::unique_ptr<PointIndex> m_index;
    Time m_indexed; //!< When the index was last held against the stations' positions.
    std::unique_ptr<WorkerPool> m_pool;
};

} // namespace ns3::edge

#endif // EDGE_CLUSTERS_H
