// SPDX-License-Identifier: GPL-2.0-only

#include "compute-site.h"

#include "../core/model-fault.h"
#include "../energy/node-energy-models.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::edge
{

std::string
NameSite(const Site& site)
{
    const std::string index = std::to_string(site.index);
    if (site.kind == SiteKind::DEVICE)
    {
        return "the device of user " + index;
    }
    return site.kind == SiteKind::CLOUD && site.index == 0 ? "the cloud"
                                                           : GetName(site.kind) + (" " + index);
}

QueuedTask
ToTask(const Request& request)
{
    return {request.id,
            request.dnn,
            Time(),
            Time::Max(),
            request.user,
            request.priority,
            request.promptTokens,
            request.clockLevel,
            request.output};
}

ComputeSite::ComputeSite(const Site& site,
                         const Ptr<AcceleratorQueue>& queue,
                         const Ptr<Backhaul>& link,
                         bool returnsResults)
    : m_site(site),
      m_queue(queue),
      m_state(queue->GetObject<NodeState>()),
      m_sleep(DynamicCast<StationState>(m_state)),
      m_link(link),
      m_returnsResults(returnsResults)
{
}

AcceleratorQueue&
ComputeSite::GetQueue() const
{
    return *m_queue;
}

NodeState&
ComputeSite::GetState() const
{
    return *m_state;
}

std::size_t
ComputeSite::GetBacklog() const
{
    return (m_site.kind == SiteKind::CLOUD ? 0 : m_inputs.size()) + m_queue->GetNWaiting();
}

SiteState
ComputeSite::Describe() const
{
    const Forecast forecast = Predict({}, Time());
    SiteState state;
    state.site = m_site;
    state.mode = m_state->GetMode();
    state.load = static_cast<uint32_t>(GetLoad());
    state.isBacklogged = !forecast.queued.empty();
    state.laneDelay = forecast.laneFree - Simulator::Now();
    if (const auto energy = m_queue->GetObject<StationEnergyModel>())
    {
        const double awakeW = energy->GetStaticPowerW() + m_queue->GetIdlePowerW();
        state.awakePowerW =
            m_sleep->IsResting() ? std::max(awakeW - energy->GetSleepPowerW(), 0.0) : 0;
        state.wakeEnergyJ =
            state.mode == NodeMode::ASLEEP ? std::max(energy->GetWakeEnergyJ(), 0.0) : 0;
        state.wakeDelay = m_sleep->GetDelayToWork();
        state.idleTime = m_sleep->GetIdleTime();
    }
    return state;
}

Forecast
ComputeSite::Predict(const std::vector<Request>& added, const Time& delay) const
{
    std::vector<QueuedTask> coming;
    coming.reserve(m_inputs.size() + added.size());
    for (const Input& input : m_inputs)
    {
        coming.push_back(input.task);
    }
    uint64_t bytes = 0;
    for (const Request& request : added)
    {
        bytes = std::min<uint64_t>(bytes + request.requestBytes, UINT32_MAX);
        const Time transfer = PredictTransfer(Direction::DOWN, static_cast<uint32_t>(bytes));
        coming.push_back(MakeTask(request, delay + transfer));
    }
    Forecast forecast = m_queue->Predict(std::move(coming));
    if (m_returnsResults && !added.empty())
    {
        const Time back = PredictTransfer(Direction::UP, added.back().resultBytes);
        for (auto& finish : forecast.finishes)
        {
            finish.second += back;
        }
    }
    return forecast;
}

TransferCost
ComputeSite::GetTransferCost(Direction direction, uint32_t bytes) const
{
    if (!m_link)
    {
        return {};
    }
    const double energyJ = m_link->GetEnergyJ({m_site.index, direction}, bytes);
    CheckAnswer(*m_link, "a transfer's energy", energyJ, {0, 1e12});
    return {PredictTransfer(direction, bytes), energyJ};
}

void
ComputeSite::Send(const Request& request,
                  uint32_t outputTokens,
                  const std::function<void(uint64_t)>& arrived)
{
    ++m_held;
    const QueuedTask task =
        MakeTask(request, PredictTransfer(Direction::DOWN, request.requestBytes));
    if (!m_link)
    {
        m_queue->Submit(task, outputTokens);
        return;
    }
    m_inputs.push_back({task, ++m_sent, outputTokens});
    m_link->Send({{m_site.index, Direction::DOWN},
                  request.requestBytes,
                  request.id,
                  [this, arrived, serial = m_sent] { OnArrival(serial, arrived); }});
}

void
ComputeSite::Release(uint64_t request, bool hasBegun)
{
    NS_ASSERT_MSG(m_held > 0, NameSite(m_site) << " does not hold request " << request);
    if (hasBegun)
    {
        m_queue->Abort(request);
    }
    else if (!StopInput(request))
    {
        m_queue->Remove(request);
    }
    --m_held;
    UpdateBusy();
}

void
ComputeSite::Clear()
{
    // From the back, so that no input has to move up.
    for (auto input = m_inputs.rbegin(); input != m_inputs.rend(); ++input)
    {
        m_link->Cancel({m_site.index, Direction::DOWN}, input->task.request);
    }
    m_inputs.clear();
    m_held = 0;
    UpdateBusy();
}

void
ComputeSite::UpdateBusy()
{
    if (m_sleep)
    {
        m_sleep->SetBusy(m_held > 0 || GetLoad() > 0);
    }
}

std::size_t
ComputeSite::GetLoad() const
{
    return m_inputs.size() + m_queue->GetNWaiting() + m_queue->GetNRunning();
}

Time
ComputeSite::PredictTransfer(Direction direction, uint32_t bytes) const
{
    if (!m_link)
    {
        return {};
    }
    const Time delay = m_link->Predict({m_site.index, direction}, bytes);
    return CheckDelay(*m_link, "a transfer's delay in seconds", delay);
}

QueuedTask
ComputeSite::MakeTask(const Request& request, const Time& delay) const
{
    Time due = m_link ? request.due : request.deadline;
    if (m_returnsResults && due != Time::Max())
    {
        due -= PredictTransfer(Direction::UP, request.resultBytes);
    }
    QueuedTask task = ToTask(request);
    task.arrival = Simulator::Now() + delay;
    task.due = due;
    return task;
}

void
ComputeSite::OnArrival(uint64_t serial, const std::function<void(uint64_t)>& arrived)
{
    const auto found = std::find_if(m_inputs.begin(), m_inputs.end(), [serial](const Input& input) {
        return input.serial == serial;
    });
    if (found != m_inputs.end())
    {
        Input input = std::move(*found);
        m_inputs.erase(found);
        arrived(input.task.request);
        m_queue->Submit(std::move(input.task), input.outputTokens);
    }
}

/// \return whether the input was on its way; those behind it are then expected sooner
bool
ComputeSite::StopInput(uint64_t request)
{
    auto next = std::find_if(m_inputs.begin(), m_inputs.end(), [request](const Input& input) {
        return input.task.request == request;
    });
    if (next == m_inputs.end())
    {
        return false;
    }
    const Time saved = m_link->Cancel({m_site.index, Direction::DOWN}, request);
    CheckDelay(*m_link, "the seconds that a stopped transfer saves", saved);
    for (next = m_inputs.erase(next); next != m_inputs.end(); ++next)
    {
        next->task.arrival -= saved;
    }
    return true;
}

} // namespace ns3::edge
