// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ACTIVE_SET_NEWTON_H
#define EDGE_ACTIVE_SET_NEWTON_H

#include "newton-system.h"
#include "optimality.h"

namespace ns3::edge
{

/**
 * Newton's method on a subproblem's optimality conditions, over the links that have a beam and the
 * stations that are at their limit, with both sets revised at every step. It takes every SINR
 * constraint to be tight. It may fail, but it succeeds only where all the conditions hold.
 */
class ActiveSetNewton
{
  public:
    /// Sizes the solver for a subproblem, which must outlive it.
    void Load(const Subproblem& subproblem);

    /**
     * \param point a start in which each user hears a positive real gain; receives the answer, or
     * on failure nothing of use
     * \return whether it converged
     */
    bool Solve(SparsePoint& point);

  private:
    void EstimatePrices(SparsePoint& point);
    bool DropLinks(SparsePoint& point);
    double ChooseActiveSets(const SparsePoint& point);
    double FillLink(int user, int station, const Table& beams);
    double GetCurvature(int user, int station, const double* axis, const Prices& prices) const;
    bool Factor(const SparsePoint& point);
    bool TakeStep(SparsePoint& point);
    void MoveBeams(double fraction, Table& beams) const;

    const Subproblem* m_subproblem{nullptr};
    Optimality m_state;
    NewtonSystem m_system;
    NewtonTerms m_terms;
    LuFactors m_priceSystem;
    std::vector<Link> m_links; ///< The support, as a list.
    TaskSet m_support;
    TaskSet m_factoredSupport;
    std::vector<int> m_tightStations;
    bool m_factored{false};
    Values m_stationScale; ///< N: what mu is small or large against.
    Table m_step;          ///< The negated residual of the beams, then their step.
    Values m_priceStep;
};

} // namespace ns3::edge

#endif // EDGE_ACTIVE_SET_NEWTON_H
