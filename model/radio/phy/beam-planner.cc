// SPDX-License-Identifier: GPL-2.0-only

#include "beam-planner.h"

#include "../../access/link-budget.h"
#include "../../core/decibels.h"
#include "../../core/model-fault.h"
#include "../../core/thread-optimizer.h"
#include "beam-powers.h"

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

/// \throws std::invalid_argument saying what is wrong with the beams
Solution
MakeSolution(const Problem& problem, Beams beams)
{
    if (beams.size() != problem.channel.size())
    {
        throw std::invalid_argument(
            "there are " + std::to_string(beams.size()) + " weights; there must be " +
            std::to_string(problem.channel.size()) + ", one for each station, user and antenna");
    }
    if (!IsWithinLimits(problem, beams))
    {
        throw std::invalid_argument("a station's beams are above its power, or are not finite");
    }
    Solution solution;
    solution.status = SolveStatus::SOLVED;
    solution.admitted.assign(problem.users, 0);
    solution.tasks = problem.allowed;
    for (std::size_t link = 0; link < problem.allowed.size(); ++link)
    {
        if (GetPowerGain(&beams[link * problem.antennas], problem.antennas) == 0)
        {
            continue;
        }
        if (problem.allowed[link] == 0)
        {
            throw std::invalid_argument(
                "station " + std::to_string(link / problem.users) + " has a beam for user " +
                std::to_string(link % problem.users) + ", which is not allowed");
        }
        solution.admitted[link % problem.users] = 1;
    }
    solution.beams = std::move(beams);
    UpdatePowers(problem, solution);
    return solution;
}

/// \return what the stations save if each beam falls by as much as its target
double
GetTurnedDownW(const BeamPlan& plan, const std::vector<double>& targetsDb)
{
    const Problem& problem = plan.problem;
    double savedW = 0;
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        const double share = 1 - FromDb(targetsDb[k] - problem.sinrTargetDb[k]);
        for (uint32_t n = 0; n < problem.stations; ++n)
        {
            savedW +=
                share *
                GetPowerGain(&plan.solution.beams[problem.Antenna(n, k, 0)], problem.antennas) /
                problem.paEfficiency[n];
        }
    }
    return savedW;
}

} // namespace

BeamPlanner::BeamPlanner(Precoder& precoder)
    : m_precoder(&precoder),
      m_isLeastPower(dynamic_cast<LeastPowerPrecoder*>(&precoder) != nullptr)
{
}

bool
BeamPlanner::IsLeastPower() const
{
    return m_isLeastPower;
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
    for (const BeamPlan* plan : {&m_offered, &m_solved})
    {
        if (m_isLeastPower && Fits(*plan, users, problem))
        {
            return plan;
        }
    }
    return nullptr;
}

const BeamPlan&
BeamPlanner::Solve(const std::vector<uint32_t>& users,
                   const PrecoderState& state,
                   const Time& start)
{
    Beams beams = m_precoder->Precode(state);
    try
    {
        m_solved =
            MakeBeamPlan(users, state.problem, MakeSolution(state.problem, std::move(beams)));
    }
    catch (const std::invalid_argument& fault)
    {
        RefuseDecision(*m_precoder, "in the slot at " + DescribeTime(start), fault.what());
    }
    return m_solved;
}

double
BeamPlanner::PriceMargins(const BeamPlan& plan, std::vector<double> targetsDb)
{
    if (targetsDb == plan.problem.sinrTargetDb)
    {
        return 0;
    }
    if (!m_isLeastPower)
    {
        return GetTurnedDownW(plan, targetsDb);
    }
    Problem problem = plan.problem;
    problem.sinrTargetDb = std::move(targetsDb);
    if (!Fits(m_bare, plan.users, problem))
    {
        OptimizerOptions options;
        options.algorithm = Algorithm::COORDINATED;
        m_bare = {plan.users, problem, GetThreadOptimizer().Solve(problem, options)};
    }
    const bool isSolved = m_bare.solution.status == SolveStatus::SOLVED;
    return isSolved ? std::max(0.0, plan.solution.transmitPowerW - m_bare.solution.transmitPowerW)
                    : 0;
}

} // namespace ns3::edge
