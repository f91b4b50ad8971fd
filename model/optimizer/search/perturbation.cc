// SPDX-License-Identifier: GPL-2.0-only

#include "perturbation.h"

#include <algorithm>

namespace ns3::edge
{
namespace
{

constexpr std::size_t POOL_PER_USER =
    10; ///< Random moves are drawn from this many of the best, for each user.
constexpr int REPLACEMENTS = 4; ///< The most tasks that stand in for one.
constexpr double BUDGET = 1.5;  ///< What they may cost, over what it did.
constexpr std::size_t NEAR = 3; ///< The least number of random moves in a perturbation.

} // namespace

void
Perturbation::Load(const ScaledProblem& problem)
{
    m_problem = &problem;
    m_random.seed();
    m_turn = 0;
}

void
Perturbation::SetOrigin(const TaskSet& from, const std::vector<Move>& moves)
{
    m_origin = &from;
    m_moves = moves;
    std::sort(m_moves.begin(), m_moves.end());
}

std::size_t
Perturbation::Draw(std::size_t count)
{
    // The standard's distributions differ between libraries.
    return m_random() % count;
}

const TaskSet&
Perturbation::Next()
{
    m_perturbed = *m_origin;
    switch (m_turn++ % (m_problem->wakePowerW.maxCoeff() > 0 ? 3 : 2))
    {
    case 0:
        ReplaceCostlyTask();
        ReplaceCostlyTask();
        ApplyNearMoves(Draw(2));
        break;
    case 1:
        ApplyNearMoves(NEAR + Draw(3));
        break;
    default:
        SwitchStation();
        break;
    }
    return m_perturbed;
}

const TaskSet&
Perturbation::Widen()
{
    m_origin->ForEach([&](int k, int n) {
        if (!m_perturbed.Has(k, n))
        {
            AddBest(k, INFINITE, REPLACEMENTS);
        }
    });
    return m_perturbed;
}

/// Applies some of the moves that the prices nearly favour.
void
Perturbation::ApplyNearMoves(std::size_t count)
{
    const auto pool = std::min<std::size_t>(m_moves.size(), POOL_PER_USER * m_problem->users);
    for (; count > 0 && pool > 0; --count)
    {
        const Move& move = m_moves[Draw(pool)];
        if (move.added != Move::NONE || m_perturbed.CountOfUser(move.user) > 1)
        {
            move.ApplyTo(m_perturbed);
        }
    }
}

/// Several cheap tasks can beat a costly one when no single swap does. Draws one by its cost.
void
Perturbation::ReplaceCostlyTask()
{
    constexpr std::size_t STEPS = 1 << 20;
    double totalW = 0;
    m_origin->ForEach([&](int k, int n) { totalW += m_problem->computePowerW[k][n]; });
    double leftW = totalW * static_cast<double>(Draw(STEPS)) / STEPS;
    m_origin->ForEach([&](int k, int n) {
        const double costW = m_problem->computePowerW[k][n];
        if (leftW >= 0 && leftW < costW)
        {
            Replace(k, n);
        }
        leftW -= costW;
    });
}

/// Wake power is saved only by a station's last task, and paid by its first: moves them together.
void
Perturbation::SwitchStation()
{
    const auto station = static_cast<int>(Draw(m_problem->stations));
    int added = 0;
    for (const Move& move : m_moves)
    {
        if (m_origin->CountAtStation(station) == 0 && move.added == station &&
            added++ < REPLACEMENTS)
        {
            m_perturbed.Set(move.user, station, true);
        }
    }
    for (int k = 0; k < m_problem->users; ++k)
    {
        if (m_origin->Has(k, station))
        {
            Replace(k, station);
        }
    }
}

void
Perturbation::Replace(int user, int station)
{
    AddBest(user, BUDGET * m_problem->computePowerW[user][station], REPLACEMENTS);
    m_perturbed.Set(user,
                    station,
                    m_perturbed.CountOfUser(user) == 1 && m_perturbed.Has(user, station));
}

/// Gives a user its best new stations until their cost would pass a budget, and at least one.
void
Perturbation::AddBest(int user, double budgetW, int most)
{
    int added = 0;
    for (const Move& move : m_moves)
    {
        if (move.user != user || move.added == Move::NONE || m_perturbed.Has(user, move.added))
        {
            continue;
        }
        const double costW = m_problem->computePowerW[user][move.added];
        if (added == 0 || (added < most && costW <= budgetW))
        {
            m_perturbed.Set(user, move.added, true);
            budgetW -= costW;
            ++added;
        }
    }
}

} // namespace ns3::edge
