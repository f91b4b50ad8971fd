// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_EPOCH_VIEW_H
#define EDGE_EPOCH_VIEW_H

#include "../radio/mac/contest.h"
#include "deadline-check.h"
#include "edge-task-scheduler.h"

namespace ns3::edge
{

/// A user that has requests waiting.
struct Backlog
{
    std::vector<Task> tasks;
    std::vector<Task> offered; //!< Those of them that are in the latest epoch's problem.
    uint64_t age{0};           //!< Epochs in a row in which it was passed over.
};

/// What all the clusters share in one epoch.
struct EpochContext
{
    RadioChannel& radio;
    TaskDispatcher& dispatcher;
    TaskScheduler& scheduler;
    std::map<uint32_t, Backlog>& backlogs; //!< By user.
    Time epoch;
    bool minimisesEnergy;
    bool usesMeanGains;
    bool hasDeadlines; //!< Whether any task so far had one.
};

/// What one cluster knows at the start of an epoch.
struct EpochView
{
    EpochState state;                   //!< With costs in watts.
    DeadlineCheck check;                //!< Of the cluster's stations.
    std::vector<Station> stations{};    //!< The problem's.
    std::vector<BareNeed> needs{};      //!< Of the problem's users.
    DeadlineCheck::Backlogs backlogs{}; //!< Of the problem's users.
    std::vector<uint32_t> order{};      //!< The problem's users, as they are dispatched.
    std::vector<Task> hopeless{};       //!< Tasks that cannot meet their deadlines.
};

/**
 * Ages the users' backlogs, and takes the hopeless tasks out of them.
 * \param users the cluster's users that have a backlog, in rising order
 */
EpochView Observe(const EpochContext& context,
                  uint32_t cluster,
                  const std::vector<uint32_t>& users);

/// \return the state with each link's vector in its present direction, and at its average strength.
/// A user that would then be out of reach keeps its present gains.
EpochState UseMeanGains(const EpochState& present,
                        const std::vector<BareNeed>& needs,
                        ChannelModel& channel);

} // namespace ns3::edge

#endif // EDGE_EPOCH_VIEW_H
