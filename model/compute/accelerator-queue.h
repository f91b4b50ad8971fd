// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ACCELERATOR_QUEUE_H
#define EDGE_ACCELERATOR_QUEUE_H

#include "../energy/station-state.h"
#include "token-engine.h"

#include "ns3/edge-drop-reason.h"
#include "ns3/edge-energy-model.h"

#include <functional>
#include <list>
#include <map>

namespace ns3::edge
{

/// Runs one site's tasks on the lanes of its accelerator, while the site works, as a policy
/// decides.
class AcceleratorQueue : public Object
{
  public:
    /// Why a task cannot run here.
    struct Obstacle
    {
        DropReason reason;
        std::string sentence;
    };

    /// Called for each batch or iteration that the task is in.
    /// \param share the batch's duration, and the task's part of its power
    using StartCallback = std::function<void(uint64_t request, const TaskCost& share)>;
    using FinishCallback = std::function<void(uint64_t request)>;

    static TypeId GetTypeId();

    /// When the site goes down, its tasks vanish without a callback.
    AcceleratorQueue(const Ptr<AcceleratorModel>& model,
                     const Ptr<QueuePolicy>& policy,
                     const Ptr<EnergyModel>& energy,
                     const Ptr<NodeState>& state);

    /// \param token called for each token of a sequence but the last, which finishes it
    void SetCallbacks(StartCallback started, FinishCallback finished, FinishCallback token = {});

    /// \param tokens a prompt's, with as many of the output as are known
    std::optional<Obstacle> FindObstacle(const DnnProfile& dnn, uint64_t tokens) const;

    /// Adds a task that arrives now, and meets no obstacle.
    void Submit(QueuedTask task, uint32_t outputTokens = 0);

    /// Takes out a task, unless it has begun.
    void Remove(uint64_t request);

    /// Takes out a language model's sequence, even if it has begun.
    void Abort(uint64_t request);

    /// \param coming tasks that have yet to arrive, in order
    Forecast Predict(std::vector<QueuedTask> coming) const;

    /// \return a task's time when alone, and the power that it adds to that of the idle accelerator
    TaskCost GetAddedCost(const DnnProfile& dnn, uint32_t clockLevel = 0) const;

    /// The same. A language model's cost is that of joining the sequences that run now.
    TaskCost GetAddedCost(const QueuedTask& task) const;

    /// \return that time, or the part of it before the first token
    Time GetResponseTime(const QueuedTask& task) const;

    std::vector<double> GetClocksHz() const;

    /// \return the least that a task adds to the idle accelerator's joules, in any batch, at any
    /// clock
    double GetLeastEnergyJ(const DnnProfile& dnn) const;

    double GetIdlePowerW() const;

    /// \return the joules that belong to no task
    double GetIdleEnergyJ() const;

    std::size_t GetNWaiting() const;
    std::size_t GetNRunning() const;
    uint64_t GetNStarted() const;

    /// \return whether the cost of any batch so far was an estimate
    bool HasEstimates() const;

  protected:
    void DoInitialize() override;
    void DoDispose() override;

  private:
    struct Running
    {
        std::vector<QueuedTask> tasks;
        double powerW{0};
        Time end;
        EventId finish;
        TokenEngine* engine{nullptr}; //!< If it is an iteration.
    };

    TaskCost GetCost(const DnnProfile& dnn, std::size_t batch, uint32_t level) const;
    TaskCost GetCost(const std::vector<QueuedTask>& batch) const;
    TokenEngine& GetEngine(const QueuedTask& task) const;
    Forecast PredictBatches(const std::vector<QueuedTask>& coming, const Time& working) const;
    bool HasFreeLane() const;
    void TakeLane(std::vector<QueuedTask> tasks, TokenEngine* engine, const TaskCost& cost);
    void ScheduleIterations();
    void StartIterations();
    Batch Ask(const std::deque<QueuedTask>& tasks, const Time& now) const;
    bool CanStart() const;
    void OnMode();
    void ScheduleStart();
    void StartChosen(const Batch& batch);
    void Start(const Batch& batch);
    void StartBatches();
    void Finish(uint64_t key);
    void UpdatePower();

    Time m_batchWindow;
    Ptr<AcceleratorModel> m_model;
    Ptr<QueuePolicy> m_policy;
    Ptr<EnergyModel> m_energy;
    Ptr<NodeState> m_state;
    StartCallback m_onStart;
    FinishCallback m_onFinish;
    FinishCallback m_onToken;
    mutable std::list<TokenEngine> m_engines; //!< The one that has waited longest first.
    EventId m_nextIterations;
    uint64_t m_keys{0};
    std::deque<QueuedTask> m_waiting;
    std::map<uint64_t, Running> m_batches; //!< The running ones, by the count of earlier ones.
    std::map<double, uint32_t> m_batchesByPowerW; //!< Counts, so that the sum cannot drift.
    std::size_t m_running{0};
    uint64_t m_started{0};
    bool m_estimates{false};
    EventId m_nextStart;
    double m_idleSettledJ{0};
    double m_idleW{0};
    Time m_idleSince;
};

} // namespace ns3::edge

#endif // EDGE_ACCELERATOR_QUEUE_H
