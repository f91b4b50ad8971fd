// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_EPOCH_LOOP_H
#define EDGE_EPOCH_LOOP_H

#include "../radio/downlink.h"
#include "deadline-check.h"
#include "edge-task-scheduler.h"
#include "epoch-plan.h"
#include "task-dispatcher.h"

namespace ns3::edge
{

/// Holds the waiting requests and puts them to the scheduler in each epoch that has any.
class EpochLoop : public Object
{
  public:
    using ReportCallback = std::function<void(const EpochReport&)>;

    static TypeId GetTypeId();

    EpochLoop(const Ptr<TaskScheduler>& scheduler,
              const Ptr<RadioChannel>& radio,
              const Ptr<TaskDispatcher>& dispatcher,
              ReportCallback report);

    const Time& GetEpoch() const;

    /// \return false if the user has too many requests waiting
    bool Submit(Task task);

    /// Forgets a task that was dropped, wherever it is.
    void Cancel(const Task& task, DropReason reason);

    /// \return the stations that the scheduler picks for a user's ordinary traffic
    std::vector<uint32_t> PickCarriers(uint32_t user) const;

  protected:
    void DoDispose() override;

  private:
    /// A user that has requests waiting.
    struct Backlog
    {
        std::vector<Task> tasks;
        std::vector<Task> offered; //!< Those of them that are in the latest epoch's problem.
        uint64_t age{0};           //!< Epochs in a row in which it was passed over.
    };

    /// One epoch's working data.
    struct Round
    {
        EpochState state;
        DeadlineCheck::Backlogs backlogs;
        std::vector<uint32_t> order; //!< The problem's users, as they are dispatched.
        std::vector<Task> hopeless;  //!< Tasks that cannot meet their deadlines.
    };

    void ScheduleEpoch();
    void RunEpoch();
    DeadlineCheck GetCheck() const;
    std::vector<Contender> ListContenders(std::vector<Task>& hopeless);
    Round Observe();
    void DescribeUsers(Round& round) const;
    void DescribeStations(Round& round) const;
    double GetMeanAirtimeS(const Round& round) const;
    EpochPlan Decide(const Round& round);
    EpochPlan Ask(const EpochState& state);
    std::vector<std::vector<Task>> ListHeldBack(const Round& round, const EpochPlan& plan) const;
    bool IsComputeBound(const Round& round, const EpochPlan& plan) const;
    void Commit(const Round& round, EpochPlan plan, EpochReport& report);
    std::string GetSchedulerName() const;

    Time m_epoch;
    std::string m_objective;
    std::string m_gains;
    uint32_t m_maxWaiting{0};
    Ptr<TaskScheduler> m_scheduler;
    Ptr<RadioChannel> m_radio;
    Ptr<TaskDispatcher> m_dispatcher;
    ReportCallback m_report;
    Optimizer m_optimizer;
    std::map<uint32_t, Backlog> m_backlogs;
    Time m_lastRun{TimeStep(0) - TimeStep(1)};
    bool m_scheduled{false};
    bool m_seenDeadlines{false};
};

} // namespace ns3::edge

#endif // EDGE_EPOCH_LOOP_H
