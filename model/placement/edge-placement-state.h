// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_PLACEMENT_STATE_H
#define EDGE_PLACEMENT_STATE_H

#include "ns3/edge-direction.h"
#include "ns3/edge-link-state.h"
#include "ns3/edge-node-state.h"
#include "ns3/edge-queue-policy.h"
#include "ns3/edge-request.h"

#include <map>

namespace ns3::edge
{

struct PlacementContext;

/// \ingroup edge-inference
/// What is known of a site.
struct SiteState
{
    Site site;                        //!< Which it is.
    NodeMode mode{NodeMode::WORKING}; //!< Whether it works.
    bool isOpen{false};               //!< Whether it is up, and its backlog leaves room for more.
    uint32_t load{0};                 //!< The tasks that it has yet to finish.
    bool isBacklogged{false};         //!< Whether any of them will wait for a busy lane.
    Time laneDelay;                   //!< Until it is awake and has a lane for a new task.
    double awakePowerW{0}; //!< What it draws more if given work that keeps it from sleep.
    double wakeEnergyJ{0}; //!< What it would take to wake it now.
    Time wakeDelay;        //!< How long that would take.
    Time idleTime;         //!< For how long it stays awake after its work.

    /// \return whether it is working, asleep or waking
    bool IsUp() const
    {
        return mode != NodeMode::OFF && mode != NodeMode::DEPLETED;
    }
};

/// \ingroup edge-inference
/// What is known of a user.
struct UserState
{
    double priority{1}; //!< Its own, which multiplies that of its requests.
    uint64_t age{0};    //!< Decisions in a row that placed none of its waiting requests.
    Time offloadDelay;  //!< From generation to the first decision, for its last upload; 0 at first.
};

/// \ingroup edge-inference
/// What it takes to send a result to a user that has the air to itself.
struct DeliveryCost
{
    Time airtime;      //!< In whole slots, at the user's own target.
    double energyJ{0}; //!< What the senders' amplifiers draw for it.
};

/// \ingroup edge-inference
/// What it takes to cross the link between the controller and a site.
struct TransferCost
{
    Time delay;        //!< Until the last byte has arrived.
    double energyJ{0}; //!< Of the link.
};

/**
 * \ingroup edge-inference
 * What a placement policy knows of one cluster when it decides. Nothing in it changes the
 * simulation. It is valid only during the call that it was given to.
 */
class PlacementState
{
  public:
    /// \internal
    PlacementState(const PlacementContext& context,
                   uint32_t clusterIndex,
                   std::vector<Request> waiting);

    Time now;                      //!< When the decision starts.
    uint64_t epoch{0};             //!< Counted from time zero, idle epochs included.
    Time epochLength;              //!< A request that is left waiting is shown again within this.
    Time slotLength;               //!< Of the downlink; zero over plain IP.
    uint32_t cluster{0};           //!< 0 if all stations cooperate.
    uint32_t clusters{1};          //!< How many the network has.
    bool canForward{false};        //!< Whether stations may send results that others computed.
    bool minimisesEnergy{false};   //!< Whether EpochLoop::Objective is energy.
    bool usesMeanGains{false};     //!< Whether EpochLoop::Gains is average.
    std::vector<Request> requests; //!< Those that wait, the oldest first.
    std::vector<SiteState>
        sites;                 //!< The cluster's stations, then the cloud, if the policy uses them.
    Transmitters transmitters; //!< The cluster's stations as radios.

    /// \return a user's own device, if the policy uses devices
    SiteState GetDevice(uint32_t user) const;

    /// \return what is known of a user
    UserState GetUser(uint32_t user) const;

    /// \return whether a site can hold a request's language model, and its prompt
    bool CanRun(const Site& site, const Request& request) const;

    /// \return a request's time alone at a site, and the power that it adds to the idle power
    /// there. A sequence is taken to join those that run, and to be as long as expected.
    TaskCost GetCost(const Site& site, const Request& request) const;

    /// \return that time, or the part of it before the first token
    Time GetResponseTime(const Site& site, const Request& request) const;

    /// \return the clock of each of a site's levels, fastest first; none if it has no choice
    std::vector<double> GetClocksHz(const Site& site) const;

    /// \return a request's parts before and after one of its network's cuts
    /// \throws std::invalid_argument if no cut has so many layers before it
    std::pair<Request, Request> Split(const Request& request, uint32_t layers) const;

    /// \return from an upload's start, a delay from now, to the first decision on its request, and
    /// the user's joules for it. The uplink is asked, or else the user's last uploads tell.
    TransferCost GetOffloadCost(const Request& request, const Time& delay) const;

    /// \return what it would take to carry some bytes down to a site now, or up from it
    TransferCost GetTransferCost(const Site& site, Direction direction, uint32_t bytes) const;

    /**
     * \param site where the requests would go
     * \param added in the order of placing
     * \return what would become of that site's tasks. It counts EpochLoop::DecisionTime, the way
     * there, waking, and the way back to the controller if all results must take it.
     */
    Forecast Predict(const Site& site, const std::vector<Request>& added) const;

    /// \return for how long some bytes to a user are on the air; zero over plain IP
    Time GetAirtime(uint32_t user, double bytes) const;

    /// \return the bits that a slot carries to a user at an SINR target; zero over plain IP
    double GetBlockBits(double sinrDb) const;

    /// \return what a result costs from some of the cluster's stations, or nothing if they cannot
    /// reach the user. Over plain IP it is zero.
    std::optional<DeliveryCost> GetDeliveryCost(const Request& request,
                                                const std::vector<uint32_t>& senders) const;

    /// \return the fewest stations that are up and reach a user; all that are up if they do not.
    /// Over plain IP there are none.
    std::vector<uint32_t> FindSenders(uint32_t user) const;

    /// \return the estimated channel to a user
    /// \throws std::logic_error over plain IP, as do the next two
    const UserLink& GetLink(uint32_t user) const;

    /// \return the power gain of an antenna of each station at a user, without fast fading
    std::vector<double> GetMeanGains(uint32_t user) const;

    /// \return the distance from each station to a user
    std::vector<double> GetDistancesM(uint32_t user) const;

    /// Calls a job with each index below a count, on the threads of Clusters::Threads. The job must
    /// leave ns-3's objects and this class's methods alone.
    void RunInParallel(std::size_t count, const std::function<void(std::size_t)>& job) const;

  private:
    const PlacementContext* m_context;            //!< The network.
    mutable std::map<uint32_t, UserLink> m_links; //!< Those that were asked for, by user.
};

} // namespace ns3::edge

#endif // EDGE_PLACEMENT_STATE_H
