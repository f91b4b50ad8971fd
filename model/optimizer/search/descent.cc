// SPDX-License-Identifier: GPL-2.0-only

#include "descent.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{
namespace
{

constexpr double LEAST_GAIN = 1e-6; ///< Relative to the transmit power: above the solver's error.
constexpr double OPTIMISM =
    0.05; ///< The share by which an estimate is trusted to be too pessimistic.
constexpr std::size_t MAX_TRIALS =
    4; ///< Single moves that fail before a candidate counts as a local optimum.
constexpr int FIRST_BATCH = 4; ///< The number of moves first tried together.

bool
Undoes(const Move& move, const TaskSet& before)
{
    return (move.added != Move::NONE && before.Has(move.user, move.added)) ||
           (move.dropped != Move::NONE && !before.Has(move.user, move.dropped));
}

} // namespace

void
Descent::Load(const ScaledProblem& problem, BeamSolver& solver)
{
    m_problem = &problem;
    m_solver = &solver;
    m_pricer.Load(problem);
    m_penaltyW =
        problem.GetTaskCostW(problem.usable) + (problem.maxPowerW * problem.wattCost).sum();
}

void
Descent::Run(Candidate& candidate, const Rules& rules)
{
    m_batchSize = FIRST_BATCH;
    const auto isDone = [&] {
        return (rules.repairOnly && candidate.excess == 0) ||
               (rules.known != nullptr && candidate.tasks == *rules.known);
    };
    while (!isDone() && Improve(candidate, rules))
    {
    }
}

bool
Descent::Improve(Candidate& candidate, const Rules& rules)
{
    std::vector<Move>& moves = Price(candidate);
    const auto isHopeless = [&](const Move& move) {
        return move.GetChangeW() >=
                   OPTIMISM * std::abs(move.transmitW) - LEAST_GAIN * candidate.transmitW ||
               (rules.undone != nullptr && Undoes(move, *rules.undone));
    };
    moves.erase(std::remove_if(moves.begin(), moves.end(), isHopeless), moves.end());
    std::sort(moves.begin(), moves.end());

    for (int applied = ApplyBatch(moves, candidate); applied > 1;
         applied = ApplyBatch(moves, candidate))
    {
        const bool improved = Try(candidate);
        m_batchSize = improved ? std::min(2 * m_batchSize, m_problem->users) : applied / 2;
        if (improved)
        {
            return true;
        }
    }
    const std::size_t trials = MAX_TRIALS * (candidate.excess > 0 ? 3 : 1);
    for (std::size_t i = 0; i < std::min(trials, moves.size()); ++i)
    {
        m_trial = candidate.tasks;
        moves[i].ApplyTo(m_trial);
        if (Try(candidate))
        {
            m_batchSize = std::max(m_batchSize, i == 0 ? 2 : 1);
            return true;
        }
    }
    return false;
}

/// Makes a trial from the best gainful moves of different users. \return how many it took
int
Descent::ApplyBatch(const std::vector<Move>& moves, const Candidate& candidate)
{
    const auto getExcess = [&](int n) {
        return n == Move::NONE ? -1 : m_trial.CountAtStation(n) - m_problem->maxTasks[n];
    };
    m_trial = candidate.tasks;
    m_moved.assign(m_problem->users, 0);
    int applied = 0;
    for (const Move& move : moves)
    {
        // Earlier moves may have filled the station, or relieved the one that this move would.
        const bool repairs = move.costW < -m_penaltyW / 2;
        const bool stale = getExcess(move.added) >= 0 || (repairs && getExcess(move.dropped) <= 0);
        if (applied < m_batchSize && move.GetChangeW() < 0 && m_moved[move.user] == 0 && !stale)
        {
            move.ApplyTo(m_trial);
            m_moved[move.user] = 1;
            ++applied;
        }
    }
    return applied;
}

/// Solves the trial as far as needed to tell whether it is better, and adopts it if so.
bool
Descent::Try(Candidate& candidate)
{
    // The costs are subtracted first, or their rounding could hide the transmit power.
    const double savedW =
        m_problem->GetTaskCostW(candidate.tasks) - m_problem->GetTaskCostW(m_trial);
    const double budgetW = (1 - LEAST_GAIN) * candidate.transmitW + savedW +
                           m_penaltyW * (candidate.excess - m_problem->CountExcess(m_trial));
    if (m_solver->Solve(m_trial, &candidate.prices, budgetW) != BeamOutcome::SOLVED ||
        m_solver->GetTransmitPowerW() >= budgetW)
    {
        return false;
    }
    candidate.Adopt(*m_problem, m_trial, *m_solver);
    return true;
}

} // namespace ns3::edge
