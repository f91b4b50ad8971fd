// SPDX-License-Identifier: GPL-2.0-only

#include "request-log.h"

#include "ns3/simulator.h"

namespace ns3::edge
{

namespace
{

RequestRecord
MakeRecord(const RequestLog::Entry& entry)
{
    RequestRecord record = entry.record;
    record.computeEnergyJ = entry.energy.compute.GetEnergyJ();
    record.transmitEnergyJ = entry.energy.transmit.GetEnergyJ();
    record.backhaulEnergyJ = entry.energy.backhaul.GetEnergyJ();
    return record;
}

} // namespace

RequestLog::RequestLog(EndCallback ended)
    : m_ended(std::move(ended))
{
}

void
RequestLog::SetDropCallback(DropCallback dropped)
{
    m_dropped = std::move(dropped);
}

uint64_t
RequestLog::Open(Task task)
{
    task.request = m_nextId++;
    Entry& entry = m_open[task.request];
    entry.record.id = task.request;
    entry.record.user = task.user;
    entry.record.generated = Simulator::Now();
    if (task.deadline != Time::Max())
    {
        entry.expiry = Simulator::Schedule(task.deadline - Simulator::Now(),
                                           &RequestLog::Drop,
                                           this,
                                           task.request,
                                           DropReason::DEADLINE);
    }
    entry.task = std::move(task);
    return entry.record.id;
}

RequestLog::Entry*
RequestLog::Find(uint64_t request)
{
    const auto found = m_open.find(request);
    return found == m_open.end() ? nullptr : &found->second;
}

void
RequestLog::Complete(uint64_t request)
{
    if (Entry* entry = Find(request))
    {
        entry->record.completed = Simulator::Now();
        Close(*entry);
    }
}

void
RequestLog::Drop(uint64_t request, DropReason reason)
{
    if (Entry* entry = Find(request))
    {
        entry->record.dropped = Simulator::Now();
        entry->record.dropReason = reason;
        Close(*entry);
    }
}

void
RequestLog::DropUser(uint32_t user, DropReason reason)
{
    std::vector<uint64_t> requests;
    for (const auto& [request, entry] : m_open)
    {
        if (entry.task.user == user)
        {
            requests.push_back(request);
        }
    }
    for (const uint64_t request : requests)
    {
        Drop(request, reason);
    }
}

void
RequestLog::ChargeCompute(uint64_t request, uint32_t station, double powerW, const Time& duration)
{
    GetAccounts(request).compute.Charge(powerW, duration, station);
}

void
RequestLog::ChargeTransmit(std::optional<uint64_t> request, double powerW, const Time& duration)
{
    GetAccounts(request).transmit.Charge(powerW, duration);
}

void
RequestLog::ChargeBackhaul(uint64_t request, double powerW, const Time& duration)
{
    GetAccounts(request).backhaul.Charge(powerW, duration);
}

void
RequestLog::CutCompute(uint32_t station)
{
    m_overhead.compute.Cut(station);
    for (auto& open : m_open)
    {
        open.second.energy.compute.Cut(station);
    }
}

double
RequestLog::GetOverheadEnergyJ() const
{
    return m_overhead.compute.GetEnergyJ() + m_overhead.transmit.GetEnergyJ() +
           m_overhead.backhaul.GetEnergyJ();
}

std::vector<RequestRecord>
RequestLog::ListPending() const
{
    std::vector<RequestRecord> records;
    records.reserve(m_open.size());
    for (const auto& open : m_open)
    {
        records.push_back(MakeRecord(open.second));
    }
    return records;
}

RequestLog::Accounts&
RequestLog::GetAccounts(std::optional<uint64_t> request)
{
    Entry* entry = request ? Find(*request) : nullptr;
    return entry != nullptr ? entry->energy : m_overhead;
}

void
RequestLog::Close(Entry& entry)
{
    Simulator::Remove(entry.expiry);
    entry.energy.compute.HandOver(m_overhead.compute);
    entry.energy.transmit.HandOver(m_overhead.transmit);
    entry.energy.backhaul.HandOver(m_overhead.backhaul);
    const Task task = entry.task;
    const RequestRecord record = MakeRecord(entry);
    m_open.erase(record.id);
    if (record.dropReason && m_dropped)
    {
        m_dropped(task, *record.dropReason);
    }
    m_ended(record);
}

} // namespace ns3::edge
