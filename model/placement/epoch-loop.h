// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_EPOCH_LOOP_H
#define EDGE_EPOCH_LOOP_H

#include "epoch-view.h"

namespace ns3::edge
{

/// Holds the waiting requests and puts them to the scheduler, by cluster, in each epoch with any.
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

    /// \return those of a cluster's stations that the scheduler picks for a user's ordinary traffic
    std::vector<uint32_t> PickCarriers(uint32_t cluster, uint32_t user) const;

  protected:
    void DoDispose() override;

  private:
    void ScheduleEpoch();
    void RunEpoch();

    Time m_epoch;
    std::string m_objective;
    std::string m_gains;
    uint32_t m_maxWaiting{0};
    Ptr<TaskScheduler> m_scheduler;
    Ptr<RadioChannel> m_radio;
    Ptr<TaskDispatcher> m_dispatcher;
    ReportCallback m_report;
    std::map<uint32_t, Backlog> m_backlogs;
    Time m_lastRun{TimeStep(0) - TimeStep(1)};
    bool m_scheduled{false};
    bool m_seenDeadlines{false};
};

} // namespace ns3::edge

#endif // EDGE_EPOCH_LOOP_H
