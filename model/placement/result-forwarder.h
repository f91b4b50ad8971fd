// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_RESULT_FORWARDER_H
#define EDGE_RESULT_FORWARDER_H

#include "../access/access-network.h"

#include "ns3/edge-backhaul.h"
#include "ns3/edge-node-state.h"
#include "ns3/edge-request.h"

#include <map>
#include <set>

namespace ns3::edge
{

/// Takes each result or token from where it was computed to whoever sends it: up to the controller
/// once, and from there down to each sender that lacks it. Over plain IP the controller is the
/// sender.
class ResultForwarder : public SimpleRefCount<ResultForwarder>
{
  public:
    /// \param senders those that hold the result, in rising order; none over plain IP
    using ReadyCallback =
        std::function<void(uint64_t request, const std::vector<uint32_t>& senders)>;
    using LostCallback = std::function<void(uint64_t request, DropReason reason)>;

    /// \param cloudLink null if there is no cloud
    ResultForwarder(const Ptr<AccessNetwork>& access,
                    const NodeContainer& stations,
                    const Ptr<Backhaul>& backhaul,
                    const Ptr<Backhaul>& cloudLink);

    void SetCallbacks(ReadyCallback ready, LostCallback lost);

    /**
     * One of the callbacks follows, at once if the result has nowhere to go.
     * \param sites the stations that hold the result, or the cloud
     * \param senders as in a Placement
     */
    void Forward(const Request& request,
                 const std::vector<Site>& sites,
                 const std::vector<uint32_t>& senders);

    void Cancel(uint64_t request);

  private:
    /// A request, and a number that tells the tokens of its stream apart.
    using Key = std::pair<uint64_t, uint64_t>;

    struct Result
    {
        uint32_t user{0};
        uint32_t bytes{0};
        std::vector<uint32_t> senders;
        std::set<uint32_t> holders; //!< Stations that have it, and have stayed up.
        std::optional<Site> source; //!< While it goes up.
        std::set<uint32_t> awaited; //!< Stations to which it goes down.
        uint64_t serial{0};         //!< Tells its transfers from earlier ones of the same request.
        DropReason lossReason{DropReason::STATION_FAILED};
    };

    Backhaul& GetLinks(const Site& site) const;
    Result* Find(const Key& key, uint64_t serial);
    void KeepAwake(uint32_t station, const BackhaulLink& link, uint32_t bytes) const;
    void SendUp(const Key& key, Result& result, const Site& source);
    void SendDown(const Key& key, uint64_t serial);
    void OnDown(uint32_t station);
    void EndIfDone(const Key& key);

    Ptr<AccessNetwork> m_access;
    std::vector<Ptr<NodeState>> m_stations;
    Ptr<Backhaul> m_backhaul;
    Ptr<Backhaul> m_cloudLink;
    ReadyCallback m_ready;
    LostCallback m_lost;
    std::map<Key, Result> m_results;
    uint64_t m_serial{0};
};

} // namespace ns3::edge

#endif // EDGE_RESULT_FORWARDER_H
