// SPDX-License-Identifier: GPL-2.0-only

// The paper's lemmas on stage 1. They hold from the second iteration, as the first weights are 1.

#include "optimizer-test-case.h"

#include <algorithm>

namespace ns3::edge
{
namespace
{

/// Relative to the objective: how exactly the subproblems are solved.
constexpr double ACCURACY = 1e-5;

class TheoryChecks : public OptimizerTestCase
{
  public:
    using OptimizerTestCase::OptimizerTestCase;

    void OneLinkHasAClosedForm()
    {
        // The beam is 1 / |h| = 1/4 throughout, and rho = sqrt(9 W / 0.25) = 6.
        Problem problem = MakePlain(1, 1, {4});
        problem.computePowerW = {9};
        problem.paEfficiency = {0.25};
        ExpectNear(Solve(problem, Algorithm::MIXED_L12).iterations.at(0).objective,
                   1.5,
                   1e-9,
                   "mixed");
        const std::vector<StageOneIteration> trace = Solve(problem, Algorithm::LOG_SUM).iterations;
        ExpectCount(trace.size(), 2, "the weight settles at once");
        ExpectNear(trace.at(0).objective, 6 * std::log(26.0), 1e-9, "log-sum");
        ExpectNear(trace.at(0).residual, 600.0 / 26 - 1, 1e-6, "the new weight less the first");
        Expect(trace.at(1).residual < 1e-6 && trace.at(1).stepLength < 1e-9,
               "then it is stationary");
    }

    void ObjectiveDescends()
    {
        ForEachTrace([&](const std::vector<StageOneIteration>& trace, double) {
            for (std::size_t i = 1; i < trace.size(); ++i)
            {
                const double promised =
                    m_options.proximalWeight / 2 * std::pow(trace[i].stepLength, 2);
                Expect(trace[i].objective + promised <= trace[i - 1].objective * (1 + ACCURACY),
                       "descent");
            }
        });
    }

    void StepBoundsResidual()
    {
        ForEachTrace([&](const std::vector<StageOneIteration>& trace, double lipschitz) {
            for (std::size_t i = 1; i < trace.size(); ++i)
            {
                Expect(trace[i].residual <=
                           lipschitz * trace[i].stepLength + ACCURACY * trace[i].objective,
                       "the bound");
            }
        });
    }

    void ResidualAveragesOut()
    {
        ForEachTrace([&](const std::vector<StageOneIteration>& trace, double lipschitz) {
            // The sum of squared residuals stays below a constant, so their mean is O(1 / t).
            const double constant = 2 * lipschitz * lipschitz / m_options.proximalWeight;
            double sum = 0;
            for (std::size_t t = 1; t < trace.size(); ++t)
            {
                sum += trace[t].residual * trace[t].residual;
                Expect(sum <= constant * (trace[0].objective * (1 + ACCURACY) - trace[t].objective),
                       "the rate");
            }
            Expect(trace.back().residual < 1e-3 * trace.front().residual, "the residual vanishes");
        });
    }

    void SubproblemsAreSolved()
    {
        ForEachTrace([&](const std::vector<StageOneIteration>& trace, double) {
            for (const StageOneIteration& iteration : trace)
            {
                Expect(std::abs(iteration.dualityGap) <= ACCURACY * iteration.objective, "the gap");
            }
        });
    }

  private:
    /// Calls check(trace, beta + p^2 max rho) on seeded problems and settings.
    void ForEachTrace(
        const std::function<void(const std::vector<StageOneIteration>&, double)>& check)
    {
        uint32_t solved = 0;
        m_options.maxReweightings = 500;
        for (uint64_t seed = 0; seed < 40; ++seed)
        {
            ProblemDrawer drawer(seed);
            const uint32_t stations = drawer.Integer(3, 8);
            const uint32_t users = drawer.Integer(2, 2 * stations - 1);
            const Problem problem = drawer.DrawCell(stations, users, 2, drawer.Uniform(0, 6));
            m_options.sharpness = seed % 2 == 0 ? 100 : drawer.Uniform(1, 30);
            m_options.proximalWeight = seed % 2 == 0 ? 0.1 : drawer.Uniform(0.1, 10);
            const Solution solution = Solve(problem, Algorithm::LOG_SUM);
            if (IsSolved(solution))
            {
                ++solved;
                Expect(solution.iterations.size() > 1, "there is a trace");
                const double rho = std::sqrt(0.45 / 0.25);
                check(solution.iterations,
                      m_options.proximalWeight + rho * std::pow(m_options.sharpness, 2));
            }
        }
        Expect(solved >= 30, "most problems are feasible");
    }
};

MethodSuite<TheoryChecks> g_suite(
    "edge-inference-theory",
    {{"one link's trace has a closed form", &TheoryChecks::OneLinkHasAClosedForm},
     {"the objective falls by the proximal term", &TheoryChecks::ObjectiveDescends},
     {"the step bounds the residual", &TheoryChecks::StepBoundsResidual},
     {"the mean squared residual is O(1 over t)", &TheoryChecks::ResidualAveragesOut},
     {"each subproblem's duality gap is closed", &TheoryChecks::SubproblemsAreSolved}});

} // namespace
} // namespace ns3::edge
