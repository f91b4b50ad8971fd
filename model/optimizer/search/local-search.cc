// SPDX-License-Identifier: GPL-2.0-only

#include "local-search.h"

#include <algorithm>
#include <utility>

namespace ns3::edge
{
namespace
{

constexpr int SMALL_LINKS = 200; ///< Half of these links get twice the perturbations.

} // namespace

void
LocalSearch::Load(const ScaledProblem& problem, BeamSolver& solver)
{
    m_problem = &problem;
    m_solver = &solver;
    m_descent.Load(problem, solver);
}

void
LocalSearch::Improve(uint32_t effort, Candidate& best)
{
    // Perturbing is cheap on a small problem, where one poor choice is a large share of the total.
    const int links = m_problem->stations * m_problem->users;
    Run(uint64_t{effort} * std::clamp(SMALL_LINKS / links, 1, 4), false, best);
}

bool
LocalSearch::Repair(uint32_t perturbations, Candidate& best)
{
    Run(perturbations, true, best);
    return best.excess == 0;
}

void
LocalSearch::Run(uint64_t perturbations, bool repairOnly, Candidate& best)
{
    m_perturbation.Load(*m_problem);
    m_descent.Run(best, {nullptr, nullptr, repairOnly});
    bool moved = true;
    for (uint64_t i = 0; i < perturbations && (!repairOnly || best.excess > 0); ++i)
    {
        if (std::exchange(moved, false))
        {
            m_perturbation.SetOrigin(best.tasks, m_descent.Price(best));
        }
        if (!StartFrom(m_perturbation.Next(), best) && !StartFrom(m_perturbation.Widen(), best))
        {
            continue;
        }
        // First the others adapt to the perturbation, which would otherwise be undone at once.
        m_descent.Run(m_current, {&best.tasks, &best.tasks, repairOnly});
        m_descent.Run(m_current, {nullptr, &best.tasks, repairOnly});
        moved = m_descent.GetMeritW(m_current) < m_descent.GetMeritW(best) &&
                !(m_current.tasks == best.tasks);
        if (moved)
        {
            std::swap(best, m_current);
        }
    }
}

bool
LocalSearch::StartFrom(const TaskSet& tasks, const Candidate& best)
{
    if (m_solver->Solve(tasks, &best.prices) != BeamOutcome::SOLVED)
    {
        return false;
    }
    m_current.Adopt(*m_problem, tasks, *m_solver);
    return true;
}

} // namespace ns3::edge
