// SPDX-License-Identifier: GPL-2.0-only

#include "list-schedule.h"

#include <algorithm>

namespace ns3::edge
{

ListSchedule::ListSchedule(const PlacementState& state)
    : m_state(&state)
{
}

std::optional<ListSchedule::Choice>
ListSchedule::FindEarliest(const Request& request,
                           const std::vector<Site>& sites,
                           const Time& tolerance)
{
    std::vector<Choice> choices;
    Time earliest = Time::Max();
    for (const Site& site : sites)
    {
        std::vector<Request>& added = m_added[site];
        added.push_back(request);
        const Forecast with = m_state->Predict(site, added);
        added.pop_back();
        const std::set<uint64_t> anyway =
            with.late.empty() ? with.late : m_state->Predict(site, added).late;
        if (std::includes(anyway.begin(), anyway.end(), with.late.begin(), with.late.end()))
        {
            choices.push_back({site, with.GetFinish(request.id)});
            earliest = Min(earliest, choices.back().finish);
        }
    }
    for (const Choice& choice : choices)
    {
        if (choice.finish - earliest <= tolerance)
        {
            return choice;
        }
    }
    return std::nullopt;
}

bool
ListSchedule::IsHopeless(const Request& request) const
{
    bool anyUp = false;
    for (const SiteState& site : m_state->sites)
    {
        if (request.deadline != Time::Max() && site.IsUp())
        {
            if (m_state->Predict(site.site, {request}).late.count(request.id) == 0)
            {
                return false;
            }
            anyUp = true;
        }
    }
    return anyUp;
}

void
ListSchedule::Add(const Request& request, const Site& site)
{
    m_added[site].push_back(request);
}

} // namespace ns3::edge
