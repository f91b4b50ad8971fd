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

} // namespace

BeamPlan
MakeBeamPlan(const std::vector<uint32_t>& users, const Problem& problem, const Solution& solution)
{
    return {KeepUsers(users, solution.admitted),
            SelectUsers(problem, solution.admitted),
            SelectAdmitted(problem, solution)};
}

void
BeamPlanner::Offer(BeamPlan plan)
{
    m_offered = std::move(plan);
    m_offered.problem.allowed = m_offered.solution.tasks;
}

const BeamPlan*
BeamPlanner::Recall(const std::vector<uint32_t>& users, const Problem& problem) const
{
    if (Fits(m_offered, users, problem))
    {
        return &m_offered;
    }
    return Fits(m_solved, users, problem) ? &m_solved : nullptr;
}

const BeamPlan&
BeamPlanner::Solve(const std::vector<uint32_t>& users, const Problem& problem)
{
    m_solved = FindBeams(users, problem);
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
