// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_OPTIMIZER_H
#define EDGE_OPTIMIZER_H

#include "edge-solution.h"

#include <memory>

namespace ns3::edge
{

/// \ingroup edge-inference
/// The ways to choose which stations compute which task.
enum class Algorithm
{
    COORDINATED,  //!< Every allowed link: the least-power beams for a fixed task set.
    MIXED_L12,    //!< The paper's three stages, with the convex group norm in stage 1.
    LOG_SUM,      //!< The paper's three stages, with the reweighted log-sum in stage 1.
    LOCAL_SEARCH, //!< Add, drop and swap moves on the true objective.
    EXACT         //!< Branch and bound.
};

/// \ingroup edge-inference
/// Where stage 2 cuts the list of tasks.
enum class PrefixRule
{
    SHORTEST, //!< The shortest feasible prefix, as in the paper.
    CHEAPEST  //!< The prefix with the least total power.
};

/// \ingroup edge-inference
/// The optimizer's settings. The defaults of stage 1 are the paper's. Limits count work, not time.
struct OptimizerOptions
{
    Algorithm algorithm{Algorithm::LOG_SUM}; //!< How tasks are chosen.
    bool admit{false}; //!< Serve the heaviest set of users found, if not all can be served.

    double sharpness{100};                   //!< The paper's p, per square-root watt.
    double proximalWeight{0.1};              //!< The paper's beta.
    uint32_t maxReweightings{25};            //!< The paper's IterMax.
    double weightTolerance{1e-5};            //!< The paper's epsilon.
    PrefixRule prefix{PrefixRule::SHORTEST}; //!< Stage 2's rule.

    uint32_t effort{10};        //!< Scales the search's perturbations and admission's trials.
    uint32_t nodeLimit{100000}; //!< Nodes after which branch and bound stops.
    uint32_t iterationLimit{
        500}; //!< Iterations after which the beams of one task set are given up.
};

/**
 * \ingroup edge-inference
 * Solves problems. It keeps its memory from one solve to the next, and nothing else: an answer
 * depends on the arguments of that call alone. Use one optimizer in each thread.
 */
class Optimizer
{
  public:
    Optimizer();
    ~Optimizer();
    Optimizer(const Optimizer&) = delete;
    Optimizer& operator=(const Optimizer&) = delete;

    /**
     * For the beams of a task set that is already chosen, give it as Problem::allowed and use
     * Algorithm::COORDINATED.
     *
     * With OptimizerOptions::admit the status is always solved, if need be for nobody. A user whose
     * priority exceeds the sum of all others is admitted if it can be served alone.
     *
     * \param problem the problem
     * \param options the algorithm and its settings
     * \param startTasks N x K flags from which local search and branch and bound start, such as
     * the last epoch's answer; they need not be feasible. Empty for a cold start.
     * \return the answer
     * \throws std::invalid_argument if an argument is not valid, naming the field
     */
    Solution Solve(const Problem& problem,
                   const OptimizerOptions& options = {},
                   const std::vector<uint8_t>& startTasks = {});

  private:
    class Workspace;
    std::unique_ptr<Workspace> m_workspace; //!< The solvers and their memory.
};

} // namespace ns3::edge

#endif // EDGE_OPTIMIZER_H
