// SPDX-License-Identifier: GPL-2.0-only

#include "beam-planner.h"

#include "../../core/thread-optimizer.h"
#include "../../optimizer/user-subset.h"

namespace ns3::edge
{

namespace
{

bool
Fits(const BeamPlan& plan, const std::vector<uint32_t>& users, const Problem& problem)
{
    const Problem& planned = plan.problem;
    return plan.users == users && planned.allowed == problem.allowed &&
           planned.channel == problem.channel && planned.noiseW == problem.noiseW &&
           planned.sinrTargetDb == problem.sinrTargetDb && planned.maxPowerW == problem.maxPowerW;
}

BeamPlan
FindBeams(const std::vector<uint32_t>& users, const Problem& problem)
{
    OptimizerOptions options;
    options.algorithm = Algorithm::COORDINATED;
    options.admit = true;
    options.effort = 0; // Whoever the greedy choice passes over gains weight for the next slot.
    return MakeBeamPlan(users, problem, GetThreadOptimizer().Solve(problem, options));
}

/// \return beams for all of the flagged users, if there are any
std::optional<BeamPlan>
ServeAll(const BeamProblem& wanted, const std::vector<uint8_t>& flags)
{
    OptimizerOptions options;
    options.algorithm = Algorithm::COORDINATED;
    BeamPlan plan{KeepUsers(wanted.users, flags), SelectUsers(wanted.problem, flags), {}};
    plan.solution = GetThreadOptimizer().Solve(plan.problem, options);
    return plan.solution.status == SolveStatus::SOLVED ? std::optional(std::move(plan))
                                                       : std::nullopt;
}

BeamPlan
AdmitInOrder(const BeamProblem& wanted, const std::vector<uint32_t>& order)
{
    std::vector<uint8_t> flags(order.size(), 1);
    if (std::optional<BeamPlan> all = ServeAll(wanted, flags))
    {
        return std::move(*all);
    }
    flags.assign(order.size(), 0);
    BeamPlan plan{{}, SelectUsers(wanted.problem, flags), {}};
    for (const uint32_t k : order)
    {
        flags[k] = 1;
        if (std::optional<BeamPlan> more = ServeAll(wanted, flags))
        {
            plan = std::move(*more);
        }
        else
        {
            flags[k] = 0;
        }
    }
    return plan;
}

} // namespace

void
BeamPlanner::Offer(BeamPlan plan)
{
    m_offered = std::move(plan);
    m_offered.problem.allowed = m_offered.solution.tasks;
}

const BeamPlan*
BeamPlanner::Recall(const BeamProblem& wanted) const
{
    if (Fits(m_offered, wanted.users, wanted.problem))
    {
        return &m_offered;
    }
    return Fits(m_solved, wanted.users, wanted.problem) ? &m_solved : nullptr;
}

const BeamPlan&
BeamPlanner::Solve(const BeamProblem& wanted, const std::vector<uint32_t>& order)
{
    m_solved =
        order.empty() ? FindBeams(wanted.users, wanted.problem) : AdmitInOrder(wanted, order);
    return m_solved;
}

double
BeamPlanner::PriceMargins(const BeamPlan& plan, std::vector<double> targetsDb)
{
    if (targetsDb == plan.problem.sinrTargetDb)
    {
        return 0;
    }
    Problem problem = plan.problem;
    problem.sinrTargetDb = std::move(targetsDb);
    if (!Fits(m_bare, plan.users, problem))
    {
        m_bare = FindBeams(plan.users, problem);
    }
    return std::max(0.0, plan.solution.transmitPowerW - m_bare.solution.transmitPowerW);
}

} // namespace ns3::edge
