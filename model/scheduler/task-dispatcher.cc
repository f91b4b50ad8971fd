// SPDX-License-Identifier: GPL-2.0-only

#include "task-dispatcher.h"

#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::edge
{

/// A task at the stations that run it.
struct TaskDispatcher::Copies
{
    Task task;
    std::vector<uint32_t> stations;
    std::size_t unfinished;
    std::map<uint32_t, Time> starts; //!< By station.
};

NS_OBJECT_ENSURE_REGISTERED(TaskDispatcher);

TypeId
TaskDispatcher::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::TaskDispatcher")
            .SetParent<Object>()
            .SetGroupName("EdgeInference")
            .AddAttribute("MaxBacklog",
                          "A station gets no tasks in an epoch if this many have yet to start.",
                          UintegerValue(64),
                          MakeUintegerAccessor(&TaskDispatcher::m_maxBacklog),
                          MakeUintegerChecker<uint32_t>(1));
    return tid;
}

TaskDispatcher::TaskDispatcher(const Ptr<Backhaul>& backhaul,
                               std::vector<Ptr<AcceleratorQueue>> accelerators)
    : m_backhaul(backhaul),
      m_accelerators(std::move(accelerators)),
      m_backlogs(m_accelerators.size(), 0)
{
}

void
TaskDispatcher::SetListener(TaskListener& listener)
{
    m_listener = &listener;
}

std::vector<uint32_t>
TaskDispatcher::ListOpenStations() const
{
    std::vector<uint32_t> stations;
    for (uint32_t n = 0; n < m_backlogs.size(); ++n)
    {
        if (m_backlogs[n] < m_maxBacklog)
        {
            stations.push_back(n);
        }
    }
    return stations;
}

const AcceleratorQueue&
TaskDispatcher::GetAccelerator(uint32_t station) const
{
    return *m_accelerators.at(station);
}

void
TaskDispatcher::Dispatch(const Task& task, const std::vector<uint32_t>& stations)
{
    m_listener->OnScheduled(task, stations);
    const auto copies = std::make_shared<Copies>(Copies{task, stations, stations.size(), {}});
    for (const uint32_t n : stations)
    {
        ++m_backlogs[n];
        m_backhaul->Send(n, task.inputBytes, [this, n, copies] { Compute(n, copies); });
    }
}

void
TaskDispatcher::DoDispose()
{
    m_backhaul = nullptr;
    m_accelerators.clear();
    Object::DoDispose();
}

void
TaskDispatcher::Compute(uint32_t station, const std::shared_ptr<Copies>& copies)
{
    const auto started = [this, station, copies](const TaskCost& cost) {
        --m_backlogs[station];
        copies->starts[station] = Simulator::Now();
        m_listener->OnStarted(copies->task, cost);
    };
    const auto finished = [this, station, copies] {
        if (--copies->unfinished == 0)
        {
            m_listener->OnFinished(copies->task, copies->stations, copies->starts[station]);
        }
    };
    m_accelerators[station]->Submit({copies->task.dnn, started, finished});
}

} // namespace ns3::edge
