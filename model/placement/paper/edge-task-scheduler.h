// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TASK_SCHEDULER_H
#define EDGE_TASK_SCHEDULER_H

#include "ns3/edge-placement-policy.h"

namespace ns3::edge
{

/**
 * \ingroup edge-inference
 * What a scheduler knows of one cluster at the start of an epoch.
 *
 * The problem has at least one user. Each appears once, with the compute power of those of its
 * waiting requests that fit together on some station, and could be served if it were alone.
 * Priorities grow while a user is passed over. Its noise includes the interference expected from
 * other clusters, and its target the margin.
 *
 * Under the objective energy, the compute and wake powers are joules over the mean airtime. With
 * average gains, the channel has its mean strength, and only the decision's tasks are used.
 *
 * Problem::allowed leaves out the stations that are not up, are too busy, or could not finish the
 * user's requests in time. Problem::maxTasks says how many users a station has time for, and
 * Problem::wakePowerW what it costs to keep it from sleeping.
 */
struct EpochState
{
    uint64_t epoch{0};              //!< Counted from time zero, idle epochs included.
    uint32_t cluster{0};            //!< 0 if all stations cooperate.
    Problem problem;                //!< With the estimated channel.
    std::vector<uint32_t> stations; //!< N: each station's index in the network.
    std::vector<uint32_t> users;    //!< K: each user's index in the network.
    std::vector<uint32_t> requests; //!< K: how many requests each user has in the problem.
    std::vector<double> distanceM;  //!< N x K, indexed by Problem::Link().

    std::vector<std::vector<Time>> deadlines; //!< K: of each request; Time::Max() for none.
    std::vector<NodeMode> modes;              //!< N: whether each station works.
    std::vector<uint32_t> load;               //!< N: the tasks that each station has yet to finish.
    std::vector<Time> laneDelay; //!< N: until it is awake and has a lane for a new task.
};

/**
 * \ingroup edge-inference
 * The paper's way to place requests: which stations serve which user. Each of them computes a copy
 * of the user's requests or, with forwarding, one computes and all send.
 * Subclass it, override Decide(), and give its TypeId's name to InferenceHelper::Use(), or an
 * instance to UseObject().
 */
class TaskScheduler : public PlacementPolicy
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    /**
     * Solution::tasks must be filled in, on allowed links only. A user without a task waits for the
     * next epoch.
     *
     * Solution::beams may stay empty. The least-power beams are then found for the tasks: users
     * that cannot be served at once take turns, and a user whom its stations cannot reach waits.
     * Beams that are given must meet every constraint of the problem.
     *
     * If the tasks would make one of them miss its deadline, the links at fault are no longer
     * allowed, and this is called again in the same epoch.
     *
     * The status, the admitted flags and the powers are worked out afterwards. An invalid decision
     * makes Simulator::Run throw std::invalid_argument, with the scheduler's name and the fault.
     *
     * \param state the waiting users and the stations
     * \return the decision
     */
    virtual Solution Decide(const EpochState& state) = 0;

    std::vector<uint32_t> PickSenders(const std::vector<double>& distanceM) const override;

    /// Another name for PickSenders(), which calls it.
    virtual std::vector<uint32_t> PickCarriers(const std::vector<double>& distanceM) const;

    /**
     * \return whether Decide() may run for several clusters at once, on other threads. It must then
     * leave ns-3's objects alone, and its decisions must not depend on the clusters' order. By
     * default it may not, and is called for them in turn.
     */
    virtual bool IsThreadSafe() const;

    /// \return whether the kind is that of stations, the only sites in the paper's problem
    bool Uses(SiteKind kind) const final;

    /// Turns the requests into an EpochState, and Decide()'s answer into their placements.
    PlacementDecision Place(const PlacementState& state) override;
    std::vector<PlacementDecision> PlaceAll(const std::vector<PlacementState>& states) override;

  private:
    bool m_hasSeenDeadlines{false}; //!< Until it has, no forecast is needed.
};

} // namespace ns3::edge

#endif // EDGE_TASK_SCHEDULER_H
