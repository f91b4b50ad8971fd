// SPDX-License-Identifier: GPL-2.0-only

#include "inference-service.h"

#include "../core/request-limits.h"
#include "../core/time-grid.h"

#include "ns3/edge-warnings.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeInferenceService");

namespace
{

/// \return why no site could ever serve a request, which is then said to the user
std::optional<DropReason>
FindFlaw(const Request& request, uint32_t outputTokens)
{
    const DnnProfile& dnn = *request.dnn;
    if (request.minAccuracy > 0 && ListVariants(request).empty())
    {
        std::ostringstream best;
        best << dnn.accuracy.value_or(0);
        Warn(dnn.accuracy
                 ? "some requests ask for more accuracy than " + dnn.name + "'s " + best.str() + "%"
                 : "some requests ask for an accuracy, and that of " + dnn.name + " is not known");
        return DropReason::ACCURACY_UNREACHABLE;
    }
    if (request.minAccuracy > 0 && request.minAccuracy <= 1)
    {
        Warn("a least accuracy is in per cent, and some requests ask for 1% or less");
    }
    if (dnn.language && request.promptTokens + outputTokens > dnn.language->contextTokens)
    {
        Warn("some requests have more tokens than the context of " + dnn.name + ", which is " +
             std::to_string(dnn.language->contextTokens));
        return DropReason::CONTEXT_TOO_LONG;
    }
    return std::nullopt;
}

} // namespace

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
InferenceService::SetTrace(EndCallback ended, TokenCallback token)
{
    m_tokenTrace = std::move(token);
    m_trace = std::move(ended);
}

void
InferenceService::SetClient(uint32_t user,
                            EndCallback ended,
                            std::function<Time(const RequestRecord&)> token)
{
    m_clients[user] = {std::move(ended), std::move(token)};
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

// After a failure the cache is lost, so the tokens so far are part of the prompt.
void
InferenceService::AddFromRecord(const RequestRecord& record, Request& request) const
{
    request.minAccuracy = record.minAccuracy;
    request.promptTokens = record.promptTokens + record.receivedTokens;
    request.output = {
        std::max(m_parts.dispatcher->GetMeanOutputTokens() - record.receivedTokens, 1.0),
        record.deadline.value_or(Time::Max()),
        record.tokenDeadline};
}

void
InferenceService::Begin(Request request, Uploader upload)
{
    RequestRecord& record = *m_tracker.Find(request.id);
    AddFromRecord(record, request);
    if (const std::optional<DropReason> flaw = FindFlaw(request, record.outputTokens))
    {
        End(request.id, flaw);
        return;
    }
    const auto [plan, head, tail] = m_parts.loop->Divide(request);
    record.dnn = plan.dnn->name;
    record.accuracy = plan.dnn->accuracy;
    record.deviceLayers = plan.deviceLayers;
    if (tail)
    {
        CheckSize(request.user, record.requestBytes = tail->requestBytes);
    }
    const Site device{SiteKind::DEVICE, request.user};
    const auto obstacle = m_parts.dispatcher->Has(device) && m_parts.dispatcher->HasRemoteSites()
                              ? m_parts.dispatcher->GetSite(device).GetQueue().FindObstacle(
                                    *request.dnn,
                                    uint64_t{request.promptTokens} + record.outputTokens)
                              : std::nullopt;
    if (obstacle)
    {
        Warn("requests that their devices cannot run are uploaded: " + obstacle->sentence);
    }
    if (!head || obstacle)
    {
        upload(tail.value_or(request));
    }
    else if (!m_parts.dispatcher->IsOpen(device))
    {
        End(request.id, DropReason::DEVICE_QUEUE_FULL);
    }
    else
    {
        if (tail)
        {
            m_heads[request.id] = [upload = std::move(upload), rest = *tail] { upload(rest); };
        }
        m_parts.dispatcher->Dispatch(*head, {request.id, {device}, {}, plan.clockLevel});
    }
}

// A stream that was placed again goes on from the tokens that had arrived by then.
void
InferenceService::Receive(uint64_t request, uint16_t attempt)
{
    RequestRecord* record = m_tracker.Find(request);
    if (record->promptTokens == 0)
    {
        End(request, std::nullopt);
        return;
    }
    if (!record->site || attempt + 1U != record->placements)
    {
        return;
    }
    const Time now = Simulator::Now();
    const Time wait = now - record->lastToken.value_or(record->generated);
    record->firstToken = record->firstToken.value_or(now);
    record->lastToken = now;
    const bool isLast = ++record->receivedTokens == record->outputTokens;
    m_placed.at(request).request.deadline = m_clients.at(record->user).token(*record);
    m_tokenTrace(*record, wait);
    if (isLast)
    {
        End(request, std::nullopt);
    }
}

void
InferenceService::Accept(const Request& request)
{
    const RequestRecord& record = *m_tracker.Find(request.id);
    const Time upload = Simulator::Now() - record.generated - record.deviceTime;
    if (const std::optional<DropReason> obstacle = m_parts.dispatcher->FindObstacle(request))
    {
        End(request.id, obstacle);
    }
    else if (!m_parts.loop->Submit(request, {upload, record.uploadEnergyJ}))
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
    m_heads.erase(request);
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
    m_clients.at(record->user).ended(*record);
}

uint32_t
InferenceService::OnPlaced(const Request& request, const Placement& placement)
{
    if (m_heads.count(request.id) > 0)
    {
        return 0;
    }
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
    return record->outputTokens - record->receivedTokens;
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
InferenceService::OnToken(uint64_t request, const std::vector<Site>& sites, const Time& start)
{
    RequestRecord& record = *m_tracker.Find(request);
    record.computeStart = start;
    PassOn(record, sites);
}

void
InferenceService::OnComputed(uint64_t request, const std::vector<Site>& sites, const Time& start)
{
    RequestRecord* record = m_tracker.Find(request);
    if (record == nullptr)
    {
        return;
    }
    if (const auto head = m_heads.extract(request))
    {
        record->deviceTime = Simulator::Now() - record->generated;
        head.mapped()();
        return;
    }
    record->computeStart = start;
    record->computeEnd = Simulator::Now();
    PassOn(*record, sites);
}

// A stream stays at its sites. In each epoch its tokens go to whoever reaches the user.
void
InferenceService::PassOn(RequestRecord& record, const std::vector<Site>& sites)
{
    record.madeTokens += record.promptTokens > 0 ? 1 : 0;
    if (record.site == SiteKind::DEVICE)
    {
        Receive(record.id, static_cast<uint16_t>(record.placements - 1));
        return;
    }
    Placed& placed = m_placed.at(record.id);
    const int64_t epoch = CountPeriods(Simulator::Now(), m_parts.loop->GetEpoch());
    if (record.promptTokens > 0 && std::exchange(placed.epoch, epoch) != epoch)
    {
        const bool isOwn = placed.senders.empty();
        placed.handedTo =
            m_parts.loop->HandOver(record.user, isOwn ? record.stations : placed.senders);
    }
    m_parts.forwarder->Forward(placed.request,
                               sites,
                               record.promptTokens > 0 ? placed.handedTo : placed.senders);
}

void
InferenceService::OnLost(uint64_t request, DropReason reason)
{
    RequestRecord* record = m_tracker.Find(request);
    const auto placed = m_placed.find(request);
    const bool haveSitesFailed =
        (reason == DropReason::STATION_FAILED || reason == DropReason::BATTERY_EMPTY) &&
        placed != m_placed.end() && record->site != SiteKind::DEVICE;
    if (haveSitesFailed)
    {
        AddFromRecord(*record, placed->second.request);
        record->madeTokens = record->receivedTokens;
    }
    if (!haveSitesFailed || !m_parts.loop->Resubmit(placed->second.request, record->placements))
    {
        End(request, reason);
        return;
    }
    m_placed.erase(placed);
    m_parts.dispatcher->Cancel(request);
    m_parts.forwarder->Cancel(request);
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
InferenceService::OnUpload(uint64_t message, double energyJ)
{
    if (RequestRecord* record = m_tracker.Find(message))
    {
        record->uploadEnergyJ += energyJ;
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
