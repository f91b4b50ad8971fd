// SPDX-License-Identifier: GPL-2.0-only

#include "station-step.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{
namespace
{

/// Where the dual is flat, a step multiplies a station's weight by about this much.
constexpr double FLAT_GROWTH = 16;

} // namespace

void
StationStep::Load(const ScaledProblem& problem)
{
    m_problem = &problem;
    m_solution.resize(problem.stations);
    m_step.lambda.resize(problem.users);
    m_step.mu.resize(problem.stations);
}

void
StationStep::Compute(const Prices& prices,
                     const Values& excessW,
                     const Values& signal,
                     BeamDirections& directions,
                     const PowerControl& control)
{
    m_start = prices;
    m_moving.clear();
    for (int n = 0; n < m_problem->stations; ++n)
    {
        if (prices.mu[n] > 0 || excessW[n] > 0)
        {
            m_moving.push_back(n);
        }
    }
    const int count = static_cast<int>(m_moving.size());
    m_lambdaChange.Reset(count, m_problem->users);
    m_curvature.Reset(count, count);
    for (int i = 0; i < count; ++i)
    {
        const int n = m_moving[i];
        control.SolvePriceChange(n, m_lambdaChange[i]);
        const double damping = std::abs(excessW[n]) + 1e-12 * m_problem->maxPowerW[n];
        m_curvature[i][i] = damping / (FLAT_GROWTH * (m_problem->wattCost[n] + prices.mu[n]));
    }
    directions.AddCurvature(m_moving, m_lambdaChange, signal, m_curvature);

    const bool solved = SolveWithinBounds(excessW);
    m_step.mu.setZero();
    for (int i = 0; solved && i < count; ++i)
    {
        m_step.mu[m_moving[i]] = m_solution[i];
    }
    const bool ascends = (m_step.mu * excessW).sum() > 0;
    m_step.lambda.setZero();
    for (int i = 0; i < count; ++i)
    {
        const int n = m_moving[i];
        if (!ascends)
        {
            m_step.mu[n] = std::max(excessW[n] / m_curvature[i][i], -prices.mu[n]);
        }
        m_step.lambda += m_step.mu[n] * m_lambdaChange.Part(i, 0, m_problem->users).array();
    }
}

/// Solves for the Newton step, fixing at zero, one by one, the prices that would turn negative.
bool
StationStep::SolveWithinBounds(const Values& excessW)
{
    const int count = static_cast<int>(m_moving.size());
    m_zeroed.assign(count, 0);
    while (true)
    {
        Table& matrix = m_factors.Start(count);
        for (int i = 0; i < count; ++i)
        {
            if (m_zeroed[i] != 0)
            {
                matrix[i][i] = 1;
                m_solution[i] = -m_start.mu[m_moving[i]];
            }
            else
            {
                std::copy_n(m_curvature[i], count, matrix[i]);
                m_solution[i] = excessW[m_moving[i]];
            }
        }
        if (!m_factors.FactorPositive())
        {
            return false;
        }
        m_factors.Solve(m_solution.data());
        int first = -1;
        double reach = 1;
        for (int i = 0; i < count; ++i)
        {
            const double mu = m_start.mu[m_moving[i]];
            if (m_zeroed[i] == 0 && mu < -reach * m_solution[i])
            {
                first = i;
                reach = -mu / m_solution[i];
            }
        }
        if (first < 0)
        {
            return true;
        }
        m_zeroed[first] = 1;
    }
}

void
StationStep::Apply(double fraction, Prices& prices) const
{
    prices.mu = (m_start.mu + fraction * m_step.mu).max(0);
    prices.lambda = (m_start.lambda + fraction * m_step.lambda).max(1e-3 * m_start.lambda);
}

} // namespace ns3::edge
