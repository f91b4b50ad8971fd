// SPDX-License-Identifier: GPL-2.0-only

#include "epoch-round.h"

#include "../../access/message-tag.h"
#include "../../core/model-fault.h"
#include "../../optimizer/user-subset.h"
#include "../list-schedule.h"
#include "epoch-costs.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

std::vector<Request>
Subtract(std::vector<Request> requests, const std::vector<Request>& others)
{
    const auto isOther = [&others](const Request& request) {
        return std::any_of(others.begin(), others.end(), [&request](const Request& other) {
            return other.id == request.id;
        });
    };
    requests.erase(std::remove_if(requests.begin(), requests.end(), isOther), requests.end());
    return requests;
}

std::vector<Site>
ToSites(const std::vector<uint32_t>& stations)
{
    std::vector<Site> sites;
    sites.reserve(stations.size());
    for (const uint32_t n : stations)
    {
        sites.push_back({SiteKind::STATION, n});
    }
    return sites;
}

} // namespace

EpochRound::EpochRound(TaskScheduler& scheduler, const PlacementState& state, bool hasDeadlines)
    : m_scheduler(&scheduler),
      m_placement(&state),
      m_epoch(state, hasDeadlines),
      m_question(m_epoch.state)
{
    if (m_question.users.empty())
    {
        m_plan.turns.emplace_back().status = SolveStatus::SOLVED;
        m_isDecided = true;
        return;
    }
    if (state.minimisesEnergy)
    {
        SetEnergyCosts(m_question.problem, state, m_epoch.offered, GetMeanAirtimeS());
    }
    AverageGains();
}

bool
EpochRound::IsDecided() const
{
    return m_isDecided;
}

void
EpochRound::Ask()
{
    Solution decision;
    if (m_averaged)
    {
        decision.tasks = m_scheduler->Decide(*m_averaged).tasks;
    }
    else
    {
        decision = m_scheduler->Decide(m_question);
    }
    if (m_placement->minimisesEnergy)
    {
        // These speak of the weighted problem, and the reports are in watts.
        decision.iterations.clear();
        decision.lowerBoundW.reset();
        decision.optimal = false;
    }
    try
    {
        m_plan = CompletePlan(m_question.problem, m_epoch.requirements, std::move(decision));
    }
    catch (const std::invalid_argument& fault)
    {
        const bool isAlone = m_placement->clusters == 1;
        RefuseDecision(*m_scheduler,
                       "in epoch " + std::to_string(m_question.epoch) +
                           (isAlone ? "" : " of cluster " + std::to_string(m_question.cluster)),
                       fault.what());
    }
}

// A count of tasks cannot say all that deadlines forbid when users differ, so the decision is
// checked. Each repeat has fewer allowed links than the last.
void
EpochRound::Review()
{
    const std::vector<uint8_t> timely =
        m_epoch.check.KeepTimely(m_epoch.offered, m_epoch.order, m_plan.tasks);
    m_isDecided = timely == m_plan.tasks;
    if (m_isDecided)
    {
        return;
    }
    Problem& problem = m_question.problem;
    problem.allowed.resize(timely.size(), 1);
    for (std::size_t link = 0; link < timely.size(); ++link)
    {
        if (timely[link] != m_plan.tasks[link])
        {
            problem.allowed[link] = 0;
        }
    }
    CapMargins(problem, m_epoch.requirements);
    AverageGains();
}

PlacementDecision
EpochRound::GetDecision()
{
    PlacementDecision decision;
    PowerPlan plan = MakePowerPlan();
    decision.placements = m_placement->canForward ? PlaceOnce(plan) : PlaceCopies();
    plan.turns = decision.placements.empty() ? 0 : static_cast<uint32_t>(m_plan.turns.size());
    decision.plan = std::move(plan);
    for (const Request& request : m_epoch.hopeless)
    {
        decision.hopeless.push_back(request.id);
    }
    return decision;
}

/// Asks the channel now, which Ask() must not.
void
EpochRound::AverageGains()
{
    if (m_placement->usesMeanGains)
    {
        m_averaged = UseMeanGains(m_question, m_epoch.requirements, *m_placement);
    }
}

double
EpochRound::GetMeanAirtimeS() const
{
    double airtimeS = 0;
    for (const std::vector<Request>* requests : m_epoch.offered)
    {
        double bytes = 0;
        for (const Request& request : *requests)
        {
            bytes += AddHeaders(request.resultBytes);
        }
        airtimeS += m_placement->GetAirtime(requests->front().user, bytes).GetSeconds();
    }
    return airtimeS / m_epoch.state.problem.users;
}

/// \return the stations that have the task of one of the problem's users
std::vector<uint32_t>
EpochRound::ListStations(uint32_t k) const
{
    const EpochState& state = m_epoch.state;
    std::vector<uint32_t> stations;
    for (uint32_t n = 0; n < state.problem.stations; ++n)
    {
        if (m_plan.tasks[state.problem.Link(n, k)] != 0)
        {
            stations.push_back(state.stations[n]);
        }
    }
    return stations;
}

std::vector<Placement>
EpochRound::PlaceCopies() const
{
    std::vector<Placement> placements;
    for (const uint32_t k : m_epoch.order)
    {
        const std::vector<Site> sites = ToSites(ListStations(k));
        for (std::size_t i = 0; !sites.empty() && i < m_epoch.offered[k]->size(); ++i)
        {
            placements.push_back({(*m_epoch.offered[k])[i].id, sites});
        }
    }
    return placements;
}

/// Each request runs at the station of its beam that would finish first, or if none is in time, at
/// any other. \param plan gets the power of those tasks alone
std::vector<Placement>
EpochRound::PlaceOnce(PowerPlan& plan) const
{
    std::vector<Site> open;
    for (const SiteState& station : m_placement->sites)
    {
        if (station.isOpen)
        {
            open.push_back(station.site);
        }
    }
    plan.computePowerW = 0;
    ListSchedule schedule(*m_placement);
    std::vector<Placement> placements;
    for (const uint32_t k : m_epoch.order)
    {
        const std::vector<uint32_t> senders = ListStations(k);
        const std::vector<Site> beam = ToSites(senders);
        std::vector<Site> own;
        std::set_intersection(beam.begin(),
                              beam.end(),
                              open.begin(),
                              open.end(),
                              std::back_inserter(own));
        for (std::size_t i = 0; !senders.empty() && i < m_epoch.offered[k]->size(); ++i)
        {
            const Request& request = (*m_epoch.offered[k])[i];
            auto choice = schedule.FindEarliest(request, own, Time());
            choice = choice ? choice : schedule.FindEarliest(request, open, Time());
            plan.isComputeBound = plan.isComputeBound || !choice;
            if (choice)
            {
                schedule.Add(request, choice->site);
                plan.computePowerW += m_placement->GetCost(choice->site, request).powerW;
                placements.push_back({request.id, {choice->site}, senders});
            }
        }
    }
    return placements;
}

/// \return in groups, the tasks that the stations lack the time for in this epoch
std::vector<std::vector<Request>>
EpochRound::ListHeldBack() const
{
    std::vector<std::vector<Request>> groups;
    for (const uint32_t k : m_epoch.order)
    {
        const EpochProblem::Backlog& backlog = m_epoch.backlogs.at(m_epoch.state.users[k]);
        const bool placed = !ListStations(k).empty();
        if (backlog.offered.size() < backlog.requests.size() ||
            (!placed && !m_epoch.state.problem.maxTasks.empty()))
        {
            groups.push_back(placed ? Subtract(backlog.requests, backlog.offered)
                                    : backlog.requests);
        }
    }
    return groups;
}

bool
EpochRound::IsHeldBackByLanes() const
{
    const std::vector<std::vector<Request>> heldBack = ListHeldBack();
    for (uint32_t n = 0; n < m_placement->sites.size(); ++n)
    {
        if (!m_placement->sites[n].IsUp())
        {
            continue;
        }
        std::vector<Request> placed;
        for (const uint32_t k : m_epoch.order)
        {
            if (!heldBack.empty() && m_plan.tasks[m_epoch.state.problem.Link(n, k)] != 0)
            {
                placed.insert(placed.end(), m_epoch.offered[k]->begin(), m_epoch.offered[k]->end());
            }
        }
        const uint32_t station = m_epoch.state.stations[n];
        const auto isLostToQueue = [&](const Request& request) {
            return request.due > m_placement->now &&
                   m_epoch.check.WouldQueue(station, {}, {request});
        };
        const auto isHeldByQueue = [&](const std::vector<Request>& requests) {
            return m_epoch.check.WouldQueue(station, placed, requests);
        };
        if (std::any_of(m_epoch.hopeless.begin(), m_epoch.hopeless.end(), isLostToQueue) ||
            std::any_of(heldBack.begin(), heldBack.end(), isHeldByQueue))
        {
            return true;
        }
    }
    return false;
}

PowerPlan
EpochRound::MakePowerPlan()
{
    PowerPlan plan;
    plan.isComputeBound = IsHeldBackByLanes();
    const Problem& problem = m_epoch.state.problem;
    for (Solution& turn : m_plan.turns)
    {
        UpdatePowers(problem, turn);
        plan.computePowerW += turn.computePowerW;
        plan.transmitPowerW += turn.transmitPowerW;
    }
    const Solution& first = m_plan.turns.front();
    Solution whole = first;
    whole.tasks = m_plan.tasks;
    UpdatePowers(problem, whole);
    plan.wakePowerW = whole.wakePowerW;
    plan.beams = MakeBeamPlan(m_epoch.state.users, problem, first);
    plan.beams.problem.sinrTargetDb = KeepUsers(m_plan.goalsDb, first.admitted);
    plan.beams.problem.noiseW = KeepUsers(m_plan.noiseW, first.admitted);
    return plan;
}

} // namespace ns3::edge
