// SPDX-License-Identifier: GPL-2.0-only

// Problems whose answers can be worked out on paper, and inputs that break other solvers.

#include "optimizer-test-case.h"

#include <algorithm>
#include <limits>

namespace ns3::edge
{
namespace
{

class OptimizerChecks : public OptimizerTestCase
{
  public:
    using OptimizerTestCase::OptimizerTestCase;

    void UnitsDoNotMatter()
    {
        const Problem problem = ProblemDrawer(1).DrawCell(4, 6, 2, 4);
        for (Algorithm algorithm : ALL_ALGORITHMS)
        {
            const Solution plain = Solve(problem, algorithm);
            Expect(IsSolved(plain), "the problem is feasible");
            for (double factor : {1e-8, 1e-5, 0.37, 1e3})
            {
                Problem scaled = problem;
                for (std::complex<double>& gain : scaled.channel)
                {
                    gain *= factor;
                }
                scaled.noiseW.assign(problem.users, problem.noiseW[0] * factor * factor);
                const Solution solution = Solve(scaled, algorithm);
                Expect(solution.tasks == plain.tasks, "the same tasks");
                ExpectNear(solution.transmitPowerW, plain.transmitPowerW, 1e-6, "the same power");
            }
        }
    }

    void LargeArrayMeetsItsClosedForm()
    {
        // Two users of gain g whose channels have the correlation c. By the dual, each needs the
        // positive root p of (1 - c^2) (g p)^2 + (1 - target) g p = target. Here the target is 1.
        constexpr uint32_t ANTENNAS = 256;
        for (const double angle : {0.3, 1.0, M_PI / 2})
        {
            std::vector<std::complex<double>> channel(std::size_t{2} * ANTENNAS);
            for (uint32_t l = 0; l < ANTENNAS; ++l)
            {
                channel[l] = std::polar(1.0, 0.7 * l * l);
                channel[ANTENNAS + l] = channel[l] * std::polar(1.0, l % 2 == 0 ? angle : -angle);
            }
            for (Algorithm algorithm : ALL_ALGORITHMS)
            {
                ExpectNear(Solve(MakePlain(1, 2, channel), algorithm).transmitPowerW,
                           2 / (ANTENNAS * std::sin(angle)),
                           1e-6,
                           "least power");
            }
        }
    }

    void SpareAntennasChangeNothing()
    {
        m_options.admit = true;
        uint32_t overloaded = 0;
        for (uint64_t seed = 0; seed < 24; ++seed)
        {
            ProblemDrawer drawer(seed);
            const uint32_t antennas = drawer.Integer(1, 5);
            Problem few = drawer.DrawCell(4, 5, antennas, drawer.Uniform(0, 20));
            if (seed % 2 == 0)
            {
                drawer.AddCosts(few);
                std::fill_n(&few.channel[few.Antenna(1, seed % 5, 0)], antennas, 0);
            }
            const Problem many = SpreadOverArray(few, 6 + 3 * seed);
            for (Algorithm algorithm : ALL_ALGORITHMS)
            {
                const Solution expected = Solve(few, algorithm);
                const Solution solution = Solve(many, algorithm);
                Expect(solution.admitted == expected.admitted, "the same users");
                Expect(solution.tasks == expected.tasks, "the same tasks");
                ExpectNear(solution.transmitPowerW,
                           expected.transmitPowerW,
                           1e-5,
                           "the same power");
                overloaded += expected.admitted != std::vector<uint8_t>(5, 1) ? 1 : 0;
            }
        }
        Expect(overloaded > 0, "admission had a choice to make");
    }

    void OneLinkAtItsLimit()
    {
        for (int lossDb = 60; lossDb <= 160; lossDb += 10)
        {
            const double amplitude = std::pow(10.0, -lossDb / 20.0);
            Problem problem = MakePlain(1, 1, {{0.6 * amplitude, 0}, {0, 0.8 * amplitude}});
            problem.noiseW = {2e-13};
            problem.sinrTargetDb = {10};
            problem.paEfficiency = {0.25};
            const double leastW = 10 * 2e-13 / (amplitude * amplitude);
            for (Algorithm algorithm : ALL_ALGORITHMS)
            {
                problem.maxPowerW = {1.01 * leastW};
                ExpectNear(Solve(problem, algorithm).transmitPowerW,
                           4 * leastW,
                           1e-9,
                           "least power");
                problem.maxPowerW = {0.99 * leastW};
                Expect(Solve(problem, algorithm).status == SolveStatus::INFEASIBLE, "1% short");
            }
        }
    }

    void TwoStationsShareALoad()
    {
        // An amplitude of 1 from gains 2 and 1 costs least as beams (2/5, 1/5).
        Problem problem = MakePlain(2, 1, {2, 1});
        ExpectNear(Solve(problem, Algorithm::COORDINATED).transmitPowerW, 0.2, 1e-9, "unlimited");
        // With the first held to 0.3, the second must send 0.4.
        problem.maxPowerW = {0.09, 1};
        ExpectNear(Solve(problem, Algorithm::COORDINATED).transmitPowerW, 0.25, 1e-6, "limited");
        // The second alone needs 1 W, so it pays to add the first if its task costs under 0.75 W.
        for (double costW : {0.7, 0.8})
        {
            problem.computePowerW = {costW, 1};
            for (Algorithm algorithm : {Algorithm::LOCAL_SEARCH, Algorithm::EXACT})
            {
                ExpectNear(Solve(problem, algorithm).GetTotalPowerW(),
                           std::min(1.25 + costW, 2.0),
                           1e-6,
                           "the trade");
            }
        }
    }

    void DegenerateProblems()
    {
        for (Algorithm algorithm : ALL_ALGORITHMS)
        {
            const Solution nobody = Solve(MakePlain(3, 0, {}), algorithm);
            Expect(IsSolved(nobody) && nobody.GetTotalPowerW() == 0, "no users cost nothing");
            Expect(Solve(MakePlain(2, 2, {3, 0, 3, 0}), algorithm).status ==
                       SolveStatus::INFEASIBLE,
                   "a zero channel");

            // On one channel, each needs p = target (p + noise / gain): 1/4 W at a target of 1/2.
            Problem twins = MakePlain(1, 2, {2, 2});
            twins.sinrTargetDb.assign(2, 10 * std::log10(0.5));
            ExpectNear(Solve(twins, algorithm).transmitPowerW, 0.5, 1e-9, "twins at -3 dB");
            twins.sinrTargetDb.assign(2, 0);
            twins.maxPowerW = {1e6};
            Expect(Solve(twins, algorithm).status == SolveStatus::INFEASIBLE, "twins at 0 dB");

            Problem mute = MakePlain(2, 1, {10, 2});
            mute.maxPowerW = {0, 1};
            mute.computePowerW = {0, 0};
            ExpectNear(Solve(mute, algorithm).GetTotalPowerW(),
                       0.25,
                       1e-9,
                       "free tasks, a mute station");
        }
    }

    void IterationLimitIsNoVerdict()
    {
        const Problem problem = ProblemDrawer(2).DrawCell(8, 15, 2, 4);
        Expect(IsSolved(Solve(problem, Algorithm::COORDINATED)), "the problem is feasible");
        for (Algorithm algorithm : ALL_ALGORITHMS)
        {
            m_options.nodeLimit = 10;
            m_options.iterationLimit = 1;
            Expect(Solve(problem, algorithm).status == SolveStatus::NOT_CONVERGED, "one iteration");
            for (m_options.iterationLimit = 2; m_options.iterationLimit < 9;
                 ++m_options.iterationLimit)
            {
                Expect(Solve(problem, algorithm).status != SolveStatus::INFEASIBLE, "a few");
            }
        }
    }

    void AnswersDoNotDependOnHistory()
    {
        const Problem a = ProblemDrawer(3).DrawCell(8, 15, 2, 4);
        const Problem b = ProblemDrawer(4).DrawCell(9, 17, 3, 6);
        m_options.nodeLimit = 50;
        for (Algorithm algorithm : ALL_ALGORITHMS)
        {
            m_options.algorithm = algorithm;
            const Solution first = Optimizer().Solve(a, m_options);
            Solve(b, algorithm);
            const Solution again = Solve(a, algorithm);
            Expect(IsSolved(first) && first.tasks == again.tasks && first.beams == again.beams,
                   "the same bits");
        }
    }

    void BadArgumentsAreNamed()
    {
        const auto expect = [&](const std::function<void(Problem&)>& spoil,
                                const std::string& words) {
            Problem problem = MakePlain(2, 2, {3, 1, 1, 3});
            spoil(problem);
            ExpectRefusal([&] { Solve(problem, Algorithm::COORDINATED); }, words);
        };
        const double nan = std::numeric_limits<double>::quiet_NaN();
        expect([&](Problem& p) { p.channel[2].imag(nan); }, "channel_im[1][0][0] is nan");
        expect([](Problem& p) { p.computePowerW[1] = -2; }, "compute_power_w[0][1] is -2");
        expect([](Problem& p) { p.noiseW.pop_back(); }, "noise_w has 1 values; it must have 2");
        expect([](Problem& p) { p.paEfficiency[1] = 1.5; }, "pa_efficiency[1] is 1.5");
        expect([](Problem& p) { p.maxTasks = {2, 2}; }, "max_tasks");
        expect([](Problem& p) { p.users = 5000; }, "the number of users is 5000");
        m_options.sharpness = nan;
        expect([](Problem&) {}, "sharpness");
    }

    void ViolationsAreFound()
    {
        const Problem problem = MakePlain(2, 1, {2, 1});
        Solution solution;
        solution.admitted = {1};
        solution.tasks = {1, 0};
        const auto check = [&](std::complex<double> first, double second) {
            solution.beams = {first, second};
            return FindViolation(problem, solution).value_or("none");
        };
        Expect(check({0, 0.5}, 0) == "none", "exactly on target");
        ExpectNear(ComputeSinr(problem, {0.5, 0.5})[0], 2.25, 1e-12, "amplitudes add");
        Expect(check(0.499, 0).find("its target is 0 dB") != std::string::npos, "a missed target");
        Expect(check(1.001, 0).find("station 0 radiates") != std::string::npos, "too much power");
        Expect(check(0.5, 0.1).find("but not its task") != std::string::npos,
               "a beam without a task");
    }

  private:
    /// \return the problem on more antennas, through orthonormal columns of a Fourier matrix
    static Problem SpreadOverArray(const Problem& few, uint32_t antennas)
    {
        Problem many = few;
        many.antennas = antennas;
        many.channel.assign(few.computePowerW.size() * antennas, 0);
        for (std::size_t i = 0; i < many.channel.size(); ++i)
        {
            for (uint32_t l = 0; l < few.antennas; ++l)
            {
                const double turns = static_cast<double>(i % antennas * l) / antennas;
                many.channel[i] += few.channel[i / antennas * few.antennas + l] *
                                   std::polar(1 / std::sqrt(antennas), 2 * M_PI * turns);
            }
        }
        return many;
    }
};

MethodSuite<OptimizerChecks> g_suite(
    "edge-inference-optimizer",
    {{"the units of channel and noise do not matter", &OptimizerChecks::UnitsDoNotMatter},
     {"a large array meets its closed form", &OptimizerChecks::LargeArrayMeetsItsClosedForm},
     {"spare antennas change nothing", &OptimizerChecks::SpareAntennasChangeNothing},
     {"one link is solved just above its least power", &OptimizerChecks::OneLinkAtItsLimit},
     {"two stations share a load", &OptimizerChecks::TwoStationsShareALoad},
     {"degenerate problems get right answers", &OptimizerChecks::DegenerateProblems},
     {"an iteration limit is no verdict", &OptimizerChecks::IterationLimitIsNoVerdict},
     {"answers do not depend on history", &OptimizerChecks::AnswersDoNotDependOnHistory},
     {"bad arguments are named", &OptimizerChecks::BadArgumentsAreNamed},
     {"broken constraints are found", &OptimizerChecks::ViolationsAreFound}});

} // namespace
} // namespace ns3::edge
