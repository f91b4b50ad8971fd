// SPDX-License-Identifier: GPL-2.0-only

#include "beam-solver.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{
namespace
{

constexpr double LIMIT_TOLERANCE = 1e-7; ///< Relative, on power limits.
constexpr double GAP_TOLERANCE = 1e-7;   ///< Relative, on the transmit power.
constexpr double PRICE_TOLERANCE = 3e-4; ///< Relative, on lambda; it enters the power squared.
constexpr double PROOF_MARGIN = 1e-9;    ///< Relative; a proof passes the budget by this much.
constexpr double COLD_PRICE = 8;         ///< The first lambda over the price without interference.
constexpr double PRICE_GROWTH = 8;       ///< Of lambda, while no powers fit the directions.

} // namespace

void
BeamSolver::Load(const ScaledProblem& problem, uint32_t iterationLimit)
{
    m_problem = &problem;
    m_iterationLimit = iterationLimit;
    m_directions.Load(problem);
    m_control.Load(problem, m_directions);
    m_stationStep.Load(problem);
    m_prices.lambda.resize(problem.users);
    m_prices.mu.resize(problem.stations);
    m_next.resize(problem.users);
}

BeamOutcome
BeamSolver::Solve(const TaskSet& tasks, const Prices* start, double budgetW)
{
    m_iterations = 0;
    m_budgetW = budgetW;
    if (!Start(tasks, start))
    {
        return BeamOutcome::EXCLUDED;
    }
    m_directions.Select(tasks);

    BeamOutcome outcome = SettleUsers();
    while (outcome == BeamOutcome::SOLVED && !IsOptimal())
    {
        const double valueW = GetDualValueW();
        const double noiseW = 1e-12 * m_prices.lambda.sum();
        m_stationStep.Compute(m_prices, m_excessW, m_signal, m_directions, m_control);
        for (int cuts = 0; cuts < 5; ++cuts)
        {
            m_stationStep.Apply(std::ldexp(1.0, -2 * cuts), m_prices);
            outcome = SettleUsers();
            if (outcome != BeamOutcome::SOLVED || IsOptimal() || GetDualValueW() > valueW - noiseW)
            {
                break;
            }
        }
    }
    return outcome;
}

/// Sets the first prices. \return false if the users pass the budget even without interference
bool
BeamSolver::Start(const TaskSet& tasks, const Prices* start)
{
    const ScaledProblem& problem = *m_problem;
    double ceilingW = 0;
    for (int n = 0; n < problem.stations; ++n)
    {
        const bool used = tasks.CountAtStation(n) > 0;
        ceilingW += used ? problem.maxPowerW[n] * problem.wattCost[n] : 0;
        m_prices.mu[n] = used && start != nullptr ? start->mu[n] : 0;
    }
    m_budgetW = std::min(m_budgetW, ceilingW);

    Values& alone = m_next;
    m_weight = problem.wattCost.inverse();
    for (int k = 0; k < problem.users; ++k)
    {
        double gain = 0;
        for (int n = 0; n < problem.stations; ++n)
        {
            gain += problem.linkGain[k][n] * m_weight[n] * static_cast<int>(tasks.Has(k, n));
        }
        alone[k] = problem.target[k] / gain;
    }
    if (alone.sum() > m_budgetW * (1 + PROOF_MARGIN))
    {
        m_prices.lambda = alone;
        return false;
    }
    if (start != nullptr)
    {
        m_prices.lambda = start->lambda.max(alone);
    }
    else
    {
        m_prices.lambda = COLD_PRICE * alone;
    }
    return true;
}

/**
 * Finds lambda = f(lambda) for the present mu, as closely as the stations' error calls for. Lambda
 * is kept at or below the level at which the dual value reaches the budget: if the fixed point lies
 * beyond it, or nowhere, the iterates end at a proof of that.
 */
BeamOutcome
BeamSolver::SettleUsers()
{
    Values& lambda = m_prices.lambda;
    m_weight = m_problem->wattCost + m_prices.mu;
    const double levelW =
        (m_budgetW + (m_prices.mu * m_problem->maxPowerW).sum()) * (1 + PROOF_MARGIN);
    const double aimW = levelW * (1 + PROOF_MARGIN);
    while (m_iterations++ < m_iterationLimit && m_directions.Update(lambda, m_weight))
    {
        const bool controllable = m_control.FixDirections(m_weight);
        if (ProvesExclusion(levelW))
        {
            return BeamOutcome::EXCLUDED;
        }
        if (!controllable)
        {
            m_control.Balance(std::min(aimW, PRICE_GROWTH * lambda.sum()), lambda);
            continue;
        }
        m_control.SolvePrices(m_next);
        if (m_next.sum() > aimW * (1 + LIMIT_TOLERANCE / 4))
        {
            lambda = m_next * (aimW / m_next.sum());
            continue;
        }
        const double change = ((m_next - lambda).abs() / m_next).maxCoeff();
        lambda = m_next;
        if (change < 0.1)
        {
            MeasureStations();
            if (change <= (IsOptimal() ? PRICE_TOLERANCE : m_stationError / 4))
            {
                return BeamOutcome::SOLVED;
            }
        }
    }
    return BeamOutcome::GAVE_UP;
}

/// Wherever lambda <= f(lambda), the dual value is a lower bound on the transmit power.
bool
BeamSolver::ProvesExclusion(double levelW)
{
    const Values& lambda = m_prices.lambda;
    return lambda.sum() > levelW &&
           (lambda * (1 + m_directions.GetCostError()) <= m_control.GetBreakEven(lambda)).all();
}

/// Finds the powers that meet the targets exactly, and holds them against the limits.
void
BeamSolver::MeasureStations()
{
    const ScaledProblem& problem = *m_problem;
    m_control.SolveSignals(m_signal);
    m_radiatedW.setZero(problem.stations);
    for (int k = 0; k < problem.users; ++k)
    {
        m_radiatedW +=
            m_signal[k] * m_directions.GetRadiated().Part(k, 0, problem.stations).array();
    }
    m_excessW = m_radiatedW - problem.maxPowerW;
    m_stationError = 0;
    for (int n = 0; n < problem.stations; ++n)
    {
        if (m_excessW[n] > 0 || m_prices.mu[n] > 0)
        {
            m_stationError =
                std::max(m_stationError, std::abs(m_excessW[n]) / problem.maxPowerW[n]);
        }
    }
}

bool
BeamSolver::IsOptimal() const
{
    return (m_excessW <= LIMIT_TOLERANCE * m_problem->maxPowerW).all() &&
           std::abs((m_prices.mu * m_excessW).sum()) <= GAP_TOLERANCE * GetTransmitPowerW();
}

double
BeamSolver::GetDualValueW() const
{
    return m_prices.lambda.sum() - (m_prices.mu * m_problem->maxPowerW).sum();
}

void
BeamSolver::GetBeams(Table& beams) const
{
    const Table& directions = m_directions.GetDirections();
    const int width = directions.GetWidth();
    beams.Reset(m_problem->paddedUsers, width);
    for (int k = 0; k < m_problem->users; ++k)
    {
        beams.Part(k, 0, width) = std::sqrt(m_signal[k]) * directions.Part(k, 0, width);
    }
}

} // namespace ns3::edge
