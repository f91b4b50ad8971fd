// SPDX-License-Identifier: GPL-2.0-only

#include "accelerator-queue.h"

#include "../core/time-grid.h"
#include "../energy/node-access.h"
#include "../optimizer/range-check.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <queue>

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(AcceleratorQueue);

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
                                   const Ptr<EnergyModel>& energy,
                                   const Ptr<StationState>& state)
    : m_model(model),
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
AcceleratorQueue::Submit(Job job)
{
    job.arrival = Simulator::Now();
    m_waiting.push_back(std::move(job));
    // In a later event, so that jobs that arrive at one instant can share a batch.
    ScheduleStart();
}

void
AcceleratorQueue::Remove(uint64_t id)
{
    const auto isIt = [id](const Job& job) { return job.id == id; };
    m_waiting.erase(std::remove_if(m_waiting.begin(), m_waiting.end(), isIt), m_waiting.end());
    ScheduleStart();
}

AcceleratorQueue::Forecast
AcceleratorQueue::Foresee(const std::vector<Job>& coming) const
{
    std::deque<Job> jobs = m_waiting;
    jobs.insert(jobs.end(), coming.begin(), coming.end());
    std::priority_queue<Time, std::vector<Time>, std::greater<>> ends;
    for (const auto& running : m_batches)
    {
        ends.push(running.second.end);
    }
    const uint32_t lanes = m_model->GetLanes();
    Forecast forecast;
    Time& time = forecast.laneFree;
    time = Simulator::Now() + m_state->GetDelayToWork();
    const Time working = time;
    Time busyUntil;
    while (true)
    {
        for (; lanes > 0 && ends.size() >= lanes; ends.pop())
        {
            busyUntil = Max(busyUntil, ends.top());
            time = Max(time, busyUntil);
        }
        if (jobs.empty())
        {
            return forecast;
        }
        const Time ready = Max(working, GetReadyTime(jobs));
        time = Max(time, ready);
        const std::vector<Job> batch = TakeBatch(jobs, time);
        const Time end = time + GetCost(*batch.front().dnn, batch.size()).duration;
        ends.push(end);
        for (const Job& job : batch)
        {
            if (end > job.due)
            {
                forecast.late.insert(job.id);
            }
            if (busyUntil > Max(ready, job.arrival))
            {
                forecast.queued.insert(job.id);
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
AcceleratorQueue::GetIdlePowerW() const
{
    const double powerW = m_model->GetIdlePowerW();
    Range{0, 1e9}.Check("an accelerator's idle watts", powerW);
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
    m_energy = nullptr;
    m_state = nullptr;
    Object::DoDispose();
}

/// \throws std::invalid_argument if the model's answer is negative or not finite
TaskCost
AcceleratorQueue::GetCost(const DnnProfile& dnn, std::size_t batch) const
{
    TaskCost cost = m_model->GetCost(dnn, static_cast<uint32_t>(batch));
    Range{0, 1e8}.Check("an accelerator's seconds for a task", GetSignedSeconds(cost.duration));
    Range{0, 1e9}.Check("an accelerator's watts for a task", cost.powerW);
    return cost;
}

/// \return when the first job's batch is full, its window ends, or a deadline cuts it short
Time
AcceleratorQueue::GetReadyTime(const std::deque<Job>& jobs) const
{
    const Job& first = jobs.front();
    Time ready = first.arrival + m_batchWindow;
    const uint32_t maxBatch = m_model->GetMaxBatch();
    uint32_t size = 0;
    Time due = Time::Max(); // By when the batch must end.
    Time behind;            // What the jobs for other networks need after it, one by one.
    for (auto job = jobs.begin(); job != jobs.end() && job->arrival < ready; ++job)
    {
        const Time arrival = Max(job->arrival, first.arrival);
        const bool joins = job->dnn == first.dnn;
        if (joins && ++size >= maxBatch)
        {
            return arrival;
        }
        if (!joins)
        {
            behind += GetCost(*job->dnn, 1).duration;
        }
        if (job->due != Time::Max())
        {
            due = Min(due, joins ? job->due : job->due - behind);
        }
        if (due != Time::Max())
        {
            // Half of the spare time is kept for turns and retries on the air.
            const Time spare = due - GetCost(*first.dnn, size).duration - first.arrival;
            ready = Min(ready, Max(arrival, first.arrival + spare / 2));
        }
    }
    return ready;
}

std::vector<AcceleratorQueue::Job>
AcceleratorQueue::TakeBatch(std::deque<Job>& jobs, const Time& time) const
{
    std::vector<Job> batch{std::move(jobs.front())};
    jobs.pop_front();
    const uint32_t maxBatch = m_model->GetMaxBatch();
    for (auto job = jobs.begin(); job != jobs.end() && batch.size() < maxBatch;)
    {
        if (job->dnn == batch.front().dnn && job->arrival <= time)
        {
            batch.push_back(std::move(*job));
            job = jobs.erase(job);
        }
        else
        {
            ++job;
        }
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
        const Time delay = Max(GetReadyTime(m_waiting) - Simulator::Now(), Time());
        m_nextStart = Simulator::Schedule(delay, &AcceleratorQueue::StartBatches, this);
    }
}

void
AcceleratorQueue::StartBatches()
{
    const Time now = Simulator::Now();
    while (CanStart() && GetReadyTime(m_waiting) <= now)
    {
        const std::vector<Job> jobs = TakeBatch(m_waiting, now);
        TaskCost cost = GetCost(*jobs.front().dnn, jobs.size());
        m_batches[m_started] = {
            jobs,
            cost.powerW,
            now + cost.duration,
            Simulator::Schedule(cost.duration, &AcceleratorQueue::Finish, this, m_started)};
        ++m_batchesByPowerW[cost.powerW];
        m_running += jobs.size();
        m_started += jobs.size();
        m_estimates = m_estimates || cost.isEstimate;
        cost.powerW /= static_cast<double>(jobs.size());
        for (const Job& job : jobs)
        {
            m_onStart(job.id, cost);
        }
    }
    ScheduleStart();
    UpdatePower();
}

void
AcceleratorQueue::Finish(uint64_t key)
{
    const Batch batch = std::move(m_batches.at(key));
    m_batches.erase(key);
    m_running -= batch.jobs.size();
    if (--m_batchesByPowerW[batch.powerW] == 0)
    {
        m_batchesByPowerW.erase(batch.powerW);
    }
    StartBatches();
    for (const Job& job : batch.jobs)
    {
        m_onFinish(job.id);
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
