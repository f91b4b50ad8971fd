// SPDX-License-Identifier: GPL-2.0-only

#include "stage-one.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{

const Table&
StageOne::Run(const ScaledProblem& problem,
              const OptimizerOptions& options,
              BeamSolver& beamSolver,
              std::vector<StageOneIteration>& iterations)
{
    m_options = options;
    Start(problem, beamSolver);
    const uint32_t limit = options.algorithm == Algorithm::LOG_SUM ? options.maxReweightings : 1;
    while (iterations.size() < limit && m_solver.Solve(m_point))
    {
        const double change = Reweight(iterations.emplace_back());
        if (change <= options.weightTolerance)
        {
            break;
        }
        AdoptWeights();
        m_subproblem.centre = m_point.beams;
    }
    return m_point.beams;
}

void
StageOne::Start(const ScaledProblem& problem, BeamSolver& beamSolver)
{
    const bool logSum = m_options.algorithm == Algorithm::LOG_SUM;
    m_subproblem.Load(problem);
    m_solver.Load(m_subproblem, beamSolver);
    beamSolver.GetBeams(m_point.beams);
    m_point.prices = beamSolver.GetPrices();
    m_subproblem.centre = m_point.beams;
    m_subproblem.proximalWeight = logSum ? m_options.proximalWeight : 0;
    m_rho.Reset(problem.users, problem.stations);
    m_norm.Reset(problem.users, problem.stations);
    m_nextWeight.Reset(problem.users, problem.stations);
    problem.usable.ForEach([&](int k, int n) {
        m_rho[k][n] = problem.GetLinkWeight(k, n);
        m_norm[k][n] = m_subproblem.Group(m_point.beams, k, n).norm();
        m_nextWeight[k][n] = logSum ? 1 : m_rho[k][n];
        // The coordinated beams are also the answer for these weights.
        m_subproblem.weight[k][n] = problem.wattCost[n] * m_norm[k][n];
    });
    AdoptWeights();
}

/// Measures the iteration that has just ended. \return the l1 norm of the change of the weights
double
StageOne::Reweight(StageOneIteration& iteration)
{
    const Subproblem& subproblem = m_subproblem;
    const bool logSum = m_options.algorithm == Algorithm::LOG_SUM;
    const double p = m_options.sharpness;
    double squaredResidual = 0;
    subproblem.problem->usable.ForEach([&](int k, int n) {
        const auto beam = subproblem.Group(m_point.beams, k, n);
        const auto pull = subproblem.Group(m_point.pull, k, n);
        const double norm = m_norm[k][n] = beam.norm();
        const double rho = m_rho[k][n];
        const double weight = m_nextWeight[k][n] = logSum ? p * rho / (1 + p * norm) : rho;
        if (norm > 0)
        {
            iteration.objective += rho * (logSum ? std::log1p(p * norm) : norm);
        }
        // The subgradient of the norm that the subproblem's optimality condition picks.
        const auto gradient =
            pull + subproblem.proximalWeight * (beam - subproblem.Group(subproblem.centre, k, n));
        const double scale = weight / std::max(subproblem.weight[k][n], gradient.norm());
        squaredResidual += (pull - scale * gradient).squaredNorm();
    });
    iteration.residual = std::sqrt(squaredResidual);
    iteration.stepLength = (m_point.beams.All() - subproblem.centre.All()).norm();
    iteration.dualityGap = GetDualityGap();
    return (m_nextWeight.All() - subproblem.weight.All()).lpNorm<1>();
}

/// Moves to the next weights, and scales each station's price with the weights of its beams.
void
StageOne::AdoptWeights()
{
    const ScaledProblem& problem = *m_subproblem.problem;
    for (int n = 0; n < problem.stations; ++n)
    {
        double before = 0;
        double after = 0;
        for (int k = 0; k < problem.users; ++k)
        {
            before += m_subproblem.weight[k][n] * m_norm[k][n];
            after += m_nextWeight[k][n] * m_norm[k][n];
        }
        m_point.prices.mu[n] *= before > 0 ? after / before : 0;
    }
    m_subproblem.weight = m_nextWeight;
}

/// The dual value is the least objective + pull . v + offset over all v, which splits by link.
double
StageOne::GetDualityGap() const
{
    const Subproblem& subproblem = m_subproblem;
    const double beta = subproblem.proximalWeight;
    double primal = beta / 2 * (m_point.beams.All() - subproblem.centre.All()).squaredNorm();
    double dual = m_point.offset + beta / 2 * subproblem.centre.All().squaredNorm();
    double overshoot = 1;
    subproblem.problem->usable.ForEach([&](int k, int n) {
        const double weight = subproblem.weight[k][n];
        const double force = (subproblem.Group(m_point.pull, k, n) -
                              beta * subproblem.Group(subproblem.centre, k, n))
                                 .norm();
        primal += weight * m_norm[k][n];
        if (force > weight && beta > 0)
        {
            dual -= (force - weight) * (force - weight) / (2 * beta);
        }
        else if (force > weight)
        {
            // Without a proximal term the least is finite only once the multipliers are scaled.
            overshoot = std::max(overshoot, force / weight);
        }
    });
    return primal - dual / overshoot;
}

} // namespace ns3::edge
