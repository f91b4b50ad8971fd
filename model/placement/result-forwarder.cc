// SPDX-License-Identifier: GPL-2.0-only

#include "result-forwarder.h"

#include "../core/model-fault.h"
#include "../energy/node-access.h"

#include "ns3/log.h"
#include "ns3/node.h"

#include <algorithm>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeResultForwarder");

ResultForwarder::ResultForwarder(const Ptr<AccessNetwork>& access,
                                 const NodeContainer& stations,
                                 const Ptr<Backhaul>& backhaul,
                                 const Ptr<Backhaul>& cloudLink)
    : m_access(access),
      m_backhaul(backhaul),
      m_cloudLink(cloudLink)
{
    for (uint32_t n = 0; n < stations.GetN(); ++n)
    {
        m_stations.push_back(stations.Get(n)->GetObject<NodeState>());
        NodeAccess::AddListener(*m_stations[n], [this, n](NodeMode) {
            if (!m_stations[n]->IsUp())
            {
                OnDown(n);
            }
        });
    }
}

void
ResultForwarder::SetCallbacks(ReadyCallback ready, LostCallback lost)
{
    m_ready = std::move(ready);
    m_lost = std::move(lost);
}

void
ResultForwarder::Forward(const Request& request,
                         const std::vector<Site>& sites,
                         const std::vector<uint32_t>& senders)
{
    const Key key(request.id, ++m_serial);
    Result& result = m_results[key];
    result.user = request.user;
    result.bytes = request.resultBytes;
    result.senders = senders;
    for (const Site& site : sites)
    {
        if (site.kind == SiteKind::STATION)
        {
            result.holders.insert(site.index);
        }
    }
    const bool isLacking = std::any_of(senders.begin(), senders.end(), [&](uint32_t n) {
        return result.holders.count(n) == 0 && m_stations[n]->IsUp();
    });
    if (isLacking || result.holders.empty() || m_access->IsPlainIp())
    {
        SendUp(key, result, sites.front());
    }
    else
    {
        EndIfDone(key);
    }
}

void
ResultForwarder::Cancel(uint64_t request)
{
    for (auto next = m_results.lower_bound({request, 0});
         next != m_results.end() && next->first.first == request;
         next = m_results.lower_bound({request, 0}))
    {
        const auto gone = m_results.extract(next);
        if (const std::optional<Site>& source = gone.mapped().source)
        {
            GetLinks(*source).Cancel({source->index, Direction::UP}, request);
        }
        for (const uint32_t n : gone.mapped().awaited)
        {
            m_backhaul->Cancel({n, Direction::DOWN}, request);
        }
    }
}

Backhaul&
ResultForwarder::GetLinks(const Site& site) const
{
    return site.kind == SiteKind::CLOUD ? *m_cloudLink : *m_backhaul;
}

ResultForwarder::Result*
ResultForwarder::Find(const Key& key, uint64_t serial)
{
    const auto found = m_results.find(key);
    return found != m_results.end() && found->second.serial == serial ? &found->second : nullptr;
}

/// Wakes a station, and keeps it awake for as long as a transfer that starts now will take.
void
ResultForwarder::KeepAwake(uint32_t station, const BackhaulLink& link, uint32_t bytes) const
{
    const Time delay = m_backhaul->Predict(link, bytes);
    NodeAccess::Wake(*m_stations[station],
                     CheckDelay(*m_backhaul, "a transfer's delay in seconds", delay));
}

// A trace's sink can end any request, so from here on a result is looked up anew after each step.
void
ResultForwarder::SendUp(const Key& key, Result& result, const Site& source)
{
    NS_LOG_INFO("the result of request " << key.first << " goes up to the controller");
    result.source = source;
    const uint64_t serial = result.serial = ++m_serial;
    const uint32_t bytes = result.bytes;
    const BackhaulLink link{source.index, Direction::UP};
    for (const uint32_t n : std::set(result.holders))
    {
        KeepAwake(n, link, bytes);
    }
    GetLinks(source).Send({link, bytes, key.first, [this, key, serial] { SendDown(key, serial); }});
}

void
ResultForwarder::SendDown(const Key& key, uint64_t serial)
{
    Result* result = Find(key, serial);
    if (result == nullptr)
    {
        return;
    }
    result->source.reset();
    if (m_access->IsPlainIp())
    {
        m_results.erase(key);
        m_ready(key.first, {});
        return;
    }
    const auto isUp = [this](uint32_t n) { return m_stations[n]->IsUp(); };
    if (result->holders.empty() &&
        std::none_of(result->senders.begin(), result->senders.end(), isUp))
    {
        result->senders =
            m_access->FindSenders(m_access->GetUserCluster(result->user), result->user);
    }
    for (const uint32_t n : result->senders)
    {
        if (isUp(n) && result->holders.count(n) == 0)
        {
            result->awaited.insert(n);
        }
    }
    const Result sent = *result;
    for (const uint32_t n : sent.awaited)
    {
        const BackhaulLink link{n, Direction::DOWN};
        for (const uint32_t sender : sent.senders)
        {
            KeepAwake(sender, link, sent.bytes);
        }
        m_backhaul->Send({link, sent.bytes, key.first, [this, key, serial, n] {
                              Result* arrived = Find(key, serial);
                              if (arrived != nullptr && arrived->awaited.erase(n) > 0)
                              {
                                  arrived->holders.insert(n);
                                  EndIfDone(key);
                              }
                          }});
    }
    EndIfDone(key);
}

void
ResultForwarder::OnDown(uint32_t station)
{
    std::vector<Key> keys;
    keys.reserve(m_results.size());
    for (const auto& entry : m_results)
    {
        keys.push_back(entry.first);
    }
    for (const Key& key : keys)
    {
        const auto found = m_results.find(key);
        if (found == m_results.end())
        {
            continue;
        }
        Result& result = found->second;
        if (result.awaited.erase(station) > 0)
        {
            m_backhaul->Cancel({station, Direction::DOWN}, key.first);
        }
        else if (result.holders.erase(station) == 0)
        {
            continue;
        }
        result.lossReason = NodeAccess::GetLossReason(*m_stations[station]);
        if (result.source == Site{SiteKind::STATION, station})
        {
            m_backhaul->Cancel({station, Direction::UP}, key.first);
            result.source.reset();
            if (!result.holders.empty())
            {
                SendUp(key, result, {SiteKind::STATION, *result.holders.begin()});
            }
        }
        EndIfDone(key);
    }
}

// If none of the chosen senders is left, whoever holds the result sends it.
void
ResultForwarder::EndIfDone(const Key& key)
{
    const auto found = m_results.find(key);
    if (found == m_results.end() || found->second.source || !found->second.awaited.empty())
    {
        return;
    }
    const Result result = std::move(found->second);
    m_results.erase(found);
    std::vector<uint32_t> senders;
    std::set_intersection(result.senders.begin(),
                          result.senders.end(),
                          result.holders.begin(),
                          result.holders.end(),
                          std::back_inserter(senders));
    if (senders.empty())
    {
        senders.assign(result.holders.begin(), result.holders.end());
    }
    if (senders.empty())
    {
        m_lost(key.first, result.lossReason);
    }
    else
    {
        m_ready(key.first, senders);
    }
}

} // namespace ns3::edge
