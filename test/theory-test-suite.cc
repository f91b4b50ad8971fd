// SPDX-License-Identifier: GPL-2.0-only

// The paper's lemmas on stage 1. They hold from the second iteration, as the first weights are 1.

#include "optimizer-test-case.h"

#include <algorithm>
#include <valarray>

namespace ns3::edge
{
namespace
{

/// Relative to the objective: how exactly the subproblems are solved.
constexpr double ACCURACY = 1e-5;

/// In square-root watts. The objective is flat at its least, so the beams are less exact than it.
constexpr double STEP_ACCURACY = 1e-4;

/**
 * Stage 1 for one user, sharing no code with the optimizer. Each beam points along its channel, so
 * only the norms x are unknown. They minimise the sum of slope x + curvature x^2 / 2 over the
 * stations, within the power limits, subject to the sum of |h| x reaching the target's amplitude.
 * Given that constraint's multiplier each norm has a closed form, and bisection finds the
 * multiplier.
 */
class OneUserReference
{
  public:
    explicit OneUserReference(const Problem& problem)
        : m_problem(problem),
          m_gain(problem.stations),
          m_rho(problem.stations),
          m_maxNorm(problem.stations)
    {
        for (uint32_t n = 0; n < problem.stations; ++n)
        {
            for (uint32_t l = 0; l < problem.antennas; ++l)
            {
                m_gain[n] += std::norm(problem.channel[problem.Antenna(n, 0, l)]);
            }
            m_gain[n] = std::sqrt(m_gain[n] / problem.noiseW[0]);
            m_rho[n] = std::sqrt(problem.computePowerW[n] / problem.paEfficiency[n]);
            m_maxNorm[n] = std::sqrt(problem.maxPowerW[n]);
        }
    }

    std::vector<StageOneIteration> GetTrace(double p, double beta, std::size_t length) const
    {
        const Values ones(1, m_problem.stations);
        const Values efficiency(m_problem.paEfficiency.data(), m_problem.stations);
        Values norms = Minimise(0.0 * ones, 2.0 / efficiency); // The least transmit power.
        Values weights = ones;
        std::vector<StageOneIteration> trace(length);
        for (StageOneIteration& iteration : trace)
        {
            const Values next = Minimise(weights - beta * norms, beta * ones);
            iteration.objective = (m_rho * std::log(1.0 + p * next)).sum();
            iteration.stepLength = std::sqrt(((next - norms) * (next - norms)).sum());
            norms = next;
            weights = p * m_rho / (1.0 + p * norms);
        }
        return trace;
    }

  private:
    using Values = std::valarray<double>;

    Values Minimise(const Values& slope, const Values& curvature) const
    {
        const double amplitude = std::pow(10.0, m_problem.sinrTargetDb[0] / 20);
        Values norms(m_problem.stations);
        double low = 1e-30;
        double high = 1e30;
        for (int halving = 0; halving < 80; ++halving)
        {
            const double multiplier = std::sqrt(low * high);
            for (uint32_t n = 0; n < m_problem.stations; ++n)
            {
                const double unbounded = (multiplier * m_gain[n] - slope[n]) / curvature[n];
                norms[n] = std::clamp(unbounded, 0.0, m_maxNorm[n]);
            }
            ((m_gain * norms).sum() < amplitude ? low : high) = multiplier;
        }
        return norms;
    }

    const Problem& m_problem;
    Values m_gain; //!< |h| over the noise's amplitude.
    Values m_rho;
    Values m_maxNorm;
};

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
        uint32_t solved = 0;
        for (uint64_t seed = 0; seed < 100; ++seed)
        {
            // High targets make several stations share the beam, some at their limits.
            ProblemDrawer drawer(seed);
            const uint32_t stations = drawer.Integer(3, 8);
            Problem problem = drawer.DrawCell(stations, 1, 2, drawer.Uniform(10, 35));
            for (uint32_t n = 0; n < stations; ++n)
            {
                problem.computePowerW[n] = drawer.Uniform(0.1, 2);
                problem.paEfficiency[n] = drawer.Uniform(0.1, 0.5);
            }
            DrawSettings(seed, drawer);
            const auto trace = Solve(problem, Algorithm::LOG_SUM).iterations;
            const auto expected = OneUserReference(problem).GetTrace(m_options.sharpness,
                                                                     m_options.proximalWeight,
                                                                     trace.size());
            solved += trace.size() > 1 ? 1 : 0;
            for (std::size_t i = 0; i < trace.size(); ++i)
            {
                const std::string what =
                    "seed " + std::to_string(seed) + ", iteration " + std::to_string(i);
                ExpectNear(trace[i].objective, expected[i].objective, ACCURACY, what);
                Expect(std::abs(trace[i].stepLength - expected[i].stepLength) <= STEP_ACCURACY,
                       what + ": the step");
            }
        }
        Expect(solved >= 60, "most problems are feasible");
    }

    void ReportedGapIsClosed()
    {
        ForEachTrace([&](const std::vector<StageOneIteration>& trace, double) {
            for (const StageOneIteration& iteration : trace)
            {
                Expect(std::abs(iteration.dualityGap) <= ACCURACY * iteration.objective, "the gap");
            }
        });
    }

  private:
    /// Even seeds get the paper's settings.
    void DrawSettings(uint64_t seed, ProblemDrawer& drawer)
    {
        m_options.sharpness = seed % 2 == 0 ? 100 : drawer.Uniform(1, 30);
        m_options.proximalWeight = seed % 2 == 0 ? 0.1 : drawer.Uniform(0.1, 10);
    }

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
            DrawSettings(seed, drawer);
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
     {"one user's iterates match an independent solution", &TheoryChecks::SubproblemsAreSolved},
     {"the reported duality gap is closed", &TheoryChecks::ReportedGapIsClosed}});

} // namespace
} // namespace ns3::edge
