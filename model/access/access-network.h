// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ACCESS_NETWORK_H
#define EDGE_ACCESS_NETWORK_H

#include "edge-link-state.h"

#include "ns3/edge-direction.h"
#include "ns3/edge-drop-reason.h"
#include "ns3/nstime.h"
#include "ns3/simple-ref-count.h"

#include <functional>

namespace ns3::edge
{

/// What an access network tells the service on it, and asks of it.
class AccessListener
{
  public:
    virtual ~AccessListener() = default;

    /// A datagram of a message was given up.
    virtual void OnLoss(uint64_t message, Direction direction, DropReason reason) = 0;

    /// From now and for a duration, the stations draw this much power more to send a message, or
    /// ordinary traffic. The power is negative when a station stops early.
    virtual void OnAirtime(std::optional<uint64_t> message,
                           double powerW,
                           const Time& duration) = 0;

    /// A user's amplifier has spent this on a message.
    virtual void OnUpload(uint64_t message, double energyJ) = 0;

    /// \return in rising order, those of a cluster's stations that send a user's ordinary traffic
    virtual std::vector<uint32_t> PickSenders(uint32_t cluster, uint32_t user) const = 0;
};

/**
 * All that the service knows of the network between its users and its controller, besides its
 * sockets. This class is any IP network: one cluster of stations that only compute, no knowledge of
 * links, and no word of a loss. A radio whose stations send the results overrides it.
 */
class AccessNetwork : public SimpleRefCount<AccessNetwork>
{
  public:
    explicit AccessNetwork(uint32_t stations);
    virtual ~AccessNetwork() = default;
    AccessNetwork(const AccessNetwork&) = delete;
    AccessNetwork& operator=(const AccessNetwork&) = delete;

    /// \param listener must outlive the simulation's events
    void SetListener(AccessListener& listener);

    /// \return whether results leave from the controller, and a loss is only ever a timeout
    virtual bool IsPlainIp() const;

    virtual uint32_t GetNClusters() const;
    virtual uint32_t GetUserCluster(uint32_t user) const;
    virtual uint32_t GetStationCluster(uint32_t station) const;
    virtual const std::vector<uint32_t>& GetStations(uint32_t cluster) const;
    virtual Transmitters GetTransmitters(uint32_t cluster) const;

    /// \return the user's weight when not everybody can be served
    virtual double GetPriority(uint32_t user) const;

    /// \return the time for which some bytes to a user are on the air, or zero if it is not known
    virtual Time GetAirtime(uint32_t user, double bytes) const;

    /// \return the time and the user's joules for a message's upload, if they are known
    virtual std::optional<std::pair<Time, double>> PredictUpload(uint32_t user,
                                                                 uint32_t bytes) const;

    /// \return the length of a downlink slot, and the bits of a block in one; zero if there are
    /// none
    virtual Time GetSlot() const;
    virtual double GetBlockBits(double sinrDb) const;

    /// \return the fewest stations that are up and reach a user now; all that are up if they do not
    virtual std::vector<uint32_t> FindSenders(uint32_t cluster, uint32_t user) const;

    /// These have a value for each of a cluster's stations.
    /// \throws std::logic_error over plain IP
    virtual UserLink GetLink(uint32_t cluster, uint32_t user) const;
    virtual std::vector<double> GetMeanGains(uint32_t cluster, uint32_t user) const;
    virtual std::vector<double> GetDistancesM(uint32_t cluster, uint32_t user) const;

    /// Keeps planned beams, for the slots in which their users' results go out.
    virtual void OfferBeams(uint32_t cluster, BeamPlan plan);

    /// Sends no more of a user's message, in either direction.
    virtual void Discard(uint32_t user, uint64_t message, DropReason reason);

    /// Calls a job with each index below a count, on the threads that solve clusters.
    virtual void RunInParallel(std::size_t count,
                               const std::function<void(std::size_t)>& job) const;

  protected:
    AccessListener& GetListener() const;

  private:
    std::vector<uint32_t> m_stations;
    AccessListener* m_listener{nullptr};
};

} // namespace ns3::edge

#endif // EDGE_ACCESS_NETWORK_H
