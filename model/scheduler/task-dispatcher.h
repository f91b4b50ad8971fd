// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TASK_DISPATCHER_H
#define EDGE_TASK_DISPATCHER_H

#include "../compute/accelerator-queue.h"
#include "../radio/backhaul.h"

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
};

/// Follows tasks through the stations.
class TaskListener
{
  public:
    virtual ~TaskListener() = default;

    virtual void OnScheduled(const Task& task, const std::vector<uint32_t>& stations) = 0;

    /// One of the stations has begun its copy.
    virtual void OnStarted(const Task& task, const TaskCost& cost) = 0;

    /**
     * All the stations hold the result.
     * \param start when the copy that finished last was begun
     */
    virtual void OnFinished(const Task& task,
                            const std::vector<uint32_t>& stations,
                            const Time& start) = 0;
};

/// Takes each copy of a task over the backhaul and through its station's accelerator.
class TaskDispatcher : public Object
{
  public:
    static TypeId GetTypeId();

    TaskDispatcher(const Ptr<Backhaul>& backhaul, std::vector<Ptr<AcceleratorQueue>> accelerators);

    /// \param listener must outlive the simulation's events
    void SetListener(TaskListener& listener);

    /// \return the stations whose backlog leaves room for more tasks
    std::vector<uint32_t> ListOpenStations() const;

    const AcceleratorQueue& GetAccelerator(uint32_t station) const;

    void Dispatch(const Task& task, const std::vector<uint32_t>& stations);

  protected:
    void DoDispose() override;

  private:
    struct Copies;

    void Compute(uint32_t station, const std::shared_ptr<Copies>& copies);

    uint32_t m_maxBacklog{0};
    Ptr<Backhaul> m_backhaul;
    std::vector<Ptr<AcceleratorQueue>> m_accelerators;
    std::vector<uint64_t> m_backlogs; //!< By station: tasks that are dispatched and not begun.
    TaskListener* m_listener{nullptr};
};

} // namespace ns3::edge

#endif // EDGE_TASK_DISPATCHER_H
