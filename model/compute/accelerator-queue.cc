// SPDX-License-Identifier: GPL-2.0-only

#include "accelerator-queue.h"

#include "../core/model-fault.h"
#include "../core/time-grid.h"
#include "../energy/node-access.h"

#include "ns3/edge-warnings.h"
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

/// What a task is said to cost where it cannot run, so that any policy looks elsewhere.
constexpr double UNFIT_S = 1e7;
constexpr double UNFIT_W = 1e4;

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
AcceleratorQueue::SetCallbacks(StartCallback started, FinishCallback finished, FinishCallback token)
{
    m_onToken = std::move(token);
    m_onStart = std::move(started);
    m_onFinish = std::move(finished);
}

std::optional<AcceleratorQueue::Obstacle>
AcceleratorQueue::FindObstacle(const DnnProfile& dnn, uint64_t tokens) const
{
    if (tokens == 0)
    {
        return std::nullopt;
    }
    const std::optional<TokenLimits> limits = m_model->GetTokenLimits(dnn);
    if (!limits || limits->cacheTokens == 0)
    {
        return Obstacle{DropReason::MODEL_DOES_NOT_FIT,
                        limits ? dnn.name + " does not fit the memory of " + m_model->GetName()
                               : "the accelerator " + m_model->GetName() +
                                     " runs no language models; rtx-4090 and h100 do"};
    }
    if (tokens > limits->cacheTokens)
    {
        return Obstacle{DropReason::CONTEXT_TOO_LONG,
                        "some requests have more than the " + std::to_string(limits->cacheTokens) +
                            " tokens of " + dnn.name + " that the cache of " + m_model->GetName() +
                            " holds"};
    }
    return std::nullopt;
}

void
AcceleratorQueue::Submit(QueuedTask task, uint32_t outputTokens)
{
    task.arrival = Simulator::Now();
    if (task.promptTokens > 0)
    {
        TokenEngine& engine = GetEngine(task);
        engine.Add(std::move(task), outputTokens);
        ScheduleIterations();
        return;
    }
    m_waiting.push_back(std::move(task));
    // In a later event, so that tasks that arrive at one instant can share a batch.
    ScheduleStart();
}

void
AcceleratorQueue::Remove(uint64_t request)
{
    const auto isIt = [request](const QueuedTask& task) { return task.request == request; };
    m_waiting.erase(std::remove_if(m_waiting.begin(), m_waiting.end(), isIt), m_waiting.end());
    Abort(request);
    ScheduleStart();
}

void
AcceleratorQueue::Abort(uint64_t request)
{
    for (TokenEngine& engine : m_engines)
    {
        engine.Remove(request);
    }
}

// Batches and each model's sequences are forecast as if the others had no more work to begin.
Forecast
AcceleratorQueue::Predict(std::vector<QueuedTask> coming) const
{
    const auto* station = dynamic_cast<const StationState*>(PeekPointer(m_state));
    const Time working = Simulator::Now() + (station ? station->GetDelayToWork() : Time());
    const auto isSequence = [](const QueuedTask& task) { return task.promptTokens > 0; };
    std::vector<QueuedTask> sequences;
    std::copy_if(coming.begin(), coming.end(), std::back_inserter(sequences), isSequence);
    coming.erase(std::remove_if(coming.begin(), coming.end(), isSequence), coming.end());
    Forecast forecast = PredictBatches(coming, working);
    std::vector<QueuedTask> prompts;
    for (const QueuedTask& task : sequences)
    {
        if (FindObstacle(*task.dnn, task.promptTokens))
        {
            forecast.finishes.emplace_back(task.request, working + Seconds(UNFIT_S));
            forecast.late.insert(task.request);
        }
        else
        {
            GetEngine(prompts.emplace_back(task));
        }
    }
    const Time laneFree = forecast.laneFree;
    for (const TokenEngine& engine : m_engines)
    {
        engine.Predict(prompts, laneFree, forecast);
    }
    return forecast;
}

Forecast
AcceleratorQueue::PredictBatches(const std::vector<QueuedTask>& coming, const Time& working) const
{
    std::deque<QueuedTask> arrived = m_waiting;
    auto next = coming.begin();
    std::priority_queue<Time, std::vector<Time>, std::greater<>> ends;
    for (const auto& running : m_batches)
    {
        ends.push(running.second.end);
    }
    const uint32_t lanes = m_model->GetLanes();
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
        const Time end = time + GetCost(tasks).duration;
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
AcceleratorQueue::GetAddedCost(const DnnProfile& dnn, uint32_t clockLevel) const
{
    TaskCost cost = GetCost(dnn, 1, clockLevel);
    if (m_model->IsWholeSystemPower())
    {
        cost.powerW = std::max(cost.powerW - GetIdlePowerW(), 0.0);
    }
    return cost;
}

TaskCost
AcceleratorQueue::GetAddedCost(const QueuedTask& task) const
{
    if (task.promptTokens == 0)
    {
        return GetAddedCost(*task.dnn, task.clockLevel);
    }
    const double idleW = m_model->IsWholeSystemPower() ? GetIdlePowerW() : 0;
    return FindObstacle(*task.dnn, task.promptTokens) ? TaskCost{Seconds(UNFIT_S), UNFIT_W}
                                                      : GetEngine(task).GetAddedCost(task, idleW);
}

Time
AcceleratorQueue::GetResponseTime(const QueuedTask& task) const
{
    return task.promptTokens == 0 || FindObstacle(*task.dnn, task.promptTokens)
               ? GetAddedCost(task).duration
               : GetEngine(task).GetPrefillTime(task.promptTokens);
}

std::vector<double>
AcceleratorQueue::GetClocksHz() const
{
    return m_model->GetClocksHz();
}

double
AcceleratorQueue::GetLeastEnergyJ(const DnnProfile& dnn) const
{
    const double idleW = m_model->IsWholeSystemPower() ? GetIdlePowerW() : 0;
    double leastJ = std::numeric_limits<double>::max();
    for (std::size_t batch = 1; batch <= std::max(m_model->GetMaxBatch(), 1U); ++batch)
    {
        for (uint32_t level = 0; level == 0 || level < GetClocksHz().size(); ++level)
        {
            const TaskCost cost = GetCost(dnn, batch, level);
            const double energyJ = std::max(cost.powerW - idleW, 0.0) * cost.duration.GetSeconds();
            leastJ = std::min(leastJ, energyJ / static_cast<double>(batch));
        }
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
    std::size_t count = m_waiting.size();
    for (const TokenEngine& engine : m_engines)
    {
        count += engine.GetNWaiting();
    }
    return count;
}

std::size_t
AcceleratorQueue::GetNRunning() const
{
    std::size_t count = m_running;
    for (const TokenEngine& engine : m_engines)
    {
        count += engine.GetRunning().size();
    }
    return count;
}

uint64_t
AcceleratorQueue::GetNStarted() const
{
    uint64_t count = m_started;
    for (const TokenEngine& engine : m_engines)
    {
        count += engine.GetNStarted();
    }
    return count;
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
    m_engines.clear();
    m_nextStart = m_nextIterations = EventId();
    SetCallbacks(nullptr, nullptr);
    m_model = nullptr;
    m_policy = nullptr;
    m_energy = nullptr;
    m_state = nullptr;
    Object::DoDispose();
}

/// \throws std::invalid_argument if the model's answer is negative or not finite
TaskCost
AcceleratorQueue::GetCost(const DnnProfile& dnn, std::size_t batch, uint32_t level) const
{
    const auto size = static_cast<uint32_t>(batch);
    TaskCost cost =
        level == 0 ? m_model->GetCost(dnn, size) : m_model->GetCostAtClock(dnn, size, level);
    CheckAnswer(*m_model,
                "an accelerator's seconds for a task",
                GetSignedSeconds(cost.duration),
                {0, 1e8});
    CheckAnswer(*m_model, "an accelerator's watts for a task", cost.powerW, {0, 1e9});
    return cost;
}

TaskCost
AcceleratorQueue::GetCost(const std::vector<QueuedTask>& batch) const
{
    uint32_t level = UINT32_MAX;
    for (const QueuedTask& task : batch)
    {
        level = std::min(level, task.clockLevel);
    }
    return GetCost(*batch.front().dnn, batch.size(), level);
}

TokenEngine&
AcceleratorQueue::GetEngine(const QueuedTask& task) const
{
    for (TokenEngine& engine : m_engines)
    {
        if (&engine.GetDnn() == task.dnn.get())
        {
            return engine;
        }
    }
    if (m_model->GetLanes() > 1)
    {
        Warn("a language model uses one lane of " + m_model->GetName() + ", however many it has");
    }
    if (!m_engines.empty())
    {
        Warn("several language models share " + m_model->GetName() +
             ", and each is taken to have all of its memory");
    }
    const TokenLimits limits = m_model->GetTokenLimits(*task.dnn).value_or(TokenLimits());
    return m_engines.emplace_back(*m_model, task.dnn, limits);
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
AcceleratorQueue::HasFreeLane() const
{
    const uint32_t lanes = m_model->GetLanes();
    return (lanes == 0 || m_batches.size() < lanes) && m_state->GetMode() == NodeMode::WORKING;
}

bool
AcceleratorQueue::CanStart() const
{
    return !m_waiting.empty() && HasFreeLane();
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
        std::for_each(m_engines.begin(), m_engines.end(), std::mem_fn(&TokenEngine::Clear));
    }
    ScheduleIterations();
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
    TaskCost cost = GetCost(tasks);
    NS_LOG_INFO(this << " runs " << tasks.size() << " tasks for " << cost.duration.As(Time::MS));
    TakeLane(tasks, nullptr, cost);
    m_running += tasks.size();
    m_started += tasks.size();
    cost.powerW /= static_cast<double>(tasks.size());
    for (const QueuedTask& task : tasks)
    {
        m_onStart(task.request, cost);
    }
}

void
AcceleratorQueue::TakeLane(std::vector<QueuedTask> tasks, TokenEngine* engine, const TaskCost& cost)
{
    const uint64_t key = m_keys++;
    m_batches[key] = {std::move(tasks),
                      cost.powerW,
                      Simulator::Now() + cost.duration,
                      Simulator::Schedule(cost.duration, &AcceleratorQueue::Finish, this, key),
                      engine};
    ++m_batchesByPowerW[cost.powerW];
    m_estimates = m_estimates || cost.isEstimate;
}

// In a later event, so that prompts that arrive at one instant can share an iteration.
void
AcceleratorQueue::ScheduleIterations()
{
    if (!m_engines.empty() && HasFreeLane() && m_nextIterations.IsExpired())
    {
        m_nextIterations = Simulator::ScheduleNow(&AcceleratorQueue::StartBatches, this);
    }
}

// An iteration's power is shared by its tokens.
void
AcceleratorQueue::StartIterations()
{
    const auto pick = [this](const std::deque<QueuedTask>& tasks) {
        return Ask(tasks, Simulator::Now()).tasks.front();
    };
    for (TokenEngine& engine : m_engines)
    {
        if (!engine.IsReady() || !HasFreeLane())
        {
            continue;
        }
        const TaskCost cost = engine.Begin(pick);
        TakeLane({}, &engine, cost);
        double tokens = 0;
        for (const TokenEngine::Sequence& sequence : engine.GetRunning())
        {
            tokens += sequence.chunk;
        }
        for (const TokenEngine::Sequence& sequence : engine.GetRunning())
        {
            m_onStart(sequence.request, {cost.duration, cost.powerW * sequence.chunk / tokens});
        }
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
    StartIterations();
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
    // Batches and each model's iterations take turns.
    std::vector<TokenEngine::Token> tokens;
    if (batch.engine != nullptr)
    {
        tokens = batch.engine->End();
        const auto isIt = [&batch](const TokenEngine& each) { return &each == batch.engine; };
        m_engines.splice(m_engines.end(),
                         m_engines,
                         std::find_if(m_engines.begin(), m_engines.end(), isIt));
    }
    else
    {
        StartIterations();
    }
    StartBatches();
    for (const QueuedTask& task : batch.tasks)
    {
        m_onFinish(task.request);
    }
    for (const TokenEngine::Token& token : tokens)
    {
        (token.isLast ? m_onFinish : m_onToken)(token.request);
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
