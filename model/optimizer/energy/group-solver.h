// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_GROUP_SOLVER_H
#define EDGE_GROUP_SOLVER_H

#include "../edge-optimizer.h"
#include "airtime-problem.h"

namespace ns3::edge
{

/// With its slots fixed, one group is the paper's problem, with joules over those slots as watts.
class GroupSolver
{
  public:
    /// \param problem must outlive the solver, as must the optimizer
    GroupSolver(const AirtimeProblem& problem, Optimizer& optimizer);

    /// Sets a group's transmit power, with its senders as they are. \return whether they suffice
    bool Price(Group& group);

    /**
     * Chooses a group's senders, from those that it has, and sets its transmit power.
     * \param isOpen N: the stations that may send what is not yet placed
     * \param room N: how many of its deliveries that need lanes each station can take
     * \param mayLeaveOut whether to serve the heaviest members, if not all can be
     * \return whether there is an answer
     */
    bool Choose(Group& group,
                const std::vector<uint8_t>& isOpen,
                std::vector<uint32_t> room,
                bool mayLeaveOut);

  private:
    /// Loads the group as a problem over some stations, with no link allowed.
    void Load(const Group& group, const std::vector<uint32_t>& stations);

    /// Keeps the members that a solution of that problem admits, with its senders.
    void Adopt(const Solution& solution, const std::vector<uint32_t>& stations, Group& group) const;

    const AirtimeProblem& m_airtime;
    Optimizer& m_optimizer;
    Problem m_problem;
};

} // namespace ns3::edge

#endif // EDGE_GROUP_SOLVER_H
