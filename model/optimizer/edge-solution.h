// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SOLUTION_H
#define EDGE_SOLUTION_H

#include "edge-problem.h"

#include <optional>

namespace ns3::edge
{

/// \ingroup edge-inference
/// The relative slack that a solution is allowed on SINR targets and power limits.
constexpr double CONSTRAINT_TOLERANCE = 1e-6;

/// \ingroup edge-inference
/// What is known about a problem after a solve.
enum class SolveStatus
{
    SOLVED,       //!< The tasks and beams meet every constraint.
    INFEASIBLE,   //!< It is proved that none do.
    NOT_CONVERGED //!< Neither an answer nor a proof was found.
};

/// \ingroup edge-inference
/// One iteration of the paper's stage 1.
struct StageOneIteration
{
    double objective{0};  //!< The sparsity objective after the iteration.
    double stepLength{0}; //!< The Euclidean distance that the beams moved, in square-root watts.
    double residual{0};   //!< The norm of the paper's optimality residual.
    double dualityGap{0}; //!< The subproblem's primal value less its dual value.
};

/**
 * \ingroup edge-inference
 * The answer to a Problem, indexed as the problem is. Unless it is solved, the arrays are empty.
 */
struct Solution
{
    SolveStatus status{SolveStatus::NOT_CONVERGED}; //!< What is known.
    std::vector<uint8_t> admitted;                  //!< K flags: the users that are served.
    std::vector<uint8_t> tasks;                     //!< N x K flags: who computes what.
    std::vector<std::complex<double>> beams;        //!< N x K x L, in square-root watts.

    double transmitPowerW{0}; //!< Radiated power divided by amplifier efficiency.
    double computePowerW{0};  //!< The cost of the tasks.
    double wakePowerW{0};     //!< The cost of the stations that have any task.

    std::vector<StageOneIteration> iterations; //!< From log-sum and mixed-l12.
    std::optional<double> lowerBoundW;         //!< From exact: no answer has a lower total.
    bool optimal{false};                       //!< From exact: the search was completed.

    /// \return transmit, compute and wake power together
    double GetTotalPowerW() const
    {
        return transmitPowerW + computePowerW + wakePowerW;
    }
};

/**
 * \ingroup edge-inference
 * Sets a solution's three powers from its tasks and beams.
 * \throws std::invalid_argument if they do not have the problem's shape
 */
void UpdatePowers(const Problem& problem, Solution& solution);

/**
 * \ingroup edge-inference
 * \param problem gives the channel and the noise
 * \param beams N x K x L
 * \return each user's SINR, as a ratio, with all the beams on the air
 * \throws std::invalid_argument if they do not have the problem's shape
 */
std::vector<double> ComputeSinr(const Problem& problem,
                                const std::vector<std::complex<double>>& beams);

/**
 * \ingroup edge-inference
 * Holds a solution's admitted users, tasks and beams against every constraint of a valid problem.
 * \return the first broken constraint in words, or nothing if all hold
 */
std::optional<std::string> FindViolation(const Problem& problem, const Solution& solution);

} // namespace ns3::edge

#endif // EDGE_SOLUTION_H
