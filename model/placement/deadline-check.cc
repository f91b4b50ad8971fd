// SPDX-License-Identifier: GPL-2.0-only

#include "deadline-check.h"

#include <algorithm>
#include <utility>

namespace ns3::edge
{

DeadlineCheck::DeadlineCheck(const TaskDispatcher& dispatcher,
                             const std::vector<uint32_t>& stations,
                             bool needed)
    : m_dispatcher(&dispatcher),
      m_stations(&stations),
      m_needed(needed)
{
}

DeadlineCheck::Offer
DeadlineCheck::Sift(std::vector<Task>& tasks, std::vector<Task>& hopeless) const
{
    std::vector<uint32_t> open;
    for (const uint32_t n : *m_stations)
    {
        if (m_dispatcher->IsOpen(n))
        {
            open.push_back(n);
        }
    }
    if (std::vector<uint32_t> able = ListAble(open, tasks); !able.empty())
    {
        return {tasks, std::move(able)};
    }
    Offer offer;
    for (const Task& task : std::exchange(tasks, {}))
    {
        if (IsHopeless(task))
        {
            hopeless.push_back(task);
            continue;
        }
        tasks.push_back(task);
        offer.tasks.push_back(task);
        std::vector<uint32_t> able = ListAble(open, offer.tasks);
        if (able.empty())
        {
            offer.tasks.pop_back();
        }
        else
        {
            offer.stations = std::move(able);
        }
    }
    return offer.tasks.empty() ? Offer{tasks, {}} : offer;
}

std::vector<uint8_t>
DeadlineCheck::KeepTimely(const Backlogs& backlogs,
                          const std::vector<uint32_t>& order,
                          std::vector<uint8_t> links) const
{
    for (uint32_t n = 0; n < m_stations->size(); ++n)
    {
        std::vector<Task> tasks;
        for (const uint32_t k : order)
        {
            uint8_t& link = links[n * backlogs.size() + k];
            if (link == 0)
            {
                continue;
            }
            const std::size_t before = tasks.size();
            tasks.insert(tasks.end(), backlogs[k]->begin(), backlogs[k]->end());
            if (!Fits((*m_stations)[n], tasks))
            {
                link = 0;
                tasks.resize(before);
            }
        }
    }
    return links;
}

bool
DeadlineCheck::WouldQueue(uint32_t station,
                          std::vector<Task> others,
                          const std::vector<Task>& tasks) const
{
    others.insert(others.end(), tasks.begin(), tasks.end());
    const std::set<uint64_t> queued = m_dispatcher->Foresee(station, others).queued;
    return std::any_of(tasks.begin(), tasks.end(), [&queued](const Task& task) {
        return queued.count(task.request) > 0;
    });
}

std::vector<uint32_t>
DeadlineCheck::ListAble(std::vector<uint32_t> stations, const std::vector<Task>& tasks) const
{
    const auto isUnable = [&](uint32_t n) { return !Fits(n, tasks); };
    stations.erase(std::remove_if(stations.begin(), stations.end(), isUnable), stations.end());
    return stations;
}

bool
DeadlineCheck::IsHopeless(const Task& task) const
{
    bool anyUp = false;
    for (const uint32_t n : *m_stations)
    {
        if (m_needed && m_dispatcher->GetStations()[n].state->IsUp())
        {
            if (m_dispatcher->Foresee(n, {task}).late.count(task.request) == 0)
            {
                return false;
            }
            anyUp = true;
        }
    }
    return anyUp;
}

// A new task can also make an earlier one late, by joining its batch.
bool
DeadlineCheck::Fits(uint32_t station, const std::vector<Task>& tasks) const
{
    if (!m_needed)
    {
        return true;
    }
    const std::set<uint64_t> late = m_dispatcher->Foresee(station, tasks).late;
    if (late.empty())
    {
        return true;
    }
    const std::set<uint64_t> anyway = m_dispatcher->Foresee(station, {}).late;
    return std::includes(anyway.begin(), anyway.end(), late.begin(), late.end());
}

} // namespace ns3::edge
