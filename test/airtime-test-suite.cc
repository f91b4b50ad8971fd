// SPDX-License-Identifier: GPL-2.0-only

// The planner of min-energy, against the optimum that trying everything proves.

#include "../model/optimizer/energy/airtime-planner.h"
#include "checked-test-case.h"

#include <random>

namespace ns3::edge
{

namespace
{

constexpr uint32_t STATIONS = 2;
constexpr uint32_t USERS = 3;
constexpr int SLOTS = 12;
constexpr double SYMBOLS = 1000;
constexpr double SLOT_S = 1e-3;

class AirtimeChecks : public CheckedTestCase
{
  public:
    using CheckedTestCase::CheckedTestCase;

    void TheRateTableErrsOnTheSafeSide()
    {
        for (const double bits : {20.0, 333.0, 1000.0, 4567.0})
        {
            const double sinrDb = 10 * std::log10(std::exp2(bits / SYMBOLS) - 1);
            const double aboveDb = m_rates.GetSinrDb(bits) - sinrDb;
            Expect(aboveDb > -1e-9 && aboveDb < 0.005, "the target for some bits");
            ExpectNear(m_rates.GetBits(sinrDb), bits, 1e-3, "the bits at a target");
        }
    }

    void TinyPlansAreNearTheOptimum()
    {
        constexpr int draws = 60;
        double sum = 0;
        int feasible = 0;
        for (int seed = 0; seed < draws; ++seed)
        {
            AirtimeProblem problem = Draw(seed);
            const double bestJ = TryEverything(problem);
            const AirtimePlan plan = PlanAirtime(problem, m_optimizer, {});
            const std::string name = "draw " + std::to_string(seed);
            if (std::isinf(bestJ))
            {
                Expect(plan.servedWeight < USERS, name + " cannot serve all");
                continue;
            }
            ExpectCount(std::lround(plan.servedWeight), USERS, name + " serves all");
            Expect(plan.energyJ > bestJ * (1 - 1e-6), name + " is no better than the optimum");
            ExpectNear(plan.energyJ, bestJ, 0.15, name);
            sum += plan.energyJ / bestJ;
            ++feasible;
        }
        Expect(feasible > draws / 2, "most draws are feasible");
        ExpectNear(sum / feasible, 1, 0.01, "the mean over the optimum");
    }

  private:
    AirtimeProblem Draw(int seed) const
    {
        std::mt19937_64 random(seed);
        const auto draw = [&random] { return static_cast<double>(random() >> 11U) * 0x1p-53; };
        AirtimeProblem
            problem{2, {1, 1}, {0.25, 0.25}, {9, 9}, {0, 0}, {0, 0}, 0, SLOT_S, &m_rates, {}};
        for (uint32_t k = 0; k < USERS; ++k)
        {
            Delivery& delivery = problem.deliveries.emplace_back();
            for (uint32_t n = 0; n < STATIONS; ++n)
            {
                const double amplitude = std::pow(10.0, 0.2 + draw());
                for (uint32_t l = 0; l < problem.antennas; ++l)
                {
                    const double real = draw() - 0.5;
                    delivery.gains.push_back(amplitude * std::complex(real, draw() - 0.5));
                }
            }
            delivery.noiseW = 1;
            delivery.bits = SYMBOLS * SLOTS * (0.3 + 0.9 * draw());
            delivery.window = {0, SLOTS};
            delivery.limit = SLOTS;
            delivery.senderJ.assign(STATIONS, 0.004);
        }
        return problem;
    }

    /// \return the least joules of some users that share some slots, over all their sets of senders
    double PriceGroup(const AirtimeProblem& airtime, uint32_t users, int slots)
    {
        Problem problem{"",
                        STATIONS,
                        0,
                        airtime.antennas,
                        {},
                        {},
                        {},
                        airtime.maxPowerW,
                        airtime.paEfficiency,
                        {},
                        {},
                        {},
                        {},
                        {}};
        for (uint32_t link = 0; link < STATIONS * USERS; ++link)
        {
            const Delivery& delivery = airtime.deliveries[link % USERS];
            if ((users >> (link % USERS) & 1U) == 0)
            {
                continue;
            }
            const auto* gains = &delivery.gains[std::size_t{link / USERS} * problem.antennas];
            problem.channel.insert(problem.channel.end(), gains, gains + problem.antennas);
            problem.computePowerW.push_back(0.004 / (slots * SLOT_S));
            if (link < USERS)
            {
                ++problem.users;
                problem.noiseW.push_back(1);
                problem.sinrTargetDb.push_back(
                    10 * std::log10(std::exp2(delivery.bits / slots / SYMBOLS) - 1));
            }
        }
        OptimizerOptions options;
        options.algorithm = Algorithm::COORDINATED;
        double leastJ = HUGE_VAL;
        const std::size_t links = problem.computePowerW.size();
        for (uint32_t set = 0; set < 1U << links; ++set)
        {
            problem.allowed.clear();
            for (std::size_t link = 0; link < links; ++link)
            {
                problem.allowed.push_back(set >> link & 1U);
            }
            const Solution solution = m_optimizer.Solve(problem, options);
            if (solution.status == SolveStatus::SOLVED)
            {
                leastJ = std::min(leastJ, solution.GetTotalPowerW() * slots * SLOT_S);
            }
        }
        return leastJ;
    }

    /// Every partition and every share of the slots, by the least joules for each set of users.
    double TryEverything(const AirtimeProblem& problem)
    {
        constexpr uint32_t sets = 1U << USERS;
        std::vector<std::vector<double>> leastJ(sets, std::vector<double>(SLOTS + 1, HUGE_VAL));
        for (uint32_t users = 1; users < sets; ++users)
        {
            for (int slots = 1; slots <= SLOTS; ++slots)
            {
                double& bestJ = leastJ[users][slots] = PriceGroup(problem, users, slots);
                for (uint32_t part = 1; part < users; ++part)
                {
                    for (int own = 1; (part & users) == part && own < slots; ++own)
                    {
                        bestJ =
                            std::min(bestJ, leastJ[part][own] + leastJ[users ^ part][slots - own]);
                    }
                }
            }
        }
        return leastJ.back().back();
    }

    Optimizer m_optimizer;
    RateTable m_rates{[](double db) { return SYMBOLS * std::log2(1 + std::pow(10.0, db / 10)); }};
};

MethodSuite<AirtimeChecks> g_suite(
    "edge-inference-airtime",
    {{"the rate table errs on the safe side", &AirtimeChecks::TheRateTableErrsOnTheSafeSide},
     {"tiny plans are near the optimum", &AirtimeChecks::TinyPlansAreNearTheOptimum}});

} // namespace

} // namespace ns3::edge
