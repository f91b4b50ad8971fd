// SPDX-License-Identifier: GPL-2.0-only

#include "token-engine.h"

#include "../core/model-fault.h"
#include "../core/time-grid.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::edge
{
namespace
{

double
GetAddedJ(const TaskCost& cost, double idleW)
{
    return std::max(cost.powerW - idleW, 0.0) * cost.duration.GetSeconds();
}

} // namespace

TokenEngine::TokenEngine(const AcceleratorModel& model,
                         std::shared_ptr<const DnnProfile> dnn,
                         const TokenLimits& limits)
    : m_model(model),
      m_dnn(std::move(dnn)),
      m_limits(limits)
{
    CheckAnswer(model, "an iteration's most tokens", limits.stepTokens, {1, 1e9});
    CheckAnswer(model, "the most sequences", limits.sequences, {1, 1e9});
}

const DnnProfile&
TokenEngine::GetDnn() const
{
    return *m_dnn;
}

void
TokenEngine::Add(QueuedTask task, uint32_t outputTokens)
{
    NS_ASSERT(outputTokens > 0 && task.promptTokens + outputTokens <= m_limits.cacheTokens);
    m_outputTokens[task.request] = outputTokens;
    m_waiting.push_back(std::move(task));
}

void
TokenEngine::Remove(uint64_t request)
{
    const auto erase = [request](auto& all) {
        const auto isIt = [request](const auto& each) { return each.request == request; };
        all.erase(std::remove_if(all.begin(), all.end(), isIt), all.end());
    };
    for (const Sequence& sequence : m_running)
    {
        m_cached -= sequence.request == request ? sequence.cached : 0;
    }
    erase(m_running);
    erase(m_preempted);
    erase(m_waiting);
    m_outputTokens.erase(request);
}

void
TokenEngine::Clear()
{
    m_running.clear();
    m_preempted.clear();
    m_waiting.clear();
    m_outputTokens.clear();
    m_cached = 0;
    m_isBusy = false;
    m_end = Time();
}

bool
TokenEngine::IsReady() const
{
    return !m_isBusy && m_running.size() + GetNWaiting() > 0;
}

TaskCost
TokenEngine::Begin(const Picker& pick)
{
    TokenStep step;
    const std::size_t before = m_running.size();
    for (std::size_t i = 0; i < m_running.size(); ++i)
    {
        const uint32_t chunk = std::min(m_running[i].length - m_running[i].cached, GetBudget(step));
        while (m_cached + chunk > m_limits.cacheTokens && i < m_running.size())
        {
            m_cached -= m_running.back().cached;
            m_preempted.push_front(m_running.back());
            m_running.pop_back();
        }
        if (i < m_running.size())
        {
            Schedule(m_running[i], step);
        }
    }
    // What a preempted sequence had cached can be found again, until others have overwritten it.
    uint64_t unused = m_limits.cacheTokens - m_cached;
    for (Sequence& sequence : m_preempted)
    {
        sequence.cached = static_cast<uint32_t>(std::min<uint64_t>(sequence.cached, unused));
        unused -= sequence.cached;
    }
    const bool hasPreempted = m_running.size() < before;
    while (!hasPreempted && GetBudget(step) > 0 && Admit(pick))
    {
        Schedule(m_running.back(), step);
    }
    const TaskCost cost = GetCost(step);
    m_isBusy = true;
    m_end = Simulator::Now() + cost.duration;
    return cost;
}

const std::vector<TokenEngine::Sequence>&
TokenEngine::GetRunning() const
{
    return m_running;
}

std::size_t
TokenEngine::GetNWaiting() const
{
    return m_waiting.size() + m_preempted.size();
}

uint64_t
TokenEngine::GetNStarted() const
{
    return m_started;
}

std::vector<TokenEngine::Token>
TokenEngine::End()
{
    m_isBusy = false;
    std::vector<Token> tokens;
    tokens.reserve(m_running.size());
    for (Sequence& sequence : m_running)
    {
        if (sequence.chunk > 0 && sequence.cached == sequence.length)
        {
            ++sequence.length;
            ++sequence.made;
            tokens.push_back({sequence.request, --sequence.left == 0});
            m_cached -= sequence.left == 0 ? sequence.cached : 0;
        }
    }
    const auto isDone = [](const Sequence& sequence) { return sequence.left == 0; };
    m_running.erase(std::remove_if(m_running.begin(), m_running.end(), isDone), m_running.end());
    return tokens;
}

Time
TokenEngine::GetPrefillTime(uint32_t promptTokens) const
{
    return Seconds(GetPrefillSecondsAndJ(promptTokens, 0).first);
}

TaskCost
TokenEngine::GetAddedCost(const QueuedTask& task, double idleW) const
{
    const uint32_t promptTokens = task.promptTokens;
    const double outputTokens = std::max(task.output.tokens, 1.0);
    auto [seconds, energyJ] = GetPrefillSecondsAndJ(promptTokens, idleW);
    TokenStep step = GetDecodeStep();
    const double othersJ = step.sequences > 0 ? GetAddedJ(GetCost(step), idleW) : 0;
    ++step.sequences;
    step.cachedTokens += promptTokens + static_cast<uint64_t>(outputTokens / 2);
    const TaskCost cost = GetCost(step);
    seconds += (outputTokens - 1) * cost.duration.GetSeconds();
    energyJ += (outputTokens - 1) * std::max(GetAddedJ(cost, idleW) - othersJ, 0.0);
    double fixedJ = 0;
    if (m_running.empty() && m_limits.sequences > 1)
    {
        const double twoJ = GetAddedJ(GetCost({0, 0, 2, 2 * step.cachedTokens}), idleW);
        fixedJ = (outputTokens - 1) * std::max(2 * GetAddedJ(cost, idleW) - twoJ, 0.0);
    }
    return {Seconds(seconds), seconds > 0 ? energyJ / seconds : 0, true, std::min(fixedJ, energyJ)};
}

// Nobody knows when a sequence will end. Those that run are taken to leave evenly, within the time
// that an expected output takes.
void
TokenEngine::Predict(const std::vector<QueuedTask>& coming, Time time, Forecast& forecast) const
{
    struct Stream
    {
        Sequence sequence;
        Time start;             //!< Of its decoding, if it must wait for room.
        uint32_t promptsBefore; //!< Tokens whose prefill will not hold it up.
    };

    time = Max(time, m_end);
    std::vector<Stream> streams;
    uint64_t tokens = 0;
    for (const Sequence& sequence : m_running)
    {
        tokens += sequence.length;
        time += sequence.made == 0 ? GetPrefillTime(sequence.length - sequence.cached) : Time();
        streams.push_back({sequence, Time(), 0});
    }
    for (const Sequence& sequence : m_preempted)
    {
        tokens += sequence.length;
        streams.push_back({sequence, Time(), 0});
    }
    Time prefilled = time; // All that have room.
    uint32_t prompts = 0;  // Their tokens.
    double turnovers = 0;  // Of all that the accelerator holds, by the time that a task has room.
    const auto add = [&](const QueuedTask& task) {
        tokens += task.promptTokens;
        const double load =
            std::max(static_cast<double>(streams.size() + 1) / m_limits.sequences,
                     static_cast<double>(tokens) / static_cast<double>(m_limits.cacheTokens));
        if (load - 1 > turnovers)
        {
            const double more = load - 1 - std::exchange(turnovers, load - 1);
            time += Seconds(more * task.output.tokens *
                            GetStepTime(streams.size(), tokens, 0).GetSeconds());
            forecast.queued.insert(task.request);
        }
        time = Max(time, task.arrival) + GetPrefillTime(task.promptTokens);
        forecast.finishes.emplace_back(task.request, time);
        if (time > task.due)
        {
            forecast.late.insert(task.request);
        }
        prefilled = turnovers > 0 ? prefilled : time;
        prompts += turnovers > 0 ? 0 : task.promptTokens;
        streams.push_back({{task.request, 0, 0, task.output, 1}, time, prompts});
    };
    std::for_each(m_waiting.begin(), m_waiting.end(), add);
    forecast.laneFree = Max(forecast.laneFree, time);
    for (const QueuedTask& task : coming)
    {
        if (task.dnn == m_dnn)
        {
            add(task);
        }
    }
    constexpr double spare = 1.25; // For outputs that are longer than the mean.
    for (const auto& [sequence, start, before] : streams)
    {
        const ExpectedOutput& output = sequence.output;
        const double left = std::max(spare * output.tokens - sequence.made, 1.0);
        if ((output.gap != Time::Max() &&
             GetStepTime(streams.size(), tokens, prompts - before) > output.gap) ||
            (output.deadline != Time::Max() &&
             left * GetStepTime(streams.size(), tokens, 0).GetSeconds() >
                 (output.deadline - Max(start, prefilled)).GetSeconds()))
        {
            forecast.slow.insert(sequence.request);
        }
    }
}

TaskCost
TokenEngine::GetCost(const TokenStep& step) const
{
    const TaskCost cost = m_model.GetStepCost(*m_dnn, step);
    CheckAnswer(m_model, "an iteration's seconds", GetSignedSeconds(cost.duration), {0, 1e8});
    CheckAnswer(m_model, "an iteration's watts", cost.powerW, {0, 1e9});
    return cost;
}

/// \return the iteration that one more sequence would join
TokenStep
TokenEngine::GetDecodeStep() const
{
    const auto most = std::min(m_limits.sequences, m_limits.stepTokens) - 1;
    const auto sequences = static_cast<uint32_t>(std::min<std::size_t>(m_running.size(), most));
    return {0, 0, sequences, sequences > 0 ? m_cached : 0};
}

/// \return the time of an iteration with so many sequences and tokens, as far as they have room
Time
TokenEngine::GetStepTime(std::size_t sequences, uint64_t tokens, uint32_t promptTokens) const
{
    TokenStep step;
    step.sequences = static_cast<uint32_t>(
        std::clamp<std::size_t>(sequences, 1, std::min(m_limits.sequences, m_limits.stepTokens)));
    step.cachedTokens = std::min(tokens, m_limits.cacheTokens);
    step.prefillTokens = std::min(promptTokens, GetBudget(step));
    step.prefillContext = step.prefillTokens * (step.prefillTokens / 2.0);
    return GetCost(step).duration;
}

/// \return the time of a prompt's iterations, and the joules that the prompt adds to them
std::pair<double, double>
TokenEngine::GetPrefillSecondsAndJ(uint32_t promptTokens, double idleW) const
{
    TokenStep step = GetDecodeStep();
    const double othersJ = step.sequences > 0 ? GetAddedJ(GetCost(step), idleW) : 0;
    const uint32_t budget = GetBudget(step);
    std::pair<double, double> total;
    for (uint32_t done = 0; done < promptTokens; done += step.prefillTokens)
    {
        step.prefillTokens = std::min(promptTokens - done, budget);
        step.prefillContext = step.prefillTokens * (done + step.prefillTokens / 2.0);
        const TaskCost cost = GetCost(step);
        total.first += cost.duration.GetSeconds();
        total.second += std::max(GetAddedJ(cost, idleW) - othersJ, 0.0);
    }
    return total;
}

void
TokenEngine::Schedule(Sequence& sequence, TokenStep& step)
{
    sequence.chunk = std::min(sequence.length - sequence.cached, GetBudget(step));
    if (sequence.made > 0 && sequence.chunk == 1 && sequence.cached + 1 == sequence.length)
    {
        ++step.sequences;
        step.cachedTokens += sequence.cached;
    }
    else
    {
        step.prefillTokens += sequence.chunk;
        step.prefillContext += sequence.chunk * (sequence.cached + sequence.chunk / 2.0);
    }
    sequence.cached += sequence.chunk;
    m_cached += sequence.chunk;
}

/// Lets the next sequence run, if the cache has room for all of it so far. None overtakes it.
bool
TokenEngine::Admit(const Picker& pick)
{
    if (GetNWaiting() == 0 || m_running.size() >= m_limits.sequences)
    {
        return false;
    }
    if (!m_preempted.empty())
    {
        if (m_cached + m_preempted.front().length > m_limits.cacheTokens)
        {
            return false;
        }
        m_cached += m_running.emplace_back(m_preempted.front()).cached;
        m_preempted.pop_front();
        return true;
    }
    const auto task = m_waiting.begin() + static_cast<std::ptrdiff_t>(pick(m_waiting));
    if (m_cached + task->promptTokens > m_limits.cacheTokens)
    {
        return false;
    }
    m_running.push_back({task->request,
                         task->promptTokens,
                         m_outputTokens.extract(task->request).mapped(),
                         task->output});
    m_waiting.erase(task);
    ++m_started;
    return true;
}

uint32_t
TokenEngine::GetBudget(const TokenStep& step) const
{
    return m_limits.stepTokens - step.prefillTokens - step.sequences;
}

} // namespace ns3::edge
