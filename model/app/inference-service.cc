// SPDX-License-Identifier: GPL-2.0-only

#include "inference-service.h"

#include "../core/request-limits.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeInferenceService");

InferenceService::InferenceService(Parts parts, DnnRegistry dnns)
    : m_parts(std::move(parts)),
      m_dnns(std::move(dnns)),
      m_tracker(m_parts.energy)
{
    m_parts.access->SetListener(*this);
    m_parts.dispatcher->SetListener(*this);
    m_parts.forwarder->SetCallbacks(
        [this](uint64_t request, const auto& senders) { SendResult(request, senders); },
        [this](uint64_t request, DropReason reason) { OnLost(request, reason); });
}

void
InferenceService::SetServer(ResultSender send, EndCallback ended)
{
    m_send = std::move(send);
    m_server = std::move(ended);
}

void
InferenceService::SetTrace(EndCallback ended)
{
    m_trace = std::move(ended);
}

void
InferenceService::SetClient(uint32_t user, EndCallback ended)
{
    m_clients[user] = std::move(ended);
}

const InferenceService::Parts&
InferenceService::GetParts() const
{
    return m_parts;
}

DnnRegistry&
InferenceService::GetDnns()
{
    return m_dnns;
}

RequestTracker&
InferenceService::GetTracker()
{
    return m_tracker;
}

void
InferenceService::CheckSize(uint32_t user, uint32_t bytes)
{
    uint32_t& largest = m_largestBytes[user];
    if (bytes > largest)
    {
        BYTES_OF_ALL_USERS_RANGE.Check(BYTES_OF_ALL_USERS, m_allBytes + (bytes - largest));
        m_allBytes += bytes - largest;
        largest = bytes;
    }
}

void
InferenceService::Accept(const Request& request)
{
    if (!m_parts.loop->Submit(request))
    {
        End(request.id,
            m_parts.loop->IsOutOfReach(request.user) ? DropReason::OUT_OF_REACH
                                                     : DropReason::SERVER_QUEUE_FULL);
    }
}

void
InferenceService::End(uint64_t request, std::optional<DropReason> reason)
{
    const std::optional<RequestRecord> record = m_tracker.Close(request, reason);
    if (!record)
    {
        return;
    }
    NS_LOG_INFO("request " << request << " ends: " << (reason ? GetName(*reason) : "completed"));
    m_placed.erase(request);
    if (reason)
    {
        m_parts.loop->Cancel(record->user, request);
        m_parts.dispatcher->Cancel(request);
        m_parts.forwarder->Cancel(request);
        if (reason == DropReason::DEADLINE || reason == DropReason::TIMEOUT)
        {
            m_parts.access->Discard(record->user, request, *reason);
        }
    }
    m_server(*record);
    m_trace(*record);
    m_clients.at(record->user)(*record);
}

void
InferenceService::OnPlaced(const Request& request, const Placement& placement)
{
    RequestRecord* record = m_tracker.Find(request.id);
    NS_ASSERT_MSG(record != nullptr, "request " << request.id << " has ended");
    record->uploaded = record->uploaded.value_or(Simulator::Now());
    record->scheduled = Simulator::Now();
    record->site = placement.sites.front().kind;
    ++record->placements;
    for (const Site& site : placement.sites)
    {
        if (site.kind == SiteKind::STATION)
        {
            record->stations.push_back(site.index);
        }
    }
    m_placed[request.id] = {request, placement.senders};
}

void
InferenceService::OnInput(uint64_t request)
{
    if (RequestRecord* record = m_tracker.Find(request))
    {
        record->inputArrived = Simulator::Now();
    }
}

void
InferenceService::OnComputed(uint64_t request, const std::vector<Site>& sites, const Time& start)
{
    RequestRecord* record = m_tracker.Find(request);
    if (record == nullptr)
    {
        return;
    }
    record->computeStart = start;
    record->computeEnd = Simulator::Now();
    if (record->site == SiteKind::DEVICE)
    {
        End(request, std::nullopt);
        return;
    }
    const Placed& placed = m_placed.at(request);
    m_parts.forwarder->Forward(placed.request, sites, placed.senders);
}

void
InferenceService::OnLost(uint64_t request, DropReason reason)
{
    RequestRecord* record = m_tracker.Find(request);
    const auto placed = m_placed.find(request);
    const bool haveSitesFailed =
        (reason == DropReason::STATION_FAILED || reason == DropReason::BATTERY_EMPTY) &&
        placed != m_placed.end() && record->site != SiteKind::DEVICE;
    if (!haveSitesFailed || !m_parts.loop->Resubmit(placed->second.request, record->placements))
    {
        End(request, reason);
        return;
    }
    m_placed.erase(placed);
    record->scheduled = record->computeStart = record->computeEnd = std::nullopt;
    record->inputArrived = record->resultSent = std::nullopt;
    record->site.reset();
    record->stations.clear();
    record->senders.clear();
}

void
InferenceService::OnLoss(uint64_t message, Direction direction, DropReason reason)
{
    const RequestRecord* record = m_tracker.Find(message);
    if (direction == Direction::UP)
    {
        End(message, reason);
    }
    // A result's other datagrams follow the first that is lost, when the request may wait again.
    else if (record != nullptr && !record->senders.empty())
    {
        OnLost(message, reason);
    }
}

void
InferenceService::OnAirtime(std::optional<uint64_t> message, double powerW, const Time& duration)
{
    m_parts.energy->GetAccount(message, EnergyPart::TRANSMIT).Charge(powerW, duration);
}

std::vector<uint32_t>
InferenceService::PickSenders(uint32_t cluster, uint32_t user) const
{
    return m_parts.loop->PickSenders(cluster, user);
}

void
InferenceService::SendResult(uint64_t request, const std::vector<uint32_t>& senders)
{
    RequestRecord* record = m_tracker.Find(request);
    NS_ASSERT_MSG(record != nullptr, "request " << request << " has ended");
    record->senders = senders;
    record->resultSent = Simulator::Now();
    const Request whole = m_placed.at(request).request;
    if (!m_send(whole, senders, static_cast<uint16_t>(record->placements - 1)))
    {
        End(request, DropReason::NO_ROUTE);
    }
}

} // namespace ns3::edge
