// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_BRANCH_AND_BOUND_H
#define EDGE_BRANCH_AND_BOUND_H

#include "candidate.h"
#include "subset-pricer.h"

namespace ns3::edge
{

/**
 * Finds the least total power by deciding one user's set of stations at each level. An undecided
 * user may use every link that is still open, and pays what SubsetPricer says it must.
 */
class BranchAndBound
{
  public:
    /// What the search proved.
    struct Result
    {
        double lowerBoundW; ///< Infinite if there is no answer.
        bool complete;      ///< No answer is better than the best candidate.
    };

    /**
     * \param problem the problem
     * \param nodeLimit the work after which the search stops
     * \param solver loaded with the problem
     * \param [in,out] best the candidate to beat; one that passes the task limits counts as none
     * \return what was proved
     */
    Result Run(const ScaledProblem& problem,
               uint32_t nodeLimit,
               BeamSolver& solver,
               Candidate& best);

  private:
    /// The memory of one level of the search.
    struct Level
    {
        Prices prices;
        SubsetPricer::Listing children;
    };

    /// A node's bound, and the user to branch on.
    struct Bound
    {
        double totalW;
        int user;
        double userValueW; ///< That user's part of the total.
    };

    void Explore(int depth, const Prices* start, double inheritedW);
    double Relax(int depth);
    Bound PriceUndecided(const Prices& prices, double decidedCostW);
    void Branch(int depth, const Bound& bound);
    double GetCutoffW() const;
    uint64_t CountNodesLeft() const;

    const ScaledProblem* m_problem{nullptr};
    BeamSolver* m_solver{nullptr};
    Candidate* m_best{nullptr};
    SubsetPricer m_pricer;
    std::vector<Level> m_levels;
    TaskSet m_decided;
    TaskSet m_relaxed; ///< The decided tasks, and the open links of the other users.
    Values m_wakeShareW;
    uint64_t m_nodes{0};
    uint64_t m_nodeLimit{0};
    double m_openBoundW{0}; ///< The least bound among the parts that were left unexplored.
};

} // namespace ns3::edge

#endif // EDGE_BRANCH_AND_BOUND_H
