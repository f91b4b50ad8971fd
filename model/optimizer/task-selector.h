// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TASK_SELECTOR_H
#define EDGE_TASK_SELECTOR_H

#include "beams/channel-span.h"
#include "search/branch-and-bound.h"
#include "search/local-search.h"
#include "search/prefix-search.h"
#include "sparsity/stage-one.h"

namespace ns3::edge
{

/// Runs the five algorithms, for all the users of a valid problem.
class TaskSelector
{
  public:
    /// As Optimizer::Solve(), without admission.
    Solution Solve(const Problem& problem,
                   const OptimizerOptions& options,
                   const std::vector<uint8_t>& startTasks);

    /// \return true only if Solve() would succeed; under task limits it tries less hard
    bool CanServe(const Problem& problem, const OptimizerOptions& options);

    /// \return after a failure, the users' prices: the higher, the more a user is in the way
    const Values& GetUserPrices() const
    {
        return m_solver.GetPrices().lambda;
    }

  private:
    SolveStatus SolveCoordinated(const Problem& problem, const OptimizerOptions& options);
    void RunThreeStages(const OptimizerOptions& options, Solution& solution);
    void RunLocalSearch(const Problem& problem,
                        uint32_t effort,
                        const std::vector<uint8_t>& startTasks);
    void StartFromStrongLinks(double share);
    bool MeetTaskLimits();
    void Export(const Problem& problem, Solution& solution);

    ChannelSpan m_span;
    ScaledProblem m_problem;
    BeamSolver m_solver;
    StageOne m_stageOne;
    PrefixSearch m_prefixSearch;
    LocalSearch m_localSearch;
    BranchAndBound m_branchAndBound;
    Candidate m_coordinated;
    Candidate m_best;
    TaskSet m_start;
};

} // namespace ns3::edge

#endif // EDGE_TASK_SELECTOR_H
