// SPDX-License-Identifier: GPL-2.0-only

#include "task-selector.h"

#include "beams/strong-links.h"

namespace ns3::edge
{
namespace
{

/// A cold search starts from the links with this share of their user's strongest coordinated beam.
constexpr double COLD_SHARE = 0.4;

constexpr uint32_t REPAIR_PERTURBATIONS = 40;

/// Up to this many usable links, branch and bound takes the place of local search's perturbations.
constexpr int EXACT_LINKS = 16;

} // namespace

Solution
TaskSelector::Solve(const Problem& problem,
                    const OptimizerOptions& options,
                    const std::vector<uint8_t>& startTasks)
{
    Solution solution;
    solution.status = SolveCoordinated(problem, options);
    if (solution.status != SolveStatus::SOLVED)
    {
        return solution;
    }
    m_best = m_coordinated;
    bool proved = false;
    switch (options.algorithm)
    {
    case Algorithm::COORDINATED:
        break;
    case Algorithm::MIXED_L12:
    case Algorithm::LOG_SUM:
        RunThreeStages(options, solution);
        break;
    case Algorithm::LOCAL_SEARCH:
        if (options.effort > 0 && m_problem.usable.Count() <= EXACT_LINKS)
        {
            RunLocalSearch(problem, 0, startTasks);
            proved = m_branchAndBound.Run(m_problem, UINT32_MAX, m_solver, m_best).complete;
        }
        else
        {
            RunLocalSearch(problem, options.effort, startTasks);
        }
        break;
    case Algorithm::EXACT: {
        RunLocalSearch(problem, options.effort, startTasks);
        const auto result = m_branchAndBound.Run(m_problem, options.nodeLimit, m_solver, m_best);
        solution.lowerBoundW = result.lowerBoundW;
        solution.optimal = proved = result.complete;
        break;
    }
    }
    if (m_best.excess > 0)
    {
        Solution failure;
        failure.status = proved ? SolveStatus::INFEASIBLE : SolveStatus::NOT_CONVERGED;
        return failure;
    }
    Export(problem, solution);
    if (options.algorithm == Algorithm::COORDINATED)
    {
        // Also the allowed links of stations that cannot transmit.
        solution.tasks = problem.allowed;
        solution.tasks.resize(problem.computePowerW.size(), 1);
    }
    UpdatePowers(problem, solution);
    // The last word is physics': where rounding has spoiled the beams, they are not an answer.
    if (FindViolation(problem, solution))
    {
        return {};
    }
    return solution;
}

bool
TaskSelector::CanServe(const Problem& problem, const OptimizerOptions& options)
{
    if (SolveCoordinated(problem, options) != SolveStatus::SOLVED)
    {
        return false;
    }
    if (m_coordinated.excess == 0)
    {
        return true;
    }
    // The beginning of MeetTaskLimits()'s last resort, which therefore succeeds if this does.
    StartFromStrongLinks(COLD_SHARE);
    m_localSearch.Load(m_problem, m_solver);
    return m_localSearch.Repair(0, m_best);
}

/// Every algorithm starts here: if all usable links cannot serve the users, no subset can.
SolveStatus
TaskSelector::SolveCoordinated(const Problem& problem, const OptimizerOptions& options)
{
    m_problem.Load(m_span.Reduce(problem));
    m_solver.Load(m_problem, options.iterationLimit);
    m_start.Reset(m_problem.users, m_problem.stations);
    const BeamOutcome outcome = m_solver.Solve(m_problem.usable);
    if (outcome == BeamOutcome::EXCLUDED || !m_problem.HasRoomForAll())
    {
        return SolveStatus::INFEASIBLE;
    }
    if (outcome == BeamOutcome::GAVE_UP)
    {
        return SolveStatus::NOT_CONVERGED;
    }
    m_coordinated.Adopt(m_problem, m_problem.usable, m_solver);
    return SolveStatus::SOLVED;
}

void
TaskSelector::RunThreeStages(const OptimizerOptions& options, Solution& solution)
{
    const Table& sparse = m_stageOne.Run(m_problem, options, m_solver, solution.iterations);
    m_prefixSearch.Run(m_problem, sparse, options.prefix, m_solver, m_best);
    MeetTaskLimits();
}

void
TaskSelector::RunLocalSearch(const Problem& problem,
                             uint32_t effort,
                             const std::vector<uint8_t>& startTasks)
{
    if (!startTasks.empty())
    {
        m_problem.usable.ForEach(
            [&](int k, int n) { m_start.Set(k, n, startTasks[problem.Link(n, k)] != 0); });
    }
    if (!startTasks.empty() && m_solver.Solve(m_start) == BeamOutcome::SOLVED)
    {
        m_best.Adopt(m_problem, m_start, m_solver);
    }
    else
    {
        StartFromStrongLinks(startTasks.empty() ? COLD_SHARE : 1);
    }
    MeetTaskLimits();
    m_localSearch.Load(m_problem, m_solver);
    m_localSearch.Improve(effort, m_best);
}

/// Makes the best candidate from m_start and the strong links of the coordinated beams.
void
TaskSelector::StartFromStrongLinks(double share)
{
    if (AddStrongLinks(m_problem, m_coordinated.beams, share, m_solver, m_start))
    {
        m_best.Adopt(m_problem, m_start, m_solver);
    }
    else
    {
        m_best = m_coordinated;
    }
}

/// Repairs the best candidate or, failing that, the one that CanServe() starts from.
bool
TaskSelector::MeetTaskLimits()
{
    if (m_best.excess == 0)
    {
        return true;
    }
    m_localSearch.Load(m_problem, m_solver);
    if (m_localSearch.Repair(REPAIR_PERTURBATIONS, m_best))
    {
        return true;
    }
    m_start.Reset(m_problem.users, m_problem.stations);
    StartFromStrongLinks(COLD_SHARE);
    return m_localSearch.Repair(REPAIR_PERTURBATIONS, m_best);
}

void
TaskSelector::Export(const Problem& problem, Solution& solution)
{
    const int antennas = m_problem.antennas;
    solution.admitted.assign(problem.users, 1);
    solution.tasks.assign(problem.computePowerW.size(), 0);
    solution.beams.assign(solution.tasks.size() * antennas, 0.0);
    m_best.tasks.ForEach([&](int k, int n) {
        solution.tasks[problem.Link(n, k)] = 1;
        const double* coordinate = m_best.beams.Part(k, 2 * n * antennas, 0).data();
        for (int l = 0; l < antennas; ++l, coordinate += 2)
        {
            solution.beams[problem.Link(n, k) * antennas + l] = {coordinate[0], coordinate[1]};
        }
    });
    m_span.Expand(solution.beams);
}

} // namespace ns3::edge
