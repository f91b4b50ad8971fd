// SPDX-License-Identifier: GPL-2.0-only

#include "deadline-check.h"

#include "../list-schedule.h"

#include <algorithm>
#include <utility>

namespace ns3::edge
{

DeadlineCheck::DeadlineCheck(const PlacementState& state, bool needed)
    : m_state(&state),
      m_needed(needed)
{
}

DeadlineCheck::Offer
DeadlineCheck::Sift(std::vector<Request>& requests, std::vector<Request>& hopeless) const
{
    std::vector<uint32_t> open;
    for (const SiteState& station : m_state->sites)
    {
        if (m_state->canForward ? station.IsUp() : station.isOpen)
        {
            open.push_back(station.site.index);
        }
    }
    if (std::vector<uint32_t> able = ListAble(open, requests);
        !able.empty() && !m_state->canForward)
    {
        return {requests, std::move(able)};
    }
    Offer offer;
    for (const Request& request : std::exchange(requests, {}))
    {
        if (ListSchedule(*m_state).IsHopeless(request))
        {
            hopeless.push_back(request);
            continue;
        }
        requests.push_back(request);
        offer.requests.push_back(request);
        std::vector<uint32_t> able = ListAble(open, offer.requests);
        if (able.empty())
        {
            offer.requests.pop_back();
        }
        else
        {
            offer.stations = std::move(able);
        }
    }
    return offer.requests.empty() ? Offer{requests, {}} : offer;
}

std::vector<uint8_t>
DeadlineCheck::KeepTimely(const Backlogs& backlogs,
                          const std::vector<uint32_t>& order,
                          std::vector<uint8_t> links) const
{
    for (uint32_t n = 0; n < m_state->sites.size(); ++n)
    {
        std::vector<Request> requests;
        for (const uint32_t k : order)
        {
            uint8_t& link = links[n * backlogs.size() + k];
            if (link == 0)
            {
                continue;
            }
            const std::size_t before = requests.size();
            requests.insert(requests.end(), backlogs[k]->begin(), backlogs[k]->end());
            if (!Fits(m_state->sites[n].site.index, requests))
            {
                link = 0;
                requests.resize(before);
            }
        }
    }
    return links;
}

bool
DeadlineCheck::WouldQueue(uint32_t station,
                          std::vector<Request> others,
                          const std::vector<Request>& requests) const
{
    others.insert(others.end(), requests.begin(), requests.end());
    const std::set<uint64_t> queued = m_state->Predict({SiteKind::STATION, station}, others).queued;
    return std::any_of(requests.begin(), requests.end(), [&queued](const Request& request) {
        return queued.count(request.id) > 0;
    });
}

std::vector<uint32_t>
DeadlineCheck::ListAble(std::vector<uint32_t> stations, const std::vector<Request>& requests) const
{
    const auto isUnable = [&](uint32_t n) { return !Fits(n, requests); };
    stations.erase(std::remove_if(stations.begin(), stations.end(), isUnable), stations.end());
    return stations;
}

// A new request can also make an earlier one late, by joining its batch.
bool
DeadlineCheck::Fits(uint32_t station, const std::vector<Request>& requests) const
{
    if (!m_needed || m_state->canForward)
    {
        return true;
    }
    const std::set<uint64_t> late = m_state->Predict({SiteKind::STATION, station}, requests).late;
    if (late.empty())
    {
        return true;
    }
    const std::set<uint64_t> anyway = m_state->Predict({SiteKind::STATION, station}, {}).late;
    return std::includes(anyway.begin(), anyway.end(), late.begin(), late.end());
}

} // namespace ns3::edge
