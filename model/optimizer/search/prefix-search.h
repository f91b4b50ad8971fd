// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_PREFIX_SEARCH_H
#define EDGE_PREFIX_SEARCH_H

#include "../edge-optimizer.h"
#include "candidate.h"

namespace ns3::edge
{

/// The paper's stages 2 and 3: ranks the tasks, and keeps a prefix of the ranking.
class PrefixSearch
{
  public:
    /**
     * \param problem the problem; its task limits are not applied here
     * \param sparse stage 1's beams
     * \param rule which prefix
     * \param solver loaded with the problem
     * \param [in,out] best the candidate of all usable links, then that of the prefix
     */
    void Run(const ScaledProblem& problem,
             const Table& sparse,
             PrefixRule rule,
             BeamSolver& solver,
             Candidate& best);

  private:
    struct RankedLink
    {
        double priority; ///< The paper's theta.
        double quality;  ///< Theta without the beam's norm, for links that have no beam.
        Link link;
    };

    int Rank(const Table& sparse);
    void SetLength(int length);
    int FindShortest(int guess, BeamSolver& solver, Candidate& best);

    const ScaledProblem* m_problem{nullptr};
    std::vector<RankedLink> m_ranking;
    TaskSet m_prefix;
    int m_length{0};
};

} // namespace ns3::edge

#endif // EDGE_PREFIX_SEARCH_H
