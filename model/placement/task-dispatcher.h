// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TASK_DISPATCHER_H
#define EDGE_TASK_DISPATCHER_H

#include "../backhaul/backhaul.h"
#include "../compute/accelerator-queue.h"
#include "../energy/node-energy-models.h"

#include <optional>
#include <vector>

namespace ns3::edge
{

/// A request that has reached the controller.
struct Task
{
    uint64_t request{0};
    uint32_t user{0};
    std::shared_ptr<const DnnProfile> dnn;
    uint32_t inputBytes{0};
    uint32_t resultBytes{0};
    Time deadline{Time::Max()}; //!< By when the user must have the result.
    Time due{Time::Max()};      //!< By when it must be computed, to leave time for the downlink.
};

/// Follows tasks through the stations.
class TaskListener
{
  public:
    virtual ~TaskListener() = default;

    virtual void OnScheduled(const Task& task, const std::vector<uint32_t>& stations) = 0;

    /// One of the stations has begun its copy.
    virtual void OnStarted(const Task& task, uint32_t station, const TaskCost& share) = 0;

    /**
     * All the stations that are left hold the result.
     * \param start when the copy that finished last was begun
     */
    virtual void OnFinished(const Task& task,
                            const std::vector<uint32_t>& stations,
                            const Time& start) = 0;

    /// The task will never have a result.
    virtual void OnLost(const Task& task, DropReason reason) = 0;
};

/// The parts of a station that a task needs.
struct Station
{
    Ptr<AcceleratorQueue> accelerator;
    Ptr<StationState> state;
    Ptr<StationEnergyModel> energy;
};

/**
 * Takes each copy of a task over the backhaul and through its station's accelerator. A task goes on
 * for as long as one of its stations is up.
 */
class TaskDispatcher : public Object
{
  public:
    static TypeId GetTypeId();

    TaskDispatcher(const Ptr<Backhaul>& backhaul, std::vector<Station> stations);

    /// \param listener must outlive the simulation's events
    void SetListener(TaskListener& listener);
    TaskListener& GetListener() const;

    const std::vector<Station>& GetStations() const;

    /// \return whether the station is up, and its backlog leaves room for more tasks
    bool IsOpen(uint32_t station) const;

    /// \return how many tasks a station has been given and has not finished
    std::size_t GetLoad(uint32_t station) const;

    /// \return what would become of a station's work, if these tasks were dispatched to it now
    AcceleratorQueue::Forecast Foresee(uint32_t station, const std::vector<Task>& tasks) const;

    void Dispatch(const Task& task, const std::vector<uint32_t>& stations);

    /// Forgets a task. Copies that have begun hold their lanes to the end.
    void Cancel(uint64_t request);

  protected:
    void DoDispose() override;

  private:
    /// A task at the stations that run it.
    struct Copies
    {
        Task task;
        std::set<uint32_t> stations; //!< Those that have not lost it.
        std::set<uint32_t> unfinished;
        std::map<uint32_t, Time> starts; //!< By station.
        Time lastStart;                  //!< Of the copy that finished last.
    };

    /// What is kept about each station.
    struct Books
    {
        std::vector<AcceleratorQueue::Job> inTransit; //!< With their expected arrivals.
        std::size_t copies{0}; //!< Of the tasks that are under way, finished here or not.
    };

    std::optional<AcceleratorQueue::Job> TakeInTransit(uint32_t station, uint64_t request);
    bool StopInTransit(uint32_t station, uint64_t request);
    void OnStart(uint32_t station, uint64_t request, const TaskCost& share);
    void OnFinish(uint32_t station, uint64_t request);
    void OnDown(uint32_t station);
    void EndIfDone(uint64_t request, DropReason lossReason);
    void UpdateBusy(uint32_t station);

    uint32_t m_maxBacklog{0};
    Ptr<Backhaul> m_backhaul;
    std::vector<Station> m_stations;
    std::vector<Books> m_books;
    std::map<uint64_t, Copies> m_tasks; //!< By request.
    TaskListener* m_listener{nullptr};
};

} // namespace ns3::edge

#endif // EDGE_TASK_DISPATCHER_H
