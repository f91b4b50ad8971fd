// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_PLACEMENT_POLICY_H
#define EDGE_PLACEMENT_POLICY_H

#include "edge-placement-state.h"

namespace ns3::edge
{

/// \ingroup edge-inference
/// Where one request runs, and who sends its result.
struct Placement
{
    uint64_t request{0};     //!< The request's id.
    std::vector<Site> sites; //!< One open site, or several stations that each run a copy.

    /// The stations that send the result with one beam. If empty, they are those that computed it,
    /// or for the cloud those that PlacementState::FindSenders() gives when the result is back.
    /// Other stations than the sites need PlacementState::canForward. Over plain IP it must be
    /// empty.
    std::vector<uint32_t> senders{};
    uint32_t clockLevel{0}; //!< 0, or an index into each site's PlacementState::GetClocksHz().
};

/// \ingroup edge-inference
/// What is settled when a request is made: which network runs, and how much of it on the device.
struct RequestPlan
{
    std::shared_ptr<const DnnProfile> dnn{}; //!< One of ListVariants(); null for the first.
    bool isOnDevice{false};                  //!< Whether all of it runs there, with no upload.
    uint32_t deviceLayers{0}; //!< Or else those before one of its cuts; the rest is uploaded.
    uint32_t clockLevel{0};   //!< The device's.
};

/// \ingroup edge-inference
/// \return the request with each variant of its family that is accurate enough, by rising MACs. A
/// single network is its own variant.
std::vector<Request> ListVariants(const Request& request);

/// \ingroup edge-inference
/// The paper's measure of a decision, from a policy that plans beams too.
struct PowerPlan
{
    BeamPlan beams;             //!< Used for as long as users, senders and channel are the same.
    uint32_t turns{0};          //!< Groups of users that need slots of their own.
    double computePowerW{0};    //!< For all the tasks.
    double transmitPowerW{0};   //!< For the beams, summed over the turns.
    double wakePowerW{0};       //!< For keeping stations from sleeping.
    bool isComputeBound{false}; //!< Whether busy lanes held a request back.
};

/// \ingroup edge-inference
/// What a policy has decided for one cluster. A request that it does not name goes on waiting.
struct PlacementDecision
{
    std::vector<Placement> placements{}; //!< Carried out in this order.
    std::vector<uint64_t> hopeless{};    //!< Requests to drop, as they cannot meet their deadlines.
    Time duration{};                     //!< What deciding took, on top of EpochLoop::DecisionTime.
    std::optional<PowerPlan> plan{};     //!< For the reports, and to save the radio its work.
};

/// \ingroup edge-inference
/// One decision for a cluster with work. Powers are in watts under either objective. Without a
/// PowerPlan the transmit power is NaN, and the problem and the solution are empty.
struct EpochReport
{
    uint64_t epoch{0};                   //!< Counted from time zero, idle epochs included.
    uint32_t cluster{0};                 //!< 0 if all stations cooperate.
    Time start;                          //!< When the decision was made.
    uint32_t waitingUsers{0};            //!< Users that had a request waiting.
    std::vector<uint32_t> admittedUsers; //!< The indices of those that were served.
    uint32_t requests{0};                //!< The requests that were placed.
    uint32_t tasks{0};                   //!< Copies of those requests, over all sites.
    uint32_t turns{0};                   //!< Groups of users that need slots of their own.
    double computePowerW{0};             //!< Planned for all the tasks.
    double transmitPowerW{0};            //!< Planned for the beams, summed over the turns.
    double wakePowerW{0};                //!< Planned for keeping stations from sleeping.
    bool computeBound{false};            //!< Tasks still awaited a lane, or lacked the time.
    Problem problem;                     //!< Of the first turn's users, who are mostly all.
    Solution solution;                   //!< The tasks and beams for that problem.
};

/**
 * \ingroup edge-inference
 * Decides where each request runs, and which stations send its result. Subclass it, override
 * Place(), and give its TypeId's name to a helper's Use(), or an instance to UseObject().
 *
 * An invalid decision makes Simulator::Run throw std::invalid_argument, with the policy's name and
 * the fault.
 */
class PlacementPolicy : public Component
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    /// Called for each cluster that has uploaded requests waiting: each epoch and, if
    /// EpochLoop::Dispatch says so, whenever one arrives.
    virtual PlacementDecision Place(const PlacementState& state) = 0;

    /// \return a decision for each of the clusters that decide now; by default, Place() on each
    virtual std::vector<PlacementDecision> PlaceAll(const std::vector<PlacementState>& states);

    /// \return whether the policy runs requests on a kind of site; by default, on stations alone.
    /// It is asked before the run. Other kinds get no accelerator, and draw no idle power.
    virtual bool Uses(SiteKind kind) const;

    /**
     * Asked by the default PlanRequest(), if the policy uses devices.
     * \param request the state's only one
     * \param state of its user's cluster
     * \return whether it runs on its device with nothing uploaded; by default it does not
     */
    virtual bool KeepsOnDevice(const Request& request, const PlacementState& state);

    /**
     * Asked when a request is made, if the policy uses devices or the request names a family.
     * \param request the state's only one, which has at least one variant
     * \param state of its user's cluster
     * \return by default the first variant, on the device if KeepsOnDevice() says so
     */
    virtual RequestPlan PlanRequest(const Request& request, const PlacementState& state);

    /**
     * \param distanceM to a user from each station of its cluster
     * \return which of those stations send the user's ordinary IP traffic; by default, all
     */
    virtual std::vector<uint32_t> PickSenders(const std::vector<double>& distanceM) const;

    /// \return a SlotScheduler that this policy works with, to be used unless the script chooses
    /// another; by default, null. It is asked before the run.
    virtual Ptr<Component> GetSlotScheduler();
};

} // namespace ns3::edge

#endif // EDGE_PLACEMENT_POLICY_H
