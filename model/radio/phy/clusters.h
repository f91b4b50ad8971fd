// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CLUSTERS_H
#define EDGE_CLUSTERS_H

#include "../../channel/point-index.h"
#include "../../core/worker-pool.h"
#include "../device/radio-channel.h"
#include "cluster-layout.h"

namespace ns3::edge
{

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

    /// Takes the channel, with all its devices, and gives its users the margin of several clusters.
    void Attach(const Ptr<RadioChannel>& channel);

    /// \return the cluster of the station that is up and now strongest at a user, on average
    uint32_t OfUser(uint32_t user);

    /// \return the distance from each of a cluster's stations to a user
    std::vector<double> GetDistancesM(uint32_t cluster, uint32_t user) const;

    /// \return the nearest of a cluster's stations that is up, or none
    std::vector<uint32_t> ListNearestUp(uint32_t cluster, uint32_t user) const;

    /// \return the threads on which clusters are solved
    WorkerPool& GetPool() const;

  protected:
    void DoDispose() override;

  private:
    /// \return the most that a station can radiate now, which is zero if it is not up
    double GetPowerW(uint32_t station) const;
    std::vector<uint32_t> ListCandidates(uint32_t user);
    const PointIndex& GetStationIndex();

    uint32_t m_size{0};
    uint32_t m_nNeighbours{0};
    uint32_t m_threads{0};
    double m_marginDb{0};
    double m_marginErrorRate{0};
    Ptr<RadioChannel> m_channel;
    ClusterLists m_stations;
    ClusterLists m_neighbours;
    std::vector<uint32_t> m_clusterOf; //!< By station.
    std::unique_ptr<PointIndex> m_index;
    Time m_indexed; //!< When the index was last held against the stations' positions.
    std::unique_ptr<WorkerPool> m_pool;
};

} // namespace ns3::edge

#endif // EDGE_CLUSTERS_H
