// SPDX-License-Identifier: GPL-2.0-only

#include "accelerator-queue.h"

#include "../core/model-fault.h"
#include "../core/time-grid.h"
#include "../energy/node-access.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <limits>
#include <queue>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeAcceleratorQueue");

NS_OBJECT_ENSURE_REGISTERED(AcceleratorQueue);

namespace
{

/// \param batch with its places in rising order
/// \return what is wrong with it, or null
const char*
FindFault(const QueueState& state, const Batch& batch)
{
    const std::vector<std::size_t>& places = batch.tasks;
    if (places.empty() || places.size() > std::max(state.accelerator.GetMaxBatch(), 1U))
    {
        return "a batch must have from one task up to the accelerator's largest batch";
    }
    if (places.back() >= state.tasks.size() ||
        std::adjacent_find(places.begin(), places.end()) != places.end())
    {
        return "a batch must name different places of the queue";
    }
    const auto isForeign = [&](std::size_t i) {
        return state.tasks[i].dnn != state.tasks[places.front()].dnn;
    };
    if (std::any_of(places.begin(), places.end(), isForeign))
    {
        return "the tasks of a batch must be for one network";
    }
    const bool isTooLate = batch.start > state.now && batch.start - state.now > Seconds(1e8);
    return isTooLate ? "a batch must start within 1e8 seconds" : nullptr;
}

std::vector<QueuedTask>
TakeBatch(std::deque<QueuedTask>& queue, const Batch& batch)
{
    std::vector<QueuedTask> tasks;
    tasks.reserve(batch.tasks.size());
    for (const std::size_t place : batch.tasks)
    {
        const auto task = queue.begin() + static_cast<std::ptrdiff_t>(place - tasks.size());
        tasks.push_back(std::move(*task));
        queue.erase(task);
    }
    return tasks;
}

} // namespace

TypeId
AcceleratorQueue::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::AcceleratorQueue")
            .SetParent<Object>()
            .SetGroupName("EdgeInference")
            .AddAttribute("BatchWindow",
                          "The longest that a task waits for its batch to fill.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&AcceleratorQueue::m_batchWindow),
                          MakeTimeChecker(Seconds(0), Seconds(3600)));
    return tid;
}

AcceleratorQueue::AcceleratorQueue(const Ptr<AcceleratorModel>& model,
                                   const Ptr<QueuePolicy>& policy,
                                   const Ptr<EnergyModel>& energy,
                                   const Ptr<NodeState>& state)
    : m_model(model),
      m_policy(policy),
      m_energy(energy),
      m_state(state)
{
    NodeAccess::AddListener(*state, [this](NodeMode) { OnMode(); });
}

void
AcceleratorQueue::SetCallbacks(StartCallback started, FinishCallback finished)
{
    m_onStart = std::move(started);
    m_onFinish = std::move(finished);
}

void
AcceleratorQueue::Submit(QueuedTask task)
{
    task.arrival = Simulator::Now();
    m_waiting.push_back(std::move(task));
    // In a later event, so that tasks that arrive at one instant can share a batch.
    ScheduleStart();
}

void
AcceleratorQueue::Remove(uint64_t request)
{
    const auto isIt = [request](const QueuedTask& task) { return task.request == request; };
    m_waiting.erase(std::remove_if(m_waiting.begin(), m_waiting.end(), isIt), m_waiting.end());
    ScheduleStart();
}

Forecast
AcceleratorQueue::Predict(const std::vector<QueuedTask>& coming) const
{
    std::deque<QueuedTask> arrived = m_waiting;
    auto next = coming.begin();
    std::priority_queue<Time, std::vector<Time>, std::greater<>> ends;
    for (const auto& running : m_batches)
    {
        ends.push(running.second.end);
    }
    const uint32_t lanes = m_model->GetLanes();
    const auto* station = dynamic_cast<const StationState*>(PeekPointer(m_state));
    const Time working = Simulator::Now() + (station ? station->GetDelayToWork() : Time());
    Forecast forecast;
    Time& time = forecast.laneFree;
    time = working;
    Time busyUntil;
    while (true)
    {
        for (; lanes > 0 && ends.size() >= lanes; ends.pop())
        {
            busyUntil = Max(busyUntil, ends.top());
            time = Max(time, busyUntil);
        }
        for (; next != coming.end() && next->arrival <= time; ++next)
        {
            arrived.push_back(*next);
        }
        const Batch batch = arrived.empty() ? Batch{{}, Time::Max()} : Ask(arrived, time);
        if (next != coming.end() && next->arrival <= batch.start)
        {
            time = next->arrival;
            continue;
        }
        if (arrived.empty())
        {
            return forecast;
        }
        const Time ready = Max(working, batch.start);
        time = Max(time, ready);
        const std::vector<QueuedTask> tasks = TakeBatch(arrived, batch);
        const Time end = time + GetCost(*tasks.front().dnn, tasks.size()).duration;
        ends.push(end);
        for (const QueuedTask& task : tasks)
        {
            forecast.finishes.emplace_back(task.request, end);
            if (end > task.due)
            {
                forecast.late.insert(task.request);
            }
            if (busyUntil > Max(ready, task.arrival))
            {
                forecast.queued.insert(task.request);
            }
        }
    }
}

TaskCost
AcceleratorQueue::GetAddedCost(const DnnProfile& dnn) const
{
    TaskCost cost = GetCost(dnn, 1);
    if (m_model->IsWholeSystemPower())
    {
        cost.powerW = std::max(cost.powerW - GetIdlePowerW(), 0.0);
    }
    return cost;
}

double
AcceleratorQueue::GetLeastEnergyJ(const DnnProfile& dnn) const
{
    const double idleW = m_model->IsWholeSystemPower() ? GetIdlePowerW() : 0;
    double leastJ = std::numeric_limits<double>::max();
    for (std::size_t batch = 1; batch <= std::max(m_model->GetMaxBatch(), 1U); ++batch)
    {
        const TaskCost cost = GetCost(dnn, batch);
        const double energyJ = std::max(cost.powerW - idleW, 0.0) * cost.duration.GetSeconds();
        leastJ = std::min(leastJ, energyJ / static_cast<double>(batch));
    }
    return leastJ;
}

double
AcceleratorQueue::GetIdlePowerW() const
{
    const double powerW = m_model->GetIdlePowerW();
    CheckAnswer(*m_model, "an accelerator's idle watts", powerW, {0, 1e9});
    return powerW;
}

double
AcceleratorQueue::GetIdleEnergyJ() const
{
    return m_idleSettledJ + m_idleW * (Simulator::Now() - m_idleSince).GetSeconds();
}

std::size_t
AcceleratorQueue::GetNWaiting() const
{
    return m_waiting.size();
}

std::size_t
AcceleratorQueue::GetNRunning() const
{
    return m_running;
}

uint64_t
AcceleratorQueue::GetNStarted() const
{
    return m_started;
}

bool
AcceleratorQueue::HasEstimates() const
{
    return m_estimates;
}

void
AcceleratorQueue::DoInitialize()
{
    UpdatePower();
    Object::DoInitialize();
}

void
AcceleratorQueue::DoDispose()
{
    m_waiting.clear();
    m_batches.clear();
    m_nextStart = EventId();
    SetCallbacks(nullptr, nullptr);
    m_model = nullptr;
    m_policy = nullptr;
    m_energy = nullptr;
    m_state = nullptr;
    Object::DoDispose();
}

/// \throws std::invalid_argument if the model's answer is negative or not finite
TaskCost
AcceleratorQueue::GetCost(const DnnProfile& dnn, std::size_t batch) const
{
    TaskCost cost = m_model->GetCost(dnn, static_cast<uint32_t>(batch));
    CheckAnswer(*m_model,
                "an accelerator's seconds for a task",
                GetSignedSeconds(cost.duration),
                {0, 1e8});
    CheckAnswer(*m_model, "an accelerator's watts for a task", cost.powerW, {0, 1e9});
    return cost;
}

/// \return the policy's decision, checked, and with its places in rising order
Batch
AcceleratorQueue::Ask(const std::deque<QueuedTask>& tasks, const Time& now) const
{
    const QueueState state{now, tasks, *m_model, m_batchWindow};
    Batch batch = m_policy->PickBatch(state);
    std::sort(batch.tasks.begin(), batch.tasks.end());
    if (const char* fault = FindFault(state, batch))
    {
        RefuseDecision(*m_policy, "at " + DescribeTime(now), fault);
    }
    return batch;
}

bool
AcceleratorQueue::CanStart() const
{
    const uint32_t lanes = m_model->GetLanes();
    return !m_waiting.empty() && (lanes == 0 || m_batches.size() < lanes) &&
           m_state->GetMode() == NodeMode::WORKING;
}

void
AcceleratorQueue::OnMode()
{
    if (!m_state->IsUp())
    {
        for (auto& running : m_batches)
        {
            running.second.finish.Cancel();
        }
        m_waiting.clear();
        m_batches.clear();
        m_batchesByPowerW.clear();
        m_running = 0;
    }
    ScheduleStart();
    UpdatePower();
}

void
AcceleratorQueue::ScheduleStart()
{
    Simulator::Remove(m_nextStart);
    if (CanStart())
    {
        const Time now = Simulator::Now();
        const Batch batch = Ask(m_waiting, now);
        const Time delay = Max(batch.start, now) - now;
        m_nextStart = Simulator::Schedule(delay, &AcceleratorQueue::StartChosen, this, batch);
    }
}

// Any change of the queue would have called this event off.
void
AcceleratorQueue::StartChosen(const Batch& batch)
{
    NS_ASSERT(!m_waiting.empty() && batch.tasks.back() < m_waiting.size());
    if (CanStart())
    {
        Start(batch);
    }
    StartBatches();
}

void
AcceleratorQueue::Start(const Batch& batch)
{
    const std::vector<QueuedTask> tasks = TakeBatch(m_waiting, batch);
    TaskCost cost = GetCost(*tasks.front().dnn, tasks.size());
    NS_LOG_INFO(this << " runs " << tasks.size() << " tasks for " << cost.duration.As(Time::MS));
    m_batches[m_started] = {
        tasks,
        cost.powerW,
        Simulator::Now() + cost.duration,
        Simulator::Schedule(cost.duration, &AcceleratorQueue::Finish, this, m_started)};
    ++m_batchesByPowerW[cost.powerW];
    m_running += tasks.size();
    m_started += tasks.size();
    m_estimates = m_estimates || cost.isEstimate;
    cost.powerW /= static_cast<double>(tasks.size());
    for (const QueuedTask& task : tasks)
    {
        m_onStart(task.request, cost);
    }
}

void
AcceleratorQueue::StartBatches()
{
    while (CanStart())
    {
        const Batch batch = Ask(m_waiting, Simulator::Now());
        if (batch.start > Simulator::Now())
        {
            break;
        }
        Start(batch);
    }
    ScheduleStart();
    UpdatePower();
}

void
AcceleratorQueue::Finish(uint64_t key)
{
    const Running batch = std::move(m_batches.at(key));
    m_batches.erase(key);
    m_running -= batch.tasks.size();
    if (--m_batchesByPowerW[batch.powerW] == 0)
    {
        m_batchesByPowerW.erase(batch.powerW);
    }
    StartBatches();
    for (const QueuedTask& task : batch.tasks)
    {
        m_onFinish(task.request);
    }
}

void
AcceleratorQueue::UpdatePower()
{
    const bool replaced = m_model->IsWholeSystemPower() && !m_batches.empty();
    const double idleW = m_state->GetMode() == NodeMode::WORKING && !replaced ? GetIdlePowerW() : 0;
    if (idleW != m_idleW)
    {
        m_idleSettledJ = GetIdleEnergyJ();
        m_idleSince = Simulator::Now();
        m_idleW = idleW;
    }
    double totalW = idleW;
    for (const auto& [powerW, count] : m_batchesByPowerW)
    {
        totalW += powerW * count;
    }
    NodeAccess::SetPowerW(*m_energy, EnergyPart::COMPUTE, totalW);
}

} // namespace ns3::edge
