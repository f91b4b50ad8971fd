// SPDX-License-Identifier: GPL-2.0-only

// The schedulers that hand an epoch to one of the optimizer's algorithms.

#include "../../core/name-checker.h"
#include "../../core/thread-optimizer.h"
#include "../../optimizer/option-ranges.h"
#include "edge-task-scheduler.h"
#include "link-draft.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/uinteger.h"

#include <map>
#include <mutex>

namespace ns3::edge
{

/// Solves each epoch with admission.
class OptimizerScheduler : public TaskScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::OptimizerScheduler")
                .SetParent<TaskScheduler>()
                .SetGroupName("EdgeInference")
                .AddAttribute("IterationLimit",
                              "Iterations after which the beams of one task set are given up.",
                              UintegerValue(OptimizerOptions{}.iterationLimit),
                              MakeUintegerAccessor(&OptimizerScheduler::m_iterationLimit),
                              MakeUintegerChecker<uint32_t>(1));
        return tid;
    }

    Solution Decide(const EpochState& state) override
    {
        return Solve(state.problem, {});
    }

    bool IsThreadSafe() const override
    {
        return true;
    }

  protected:
    /// Sets the algorithm and its own settings.
    virtual void Configure(OptimizerOptions& options) const = 0;

    Solution Solve(const Problem& problem, const std::vector<uint8_t>& startTasks) const
    {
        OptimizerOptions options;
        options.admit = true;
        options.iterationLimit = m_iterationLimit;
        Configure(options);
        return GetThreadOptimizer().Solve(problem, options, startTasks);
    }

  private:
    uint32_t m_iterationLimit{0};
};

/// Every station computes every task, or as many as it has time for.
class CoordinatedScheduler : public OptimizerScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::CoordinatedScheduler")
                                      .SetParent<OptimizerScheduler>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<CoordinatedScheduler>();
        return tid;
    }

    Solution Decide(const EpochState& state) override
    {
        Problem problem = state.problem;
        if (!problem.maxTasks.empty())
        {
            std::vector<double> gains(problem.computePowerW.size(), 0);
            for (std::size_t i = 0; i < problem.channel.size(); ++i)
            {
                gains[i / problem.antennas] += std::norm(problem.channel[i]);
            }
            problem.allowed = DraftLinks(problem, gains, problem.stations);
            problem.maxTasks.clear();
        }
        return Solve(problem, {});
    }

  protected:
    void Configure(OptimizerOptions& options) const override
    {
        options.algorithm = Algorithm::COORDINATED;
    }
};

/// The paper's three stages.
class ThreeStageScheduler : public OptimizerScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::ThreeStageScheduler")
                .SetParent<OptimizerScheduler>()
                .SetGroupName("EdgeInference")
                .AddAttribute("Prefix",
                              "Which feasible prefix of the ordered tasks stage 2 keeps.",
                              StringValue("shortest"),
                              MakeStringAccessor(&ThreeStageScheduler::m_prefix),
                              MakeNameChecker({"shortest", "cheapest"}));
        return tid;
    }

  protected:
    PrefixRule GetPrefixRule() const
    {
        return m_prefix == "cheapest" ? PrefixRule::CHEAPEST : PrefixRule::SHORTEST;
    }

  private:
    std::string m_prefix;
};

/// The three stages, with the convex group norm in stage 1.
class MixedL12Scheduler : public ThreeStageScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::MixedL12Scheduler")
                                      .SetParent<ThreeStageScheduler>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<MixedL12Scheduler>();
        return tid;
    }

  protected:
    void Configure(OptimizerOptions& options) const override
    {
        options.algorithm = Algorithm::MIXED_L12;
        options.prefix = GetPrefixRule();
    }
};

/// The three stages, with the reweighted log-sum in stage 1.
class LogSumScheduler : public ThreeStageScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::LogSumScheduler")
                .SetParent<ThreeStageScheduler>()
                .SetGroupName("EdgeInference")
                .AddConstructor<LogSumScheduler>()
                .AddAttribute("Sharpness",
                              "The paper's p, per square-root watt.",
                              DoubleValue(OptimizerOptions{}.sharpness),
                              MakeDoubleAccessor(&LogSumScheduler::m_sharpness),
                              MakeDoubleChecker<double>(SHARPNESS_RANGE.low, SHARPNESS_RANGE.high))
                .AddAttribute("ProximalWeight",
                              "The paper's beta.",
                              DoubleValue(OptimizerOptions{}.proximalWeight),
                              MakeDoubleAccessor(&LogSumScheduler::m_proximalWeight),
                              MakeDoubleChecker<double>(PROXIMAL_WEIGHT_RANGE.low,
                                                        PROXIMAL_WEIGHT_RANGE.high))
                .AddAttribute("MaxReweightings",
                              "The most iterations of stage 1.",
                              UintegerValue(OptimizerOptions{}.maxReweightings),
                              MakeUintegerAccessor(&LogSumScheduler::m_maxReweightings),
                              MakeUintegerChecker<uint32_t>(1))
                .AddAttribute("WeightTolerance",
                              "Stage 1 stops when the weights change by less than this.",
                              DoubleValue(OptimizerOptions{}.weightTolerance),
                              MakeDoubleAccessor(&LogSumScheduler::m_weightTolerance),
                              MakeDoubleChecker<double>(WEIGHT_TOLERANCE_RANGE.low,
                                                        WEIGHT_TOLERANCE_RANGE.high));
        return tid;
    }

  protected:
    void Configure(OptimizerOptions& options) const override
    {
        options.algorithm = Algorithm::LOG_SUM;
        options.prefix = GetPrefixRule();
        options.sharpness = m_sharpness;
        options.proximalWeight = m_proximalWeight;
        options.maxReweightings = m_maxReweightings;
        options.weightTolerance = m_weightTolerance;
    }

  private:
    double m_sharpness{0};
    double m_proximalWeight{0};
    uint32_t m_maxReweightings{0};
    double m_weightTolerance{0};
};

/// A search on the true objective, which can start from each user's last stations.
class SearchScheduler : public OptimizerScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::SearchScheduler")
                .SetParent<OptimizerScheduler>()
                .SetGroupName("EdgeInference")
                .AddAttribute("Effort",
                              "Scales the work of the local search and of admission.",
                              UintegerValue(OptimizerOptions{}.effort),
                              MakeUintegerAccessor(&SearchScheduler::m_effort),
                              MakeUintegerChecker<uint32_t>())
                .AddAttribute("WarmStart",
                              "Whether the search starts from the last epoch's tasks.",
                              BooleanValue(true),
                              MakeBooleanAccessor(&SearchScheduler::m_warmStart),
                              MakeBooleanChecker());
        return tid;
    }

    Solution Decide(const EpochState& state) override
    {
        Solution solution =
            Solve(state.problem, m_warmStart ? Recall(state) : std::vector<uint8_t>{});
        Remember(state, solution);
        return solution;
    }

  protected:
    uint32_t GetEffort() const
    {
        return m_effort;
    }

  private:
    /// \return each user's last tasks and every link of one new to the cluster; nothing if all are
    std::vector<uint8_t> Recall(const EpochState& state)
    {
        const std::scoped_lock lock(m_mutex);
        const Problem& problem = state.problem;
        std::vector<uint8_t> tasks(state.distanceM.size());
        bool known = false;
        for (uint32_t k = 0; k < problem.users; ++k)
        {
            const auto last = m_lastStations.find(state.users[k]);
            const bool isNew =
                last == m_lastStations.end() || !std::binary_search(state.stations.begin(),
                                                                    state.stations.end(),
                                                                    last->second.front());
            known = known || !isNew;
            for (uint32_t n = 0; n < problem.stations; ++n)
            {
                const bool used =
                    isNew ||
                    std::count(last->second.begin(), last->second.end(), state.stations[n]) > 0;
                tasks[problem.Link(n, k)] = used && problem.IsAllowed(n, k) ? 1 : 0;
            }
        }
        return known ? tasks : std::vector<uint8_t>{};
    }

    void Remember(const EpochState& state, const Solution& solution)
    {
        const std::scoped_lock lock(m_mutex);
        for (uint32_t k = 0; k < state.problem.users; ++k)
        {
            m_lastStations.erase(state.users[k]);
            for (uint32_t n = 0; n < state.problem.stations; ++n)
            {
                if (solution.tasks[state.problem.Link(n, k)] != 0)
                {
                    m_lastStations[state.users[k]].push_back(state.stations[n]);
                }
            }
        }
    }

    uint32_t m_effort{0};
    bool m_warmStart{false};
    std::map<uint32_t, std::vector<uint32_t>> m_lastStations; //!< By user.
    std::mutex m_mutex; //!< For that map. No two clusters have a user in common.
};

/// Add, drop and swap moves.
class LocalSearchScheduler : public SearchScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::LocalSearchScheduler")
                                      .SetParent<SearchScheduler>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<LocalSearchScheduler>();
        return tid;
    }

  protected:
    void Configure(OptimizerOptions& options) const override
    {
        options.algorithm = Algorithm::LOCAL_SEARCH;
        options.effort = GetEffort();
    }
};

/// Branch and bound.
class ExactScheduler : public SearchScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::ExactScheduler")
                .SetParent<SearchScheduler>()
                .SetGroupName("EdgeInference")
                .AddConstructor<ExactScheduler>()
                .AddAttribute("NodeLimit",
                              "Nodes after which an epoch settles for its best answer so far.",
                              UintegerValue(1000),
                              MakeUintegerAccessor(&ExactScheduler::m_nodeLimit),
                              MakeUintegerChecker<uint32_t>(1));
        return tid;
    }

  protected:
    void Configure(OptimizerOptions& options) const override
    {
        options.algorithm = Algorithm::EXACT;
        options.effort = GetEffort();
        options.nodeLimit = m_nodeLimit;
    }

  private:
    uint32_t m_nodeLimit{0};
};

NS_OBJECT_ENSURE_REGISTERED(OptimizerScheduler);
NS_OBJECT_ENSURE_REGISTERED(CoordinatedScheduler);
NS_OBJECT_ENSURE_REGISTERED(ThreeStageScheduler);
NS_OBJECT_ENSURE_REGISTERED(MixedL12Scheduler);
NS_OBJECT_ENSURE_REGISTERED(LogSumScheduler);
NS_OBJECT_ENSURE_REGISTERED(SearchScheduler);
NS_OBJECT_ENSURE_REGISTERED(LocalSearchScheduler);
NS_OBJECT_ENSURE_REGISTERED(ExactScheduler);

} // namespace ns3::edge
