// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_REQUEST_LOG_H
#define EDGE_REQUEST_LOG_H

#include "../energy/energy-account.h"
#include "../placement/task-dispatcher.h"
#include "edge-request-record.h"

namespace ns3::edge
{

/**
 * The simulation's books on the requests under way, through which each one ends exactly once. They
 * also say what a request asks for, which its payload of zeros does not.
 */
class RequestLog : public SimpleRefCount<RequestLog>
{
  public:
    using EndCallback = std::function<void(const RequestRecord&)>;

    using DropCallback = std::function<void(const Task&, DropReason)>;

    struct Accounts
    {
        EnergyAccount compute;
        EnergyAccount transmit;
        EnergyAccount backhaul;
    };

    struct Entry
    {
        Task task;
        RequestRecord record;
        uint64_t uploadedBytes{0};
        uint64_t downloadedBytes{0};
        Accounts energy;
        EventId expiry;
    };

    explicit RequestLog(EndCallback ended);

    /// \param dropped told of each dropped request, so that its work can be called off
    void SetDropCallback(DropCallback dropped);

    /// \return the id of a request that is generated now, and is dropped at its deadline
    uint64_t Open(Task task);

    /// \return the entry, or null if the request has ended
    Entry* Find(uint64_t request);

    /// These do nothing to a request that has ended.
    void Complete(uint64_t request);
    void Drop(uint64_t request, DropReason reason);

    /// Drops all of a user's requests.
    void DropUser(uint32_t user, DropReason reason);

    /// Charges a request for a spell that starts now. Without an open request it is overhead.
    void ChargeCompute(uint64_t request, uint32_t station, double powerW, const Time& duration);
    void ChargeTransmit(std::optional<uint64_t> request, double powerW, const Time& duration);
    void ChargeBackhaul(uint64_t request, double powerW, const Time& duration);

    /// Ends a station's compute spells now.
    void CutCompute(uint32_t station);

    /// \return the charged joules that belong to no request
    double GetOverheadEnergyJ() const;

    std::vector<RequestRecord> ListPending() const;

  private:
    Accounts& GetAccounts(std::optional<uint64_t> request);
    void Close(Entry& entry);

    EndCallback m_ended;
    std::map<uint64_t, Entry> m_open;
    Accounts m_overhead;
    DropCallback m_dropped;
    uint64_t m_nextId{0};
};

} // namespace ns3::edge

#endif // EDGE_REQUEST_LOG_H
