// SPDX-License-Identifier: GPL-2.0-only

#include "epoch-plan.h"

#include "../radio/contest.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::edge
{

namespace
{

bool
IsAnySet(const std::vector<uint8_t>& flags)
{
    return std::find(flags.begin(), flags.end(), 1) != flags.end();
}

/// Checks the tasks, turns them into 0 and 1, and admits the users that have any.
void
AdmitByTasks(const Problem& problem, Solution& decision)
{
    const std::size_t links = std::size_t{problem.stations} * problem.users;
    if (decision.tasks.size() != links)
    {
        throw std::invalid_argument("tasks has " + std::to_string(decision.tasks.size()) +
                                    " values; it must have " + std::to_string(links) +
                                    ", one for each station and user");
    }
    decision.admitted.assign(problem.users, 0);
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        for (uint32_t k = 0; k < problem.users; ++k)
        {
            uint8_t& task = decision.tasks[problem.Link(n, k)];
            if (task == 0)
            {
                continue;
            }
            if (!problem.IsAllowed(n, k))
            {
                throw std::invalid_argument("station " + std::to_string(n) +
                                            " has the task of user " + std::to_string(k) +
                                            ", which is not allowed");
            }
            task = 1;
            decision.admitted[k] = 1;
        }
    }
}

/// \return the beams of as many of the flagged users as fit, in the shape of the whole problem
Solution
SolveTurn(const Problem& fixed, const std::vector<uint8_t>& waiting, Optimizer& optimizer)
{
    OptimizerOptions options;
    options.algorithm = Algorithm::COORDINATED;
    options.admit = true;
    const Problem part = SelectUsers(fixed, waiting);
    const Solution answer = optimizer.Solve(part, options);

    Solution turn;
    turn.status = SolveStatus::SOLVED;
    turn.admitted.assign(fixed.users, 0);
    turn.tasks.assign(fixed.allowed.size(), 0);
    turn.beams.assign(fixed.channel.size(), 0);
    for (uint32_t k = 0, j = 0; k < fixed.users; j += waiting[k], ++k)
    {
        if (waiting[k] == 0 || answer.admitted[j] == 0)
        {
            continue;
        }
        turn.admitted[k] = 1;
        for (uint32_t n = 0; n < fixed.stations; ++n)
        {
            turn.tasks[fixed.Link(n, k)] = fixed.allowed[fixed.Link(n, k)];
            std::copy_n(&answer.beams[part.Antenna(n, j, 0)],
                        fixed.antennas,
                        &turn.beams[fixed.Antenna(n, k, 0)]);
        }
    }
    return turn;
}

EpochPlan
PlanTurns(Problem fixed,
          const std::vector<double>& targetsDb,
          const Solution& decision,
          Optimizer& optimizer)
{
    fixed.allowed = decision.tasks;
    fixed.maxTasks.clear();
    CapMargins(fixed, targetsDb);
    EpochPlan plan{std::vector<uint8_t>(decision.tasks.size(), 0), {}, fixed.sinrTargetDb};
    std::vector<uint8_t> waiting = decision.admitted;
    bool progress = true;
    while (plan.turns.empty() || (progress && IsAnySet(waiting)))
    {
        Solution turn = SolveTurn(fixed, waiting, optimizer);
        progress = IsAnySet(turn.admitted);
        for (std::size_t link = 0; link < plan.tasks.size(); ++link)
        {
            plan.tasks[link] |= turn.tasks[link];
        }
        for (uint32_t k = 0; k < fixed.users; ++k)
        {
            waiting[k] -= turn.admitted[k];
        }
        if (progress || plan.turns.empty())
        {
            plan.turns.push_back(std::move(turn));
        }
    }
    return plan;
}

} // namespace

EpochPlan
CompletePlan(const Problem& problem,
             const std::vector<double>& targetsDb,
             Solution decision,
             Optimizer& optimizer)
{
    AdmitByTasks(problem, decision);
    if (decision.beams.empty())
    {
        return PlanTurns(problem, targetsDb, decision, optimizer);
    }
    if (const std::optional<std::string> violation = FindViolation(problem, decision))
    {
        throw std::invalid_argument(*violation);
    }
    decision.status = SolveStatus::SOLVED;
    return {decision.tasks, {decision}, problem.sinrTargetDb};
}

} // namespace ns3::edge
