// SPDX-License-Identifier: GPL-2.0-only

#include "deadline-check.h"

#include <algorithm>
#include <utility>

namespace ns3::edge
{

DeadlineCheck::DeadlineCheck(const TaskDispatcher& dispatcher, bool needed)
    : m_dispatcher(&dispatcher),
      m_needed(needed)
{
}

std::vector<uint32_t>
DeadlineCheck::Sift(std::vector<Task>& tasks, std::vector<Task>& hopeless) const
{
    std::vector<uint32_t> stations;
    for (uint32_t n = 0; n < m_dispatcher->GetStations().size(); ++n)
    {
        if (m_dispatcher->GetStations()[n].state->IsUp())
        {
            stations.push_back(n);
        }
    }
    std::vector<uint32_t> able = ListAble(stations, tasks);
    if (able.empty() && !stations.empty())
    {
        for (const Task& task : std::exchange(tasks, {}))
        {
            tasks.push_back(task);
            const auto isLate = [&](uint32_t n) { return IsAnyLate(n, tasks); };
            if (std::all_of(stations.begin(), stations.end(), isLate))
            {
                hopeless.push_back(task);
                tasks.pop_back();
            }
        }
        // None may be able even now, if the tasks would make others late. They then wait.
        able = ListAble(stations, tasks);
    }
    const auto isClosed = [this](uint32_t n) { return !m_dispatcher->IsOpen(n); };
    able.erase(std::remove_if(able.begin(), able.end(), isClosed), able.end());
    return able;
}

std::vector<uint8_t>
DeadlineCheck::KeepTimely(const Backlogs& backlogs,
                          const std::vector<uint32_t>& order,
                          std::vector<uint8_t> links) const
{
    for (uint32_t n = 0; n < m_dispatcher->GetStations().size(); ++n)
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
            if (!Fits(n, tasks))
            {
                link = 0;
                tasks.resize(before);
            }
        }
    }
    return links;
}

std::vector<uint32_t>
DeadlineCheck::ListAble(std::vector<uint32_t> stations, const std::vector<Task>& tasks) const
{
    const auto isUnable = [&](uint32_t n) { return !Fits(n, tasks); };
    stations.erase(std::remove_if(stations.begin(), stations.end(), isUnable), stations.end());
    return stations;
}

bool
DeadlineCheck::IsAnyLate(uint32_t station, const std::vector<Task>& tasks) const
{
    const std::set<uint64_t> late = m_dispatcher->Foresee(station, tasks).late;
    return std::any_of(tasks.begin(), tasks.end(), [&late](const Task& task) {
        return late.count(task.request) > 0;
    });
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
