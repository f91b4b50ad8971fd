// SPDX-License-Identifier: GPL-2.0-only

#include "epoch-loop.h"

#include "../access/link-budget.h"
#include "../access/message-tag.h"
#include "../core/model-fault.h"
#include "../core/name-checker.h"
#include "../core/request-limits.h"
#include "../core/time-grid.h"
#include "decision-check.h"

#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <utility>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeEpochLoop");

NS_OBJECT_ENSURE_REGISTERED(EpochLoop);

namespace
{

bool
IsOlder(const Request& a, const Request& b)
{
    return a.id < b.id;
}

} // namespace

TypeId
EpochLoop::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::EpochLoop")
            .SetParent<Object>()
            .SetGroupName("EdgeInference")
            .AddAttribute("Epoch",
                          "The time between the scheduler's decisions.",
                          TimeValue(MilliSeconds(100)),
                          MakeTimeAccessor(&EpochLoop::m_epoch),
                          MakeTimeChecker(MicroSeconds(1), Seconds(3600)))
            .AddAttribute("Dispatch",
                          "Whether requests are placed each epoch, or also as they arrive.",
                          StringValue("epoch"),
                          MakeStringAccessor(&EpochLoop::m_dispatch),
                          MakeNameChecker({"epoch", "arrival"}))
            .AddAttribute("DecisionTime",
                          "How long a decision takes. The next one waits for it.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&EpochLoop::m_decisionTime),
                          MakeTimeChecker(Seconds(0), Seconds(3600)))
            .AddAttribute("Forward",
                          "Whether a result may go over the backhaul to stations that send it.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&EpochLoop::m_canForward),
                          MakeBooleanChecker())
            .AddAttribute("Objective",
                          "Whether the scheduler minimises watts or joules.",
                          StringValue("power"),
                          MakeStringAccessor(&EpochLoop::m_objective),
                          MakeNameChecker({"power", "energy"}))
            .AddAttribute("Gains",
                          "Whether tasks are chosen on the present gains or on average ones.",
                          StringValue("present"),
                          MakeStringAccessor(&EpochLoop::m_gains),
                          MakeNameChecker({"present", "average"}))
            .AddAttribute("MaxWaiting",
                          "The most requests of one user that wait to be placed.",
                          UintegerValue(32),
                          MakeUintegerAccessor(&EpochLoop::m_maxWaiting),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("MaxRetries",
                          "How often a request whose sites have all failed is placed again.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&EpochLoop::m_maxRetries),
                          MakeUintegerChecker<uint32_t>(0, 1000));
    return tid;
}

EpochLoop::EpochLoop(const Ptr<PlacementPolicy>& policy,
                     const Ptr<AccessNetwork>& access,
                     const Ptr<TaskDispatcher>& dispatcher,
                     uint32_t users)
    : m_policy(policy),
      m_access(access),
      m_dispatcher(dispatcher),
      m_users(users)
{
}

void
EpochLoop::SetReportCallback(ReportCallback report)
{
    m_report = std::move(report);
}

const Time&
EpochLoop::GetEpoch() const
{
    return m_epoch;
}

EpochLoop::Division
EpochLoop::Divide(Request request)
{
    if (!m_dispatcher->Has({SiteKind::DEVICE, request.user}) && request.dnn->variants.empty())
    {
        return {{request.dnn}, std::nullopt, request};
    }
    SetDue(request);
    PlacementContext context = MakeContext();
    context.decisionTime = Time(); // That is the controller's.
    const PlacementState state(context, m_access->GetUserCluster(request.user), {request});
    RequestPlan plan = m_policy->PlanRequest(request, state);
    try
    {
        CheckPlan(context, request, plan);
        request.dnn = plan.dnn;
        if (plan.deviceLayers > 0)
        {
            const auto [head, tail] = m_parts.Split(request, plan.deviceLayers);
            MESSAGE_BYTES_RANGE.Check("the bytes at its cut", tail.requestBytes);
            return {plan, head, tail};
        }
    }
    catch (const std::invalid_argument& fault)
    {
        RefuseDecision(*m_policy, "at " + DescribeTime(state.now), fault.what());
    }
    return plan.isOnDevice ? Division{plan, request, std::nullopt}
                           : Division{plan, std::nullopt, request};
}

bool
EpochLoop::Submit(Request request, const TransferCost& upload)
{
    m_uploads.Learn(request.user, request.requestBytes, upload);
    if (m_waiting[request.user].size() >= m_maxWaiting)
    {
        return false;
    }
    const Time wait = m_dispatch == "arrival" ? Time() : GetDelayToGrid(m_epoch);
    m_users.at(request.user).offloadDelay =
        Simulator::Now() - request.generated + wait + m_decisionTime;
    SetDue(request);
    Add(std::move(request));
    return true;
}

bool
EpochLoop::Resubmit(Request request, uint32_t placements)
{
    if (placements > m_maxRetries)
    {
        return false;
    }
    NS_LOG_INFO("request " << request.id << " waits again");
    if (request.promptTokens > 0) // Its deadline is now the next token's.
    {
        request.due = Time::Max();
        SetDue(request);
    }
    Add(std::move(request));
    return true;
}

void
EpochLoop::Cancel(uint32_t user, uint64_t request)
{
    Take(user, request);
}

std::vector<uint32_t>
EpochLoop::PickSenders(uint32_t cluster, uint32_t user) const
{
    const std::vector<uint32_t>& stations = m_access->GetStations(cluster);
    std::vector<uint32_t> picks = m_policy->PickSenders(m_access->GetDistancesM(cluster, user));
    std::sort(picks.begin(), picks.end());
    picks.erase(std::unique(picks.begin(), picks.end()), picks.end());
    if (picks.empty() || picks.back() >= stations.size())
    {
        throw std::invalid_argument(NameModel(*m_policy) + " picked invalid senders for user " +
                                    std::to_string(user) + ": it must pick one or more of 0 to " +
                                    std::to_string(stations.size() - 1));
    }
    for (uint32_t& pick : picks)
    {
        pick = stations[pick];
    }
    return picks;
}

bool
EpochLoop::IsOutOfReach(uint32_t user) const
{
    if (m_access->IsPlainIp() || m_users.at(user).age == 0)
    {
        return false;
    }
    const uint32_t cluster = m_access->GetUserCluster(user);
    const Transmitters stations = m_access->GetTransmitters(cluster);
    const UserLink link = m_access->GetLink(cluster, user);
    return !CanReach(stations, link, PickSenders(cluster, user), link.sinrTargetDb) ||
           !CanReach(stations, link, m_access->FindSenders(cluster, user), link.sinrTargetDb);
}

std::vector<uint32_t>
EpochLoop::HandOver(uint32_t user, std::vector<uint32_t> senders) const
{
    if (m_access->IsPlainIp())
    {
        return {};
    }
    const uint32_t cluster = m_access->GetUserCluster(user);
    const auto isGone = [&](uint32_t n) {
        const Site site{SiteKind::STATION, n};
        return m_access->GetStationCluster(n) != cluster ||
               (m_dispatcher->Has(site) && !m_dispatcher->GetSite(site).GetState().IsUp());
    };
    senders.erase(std::remove_if(senders.begin(), senders.end(), isGone), senders.end());
    const UserLink link = m_access->GetLink(cluster, user);
    return CanReach(m_access->GetTransmitters(cluster), link, senders, link.sinrTargetDb)
               ? senders
               : m_access->FindSenders(cluster, user);
}

PlacementContext
EpochLoop::MakeContext()
{
    return {*m_access,
            *m_dispatcher,
            m_users,
            m_epoch,
            m_decisionTime,
            m_canForward,
            m_objective == "energy",
            m_gains == "average",
            m_dispatch == "arrival",
            m_parts,
            m_uploads};
}

// Up to a slot passes before the result's first one starts.
void
EpochLoop::SetDue(Request& request) const
{
    if (request.deadline != Time::Max())
    {
        request.due = request.deadline -
                      m_access->GetAirtime(request.user, AddHeaders(request.resultBytes)) -
                      m_access->GetAirtime(request.user, 1);
    }
}

void
EpochLoop::Add(Request request)
{
    std::vector<Request>& requests = m_waiting[request.user];
    const auto place = std::upper_bound(requests.begin(), requests.end(), request, &IsOlder);
    requests.insert(place, std::move(request));
    m_hasArrivals = true;
    ScheduleDecision();
}

/// \return whether the request waited
bool
EpochLoop::Take(uint32_t user, uint64_t request)
{
    const auto entry = m_waiting.find(user);
    if (entry == m_waiting.end())
    {
        return false;
    }
    std::vector<Request>& requests = entry->second;
    const auto found = std::find_if(requests.begin(), requests.end(), [request](const auto& each) {
        return each.id == request;
    });
    if (found == requests.end())
    {
        return false;
    }
    requests.erase(found);
    if (requests.empty())
    {
        m_waiting.erase(entry);
        m_users[user].age = 0;
    }
    return true;
}

// An arrival is decided in an event of its own, so that those of one instant are seen together.
void
EpochLoop::ScheduleDecision()
{
    if (m_waiting.empty() || !m_outcomes.empty())
    {
        return;
    }
    if (m_hasArrivals && m_dispatch == "arrival")
    {
        if (!std::exchange(m_isArrivalScheduled, true))
        {
            Simulator::ScheduleNow(&EpochLoop::OnTimer, this, &m_isArrivalScheduled);
        }
    }
    else if (!std::exchange(m_isEpochScheduled, true))
    {
        const Time delay = GetDelayToGrid(m_epoch);
        const bool isDone = delay.IsZero() && Simulator::Now() == m_lastDecision;
        Simulator::Schedule(isDone ? m_epoch : delay,
                            &EpochLoop::OnTimer,
                            this,
                            &m_isEpochScheduled);
    }
}

void
EpochLoop::OnTimer(bool* isScheduled)
{
    *isScheduled = false;
    if (!m_waiting.empty() && m_outcomes.empty())
    {
        Decide();
    }
}

std::vector<PlacementState>
EpochLoop::Observe(const PlacementContext& context)
{
    std::map<uint32_t, std::vector<Request>> byCluster;
    for (const auto& [user, requests] : m_waiting)
    {
        std::vector<Request>& all = byCluster[m_access->GetUserCluster(user)];
        all.insert(all.end(), requests.begin(), requests.end());
    }
    std::vector<PlacementState> states;
    states.reserve(byCluster.size());
    for (auto& [cluster, requests] : byCluster)
    {
        std::sort(requests.begin(), requests.end(), &IsOlder);
        states.emplace_back(context, cluster, std::move(requests));
    }
    return states;
}

EpochLoop::Outcome
EpochLoop::Accept(const PlacementContext& context,
                  const PlacementState& state,
                  PlacementDecision decision)
{
    try
    {
        CheckDecision(context, state, decision);
    }
    catch (const std::invalid_argument& fault)
    {
        RefuseDecision(*m_policy, "at " + DescribeTime(state.now), fault.what());
    }
    NS_LOG_INFO("cluster " << state.cluster << " places " << decision.placements.size() << " of "
                           << state.requests.size() << " requests");
    Outcome outcome{{}, {}, MakeReport(state, decision)};
    for (const Placement& placement : decision.placements)
    {
        outcome.requests.push_back(*FindRequest(state, placement.request));
    }
    outcome.decision = std::move(decision);
    return outcome;
}

// The clusters decide side by side, and the slowest sets the time.
void
EpochLoop::Decide()
{
    m_lastDecision = Simulator::Now();
    m_hasArrivals = false;
    const PlacementContext context = MakeContext();
    const std::vector<PlacementState> states = Observe(context);
    std::vector<PlacementDecision> decisions = m_policy->PlaceAll(states);
    if (decisions.size() != states.size())
    {
        RefuseDecision(*m_policy,
                       "at " + DescribeTime(m_lastDecision),
                       "it must give one decision for each cluster's state");
    }
    for (const auto& entry : m_waiting)
    {
        ++m_users[entry.first].age;
    }
    Time duration;
    for (std::size_t i = 0; i < states.size(); ++i)
    {
        const Outcome& outcome =
            m_outcomes.emplace_back(Accept(context, states[i], std::move(decisions[i])));
        duration = Max(duration, m_decisionTime + outcome.decision.duration);
        for (const uint32_t user : outcome.report.admittedUsers)
        {
            m_users[user].age = 0;
        }
    }
    if (duration.IsZero())
    {
        CarryOut();
    }
    else
    {
        Simulator::Schedule(duration, &EpochLoop::CarryOut, this);
    }
}

// Any request may have ended since the decision began, or may end in a trace's sink.
void
EpochLoop::CarryOut()
{
    for (Outcome& outcome : m_outcomes)
    {
        if (std::optional<PowerPlan>& plan = outcome.decision.plan)
        {
            plan->beams.problem.maxTasks.clear(); // The tasks are placed; slots only need beams.
            m_access->OfferBeams(outcome.report.cluster, std::move(plan->beams));
        }
        for (std::size_t i = 0; i < outcome.requests.size(); ++i)
        {
            const Request& request = outcome.requests[i];
            if (Take(request.user, request.id))
            {
                m_dispatcher->Dispatch(request, outcome.decision.placements[i]);
            }
        }
        for (const uint64_t request : outcome.decision.hopeless)
        {
            m_dispatcher->GetListener().OnLost(request, DropReason::DEADLINE);
        }
    }
    for (const Outcome& outcome : m_outcomes)
    {
        m_report(outcome.report);
    }
    m_outcomes.clear();
    ScheduleDecision();
}

} // namespace ns3::edge
