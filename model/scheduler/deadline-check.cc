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
    if (stations.empty())
    {
        return stations;
    }
    for (const Task& task : std::exchange(tasks, {}))
    {
        tasks.push_back(task);
        std::vector<uint32_t> able;
        std::copy_if(stations.begin(), stations.end(), std::back_inserter(able), [&](uint32_t n) {
            return Fits(n, tasks);
        });
        if (!able.empty())
        {
            stations = std::move(able);
        }
        else if (task.deadline == Time::Max())
        {
            // It would lengthen another task's batch too much, and can wait for a later epoch.
            stations.clear();
        }
        else
        {
            hopeless.push_back(task);
            tasks.pop_back();
        }
    }
    const auto isClosed = [this](uint32_t n) { return !m_dispatcher->IsOpen(n); };
    stations.erase(std::remove_if(stations.begin(), stations.end(), isClosed), stations.end());
    return stations;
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
