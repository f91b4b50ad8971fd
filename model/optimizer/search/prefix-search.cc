// SPDX-License-Identifier: GPL-2.0-only

#include "prefix-search.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace ns3::edge
{

void
PrefixSearch::Run(const ScaledProblem& problem,
                  const Table& sparse,
                  PrefixRule rule,
                  BeamSolver& solver,
                  Candidate& best)
{
    m_problem = &problem;
    m_prefix.Reset(problem.users, problem.stations);
    m_length = 0;
    const double leastTransmitW = best.transmitW;
    const int shortest = FindShortest(Rank(sparse), solver, best);
    if (rule == PrefixRule::SHORTEST)
    {
        return;
    }
    for (int length = shortest + 1; length <= static_cast<int>(m_ranking.size()); ++length)
    {
        SetLength(length);
        const double budgetW = best.totalW - problem.GetTaskCostW(m_prefix);
        if (budgetW <= leastTransmitW)
        {
            break;
        }
        if (solver.Solve(m_prefix, &best.prices, budgetW) == BeamOutcome::SOLVED &&
            solver.GetTransmitPowerW() < budgetW)
        {
            best.Adopt(problem, m_prefix, solver);
        }
    }
}

/// \return the number of links that have a beam
int
PrefixSearch::Rank(const Table& sparse)
{
    const ScaledProblem& problem = *m_problem;
    const int size = 2 * problem.antennas;
    int support = 0;
    m_ranking.clear();
    problem.usable.ForEach([&](int k, int n) {
        const double quality = std::sqrt(problem.linkGain[k][n]) / problem.GetLinkWeight(k, n);
        const double priority = quality * sparse.Part(k, n * size, size).norm();
        m_ranking.push_back({priority, quality, {k, n}});
        support += priority > 0 ? 1 : 0;
    });
    std::sort(m_ranking.begin(), m_ranking.end(), [](const RankedLink& a, const RankedLink& b) {
        return std::tie(b.priority, b.quality, a.link.station, a.link.user) <
               std::tie(a.priority, a.quality, b.link.station, b.link.user);
    });
    return support;
}

void
PrefixSearch::SetLength(int length)
{
    for (int i = std::min(length, m_length); i < std::max(length, m_length); ++i)
    {
        m_prefix.Set(m_ranking[i].link.user, m_ranking[i].link.station, i < length);
    }
    m_length = length;
}

/// Feasibility is monotone in the length. Steps down from the guess in doubling strides, then
/// bisects.
int
PrefixSearch::FindShortest(int guess, BeamSolver& solver, Candidate& best)
{
    int infeasible = m_problem->users - 1;
    int feasible = static_cast<int>(m_ranking.size());
    for (int stride = 1; feasible - infeasible > 1; stride = std::min(2 * stride, feasible))
    {
        const int length =
            guess > infeasible && guess < feasible ? guess : (infeasible + feasible) / 2;
        SetLength(length);
        if (solver.Solve(m_prefix, &best.prices) == BeamOutcome::SOLVED)
        {
            best.Adopt(*m_problem, m_prefix, solver);
            feasible = length;
        }
        else
        {
            infeasible = length;
        }
        guess = feasible - stride;
    }
    return feasible;
}

} // namespace ns3::edge
