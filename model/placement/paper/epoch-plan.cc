// SPDX-License-Identifier: GPL-2.0-only

#include "epoch-plan.h"

#include "../../core/thread-optimizer.h"
#include "../../optimizer/user-subset.h"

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
SolveTurn(const Problem& fixed, const std::vector<uint8_t>& waiting)
{
    OptimizerOptions options;
    options.algorithm = Algorithm::COORDINATED;
    options.admit = true;
    const Solution answer = GetThreadOptimizer().Solve(SelectUsers(fixed, waiting), options);

    Solution turn;
    turn.status = SolveStatus::SOLVED;
    turn.admitted = SpreadUsers(answer.admitted, waiting, 1);
    turn.tasks =
        SpreadUsers(KeepUsers(fixed.allowed, turn.admitted), turn.admitted, fixed.stations);
    turn.beams = SpreadUsers(answer.beams, waiting, fixed.stations, fixed.antennas);
    return turn;
}

EpochPlan
PlanTurns(Problem fixed, const std::vector<SinrRequirement>& requirements, const Solution& decision)
{
    fixed.allowed = decision.tasks;
    fixed.maxTasks.clear();
    CapMargins(fixed, requirements);
    EpochPlan plan{std::vector<uint8_t>(decision.tasks.size(), 0),
                   {},
                   fixed.sinrTargetDb,
                   fixed.noiseW};
    std::vector<uint8_t> waiting = decision.admitted;
    bool progress = true;
    while (plan.turns.empty() || (progress && IsAnySet(waiting)))
    {
        Solution turn = SolveTurn(fixed, waiting);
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
             const std::vector<SinrRequirement>& requirements,
             Solution decision)
{
    AdmitByTasks(problem, decision);
    if (decision.beams.empty())
    {
        return PlanTurns(problem, requirements, decision);
    }
    if (const std::optional<std::string> violation = FindViolation(problem, decision))
    {
        throw std::invalid_argument(*violation);
    }
    decision.status = SolveStatus::SOLVED;
    return {decision.tasks, {decision}, problem.sinrTargetDb, problem.noiseW};
}

} // namespace ns3::edge
