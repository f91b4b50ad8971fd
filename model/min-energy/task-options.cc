// SPDX-License-Identifier: GPL-2.0-only

#include "task-options.h"

#include "../access/message-tag.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{

namespace
{

/// The rest wait for the next decision.
constexpr std::size_t MAX_PLANNED_REQUESTS = 1000;

/// \return a request's deadline, or if it has none the end of its budget
Time
GetLatestEnd(const Request& request, const Time& budget)
{
    return request.deadline == Time::Max() ? request.generated + budget : request.deadline;
}

/// \return the clock level that costs least, of those that all stations have and at which a
/// station's share of the waiting requests takes at most half of the time that is left
uint32_t
ChooseClock(const PlacementState& state, Request request, const Time& budget)
{
    std::size_t levels = request.promptTokens > 0 ? 0 : SIZE_MAX;
    for (std::size_t n = 0; n < state.sites.size() && levels > 1; ++n)
    {
        levels = std::min(levels, state.GetClocksHz(state.sites[n].site).size());
    }
    const Time end = GetLatestEnd(request, budget);
    const auto share = static_cast<int64_t>((state.requests.size() - 1) / state.sites.size() + 1);
    std::pair<double, uint32_t> best{HUGE_VAL, 0};
    for (request.clockLevel = 0; levels > 1 && request.clockLevel < levels; ++request.clockLevel)
    {
        double energyJ = 0;
        for (const SiteState& site : state.sites)
        {
            const TaskCost cost = state.GetCost(site.site, request);
            const bool isInTime = (site.laneDelay + cost.duration * share) * 2 <= end - state.now;
            energyJ += isInTime ? cost.powerW * cost.duration.GetSeconds() : HUGE_VAL;
        }
        best = std::min(best, {energyJ, request.clockLevel});
    }
    return best.second;
}

/// \return how many of the requests, from the first, a site can take and make no stream too slow
std::size_t
CountStreamsInTime(const PlacementState& state,
                   const Site& site,
                   const std::vector<Request>& requests)
{
    const std::size_t anyway = state.Predict(site, {}).slow.size();
    std::vector<Request> taken;
    for (const Request& request : requests)
    {
        taken.push_back(request);
        if (state.Predict(site, taken).slow.size() > anyway)
        {
            return taken.size() - 1;
        }
    }
    return taken.size();
}

} // namespace

TaskOptions::TaskOptions(const PlacementState& state, const Time& budget)
    : m_state(state),
      m_budget(budget),
      m_waits(state.sites.size()),
      m_added(state.sites.size())
{
    std::vector<Request> waiting = state.requests;
    std::stable_sort(waiting.begin(), waiting.end(), [](const Request& a, const Request& b) {
        return a.deadline < b.deadline;
    });
    for (std::size_t i = 0; i < waiting.size() && m_requests.size() < MAX_PLANNED_REQUESTS; ++i)
    {
        Request& request = waiting[i];
        request.clockLevel = ChooseClock(state, request, budget);
        std::vector<Task> tasks;
        bool anyUp = false;
        bool anyInTime = false;
        for (const SiteState& site : state.sites)
        {
            const TaskCost cost = state.GetCost(site.site, request);
            const TransferCost input =
                state.GetTransferCost(site.site, Direction::DOWN, request.requestBytes);
            const Time duration = request.promptTokens > 0
                                      ? state.GetResponseTime(site.site, request)
                                      : cost.duration;
            const double energyJ = cost.powerW * cost.duration.GetSeconds() + input.energyJ;
            tasks.push_back(
                {duration, std::max(energyJ - cost.fixedEnergyJ, 0.0), cost.fixedEnergyJ});
            anyUp = anyUp || site.IsUp();
            anyInTime = anyInTime || (site.IsUp() && input.delay + duration + state.slotLength <
                                                         request.deadline - state.now);
        }
        if (anyUp && !anyInTime)
        {
            m_hopeless.push_back(request.id);
            continue;
        }
        m_requests.push_back(request);
        m_tasks.push_back(std::move(tasks));
        m_resultBytes += request.resultBytes;
    }
    // A few users at once, at a few bits a symbol.
    const double slots = std::ceil(8 * m_resultBytes / (2 * state.GetBlockBits(10)));
    m_airtime = state.slotLength * static_cast<int64_t>(std::min(slots + 3, 1e6));
    std::vector<std::size_t> room(state.sites.size(), 0);
    for (std::size_t n = 0; n < state.sites.size() && !m_requests.empty(); ++n)
    {
        if (!state.sites[n].isOpen)
        {
            continue;
        }
        const Forecast forecast = state.Predict(state.sites[n].site, m_requests);
        const std::map<uint64_t, Time> finishes(forecast.finishes.begin(), forecast.finishes.end());
        for (std::size_t i = 0; i < m_requests.size(); ++i)
        {
            m_waits[n].push_back(finishes.at(m_requests[i].id) - m_tasks[i][n].duration -
                                 state.now);
        }
        std::sort(m_waits[n].begin(), m_waits[n].end());
        room[n] = forecast.slow.empty()
                      ? m_requests.size()
                      : CountStreamsInTime(state, state.sites[n].site, m_requests);
    }
    KeepWaits(room);
}

// If no station has room for a stream, the least loaded take one each.
void
TaskOptions::KeepWaits(const std::vector<std::size_t>& room)
{
    const bool anyRoom = std::any_of(room.begin(), room.end(), [](std::size_t n) { return n > 0; });
    uint32_t leastLoad = UINT32_MAX;
    for (const SiteState& site : m_state.sites)
    {
        leastLoad = site.isOpen ? std::min(leastLoad, site.load) : leastLoad;
    }
    for (std::size_t n = 0; n < room.size(); ++n)
    {
        const std::size_t atLeast = !anyRoom && m_state.sites[n].load == leastLoad ? 1 : 0;
        m_waits[n].resize(std::min(m_waits[n].size(), std::max(room[n], atLeast)));
    }
}

const std::vector<Request>&
TaskOptions::GetRequests() const
{
    return m_requests;
}

const std::vector<uint64_t>&
TaskOptions::ListHopeless() const
{
    return m_hopeless;
}

const Time&
TaskOptions::GetAirtime() const
{
    return m_airtime;
}

std::vector<Time>
TaskOptions::ListWaits() const
{
    std::vector<Time> all;
    for (const std::vector<Time>& waits : m_waits)
    {
        all.insert(all.end(), waits.begin(), waits.end());
    }
    std::sort(all.begin(), all.end());
    // What is begun after the next decision is better left to it, unless it would then be late.
    Time slack;
    for (std::size_t i = 0; i < m_requests.size(); ++i)
    {
        const auto quickest =
            std::min_element(m_tasks[i].begin(), m_tasks[i].end(), [](Task a, Task b) {
                return a.duration < b.duration;
            });
        slack = Max(slack, m_requests[i].deadline - m_state.now - quickest->duration);
    }
    const auto findLast = [&all](const Time& most) {
        const auto after = std::upper_bound(all.begin(), all.end(), most);
        return after == all.begin() ? all.front() : *(after - 1);
    };
    if (all.empty())
    {
        return {};
    }
    const Time longest =
        findLast(Min(slack - Min(m_airtime, slack / 2), all.front() + m_state.epochLength));
    const Time enough = Min(all[std::min(m_requests.size(), all.size()) - 1], longest);
    if (longest - enough <= m_state.slotLength * 4)
    {
        return {longest};
    }
    return {findLast(enough + m_state.slotLength), longest};
}

std::vector<uint32_t>
TaskOptions::CountRoom(const Time& wait) const
{
    std::vector<uint32_t> room;
    room.reserve(m_waits.size());
    for (const std::vector<Time>& waits : m_waits)
    {
        room.push_back(std::upper_bound(waits.begin(), waits.end(), wait) - waits.begin());
    }
    return room;
}

TaskOptions::Senders
TaskOptions::GetSenders(std::size_t request, const Time& wait) const
{
    const Request& asked = m_requests[request];
    const std::vector<Task>& tasks = m_tasks[request];
    const std::vector<uint32_t> room = CountRoom(wait);
    Time first = Time::Max();
    for (std::size_t n = 0; n < tasks.size(); ++n)
    {
        first = room[n] > 0 ? Min(first, m_state.now + wait + tasks[n].duration) : first;
    }
    // A slower station is worth having for as long as it leaves the results their time on the air.
    const Time end = GetLatestEnd(asked, m_budget);
    const Time last = Max(first, end - m_airtime * 2);
    Senders copies{std::vector<std::optional<double>>(tasks.size()), HUGE_VAL, m_state.now};
    for (std::size_t n = 0; n < tasks.size(); ++n)
    {
        const Time finish = m_state.now + wait + tasks[n].duration;
        if (room[n] > 0 && finish <= last)
        {
            copies.energyJ[n] = tasks[n].energyJ;
            copies.taskJ = std::min(copies.taskJ, tasks[n].energyJ);
            copies.ready = Max(copies.ready, finish);
        }
    }
    copies.taskJ = first == Time::Max() ? 0 : copies.taskJ;
    if (!m_state.canForward || first == Time::Max())
    {
        return copies;
    }
    // A beam of m stations takes m crossings. At worst each link carries every result.
    Senders forwarded{std::vector<std::optional<double>>(tasks.size()),
                      copies.taskJ,
                      copies.ready,
                      true};
    const auto allBytes = static_cast<uint32_t>(std::min(m_resultBytes + asked.resultBytes, 4e9));
    for (std::size_t n = 0; n < tasks.size(); ++n)
    {
        const SiteState& site = m_state.sites[n];
        if (site.IsUp())
        {
            const double energyJ =
                m_state.GetTransferCost(site.site, Direction::DOWN, asked.resultBytes).energyJ;
            const Time delay = m_state.GetTransferCost(site.site, Direction::DOWN, allBytes).delay +
                               m_state.GetTransferCost(site.site, Direction::UP, 0).delay;
            // The small price keeps out the stations that would add nothing.
            forwarded.energyJ[n] = energyJ + 1e-3 * copies.taskJ;
            forwarded.ready = Max(forwarded.ready, copies.ready + delay);
            forwarded.forwards = forwarded.forwards && 2 * energyJ < copies.taskJ;
        }
    }
    const bool isQuick = (forwarded.ready - copies.ready) * 4 < end - copies.ready;
    return forwarded.forwards && isQuick ? forwarded : copies;
}

double
TaskOptions::GetFixedEnergyJ(std::size_t station) const
{
    double mostJ = 0;
    for (const std::vector<Task>& tasks : m_tasks)
    {
        mostJ = std::max(mostJ, tasks[station].fixedEnergyJ);
    }
    return mostJ;
}

Time
TaskOptions::GetLongestTask(std::size_t station) const
{
    Time longest;
    for (const std::vector<Task>& tasks : m_tasks)
    {
        longest = Max(longest, tasks[station].duration);
    }
    return longest;
}

std::optional<Placement>
TaskOptions::Place(std::size_t request, const std::vector<uint32_t>& senders, bool forwards)
{
    const Request& asked = m_requests[request];
    Placement placement{asked.id, {}, {}, asked.clockLevel};
    std::vector<uint32_t> sites = senders;
    if (forwards)
    {
        sites = FindCheapest(request, senders);
        for (const uint32_t n : senders)
        {
            placement.senders.push_back(m_state.sites[n].site.index);
        }
    }
    const auto isLate = [&](uint32_t n) { return !Predict(asked, n); };
    if (sites.empty() || std::any_of(sites.begin(), sites.end(), isLate))
    {
        return std::nullopt;
    }
    for (const uint32_t n : sites)
    {
        m_added[n].push_back(asked);
        placement.sites.push_back(m_state.sites[n].site);
    }
    return placement;
}

/// \return the cheapest station that is in time, if any, and of equals the least loaded sender
std::vector<uint32_t>
TaskOptions::FindCheapest(std::size_t request, const std::vector<uint32_t>& senders)
{
    const Request& asked = m_requests[request];
    std::optional<std::tuple<double, Time, uint32_t>> best;
    for (uint32_t n = 0; n < m_state.sites.size(); ++n)
    {
        const SiteState& site = m_state.sites[n];
        const bool sends = std::binary_search(senders.begin(), senders.end(), n);
        const double extraJ =
            2 * m_state.GetTransferCost(site.site, Direction::UP, asked.resultBytes).energyJ +
            site.wakeEnergyJ + site.awakePowerW * m_tasks[request][n].duration.GetSeconds();
        if (const std::optional<Time> finish =
                m_added[n].size() < m_waits[n].size() ? Predict(asked, n) : std::nullopt)
        {
            const bool queues =
                *finish > m_state.now + m_state.epochLength + m_tasks[request][n].duration;
            const std::tuple rank(m_tasks[request][n].energyJ +
                                      (m_added[n].empty() ? m_tasks[request][n].fixedEnergyJ : 0) +
                                      (sends ? 0 : extraJ + 1e-9) + (queues ? 1e3 : 0),
                                  *finish,
                                  n);
            best = std::min(best.value_or(rank), rank);
        }
    }
    return best ? std::vector{std::get<2>(*best)} : std::vector<uint32_t>();
}

/// \return when a station would finish a request after those placed so far, if that is in time
std::optional<Time>
TaskOptions::Predict(const Request& request, std::size_t station)
{
    m_added[station].push_back(request);
    const Time finish =
        m_state.Predict(m_state.sites[station].site, m_added[station]).GetFinish(request.id);
    m_added[station].pop_back();
    return finish < request.deadline ? std::optional(finish) : std::nullopt;
}

} // namespace ns3::edge
