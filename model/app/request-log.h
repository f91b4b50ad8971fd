// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_REQUEST_LOG_H
#define EDGE_REQUEST_LOG_H

#include "../scheduler/task-dispatcher.h"
#include "edge-request-record.h"

namespace ns3::edge
{

/// Joules from spells of constant power, exact even while a spell lasts.
class EnergyAccount
{
  public:
    /// Adds a spell that starts now.
    void Charge(double powerW, const Time& duration);

    /// Moves what is left of the running spells to another account.
    void HandOver(EnergyAccount& heir);

    double GetEnergyJ() const;

  private:
    struct Spell
    {
        double powerW;
        Time start;
        Time end;
    };

    double m_settledJ{0};
    std::vector<Spell> m_spells;
};

/**
 * The simulation's books on the requests under way, through which each one ends exactly once. They
 * also say what a request asks for, which its payload of zeros does not.
 */
class RequestLog : public SimpleRefCount<RequestLog>
{
  public:
    using EndCallback = std::function<void(const RequestRecord&)>;

    struct Entry
    {
        Task task;
        RequestRecord record;
        uint64_t uploadedBytes{0};
        uint64_t downloadedBytes{0};
        EnergyAccount compute;
        EnergyAccount transmit;
    };

    explicit RequestLog(EndCallback ended);

    /// \return the id of a request that is generated now
    uint64_t Open(Task task);

    /// \return the entry, or null if the request has ended
    Entry* Find(uint64_t request);

    /// These do nothing to a request that has ended.
    void Complete(uint64_t request);
    void Drop(uint64_t request, DropReason reason);

    /// Charges a request for a spell that starts now. Without an open request it is overhead.
    void ChargeCompute(uint64_t request, double powerW, const Time& duration);
    void ChargeTransmit(std::optional<uint64_t> request, double powerW, const Time& duration);

    /// \return the stations' compute and transmit joules that belong to no request
    double GetOverheadEnergyJ() const;

    std::vector<RequestRecord> ListPending() const;

  private:
    void Close(Entry& entry);

    EndCallback m_ended;
    std::map<uint64_t, Entry> m_open;
    EnergyAccount m_overhead;
    uint64_t m_nextId{0};
};

} // namespace ns3::edge

#endif // EDGE_REQUEST_LOG_H
