// SPDX-License-Identifier: GPL-2.0-only

// Random problems over wide ranges. EDGE_INFERENCE_DRAWS sets how many.

#include "optimizer-test-case.h"

#include <cstdlib>
#include <iostream>

namespace ns3::edge
{
namespace
{

class SoundnessChecks : public OptimizerTestCase
{
  public:
    using OptimizerTestCase::OptimizerTestCase;

    void StatusesAndAnswersHold()
    {
        const char* const setting = std::getenv("EDGE_INFERENCE_DRAWS");
        const uint64_t draws = setting != nullptr ? std::stoull(setting) : 1000;
        m_options.effort = 1;
        m_options.nodeLimit = 20;
        std::array<uint64_t, 3> statuses{};
        for (uint64_t seed = 0; seed < draws; ++seed)
        {
            KnownProblem known = ProblemDrawer(seed).DrawWide();
            known.problem.name = "seed " + std::to_string(seed);
            ++statuses.at(static_cast<std::size_t>(SolveEveryWay(known)));
        }
        const auto [solved, infeasible, notConverged] = statuses;
        Expect(10000 * notConverged < draws, "under 1 in 10,000 do not converge");
        Expect(solved > draws / 4 && infeasible > draws / 4, "both kinds are drawn");
        if (setting != nullptr)
        {
            std::cout << solved << " solved, " << infeasible << " infeasible, " << notConverged
                      << " not converged\n";
        }
    }

  private:
    /// \return the status that all five algorithms give, or not converged if any does
    SolveStatus SolveEveryWay(const KnownProblem& known)
    {
        const Problem& problem = known.problem;
        std::optional<bool> feasible = known.feasible;
        bool converged = true;
        double leastW = HUGE_VAL;
        for (Algorithm algorithm : ALL_ALGORITHMS)
        {
            const Solution solution = Solve(problem, algorithm);
            if (solution.status == SolveStatus::NOT_CONVERGED)
            {
                converged = false;
                continue;
            }
            feasible = feasible.value_or(IsSolved(solution));
            Expect(feasible == IsSolved(solution), problem.name + ": the status");
            leastW = std::min(leastW, solution.GetTotalPowerW());
            Expect(solution.lowerBoundW.value_or(0) <= leastW, problem.name + ": the lower bound");
            if (algorithm == Algorithm::COORDINATED && known.leastTransmitW)
            {
                ExpectNear(solution.transmitPowerW, *known.leastTransmitW, 1e-4, problem.name);
            }
        }
        const SolveStatus verdict =
            feasible.value_or(false) ? SolveStatus::SOLVED : SolveStatus::INFEASIBLE;
        return converged ? verdict : SolveStatus::NOT_CONVERGED;
    }
};

MethodSuite<SoundnessChecks> g_suite("edge-inference-soundness",
                                     {{"statuses are true and answers are physical",
                                       &SoundnessChecks::StatusesAndAnswersHold}});

} // namespace
} // namespace ns3::edge
