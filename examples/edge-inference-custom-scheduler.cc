// SPDX-License-Identifier: GPL-2.0-only

// A scheduler of one's own, in the general scenario. Compare it with --scheduler=log-sum.

#include "ns3/config.h"
#include "ns3/edge-scenario.h"
#include "ns3/edge-task-scheduler.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <numeric>

using namespace ns3;

/// Runs each user's requests at the stations with the strongest channels to it.
class StrongestScheduler : public edge::TaskScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::StrongestScheduler")
                .SetParent<edge::TaskScheduler>()
                .AddConstructor<StrongestScheduler>()
                .AddAttribute("Copies",
                              "How many stations run each request.",
                              UintegerValue(3),
                              MakeUintegerAccessor(&StrongestScheduler::m_copies),
                              MakeUintegerChecker<uint32_t>(1));
        return tid;
    }

    edge::Solution Decide(const edge::EpochState& state) override
    {
        const edge::Problem& problem = state.problem;
        edge::Solution decision; // With no beams, the module finds the cheapest.
        decision.tasks.assign(problem.stations * problem.users, 0);
        std::vector<uint32_t> room = problem.maxTasks; // Empty if time is no limit.
        room.resize(problem.stations, problem.users);
        std::vector<uint32_t> users(problem.users);
        std::iota(users.begin(), users.end(), 0);
        std::stable_sort(users.begin(), users.end(), [&problem](uint32_t a, uint32_t b) {
            return problem.priority[a] > problem.priority[b];
        });
        for (uint32_t copy = 0; copy < std::min(m_copies, problem.stations); ++copy)
        {
            for (const uint32_t k : users) // Everybody gets a first copy before any has a second.
            {
                uint32_t best = 0;
                double bestGain = 0;
                for (uint32_t n = 0; n < problem.stations; ++n)
                {
                    if (problem.IsAllowed(n, k) && room[n] > 0 &&
                        decision.tasks[problem.Link(n, k)] == 0 &&
                        GetGain(problem, n, k) > bestGain)
                    {
                        best = n;
                        bestGain = GetGain(problem, n, k);
                    }
                }
                if (bestGain > 0)
                {
                    decision.tasks[problem.Link(best, k)] = 1;
                    --room[best];
                }
            }
        }
        return decision;
    }

  private:
    static double GetGain(const edge::Problem& problem, uint32_t station, uint32_t user)
    {
        double gain = 0;
        for (uint32_t l = 0; l < problem.antennas; ++l)
        {
            gain += std::norm(problem.channel[problem.Antenna(station, user, l)]);
        }
        return gain;
    }

    uint32_t m_copies{0};
};

NS_OBJECT_ENSURE_REGISTERED(StrongestScheduler);

int
main(int argc, char* argv[])
{
    Config::SetDefault("ns3::edge::InferenceHelper::Scheduler",
                       StringValue("ns3::StrongestScheduler"));
    return edge::RunScenario(__FILE__, argc, argv);
}
