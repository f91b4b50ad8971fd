// SPDX-License-Identifier: GPL-2.0-only

#include "request-tracker.h"

#include "ns3/edge-dnn-profile.h"
#include "ns3/simulator.h"

namespace ns3::edge
{

RequestTracker::RequestTracker(const Ptr<RequestEnergy>& energy)
    : m_energy(energy)
{
}

RequestRecord&
RequestTracker::Open(Request& request)
{
    request.id = m_nextId++;
    m_energy->Open(request.id);
    RequestRecord& record = m_open[request.id];
    record.id = request.id;
    record.user = request.user;
    record.generated = request.generated;
    record.dnn = request.dnn->name;
    record.requestBytes = request.requestBytes;
    record.resultBytes = request.resultBytes;
    record.priority = request.priority;
    record.promptTokens = request.promptTokens;
    record.minAccuracy = request.minAccuracy;
    if (request.deadline != Time::Max())
    {
        record.deadline = request.deadline;
    }
    return record;
}

RequestRecord*
RequestTracker::Find(uint64_t request)
{
    const auto found = m_open.find(request);
    return found == m_open.end() ? nullptr : &found->second;
}

std::optional<RequestRecord>
RequestTracker::Close(uint64_t request, std::optional<DropReason> reason)
{
    auto entry = m_open.extract(request);
    if (entry.empty())
    {
        return std::nullopt;
    }
    RequestRecord& record = entry.mapped();
    (reason ? record.dropped : record.completed) = Simulator::Now();
    record.dropReason = reason;
    ReadEnergy(record);
    m_energy->Close(request);
    return std::move(record);
}

std::vector<RequestRecord>
RequestTracker::ListPending() const
{
    std::vector<RequestRecord> records;
    records.reserve(m_open.size());
    for (const auto& open : m_open)
    {
        ReadEnergy(records.emplace_back(open.second));
    }
    return records;
}

void
RequestTracker::ReadEnergy(RequestRecord& record) const
{
    record.computeEnergyJ = m_energy->GetAccount(record.id, EnergyPart::COMPUTE).GetEnergyJ();
    record.transmitEnergyJ = m_energy->GetAccount(record.id, EnergyPart::TRANSMIT).GetEnergyJ();
    record.backhaulEnergyJ = m_energy->GetAccount(record.id, EnergyPart::BACKHAUL).GetEnergyJ();
}

} // namespace ns3::edge
