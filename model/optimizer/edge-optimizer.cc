// SPDX-License-Identifier: GPL-2.0-only

#include "edge-optimizer.h"

#include "admission.h"
#include "option-ranges.h"

namespace ns3::edge
{
namespace
{

void
Validate(const Problem& problem, const OptimizerOptions& options, std::size_t startTasks)
{
    Validate(problem);
    SHARPNESS_RANGE.Check("sharpness", options.sharpness);
    PROXIMAL_WEIGHT_RANGE.Check("proximalWeight", options.proximalWeight);
    Range{1, UINT32_MAX}.Check("maxReweightings", options.maxReweightings);
    WEIGHT_TOLERANCE_RANGE.Check("weightTolerance", options.weightTolerance);
    Range{1, UINT32_MAX}.Check("nodeLimit", options.nodeLimit);
    Range{1, UINT32_MAX}.Check("iterationLimit", options.iterationLimit);
    if (options.algorithm == Algorithm::COORDINATED && !problem.maxTasks.empty())
    {
        throw std::invalid_argument("max_tasks is given, but coordinated uses every allowed link; "
                                    "remove max_tasks or choose another algorithm");
    }
    if (startTasks != 0 && startTasks != problem.computePowerW.size())
    {
        throw std::invalid_argument("startTasks has " + std::to_string(startTasks) +
                                    " values; it must have none, or one for each link");
    }
}

} // namespace

class Optimizer::Workspace : public TaskSelector
{
};

Optimizer::Optimizer()
    : m_workspace(std::make_unique<Workspace>())
{
}

Optimizer::~Optimizer() = default;

Solution
Optimizer::Solve(const Problem& problem,
                 const OptimizerOptions& options,
                 const std::vector<uint8_t>& startTasks)
{
    Validate(problem, options, startTasks.size());
    Solution solution;
    if (problem.users == 0)
    {
        solution.status = SolveStatus::SOLVED;
    }
    else
    {
        solution = m_workspace->Solve(problem, options, startTasks);
    }
    if (solution.status != SolveStatus::SOLVED && options.admit)
    {
        solution = Admission(problem, options, *m_workspace).Solve(startTasks);
    }
    if (solution.status == SolveStatus::SOLVED && options.algorithm == Algorithm::EXACT &&
        !solution.lowerBoundW)
    {
        // Nobody is served, and nothing costs less than that.
        solution.lowerBoundW = 0;
        solution.optimal = true;
    }
    return solution;
}

} // namespace ns3::edge
