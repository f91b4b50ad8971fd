// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TASK_SCHEDULER_H
#define EDGE_TASK_SCHEDULER_H

#include "ns3/edge-component.h"
#include "ns3/edge-node-state.h"
#include "ns3/edge-solution.h"
#include "ns3/nstime.h"

namespace ns3::edge
{

/**
 * \ingroup edge-inference
 * What a scheduler knows of one cluster at the start of an epoch.
 *
 * The problem has at least one user. Each appears once, with the compute power of those of its
 * waiting requests that fit together on some station, and could be served if it were alone.
 * Priorities grow while a user is passed over. Its noise includes the allowance for other clusters,
 * and its target the margin.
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

/// \ingroup edge-inference
/// What was decided for a cluster in an epoch with work. Powers are in watts under either
/// objective.
struct EpochReport
{
    uint64_t epoch{0};                   //!< Counted from time zero, idle epochs included.
    uint32_t cluster{0};                 //!< 0 if all stations cooperate.
    Time start;                          //!< When the decision was made.
    uint32_t waitingUsers{0};            //!< Users that had a request waiting.
    std::vector<uint32_t> admittedUsers; //!< The indices of those that were served.
    uint32_t requests{0};                //!< The admitted users' requests.
    uint32_t tasks{0};                   //!< Copies of those requests, over all stations.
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
 * Decides, once an epoch for each cluster with work, which stations compute which user's requests.
 * Subclass it, override Decide(), and give its TypeId's name to InferenceHelper::Use(), or an
 * instance to UseObject().
 */
class TaskScheduler : public Component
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

    /**
     * \param distanceM to a user from each station of its cluster
     * \return which of those stations send the user's ordinary IP traffic; by default, all
     */
    virtual std::vector<uint32_t> PickCarriers(const std::vector<double>& distanceM) const;

    /**
     * \return whether Decide() may run for several clusters at once, on other threads. It must then
     * leave ns-3's objects alone, and its decisions must not depend on the clusters' order. By
     * default it may not, and is called for them in turn.
     */
    virtual bool IsThreadSafe() const;
};

} // namespace ns3::edge

#endif // EDGE_TASK_SCHEDULER_H
