// SPDX-License-Identifier: GPL-2.0-only

#include "stage-one.h"

#include "group-algebra.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{
namespace
{

constexpr double EDGE_ROOM = 1e-4; ///< Relative, on power limits, in this stage alone.
constexpr double ALIGNED = 0.9;    ///< The cosine above which two changes of weight are alike.

} // namespace

const Table&
StageOne::Run(const ScaledProblem& problem,
              const OptimizerOptions& options,
              BeamSolver& beamSolver,
              std::vector<StageOneIteration>& iterations)
{
    m_options = options;
    Start(problem, beamSolver);
    const uint32_t limit = options.algorithm == Algorithm::LOG_SUM ? options.maxReweightings : 1;
    while (iterations.size() < limit && SolveSubproblem())
    {
        const double change = Reweight(iterations.emplace_back());
        m_step = m_point.beams;
        m_step.All() -= m_subproblem.centre.All();
        MeasureOptimality(iterations.back());
        m_subproblem.centre = m_point.beams;
        if (change <= options.weightTolerance)
        {
            break;
        }
        Extrapolate();
        AdoptWeights();
    }
    return m_subproblem.centre;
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
    m_weightChange.Reset(problem.users, problem.stations);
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

/// At the very edge of feasibility there are no multipliers to find; a little room brings them
/// back.
bool
StageOne::SolveSubproblem()
{
    if (m_solver.Solve(m_point))
    {
        return true;
    }
    m_subproblem.maxPowerW = m_subproblem.problem->maxPowerW * (1 + EDGE_ROOM);
    return m_solver.Solve(m_point);
}

/// Finds the next weights and the objective. \return the l1 norm of the change of the weights
EDGE_KERNEL double
StageOne::Reweight(StageOneIteration& iteration)
{
    const GroupAlgebra group{m_subproblem.groupSize};
    const bool logSum = m_options.algorithm == Algorithm::LOG_SUM;
    const double p = m_options.sharpness;
    m_subproblem.problem->usable.ForEach([&](int k, int n) {
        const double* const beam = m_point.beams[k] + n * group.size;
        const double squaredNorm = group.Dot(beam, beam);
        const double rho = m_rho[k][n];
        m_norm[k][n] = 0;
        m_nextWeight[k][n] = logSum ? p * rho : rho;
        if (squaredNorm > 0)
        {
            const double norm = m_norm[k][n] = std::sqrt(squaredNorm);
            m_nextWeight[k][n] /= logSum ? 1 + p * norm : 1;
            iteration.objective += rho * (logSum ? std::log1p(p * norm) : norm);
        }
    });
    return (m_nextWeight.All() - m_subproblem.weight.All()).lpNorm<1>();
}

/**
 * The residual uses the subgradient of each norm that the subproblem's optimality condition picks.
 * The dual value is the least of objective + constraintGradient . v + offset over all v, which
 * splits by link.
 */
EDGE_KERNEL void
StageOne::MeasureOptimality(StageOneIteration& iteration)
{
    const Subproblem& subproblem = m_subproblem;
    const GroupAlgebra group{subproblem.groupSize};
    const double beta = subproblem.proximalWeight;
    m_work.Reshape(2, group.size);
    double* const force = m_work[0];
    double* const gradient = m_work[1];
    double squaredResidual = 0;
    double squaredExcess = 0;
    double overshoot = 1;
    subproblem.problem->usable.ForEach([&](int k, int n) {
        const int first = n * group.size;
        const double weight = subproblem.weight[k][n];
        const double* const constraintGradient = m_point.constraintGradient[k] + first;
        const bool idle = m_norm[k][n] == 0 && m_nextWeight[k][n] == weight;
        if (idle && group.Dot(m_step[k] + first, m_step[k] + first) == 0 &&
            group.Dot(constraintGradient, constraintGradient) <= weight * weight)
        {
            return; // Most links have had no beam for a while, and add nothing.
        }
        group.Combine(force, 1, constraintGradient, -beta, subproblem.centre[k] + first);
        group.Combine(gradient, 1, force, beta, m_point.beams[k] + first);
        const double forceNorm = std::sqrt(group.Dot(force, force));
        const double gradientNorm = std::sqrt(group.Dot(gradient, gradient));
        group.Combine(gradient,
                      -m_nextWeight[k][n] / std::max(weight, gradientNorm),
                      gradient,
                      1,
                      constraintGradient);
        squaredResidual += group.Dot(gradient, gradient);
        if (forceNorm > weight)
        {
            squaredExcess += (forceNorm - weight) * (forceNorm - weight);
            overshoot = std::max(overshoot, forceNorm / weight);
        }
    });
    iteration.residual = std::sqrt(squaredResidual);
    iteration.stepLength = m_step.All().norm();
    const double primal = subproblem.weight.All().dot(m_norm.All()) +
                          beta / 2 * iteration.stepLength * iteration.stepLength;
    // Without a proximal term the least is finite only once the multipliers are scaled down.
    const double dual = beta > 0
                            ? m_point.offset + beta / 2 * subproblem.centre.All().squaredNorm() -
                                  squaredExcess / (2 * beta)
                            : m_point.offset / overshoot;
    iteration.dualityGap = primal - dual;
}

/// Late iterations creep along a line. Where the weights change as they did before, so will the
/// beams.
void
StageOne::Extrapolate()
{
    const Subproblem& subproblem = m_subproblem;
    double before = 0;
    double now = 0;
    double product = 0;
    subproblem.problem->usable.ForEach([&](int k, int n) {
        const double weight = subproblem.weight[k][n];
        const double change = m_nextWeight[k][n] == weight ? 0 : m_nextWeight[k][n] / weight - 1;
        before += m_weightChange[k][n] * m_weightChange[k][n];
        now += change * change;
        product += change * m_weightChange[k][n];
        m_weightChange[k][n] = change;
    });
    if (product <= ALIGNED * std::sqrt(before * now) || now > 1)
    {
        return;
    }
    const GroupAlgebra group{subproblem.groupSize};
    const double ratio = product / before;
    subproblem.problem->usable.ForEach([&](int k, int n) {
        const double* const step = m_step[k] + n * group.size;
        double* const beam = m_point.beams[k] + n * group.size;
        if (m_norm[k][n] > 0 &&
            4 * ratio * ratio * group.Dot(step, step) < m_norm[k][n] * m_norm[k][n])
        {
            group.Combine(beam, 1, beam, ratio, step);
        }
    });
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

} // namespace ns3::edge
