// SPDX-License-Identifier: GPL-2.0-only

#include "task-dispatcher.h"

#include "../energy/node-access.h"

#include "ns3/edge-warnings.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeTaskDispatcher");

NS_OBJECT_ENSURE_REGISTERED(TaskDispatcher);

TypeId
TaskDispatcher::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::TaskDispatcher")
            .SetParent<Object>()
            .SetGroupName("EdgeInference")
            .AddAttribute("MaxBacklog",
                          "A site is not open while this many of its tasks have yet to start.",
                          UintegerValue(64),
                          MakeUintegerAccessor(&TaskDispatcher::m_maxBacklog),
                          MakeUintegerChecker<uint32_t>(1));
    return tid;
}

TaskDispatcher::TaskDispatcher(const Ptr<RequestEnergy>& energy)
    : m_energy(energy)
{
}

void
TaskDispatcher::AddSite(const Site& site, ComputeSite parts)
{
    const auto payer = static_cast<uint32_t>(m_sites.size());
    const ComputeSite& added = m_sites.emplace(site, std::move(parts)).first->second;
    added.GetQueue().SetCallbacks(
        [this, site, payer](uint64_t request, const TaskCost& share) {
            m_requests.at(request).starts.try_emplace(site, Simulator::Now());
            m_energy->GetAccount(request, EnergyPart::COMPUTE)
                .Charge(share.powerW, share.duration, payer);
        },
        [this, site](uint64_t request) { OnFinish(site, request); },
        [this, site](uint64_t request) {
            if (const auto found = m_requests.find(request); found != m_requests.end())
            {
                ++found->second.tokens[site];
                PassTokens(request);
            }
        });
    NodeAccess::AddListener(added.GetState(), [this, &added, site, payer](NodeMode) {
        if (!added.GetState().IsUp())
        {
            m_energy->CutCompute(payer);
            OnDown(site);
        }
    });
}

void
TaskDispatcher::SetListener(TaskListener& listener)
{
    m_listener = &listener;
}

TaskListener&
TaskDispatcher::GetListener() const
{
    return *m_listener;
}

bool
TaskDispatcher::Has(const Site& site) const
{
    return m_sites.count(site) > 0;
}

const ComputeSite&
TaskDispatcher::GetSite(const Site& site) const
{
    const auto found = m_sites.find(site);
    if (found == m_sites.end())
    {
        throw std::invalid_argument("the placement policy asked about " + NameSite(site) +
                                    ", which does not exist, or whose kind its Uses() leaves out");
    }
    return found->second;
}

bool
TaskDispatcher::IsOpen(const Site& site) const
{
    const ComputeSite& parts = GetSite(site);
    return parts.GetState().IsUp() && parts.GetBacklog() < m_maxBacklog;
}

SiteState
TaskDispatcher::Describe(const Site& site) const
{
    SiteState state = GetSite(site).Describe();
    state.isOpen = IsOpen(site);
    return state;
}

double
TaskDispatcher::GetIdleEnergyJ() const
{
    double energyJ = 0;
    for (const auto& site : m_sites)
    {
        energyJ += site.second.GetQueue().GetIdleEnergyJ();
    }
    return energyJ;
}

double
TaskDispatcher::GetMeanOutputTokens() const
{
    constexpr double guess = 128;
    return m_sequences > 0 ? m_outputTokens / m_sequences : guess;
}

std::optional<DropReason>
TaskDispatcher::FindObstacle(const Request& request) const
{
    std::optional<AcceleratorQueue::Obstacle> obstacle;
    for (const auto& [site, parts] : m_sites)
    {
        if (site.kind == SiteKind::DEVICE)
        {
            continue;
        }
        obstacle = parts.GetQueue().FindObstacle(*request.dnn, request.promptTokens);
        if (!obstacle)
        {
            break;
        }
    }
    if (obstacle)
    {
        Warn(obstacle->sentence);
    }
    return obstacle ? std::optional(obstacle->reason) : std::nullopt;
}

bool
TaskDispatcher::HasRemoteSites() const
{
    return Has({SiteKind::STATION, 0}) || Has({SiteKind::CLOUD, 0});
}

void
TaskDispatcher::Dispatch(Request request, const Placement& placement)
{
    NS_ASSERT_MSG(m_requests.count(request.id) == 0, "request " << request.id << " runs already");
    const uint32_t outputTokens = m_listener->OnPlaced(request, placement);
    request.clockLevel = placement.clockLevel;
    for (const Site& site : placement.sites)
    {
        const uint64_t tokens = uint64_t{request.promptTokens} + outputTokens;
        if (const auto obstacle = GetSite(site).GetQueue().FindObstacle(*request.dnn, tokens))
        {
            Warn(obstacle->sentence);
            m_listener->OnLost(request.id, obstacle->reason);
            return;
        }
    }
    m_requests[request.id].isSequence = outputTokens > 0;
    for (const Site& site : placement.sites)
    {
        // A site can go down after the decision, and a battery can end the request as it is sent.
        ComputeSite& parts = m_sites.at(site);
        const auto copies = m_requests.find(request.id);
        if (copies != m_requests.end() && parts.GetState().IsUp())
        {
            NS_LOG_INFO("request " << request.id << " goes to " << NameSite(site));
            copies->second.sites.insert(site);
            copies->second.unfinished.insert(site);
            parts.Send(request, outputTokens, [this](uint64_t id) { m_listener->OnInput(id); });
        }
    }
    EndIfDone(request.id, placement.sites.front());
    for (const Site& site : placement.sites)
    {
        m_sites.at(site).UpdateBusy();
    }
}

void
TaskDispatcher::Cancel(uint64_t request)
{
    const auto gone = m_requests.extract(request);
    if (gone.empty())
    {
        return;
    }
    for (const Site& site : gone.mapped().sites)
    {
        m_sites.at(site).Release(request, gone.mapped().starts.count(site) > 0);
    }
}

// The listener may end the request at any token.
void
TaskDispatcher::PassTokens(uint64_t request)
{
    for (auto found = m_requests.find(request);
         found != m_requests.end() && !found->second.tokens.empty() && !found->second.sites.empty();
         found = m_requests.find(request))
    {
        Copies& copies = found->second;
        Time start;
        for (const Site& site : copies.sites)
        {
            if (copies.tokens[site] <= copies.passed)
            {
                return;
            }
            start = Max(start, copies.starts.at(site));
        }
        ++copies.passed;
        m_listener->OnToken(request, {copies.sites.begin(), copies.sites.end()}, start);
    }
}

void
TaskDispatcher::OnFinish(const Site& site, uint64_t request)
{
    const auto found = m_requests.find(request);
    if (found != m_requests.end() && found->second.unfinished.erase(site) > 0)
    {
        found->second.lastStart = found->second.starts.at(site);
        EndIfDone(request, site);
    }
    m_sites.at(site).UpdateBusy();
}

void
TaskDispatcher::OnDown(const Site& site)
{
    NS_LOG_INFO(NameSite(site) << " is down");
    std::vector<uint64_t> affected;
    for (auto& [request, copies] : m_requests)
    {
        if (copies.sites.erase(site) > 0)
        {
            copies.unfinished.erase(site);
            affected.push_back(request);
        }
    }
    m_sites.at(site).Clear();
    for (const uint64_t request : affected)
    {
        PassTokens(request);
        EndIfDone(request, site);
    }
}

/// \param last the site that gives the reason, if none is left
void
TaskDispatcher::EndIfDone(uint64_t request, const Site& last)
{
    const auto found = m_requests.find(request);
    if (found == m_requests.end() || !found->second.unfinished.empty())
    {
        return;
    }
    const std::vector<Site> sites(found->second.sites.begin(), found->second.sites.end());
    const Time start = found->second.lastStart;
    if (found->second.isSequence && !sites.empty())
    {
        m_outputTokens += found->second.passed + 1;
        ++m_sequences;
    }
    Cancel(request);
    if (sites.empty())
    {
        m_listener->OnLost(request, NodeAccess::GetLossReason(GetSite(last).GetState()));
    }
    else
    {
        m_listener->OnComputed(request, sites, start);
    }
}

} // namespace ns3::edge
