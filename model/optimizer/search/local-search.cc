// SPDX-License-Identifier: GPL-2.0-only

#include "local-search.h"

#include <algorithm>
#include <utility>

namespace ns3::edge
{
namespace
{

constexpr int SMALL_LINKS = 200; ///< A problem with half of these links gets twice the kicks.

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
    // Kicks are cheap on a small problem, where one poor choice is a large share of the total.
    const int links = m_problem->stations * m_problem->users;
    Run(uint64_t{effort} * std::clamp(SMALL_LINKS / links, 1, 4), false, best);
}

bool
LocalSearch::Repair(uint32_t kicks, Candidate& best)
{
    Run(kicks, true, best);
    return best.excess == 0;
}

void
LocalSearch::Run(uint64_t kicks, bool repairOnly, Candidate& best)
{
    m_kicker.Load(*m_problem);
    m_descent.Run(best, {nullptr, nullptr, repairOnly});
    bool moved = true;
    for (uint64_t kick = 0; kick < kicks && (!repairOnly || best.excess > 0); ++kick)
    {
        if (std::exchange(moved, false))
        {
            m_kicker.SetOrigin(best.tasks, m_descent.Price(best));
        }
        if (!StartFrom(m_kicker.Kick(), best) && !StartFrom(m_kicker.Widen(), best))
        {
            continue;
        }
        // First the others adapt to the kick, which would otherwise be the first thing undone.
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
