// SPDX-License-Identifier: GPL-2.0-only

#include "request-log.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

RequestRecord
MakeRecord(const RequestLog::Entry& entry)
{
    RequestRecord record = entry.record;
    record.computeEnergyJ = entry.compute.GetEnergyJ();
    record.transmitEnergyJ = entry.transmit.GetEnergyJ();
    return record;
}

} // namespace

void
EnergyAccount::Charge(double powerW, const Time& duration)
{
    const Time now = Simulator::Now();
    const auto over = std::stable_partition(m_spells.begin(),
                                            m_spells.end(),
                                            [&now](const Spell& spell) { return spell.end > now; });
    for (auto spell = over; spell != m_spells.end(); ++spell)
    {
        m_settledJ += spell->powerW * (spell->end - spell->start).GetSeconds();
    }
    m_spells.erase(over, m_spells.end());
    m_spells.push_back({powerW, now, now + duration});
}

void
EnergyAccount::HandOver(EnergyAccount& heir)
{
    const Time now = Simulator::Now();
    for (Spell& spell : m_spells)
    {
        if (spell.end > now)
        {
            heir.Charge(spell.powerW, spell.end - now);
            spell.end = now;
        }
    }
}

double
EnergyAccount::GetEnergyJ() const
{
    double energyJ = m_settledJ;
    for (const Spell& spell : m_spells)
    {
        energyJ += spell.powerW * (Min(spell.end, Simulator::Now()) - spell.start).GetSeconds();
    }
    return energyJ;
}

RequestLog::RequestLog(EndCallback ended)
    : m_ended(std::move(ended))
{
}

uint64_t
RequestLog::Open(Task task)
{
    task.request = m_nextId++;
    Entry& entry = m_open[task.request];
    entry.record.id = task.request;
    entry.record.user = task.user;
    entry.record.generated = Simulator::Now();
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
RequestLog::ChargeCompute(uint64_t request, double powerW, const Time& duration)
{
    Entry* entry = Find(request);
    (entry != nullptr ? entry->compute : m_overhead).Charge(powerW, duration);
}

void
RequestLog::ChargeTransmit(std::optional<uint64_t> request, double powerW, const Time& duration)
{
    Entry* entry = request ? Find(*request) : nullptr;
    (entry != nullptr ? entry->transmit : m_overhead).Charge(powerW, duration);
}

double
RequestLog::GetOverheadEnergyJ() const
{
    return m_overhead.GetEnergyJ();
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

void
RequestLog::Close(Entry& entry)
{
    entry.compute.HandOver(m_overhead);
    entry.transmit.HandOver(m_overhead);
    const RequestRecord record = MakeRecord(entry);
    m_open.erase(record.id);
    m_ended(record);
}

} // namespace ns3::edge
