// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_LOCAL_SEARCH_H
#define EDGE_LOCAL_SEARCH_H

#include "perturbation.h"

namespace ns3::edge
{

/// Iterated local search: descends, then perturbs the best candidate and descends again.
class LocalSearch
{
  public:
    /// Sizes the search. Both arguments must outlive it.
    void Load(const ScaledProblem& problem, BeamSolver& solver);

    /// Lowers a candidate's total power, with perturbations in proportion to the effort.
    void Improve(uint32_t effort, Candidate& best);

    /// Moves tasks off stations that have too many. \return whether none has any more
    bool Repair(uint32_t perturbations, Candidate& best);

  private:
    void Run(uint64_t perturbations, bool repairOnly, Candidate& best);
    bool StartFrom(const TaskSet& tasks, const Candidate& best);

    const ScaledProblem* m_problem{nullptr};
    BeamSolver* m_solver{nullptr};
    Descent m_descent;
    Perturbation m_perturbation;
    Candidate m_current;
};

} // namespace ns3::edge

#endif // EDGE_LOCAL_SEARCH_H
