// SPDX-License-Identifier: GPL-2.0-only

// A scheduler of one's own, in the general scenario. Compare it with --scheduler=log-sum.

#include "ns3/config.h"
#include "ns3/edge-scenario.h"
#include "ns3/edge-task-scheduler.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>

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
        for (uint32_t k = 0; k < problem.users; ++k)
        {
            std::vector<std::pair<double, uint32_t>> ranking;
            for (uint32_t n = 0; n < problem.stations; ++n)
            {
                if (problem.IsAllowed(n, k))
                {
                    ranking.emplace_back(GetGain(problem, n, k), n);
                }
            }
            std::sort(ranking.rbegin(), ranking.rend());
            for (std::size_t i = 0; i < ranking.size() && i < m_copies; ++i)
            {
                decision.tasks[problem.Link(ranking[i].second, k)] = 1;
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
