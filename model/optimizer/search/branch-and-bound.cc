// SPDX-License-Identifier: GPL-2.0-only

#include "branch-and-bound.h"

#include <algorithm>

namespace ns3::edge
{
namespace
{

constexpr double OPTIMALITY_GAP = 1e-6;    ///< Relative; above the error of the bounds.
constexpr uint64_t VISITS_PER_NODE = 1024; ///< Valuing this many sets counts as one more node.

} // namespace

BranchAndBound::Result
BranchAndBound::Run(const ScaledProblem& problem,
                    uint32_t nodeLimit,
                    BeamSolver& solver,
                    Candidate& best)
{
    m_problem = &problem;
    m_solver = &solver;
    m_best = &best;
    m_pricer.Load(problem);
    m_levels.resize(std::max<std::size_t>(m_levels.size(), problem.users));
    m_decided.Reset(problem.users, problem.stations);
    m_wakeShareW.resize(problem.stations);
    m_nodes = 0;
    m_nodeLimit = nodeLimit;
    m_openBoundW = INFINITE;
    Explore(0, nullptr, 0);
    const bool complete = m_openBoundW >= GetCutoffW();
    return {complete ? GetCutoffW() : m_openBoundW * (1 - OPTIMALITY_GAP), complete};
}

double
BranchAndBound::GetCutoffW() const
{
    return m_best->excess == 0 ? m_best->totalW * (1 - OPTIMALITY_GAP) : INFINITE;
}

uint64_t
BranchAndBound::CountNodesLeft() const
{
    return m_nodeLimit - std::min(m_nodeLimit, m_nodes + m_pricer.CountVisits() / VISITS_PER_NODE);
}

/// \param inheritedW a lower bound on this node, from its parent
void
BranchAndBound::Explore(int depth, const Prices* start, double inheritedW)
{
    ++m_nodes;
    const double decidedCostW = m_problem->GetTaskCostW(m_decided);
    const double budgetW = GetCutoffW() - decidedCostW - Relax(depth);
    const BeamOutcome outcome =
        budgetW > 0 ? m_solver->Solve(m_relaxed, start, budgetW) : BeamOutcome::EXCLUDED;
    if (outcome == BeamOutcome::GAVE_UP)
    {
        m_openBoundW = std::min(m_openBoundW, inheritedW);
    }
    if (outcome != BeamOutcome::SOLVED)
    {
        return;
    }
    if (depth == m_problem->users)
    {
        if (m_solver->GetTransmitPowerW() < budgetW)
        {
            m_best->Adopt(*m_problem, m_decided, *m_solver);
        }
        return;
    }
    m_levels[depth].prices = m_solver->GetPrices();
    const Bound bound = PriceUndecided(m_levels[depth].prices, decidedCostW);
    if (bound.totalW < GetCutoffW())
    {
        Branch(depth, bound);
    }
}

/// Opens the undecided users' links. \return the least that their tasks can cost
double
BranchAndBound::Relax(int depth)
{
    const ScaledProblem& problem = *m_problem;
    for (int n = 0; n < problem.stations; ++n)
    {
        // However many of them use a sleeping station, their shares add up to no more than its
        // cost.
        const int sharers = std::max(1, std::min(problem.users - depth, problem.maxTasks[n]));
        m_wakeShareW[n] = m_decided.CountAtStation(n) == 0 ? problem.wakePowerW[n] / sharers : 0;
    }
    m_relaxed = m_decided;
    double costW = 0;
    for (int k = 0; k < problem.users; ++k)
    {
        if (m_decided.CountOfUser(k) > 0)
        {
            continue;
        }
        double leastW = INFINITE;
        for (int n = 0; n < problem.stations; ++n)
        {
            if (problem.usable.Has(k, n) && m_decided.CountAtStation(n) < problem.maxTasks[n])
            {
                m_relaxed.Set(k, n, true);
                leastW = std::min(leastW, problem.computePowerW[k][n] + m_wakeShareW[n]);
            }
        }
        costW += leastW;
    }
    return costW;
}

/// Branches on the user that suffers most from having to choose: it moves the others' prices most.
BranchAndBound::Bound
BranchAndBound::PriceUndecided(const Prices& prices, double decidedCostW)
{
    Bound bound{decidedCostW + prices.lambda.sum() - (prices.mu * m_problem->maxPowerW).sum(),
                0,
                0};
    double largestRiseW = -INFINITE;
    m_pricer.SetPrices(prices);
    for (int k = 0; k < m_problem->users && bound.totalW < GetCutoffW(); ++k)
    {
        if (m_decided.CountOfUser(k) > 0)
        {
            continue;
        }
        m_pricer.SetUser(k, m_relaxed, m_wakeShareW);
        const double ceilingW = GetCutoffW() - bound.totalW;
        const double valueW = m_pricer.FindLeast(ceilingW);
        bound.totalW = valueW < ceilingW ? bound.totalW + valueW : INFINITE;
        const double riseW = valueW - m_pricer.GetLeastCostW();
        if (riseW > largestRiseW)
        {
            largestRiseW = riseW;
            bound.user = k;
            bound.userValueW = valueW;
        }
    }
    return bound;
}

void
BranchAndBound::Branch(int depth, const Bound& bound)
{
    Level& level = m_levels[depth];
    const double othersW = bound.totalW - bound.userValueW;
    m_pricer.SetUser(bound.user, m_relaxed, m_wakeShareW);
    if (!m_pricer.List(GetCutoffW() - othersW,
                       (CountNodesLeft() + 1) * VISITS_PER_NODE,
                       level.children))
    {
        m_openBoundW = std::min(m_openBoundW, bound.totalW);
    }
    std::vector<SubsetPricer::Subset>& subsets = level.children.subsets;
    std::sort(subsets.begin(), subsets.end(), [](const auto& a, const auto& b) {
        return std::pair(a.valueW, a.first) < std::pair(b.valueW, b.first);
    });
    for (const SubsetPricer::Subset& subset : subsets)
    {
        const double childW = othersW + subset.valueW;
        if (childW >= GetCutoffW() || CountNodesLeft() == 0)
        {
            m_openBoundW = std::min(m_openBoundW, childW);
            return;
        }
        const auto decide = [&](bool present) {
            for (int i = 0; i < subset.size; ++i)
            {
                m_decided.Set(bound.user, level.children.stations[subset.first + i], present);
            }
        };
        decide(true);
        Explore(depth + 1, &level.prices, childW);
        decide(false);
    }
}

} // namespace ns3::edge
