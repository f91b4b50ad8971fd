// SPDX-License-Identifier: GPL-2.0-only

#include "local-search.h"

#include <algorithm>
#include <tuple>

namespace ns3::edge
{
namespace
{

constexpr int REPAIR_KICKS = 40;
constexpr double KICK_MIN = 2;
constexpr double KICK_SPAN = 3;
constexpr double KICK_POOL = 3;
constexpr double TABU = 1;
constexpr double KIND = 0;

} // namespace

void
LocalSearch::Load(const ScaledProblem& problem, BeamSolver& solver)
{
    m_problem = &problem;
    m_solver = &solver;
    m_descent.Load(problem, solver);
}

void
LocalSearch::Improve(uint32_t kicks, Candidate& best)
{
    m_random.seed();
    m_moves.clear();
    m_descent.Run(best, {});
    for (uint32_t kick = 0; kick < kicks; ++kick)
    {
        KickAndDescend(best, false);
    }
}

bool
LocalSearch::Repair(Candidate& best)
{
    m_random.seed();
    m_moves.clear();
    m_descent.Run(best, {nullptr, nullptr, true});
    for (int kick = 0; kick < REPAIR_KICKS && best.excess > 0; ++kick)
    {
        KickAndDescend(best, true);
    }
    return best.excess == 0;
}

std::size_t
LocalSearch::Draw(std::size_t count)
{
    // The standard's distributions differ between libraries.
    return m_random() % count;
}

void
LocalSearch::KickAndDescend(Candidate& best, bool repairOnly)
{
    Kick(best);
    if (m_kicked == best.tasks || m_solver->Solve(m_kicked, &best.prices) != BeamOutcome::SOLVED)
    {
        return;
    }
    m_current.Adopt(*m_problem, m_kicked, *m_solver);
    // First the others adapt to the kick, which would otherwise be the first thing undone.
    if (TABU)
        m_descent.Run(m_current, {&best.tasks, &best.tasks, repairOnly});
    m_descent.Run(m_current, {nullptr, &best.tasks, repairOnly});
    if (m_descent.GetMeritW(m_current) < m_descent.GetMeritW(best) &&
        !(m_current.tasks == best.tasks))
    {
        std::swap(best, m_current);
        m_moves.clear();
    }
}

/// Applies a few of the moves that the prices nearly favour.
void
LocalSearch::Kick(const Candidate& from)
{
    if (m_moves.empty())
    {
        m_moves = m_descent.Price(from);
        std::sort(m_moves.begin(), m_moves.end(), [](const Move& a, const Move& b) {
            return std::tuple(a.GetChangeW(), a.user, a.added, a.dropped) <
                   std::tuple(b.GetChangeW(), b.user, b.added, b.dropped);
        });
        if (KIND == 1)
            m_moves.erase(std::remove_if(m_moves.begin(),
                                         m_moves.end(),
                                         [](const Move& m) { return m.dropped != Move::NONE; }),
                          m_moves.end());
        if (KIND == 2)
            m_moves.erase(std::remove_if(m_moves.begin(),
                                         m_moves.end(),
                                         [](const Move& m) { return m.added == Move::NONE; }),
                          m_moves.end());
    }
    m_kicked = from.tasks;
    const std::size_t pool = std::min<std::size_t>(m_moves.size(), KICK_POOL * m_problem->users);
    for (std::size_t count = KICK_MIN + Draw(KICK_SPAN); count > 0 && pool > 0; --count)
    {
        Move move = m_moves[Draw(pool)];
        if (move.added == Move::NONE && m_kicked.CountOfUser(move.user) == 1)
            continue;
        Apply(move, m_kicked);
    }
}

} // namespace ns3::edge
