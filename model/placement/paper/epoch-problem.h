// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_EPOCH_PROBLEM_H
#define EDGE_EPOCH_PROBLEM_H

#include "../../access/beam-problem.h"
#include "deadline-check.h"
#include "edge-task-scheduler.h"

namespace ns3::edge
{

/// One cluster's waiting requests, as the paper's problem of users and stations.
struct EpochProblem
{
    /// A user that has requests waiting.
    struct Backlog
    {
        std::vector<Request> requests; //!< But for the hopeless ones.
        std::vector<Request> offered;  //!< Those of them that are in the problem.
    };

    /**
     * \param placement must outlive this
     * \param hasDeadlines false if no request so far had one
     */
    EpochProblem(const PlacementState& placement, bool hasDeadlines);

    DeadlineCheck check;
    std::map<uint32_t, Backlog> backlogs;      //!< By user.
    std::vector<Request> hopeless;             //!< Requests that cannot meet their deadlines.
    EpochState state;                          //!< With costs in watts.
    std::vector<SinrRequirement> requirements; //!< Of the problem's users.
    DeadlineCheck::Backlogs offered;           //!< Of the problem's users.
    std::vector<uint32_t> order;               //!< The problem's users, as they are dispatched.

  private:
    std::vector<WaitingUser> ListCandidates(const PlacementState& placement);
    void AdmitCandidates(const PlacementState& placement);
    void DescribeUsers(const PlacementState& placement);
    void DescribeStations(const PlacementState& placement);
};

/// \return the state with each link's vector in its present direction, and at its average strength.
/// A user that would then be out of reach keeps its present gains.
EpochState UseMeanGains(const EpochState& present,
                        const std::vector<SinrRequirement>& requirements,
                        const PlacementState& placement);

} // namespace ns3::edge

#endif // EDGE_EPOCH_PROBLEM_H
