// SPDX-License-Identifier: GPL-2.0-only

#include "task-dispatcher.h"

#include "../energy/node-access.h"

#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

std::vector<AcceleratorQueue::Job>::iterator
FindJob(std::vector<AcceleratorQueue::Job>& jobs, uint64_t request)
{
    return std::find_if(jobs.begin(), jobs.end(), [request](const auto& job) {
        return job.id == request;
    });
}

} // namespace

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

TaskDispatcher::TaskDispatcher(const Ptr<Backhaul>& backhaul, std::vector<Station> stations)
    : m_backhaul(backhaul),
      m_stations(std::move(stations)),
      m_books(m_stations.size())
{
    for (uint32_t n = 0; n < m_stations.size(); ++n)
    {
        m_stations[n].accelerator->SetCallbacks(
            [this, n](uint64_t request, const TaskCost& share) { OnStart(n, request, share); },
            [this, n](uint64_t request) { OnFinish(n, request); });
        NodeAccess::AddListener(*m_stations[n].state, [this, n](NodeMode) {
            if (!m_stations[n].state->IsUp())
            {
                OnDown(n);
            }
        });
    }
}

void
TaskDispatcher::SetListener(TaskListener& listener)
{
    m_listener = &listener;
}

TaskListener&
TaskDispatcher::GetListener() const
{
    return *m_listener;
}

const std::vector<Station>&
TaskDispatcher::GetStations() const
{
    return m_stations;
}

bool
TaskDispatcher::IsOpen(uint32_t station) const
{
    const Station& parts = m_stations.at(station);
    return parts.state->IsUp() &&
           m_books[station].inTransit.size() + parts.accelerator->GetNWaiting() < m_maxBacklog;
}

std::size_t
TaskDispatcher::GetLoad(uint32_t station) const
{
    const AcceleratorQueue& accelerator = *m_stations.at(station).accelerator;
    return m_books[station].inTransit.size() + accelerator.GetNWaiting() +
           accelerator.GetNRunning();
}

AcceleratorQueue::Forecast
TaskDispatcher::Foresee(uint32_t station, const std::vector<Task>& tasks) const
{
    std::vector<AcceleratorQueue::Job> coming = m_books.at(station).inTransit;
    uint64_t bytes = 0;
    for (const Task& task : tasks)
    {
        bytes = std::min<uint64_t>(bytes + task.inputBytes, UINT32_MAX);
        const Time delay = m_backhaul->Predict(station, static_cast<uint32_t>(bytes));
        coming.push_back({task.request, task.dnn, Simulator::Now() + delay, task.due});
    }
    return m_stations[station].accelerator->Foresee(coming);
}

void
TaskDispatcher::Dispatch(const Task& task, const std::vector<uint32_t>& stations)
{
    m_listener->OnScheduled(task, stations);
    Copies& copies = m_tasks[task.request];
    copies.task = task;
    for (const uint32_t n : stations)
    {
        // A trace's callback can turn a station off after the decision.
        if (!m_stations[n].state->IsUp())
        {
            continue;
        }
        copies.stations.insert(n);
        copies.unfinished.insert(n);
        ++m_books[n].copies;
        const Time arrival = Simulator::Now() + m_backhaul->Predict(n, task.inputBytes);
        m_books[n].inTransit.push_back({task.request, task.dnn, arrival, task.due});
        const auto arrived = [this, n, request = task.request] {
            if (const auto job = TakeInTransit(n, request))
            {
                m_stations[n].accelerator->Submit(*job);
            }
        };
        m_backhaul->Send(n, task.inputBytes, arrived, task.request);
    }
    EndIfDone(task.request, NodeAccess::GetLossReason(*m_stations[stations.front()].state));
    for (const uint32_t n : stations)
    {
        UpdateBusy(n);
    }
}

void
TaskDispatcher::Cancel(uint64_t request)
{
    const auto gone = m_tasks.extract(request);
    if (gone.empty())
    {
        return;
    }
    for (const uint32_t n : gone.mapped().stations)
    {
        if (gone.mapped().starts.count(n) == 0 && !StopInTransit(n, request))
        {
            m_stations[n].accelerator->Remove(request);
        }
        --m_books[n].copies;
        UpdateBusy(n);
    }
}

void
TaskDispatcher::DoDispose()
{
    m_backhaul = nullptr;
    m_stations.clear();
    m_tasks.clear();
    Object::DoDispose();
}

std::optional<AcceleratorQueue::Job>
TaskDispatcher::TakeInTransit(uint32_t station, uint64_t request)
{
    std::vector<AcceleratorQueue::Job>& jobs = m_books[station].inTransit;
    const auto found = FindJob(jobs, request);
    if (found == jobs.end())
    {
        return std::nullopt;
    }
    AcceleratorQueue::Job job = std::move(*found);
    jobs.erase(found);
    return job;
}

/// \return whether the input was on its way; those behind it are then expected sooner
bool
TaskDispatcher::StopInTransit(uint32_t station, uint64_t request)
{
    std::vector<AcceleratorQueue::Job>& jobs = m_books[station].inTransit;
    auto next = FindJob(jobs, request);
    if (next == jobs.end())
    {
        return false;
    }
    const Time saved = m_backhaul->Cancel(station, request);
    for (next = jobs.erase(next); next != jobs.end(); ++next)
    {
        next->arrival -= saved;
    }
    return true;
}

void
TaskDispatcher::OnStart(uint32_t station, uint64_t request, const TaskCost& share)
{
    Copies& copies = m_tasks.at(request);
    copies.starts[station] = Simulator::Now();
    m_listener->OnStarted(copies.task, station, share);
}

void
TaskDispatcher::OnFinish(uint32_t station, uint64_t request)
{
    const auto found = m_tasks.find(request);
    if (found != m_tasks.end() && found->second.unfinished.erase(station) > 0)
    {
        found->second.lastStart = found->second.starts.at(station);
        EndIfDone(request, NodeAccess::GetLossReason(*m_stations[station].state));
    }
    UpdateBusy(station);
}

void
TaskDispatcher::OnDown(uint32_t station)
{
    // From the back, so that no input has to move up.
    const std::vector<AcceleratorQueue::Job>& inputs = m_books[station].inTransit;
    for (auto input = inputs.rbegin(); input != inputs.rend(); ++input)
    {
        m_backhaul->Cancel(station, input->id);
    }
    m_books[station] = {};
    std::vector<uint64_t> affected;
    for (auto& [request, copies] : m_tasks)
    {
        if (copies.stations.erase(station) > 0)
        {
            copies.unfinished.erase(station);
            affected.push_back(request);
        }
    }
    UpdateBusy(station);
    const DropReason reason = NodeAccess::GetLossReason(*m_stations[station].state);
    for (const uint64_t request : affected)
    {
        EndIfDone(request, reason);
    }
}

void
TaskDispatcher::EndIfDone(uint64_t request, DropReason lossReason)
{
    const auto found = m_tasks.find(request);
    if (found == m_tasks.end() || !found->second.unfinished.empty())
    {
        return;
    }
    const Copies copies = found->second;
    Cancel(request);
    if (copies.stations.empty())
    {
        m_listener->OnLost(copies.task, lossReason);
    }
    else
    {
        m_listener->OnFinished(copies.task,
                               {copies.stations.begin(), copies.stations.end()},
                               copies.lastStart);
    }
}

void
TaskDispatcher::UpdateBusy(uint32_t station)
{
    m_stations[station].state->SetBusy(m_books[station].copies > 0 || GetLoad(station) > 0);
}

} // namespace ns3::edge
