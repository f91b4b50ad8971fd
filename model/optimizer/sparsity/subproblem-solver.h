// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SUBPROBLEM_SOLVER_H
#define EDGE_SUBPROBLEM_SOLVER_H

#include "../beams/beam-solver.h"
#include "active-set-newton.h"
#include "interior-point.h"

namespace ns3::edge
{

/// Solves a subproblem by Newton's method where that converges, and by interior points otherwise.
class SubproblemSolver
{
  public:
    /// Sizes the solver. Both arguments must outlive it.
    void Load(const Subproblem& subproblem, BeamSolver& beamSolver);

    /**
     * \param point feasible beams, with prices of the right size; receives the answer
     * \return whether it was solved; if not, the point is unchanged
     */
    bool Solve(SparsePoint& point);

  private:
    bool SolveByInteriorPoints(SparsePoint& point);
    void ChooseWorkingSet(const Table& beams);
    bool GrowWorkingSet(const SparsePoint& point);

    const Subproblem* m_subproblem{nullptr};
    BeamSolver* m_beamSolver{nullptr};
    ActiveSetNewton m_newton;
    InteriorPoint m_interior;
    SparsePoint m_trial;
    SparsePoint m_polished;
    TaskSet m_working; ///< The links that the interior-point method sees.
};

} // namespace ns3::edge

#endif // EDGE_SUBPROBLEM_SOLVER_H
