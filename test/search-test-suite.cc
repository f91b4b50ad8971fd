// SPDX-License-Identifier: GPL-2.0-only

// The searches over tasks and users, against trying every set.

#include "../model/optimizer/user-subset.h"
#include "optimizer-test-case.h"

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <numeric>

namespace ns3::edge
{
namespace
{

constexpr double NO_ANSWER = std::numeric_limits<double>::infinity();

std::vector<uint8_t>
ToFlags(uint32_t bits, std::size_t count)
{
    std::vector<uint8_t> flags(count);
    for (std::size_t i = 0; i < count; ++i)
    {
        flags[i] = (bits >> i) & 1U;
    }
    return flags;
}

std::vector<uint32_t>
CountTasks(const Problem& problem, const std::vector<uint8_t>& tasks)
{
    std::vector<uint32_t> counts(problem.stations);
    for (std::size_t i = 0; i < tasks.size(); ++i)
    {
        counts[i / problem.users] += tasks[i];
    }
    return counts;
}

class SearchChecks : public OptimizerTestCase
{
  public:
    using OptimizerTestCase::OptimizerTestCase;

    void ExactMatchesBruteForce()
    {
        uint32_t infeasible = 0;
        for (uint64_t seed = 0; seed < 60; ++seed)
        {
            const Problem problem = DrawTiny(seed);
            const double bestW = TryEveryTaskSet(problem);
            m_options.effort = 0;
            const Solution exact = Solve(problem, Algorithm::EXACT);
            if (bestW == NO_ANSWER)
            {
                ++infeasible;
                Expect(exact.status == SolveStatus::INFEASIBLE, "there is no answer");
                continue;
            }
            Expect(exact.optimal, "the search ends");
            ExpectNear(exact.GetTotalPowerW(), bestW, 2e-6, problem.name);
            ExpectNear(exact.lowerBoundW.value_or(0), bestW, 3e-6, "the bound meets it");
            for (Algorithm heuristic :
                 {Algorithm::MIXED_L12, Algorithm::LOG_SUM, Algorithm::LOCAL_SEARCH})
            {
                Expect(Solve(problem, heuristic).status != SolveStatus::INFEASIBLE,
                       "no false proof");
            }
        }
        Expect(infeasible >= 3 && infeasible <= 30, "both kinds were drawn");
    }

    void SmallLocalSearchMatchesBruteForce()
    {
        const char* const setting = std::getenv("EDGE_INFERENCE_DRAWS");
        const uint64_t draws = setting != nullptr ? std::stoull(setting) : 100;
        uint32_t trapped = 0;
        for (uint64_t seed = 0; seed < draws; ++seed)
        {
            const Problem problem = DrawTiny(1000 + seed, 2 + seed / 6 % 3);
            const double bestW = TryEveryTaskSet(problem);
            m_options.effort = 1;
            const Solution searched = Solve(problem, Algorithm::LOCAL_SEARCH);
            if (bestW == NO_ANSWER)
            {
                Expect(searched.status == SolveStatus::INFEASIBLE, "there is no answer");
                continue;
            }
            ExpectNear(searched.GetTotalPowerW(), bestW, 2e-6, problem.name);
            m_options.effort = 0;
            const Solution descended = Solve(problem, Algorithm::LOCAL_SEARCH);
            trapped += descended.GetTotalPowerW() > 1.001 * bestW ? 1 : 0;
        }
        Expect(trapped > 0, "a descent alone does not find them all");
    }

    void StoppedSearchGivesATrueBound()
    {
        uint32_t stopped = 0;
        m_options.effort = 0;
        for (uint64_t seed = 0; seed < 30; ++seed)
        {
            const Problem problem = DrawTiny(seed);
            const double bestW = TryEveryTaskSet(problem);
            for (m_options.nodeLimit = 1; m_options.nodeLimit < 6; m_options.nodeLimit += 2)
            {
                const Solution early = Solve(problem, Algorithm::EXACT);
                if (IsSolved(early))
                {
                    stopped += early.optimal ? 0 : 1;
                    Expect(early.lowerBoundW.value_or(NO_ANSWER) <= bestW, "the bound is true");
                    Expect(!early.optimal || early.GetTotalPowerW() <= bestW * (1 + 2e-6),
                           "so is the claim");
                }
            }
        }
        Expect(stopped >= 10, "searches were stopped");
    }

    void MoreWorkNeverCostsPower()
    {
        double shortestW = 0;
        double cheapestW = 0;
        for (uint64_t seed = 0; seed < 8; ++seed)
        {
            const Problem problem = ProblemDrawer(seed).DrawCell(8, 15, 2, 2);
            m_options = {};
            const Solution shortest = Solve(problem, Algorithm::LOG_SUM);
            m_options.prefix = PrefixRule::CHEAPEST;
            const Solution cheapest = Solve(problem, Algorithm::LOG_SUM);
            Expect(cheapest.GetTotalPowerW() <= shortest.GetTotalPowerW(), "the cheapest prefix");
            Expect(std::equal(shortest.tasks.begin(),
                              shortest.tasks.end(),
                              cheapest.tasks.begin(),
                              std::less_equal<>()),
                   "it extends the shortest");
            shortestW += shortest.GetTotalPowerW();
            cheapestW += cheapest.GetTotalPowerW();

            const Solution perturbed = Solve(problem, Algorithm::LOCAL_SEARCH);
            m_options.effort = 0;
            Expect(perturbed.GetTotalPowerW() <=
                       Solve(problem, Algorithm::LOCAL_SEARCH).GetTotalPowerW(),
                   "perturbations");
            Expect(Solve(problem, Algorithm::LOCAL_SEARCH, perturbed.tasks).GetTotalPowerW() <=
                       perturbed.GetTotalPowerW() * (1 + 1e-6),
                   "a warm start");
            Expect(IsSolved(Solve(problem, Algorithm::LOCAL_SEARCH, std::vector<uint8_t>(120, 0))),
                   "a useless start");
        }
        Expect(cheapestW < shortestW, "the option changes something");
    }

    void SearchesEndWhateverTheCosts()
    {
        for (uint64_t seed = 0; seed < 40; ++seed)
        {
            // Transmit power is lost in the rounding of these totals.
            Problem problem = ProblemDrawer(seed).DrawCell(5, 3, 1, -10);
            problem.computePowerW.assign(15, 1e15);
            problem.maxPowerW.assign(5, 10);
            ExpectNear(Solve(problem, Algorithm::LOCAL_SEARCH).computePowerW,
                       3e15,
                       0,
                       "one task each");
        }
        // Nearly free tasks leave a user 2^32 sets to choose from.
        Problem problem = ProblemDrawer(0).DrawCell(32, 4, 2, 4);
        problem.computePowerW.assign(problem.computePowerW.size(), 1e-4);
        m_options.nodeLimit = 1;
        const Solution early = Solve(problem, Algorithm::EXACT);
        Expect(IsSolved(early) && !early.optimal, "one node proves nothing");
    }

    void WakePowerEmptiesAStation()
    {
        // Each user hears its own station with gain 10 and the other with gain 5, on its own
        // antenna.
        Problem problem = MakePlain(2, 2, {10, 0, 0, 5, 5, 0, 0, 10});
        problem.wakePowerW = {0.5, 5000};
        for (Algorithm algorithm :
             {Algorithm::MIXED_L12, Algorithm::LOG_SUM, Algorithm::LOCAL_SEARCH, Algorithm::EXACT})
        {
            ExpectNear(Solve(problem, algorithm).GetTotalPowerW(),
                       2 + 0.5 + 0.01 + 0.04,
                       1e-9,
                       "one station");
        }
        ExpectNear(Solve(problem, Algorithm::COORDINATED).wakePowerW,
                   5000.5,
                   1e-12,
                   "both stations");
    }

    void TaskLimitsAreMet()
    {
        uint32_t problems = 0;
        std::array<uint32_t, 2> solved{};
        for (uint64_t seed = 0; seed < 40; ++seed)
        {
            // The known answer is the best for other costs, so it is not the one that a search
            // finds.
            ProblemDrawer drawer(seed);
            Problem problem = drawer.DrawCell(8, 15, 2, 2.0 * static_cast<double>(seed % 5));
            Problem other = problem;
            drawer.AddCosts(other);
            other.allowed.clear();
            const Solution known = Solve(other, Algorithm::LOCAL_SEARCH);
            if (!IsSolved(known))
            {
                continue;
            }
            ++problems;
            problem.maxTasks = CountTasks(problem, known.tasks);
            std::for_each(problem.maxTasks.begin(), problem.maxTasks.end(), [](uint32_t& limit) {
                ++limit;
            });
            for (std::size_t i = 0; i < solved.size(); ++i)
            {
                const Solution solution =
                    Solve(problem, i == 0 ? Algorithm::LOG_SUM : Algorithm::LOCAL_SEARCH);
                Expect(solution.status != SolveStatus::INFEASIBLE, "no false proof");
                solved[i] += IsSolved(solution) ? 1 : 0;
            }
        }
        Expect(problems >= 30 && 10 * std::min(solved[0], solved[1]) >= 9 * problems,
               "nine in ten");
    }

    void TaskLimitsNeedAProof()
    {
        // Each user needs both stations, which have room for one task each.
        Problem problem = MakePlain(2, 2, {0.9, 0, 0, 0.9, 0.9, 0, 0, 0.9});
        problem.maxTasks = {1, 1};
        Expect(Solve(problem, Algorithm::LOG_SUM).status == SolveStatus::NOT_CONVERGED, "no proof");
        Expect(Solve(problem, Algorithm::EXACT).status == SolveStatus::INFEASIBLE, "by exhaustion");
        problem.maxPowerW = {10, 10};
        problem.maxTasks = {1, 0};
        Expect(Solve(problem, Algorithm::LOG_SUM).status == SolveStatus::INFEASIBLE, "by counting");
    }

    void AdmissionIsHeaviest()
    {
        for (uint64_t seed = 0; seed < 40; ++seed)
        {
            ProblemDrawer drawer(seed);
            Problem problem = drawer.DrawCell(2, 8, 2, drawer.Uniform(0, 25));
            for (uint32_t k = 0; k < problem.users && seed % 2 == 0; ++k)
            {
                problem.priority.push_back(drawer.Uniform(1, 5));
            }
            if (seed % 3 == 0)
            {
                drawer.AddCosts(problem);
            }
            m_options.admit = false;
            double heaviest = 0;
            for (uint32_t bits = 1; bits < 1U << problem.users; ++bits)
            {
                const std::vector<uint8_t> users = ToFlags(bits, problem.users);
                if (Weigh(problem, users) > heaviest &&
                    IsSolved(Solve(SelectUsers(problem, users), Algorithm::COORDINATED)))
                {
                    heaviest = Weigh(problem, users);
                }
            }
            m_options.admit = true;
            const Solution solution = Solve(problem, ALL_ALGORITHMS[seed % 5]);
            ExpectNear(Weigh(problem, solution.admitted), heaviest, 1e-12, "the admitted weight");
        }
    }

    void AdmissionAtTheExtremes()
    {
        m_options.admit = true;
        m_options.effort = 0;
        const Solution nobody = Solve(MakePlain(1, 2, {0.5, 0}), Algorithm::EXACT);
        Expect(IsSolved(nobody) && nobody.admitted == std::vector<uint8_t>{0, 0},
               "all are out of reach");

        // The first user takes all the power; the other two would fit together.
        Problem problem = MakePlain(1, 3, {1, 0, 10, 0, 0, 10});
        Expect(Solve(problem, Algorithm::LOG_SUM).admitted == std::vector<uint8_t>{0, 1, 1},
               "two beat one");
        problem.priority = {2.1, 1, 1};
        Expect(Solve(problem, Algorithm::LOG_SUM).admitted == std::vector<uint8_t>{1, 0, 0},
               "unless it outweighs them");
        problem.priority = {1, 2, 3};
        problem.maxTasks = {1};
        Expect(Solve(problem, Algorithm::LOG_SUM).admitted == std::vector<uint8_t>{0, 0, 1},
               "room for one");
    }

  private:
    static double Weigh(const Problem& problem, const std::vector<uint8_t>& users)
    {
        std::vector<double> weights = problem.priority;
        weights.resize(problem.users, 1);
        return std::inner_product(users.begin(), users.end(), weights.begin(), 0.0);
    }

    static Problem DrawTiny(uint64_t seed, uint32_t users = 3)
    {
        ProblemDrawer drawer(seed);
        const uint32_t stations = drawer.Integer(12 / users - 1, 12 / users);
        const uint32_t antennas = drawer.Integer(1, 2);
        Problem problem = drawer.DrawCell(stations, users, antennas, drawer.Uniform(0, 15));
        problem.name = "tiny-" + std::to_string(seed);
        if (seed % 2 == 0)
        {
            drawer.AddCosts(problem);
        }
        for (uint32_t n = 0; n < stations && seed % 3 == 0; ++n)
        {
            problem.maxTasks.push_back(drawer.Integer(0, 2));
        }
        return problem;
    }

    /// \return the least total over all task sets, each with its least-power beams
    double TryEveryTaskSet(const Problem& problem)
    {
        Problem fixed = problem;
        fixed.maxTasks.clear();
        double bestW = NO_ANSWER;
        for (uint32_t bits = 1; bits < 1U << problem.computePowerW.size(); ++bits)
        {
            fixed.allowed = ToFlags(bits, problem.computePowerW.size());
            const std::vector<uint32_t> counts = CountTasks(problem, fixed.allowed);
            if (std::equal(problem.allowed.begin(),
                           problem.allowed.end(),
                           fixed.allowed.begin(),
                           std::greater_equal<>()) &&
                std::equal(problem.maxTasks.begin(),
                           problem.maxTasks.end(),
                           counts.begin(),
                           std::greater_equal<>()))
            {
                const Solution solution = Solve(fixed, Algorithm::COORDINATED);
                bestW = IsSolved(solution) ? std::min(bestW, solution.GetTotalPowerW()) : bestW;
            }
        }
        return bestW;
    }
};

MethodSuite<SearchChecks> g_suite(
    "edge-inference-search",
    {{"exact finds what trying every set finds", &SearchChecks::ExactMatchesBruteForce},
     {"so does local search on 12 links", &SearchChecks::SmallLocalSearchMatchesBruteForce},
     {"a stopped search gives a true bound", &SearchChecks::StoppedSearchGivesATrueBound},
     {"more work never costs power", &SearchChecks::MoreWorkNeverCostsPower},
     {"searches end whatever the costs", &SearchChecks::SearchesEndWhateverTheCosts},
     {"wake power empties a station", &SearchChecks::WakePowerEmptiesAStation},
     {"task limits one above a known answer are met", &SearchChecks::TaskLimitsAreMet},
     {"task limits are infeasible only with a proof", &SearchChecks::TaskLimitsNeedAProof},
     {"admission finds the heaviest set of users", &SearchChecks::AdmissionIsHeaviest},
     {"admission at the extremes", &SearchChecks::AdmissionAtTheExtremes}});

} // namespace
} // namespace ns3::edge
