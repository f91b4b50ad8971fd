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
     * \param cautious whether to take shorter steps, which is slower and fails less often
     * \return whether it converged
     */
    bool Solve(SparsePoint& point, bool cautious);

  private:
    void RestoreTargets(SparsePoint& point);
    void EstimatePrices(SparsePoint& point);
    double GetStationCost(int station) const;
    void ReleaseStations(Prices& prices);
    void SetThresholds(const Prices& prices);
    bool DropLinks(Table& beams) const;
    double ChooseActiveSets(const SparsePoint& point);
    double FillLink(int user, int station, const Table& beams);
    bool Factor(const SparsePoint& point);
    bool TakeStep(SparsePoint& point);
    void MoveBeams(double fraction, Table& beams) const;

    const Subproblem* m_subproblem{nullptr};
    Optimality m_state;
    NewtonSystem m_system;
    NewtonTerms m_terms;
    LuFactors m_priceSystem;
    std::vector<Link> m_links; ///< Those that have a beam, or should.
    std::vector<Link> m_factoredLinks;
    TaskSet m_support; ///< The same, as a set.
    std::vector<int> m_tightStations;
    bool m_factored{false};
    double m_longestMove{0}; ///< Of a link in one step, over its user's largest norm.
    Values m_stationLoad;    ///< N: the mean curvature of the smooth terms.
    Table m_threshold;       ///< K x N.
    Table m_step;            ///< The negated residual of the beams, then their step.
    Values m_priceStep;
};

} // namespace ns3::edge

#endif // EDGE_ACTIVE_SET_NEWTON_H
