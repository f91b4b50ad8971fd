// SPDX-License-Identifier: GPL-2.0-only

#include "power-control.h"

namespace ns3::edge
{

void
PowerControl::Load(const ScaledProblem& problem, const BeamDirections& directions)
{
    m_problem = &problem;
    m_directions = &directions;
    m_ownGain.resize(problem.users);
    m_radiatedCost.resize(problem.users);
    m_breakEven.resize(problem.users);
}

Table&
PowerControl::StartMatrix(double diagonalScale)
{
    Table& matrix = m_factors.Start(m_problem->users);
    matrix.All() = -m_directions->GetGains().All();
    for (int k = 0; k < m_problem->users; ++k)
    {
        matrix[k][k] = diagonalScale * m_ownGain[k];
    }
    return matrix;
}

bool
PowerControl::FixDirections(const Values& stationWeight)
{
    for (int k = 0; k < m_problem->users; ++k)
    {
        m_ownGain[k] = m_directions->GetGains()[k][k] / m_problem->target[k];
        m_radiatedCost[k] =
            m_directions->GetRadiated().Part(k, 0, m_problem->stations).dot(stationWeight.matrix());
    }
    StartMatrix(1);
    return m_factors.FactorPositive();
}

const Values&
PowerControl::GetBreakEven(const Values& lambda)
{
    for (int k = 0; k < m_problem->users; ++k)
    {
        const double* const gains = m_directions->GetGains()[k];
        double cost = m_radiatedCost[k];
        for (int j = 0; j < m_problem->users; ++j)
        {
            cost += j == k ? 0 : gains[j] * lambda[j];
        }
        m_breakEven[k] = cost / m_ownGain[k];
    }
    return m_breakEven;
}

void
PowerControl::Balance(double sum, Values& lambda)
{
    // At a fixed sum, f is a positive matrix, and the prices sought are its Perron vector. A power
    // step finds its scale in every entry; Noda's shifted inverse step then converges quickly.
    lambda *= sum / lambda.sum();
    lambda = GetBreakEven(lambda);
    lambda *= sum / lambda.sum();
    Table& matrix = StartMatrix((GetBreakEven(lambda) / lambda).maxCoeff() * (1 + 1e-12));
    for (int k = 0; k < m_problem->users; ++k)
    {
        matrix.Part(k, 0, m_problem->users).array() -= m_radiatedCost[k] / sum;
    }
    if (m_factors.FactorPositive())
    {
        lambda *= m_ownGain;
        m_factors.Solve(lambda.data());
        lambda *= sum / lambda.sum();
    }
}

void
PowerControl::SolvePrices(Values& lambda) const
{
    lambda = m_radiatedCost;
    m_factors.Solve(lambda.data());
}

void
PowerControl::SolveSignals(Values& signal) const
{
    signal.setOnes(m_problem->users);
    m_factors.SolveTransposed(signal.data());
}

void
PowerControl::SolvePriceChange(int station, double* change) const
{
    for (int k = 0; k < m_problem->users; ++k)
    {
        change[k] = m_directions->GetRadiated()[k][station];
    }
    m_factors.Solve(change);
}

} // namespace ns3::edge
