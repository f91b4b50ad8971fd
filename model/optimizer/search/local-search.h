// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_LOCAL_SEARCH_H
#define EDGE_LOCAL_SEARCH_H

#include "descent.h"

#include <random>

namespace ns3::edge
{

/// Iterated local search: descends, then kicks the best candidate and descends again.
class LocalSearch
{
  public:
    /// Sizes the search. Both arguments must outlive it.
    void Load(const ScaledProblem& problem, BeamSolver& solver);

    /// Lowers a candidate's total power, with a given number of kicks.
    void Improve(uint32_t kicks, Candidate& best);

    /// Moves tasks off stations that have too many. \return whether none has any more
    bool Repair(Candidate& best);

  private:
    void KickAndDescend(Candidate& best, bool repairOnly);
    void Kick(const Candidate& from);
    void VacateStation(const Candidate& from);
    std::size_t Draw(std::size_t count);

    const ScaledProblem* m_problem{nullptr};
    BeamSolver* m_solver{nullptr};
    Descent m_descent;
    std::minstd_rand m_random; ///< Restarted at each call, so that answers can be repeated.
    std::vector<Move> m_moves; ///< From the best candidate, best first; empty if not yet priced.
    TaskSet m_kicked;
    Candidate m_current;
};

} // namespace ns3::edge

#endif // EDGE_LOCAL_SEARCH_H
