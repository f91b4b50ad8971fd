// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_REQUEST_TRACKER_H
#define EDGE_REQUEST_TRACKER_H

#include "../energy/request-energy.h"

#include "ns3/edge-request-record.h"

namespace ns3::edge
{

/// Keeps the record of each request under way, and sees that it ends exactly once.
class RequestTracker
{
  public:
    explicit RequestTracker(const Ptr<RequestEnergy>& energy);

    /// Gives a request that is generated now its id and its record.
    RequestRecord& Open(Request& request);

    /// \return the record, or null if the request has ended
    RequestRecord* Find(uint64_t request);

    /**
     * \param reason why it is dropped; none if it is completed
     * \return its final record, or nothing if it had ended already
     */
    std::optional<RequestRecord> Close(uint64_t request, std::optional<DropReason> reason);

    std::vector<RequestRecord> ListPending() const;

  private:
    void ReadEnergy(RequestRecord& record) const;

    Ptr<RequestEnergy> m_energy;
    std::map<uint64_t, RequestRecord> m_open;
    uint64_t m_nextId{0};
};

} // namespace ns3::edge

#endif // EDGE_REQUEST_TRACKER_H
