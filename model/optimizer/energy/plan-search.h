// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_PLAN_SEARCH_H
#define EDGE_PLAN_SEARCH_H

#include "group-solver.h"

namespace ns3::edge
{

/// Makes and improves plans, with some stations open.
class PlanSearch
{
  public:
    /// \param problem must outlive the search, as must the optimizer
    PlanSearch(const AirtimeProblem& problem, Optimizer& optimizer, std::vector<uint8_t> isOpen);

    /// \return a plan from groups whose slots are relative, and whose senders are a start
    AirtimePlan Build(std::vector<Group> groups);

    /// \return the best of the plans that Build() makes with a few numbers of groups
    AirtimePlan BuildBest(uint32_t firstCount);

    /// Moves deliveries between groups, serves those that are left out, and chooses senders again.
    void Improve(AirtimePlan& plan);

  private:
    /// A group that is to replace one of a plan.
    using Change = std::pair<std::size_t, Group>;

    void Total(AirtimePlan& plan) const;
    std::vector<uint32_t> GetRoom(const AirtimePlan& plan,
                                  const std::vector<Change>& changes) const;

    /// Makes the changes, if they fit and gain. \return whether they did
    bool Try(AirtimePlan& plan, std::vector<Change> changes) const;

    /// Prices the changes first, or chooses their senders.
    bool Try(AirtimePlan& plan, std::vector<Change> changes, bool chooses);

    void ShareSlots(AirtimePlan& plan);
    bool Move(AirtimePlan& plan, std::size_t from, std::size_t member);
    /// Moves a member into another group, in exchange for one of that if its place is given.
    bool TryMove(AirtimePlan& plan,
                 std::size_t from,
                 std::size_t member,
                 std::size_t to,
                 std::optional<std::size_t> other);
    bool Insert(AirtimePlan& plan, const Group::Member& member);

    const AirtimeProblem& m_problem;
    GroupSolver m_solver;
    std::vector<uint8_t> m_isOpen;
    int m_trials{0}; //!< Those that Improve() has left.
};

} // namespace ns3::edge

#endif // EDGE_PLAN_SEARCH_H
