// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ARRIVAL_PROCESS_H
#define EDGE_ARRIVAL_PROCESS_H

#include "ns3/edge-component.h"
#include "ns3/edge-request.h"

namespace ns3::edge
{

/// \ingroup edge-inference
/// Says when one user makes its requests, and what they ask for. Each user has its own.
class ArrivalProcess : public Component
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    /// \return the time to the next request from the last, or in a closed loop from an end. The
    /// first counts from the client's start. Nothing means that no more will come.
    virtual std::optional<Time> GetNextGap() = 0;

    /// Called after each gap. \return how that request differs from the client's attributes
    virtual RequestOptions GetOptions();

    /// \return how many requests a closed loop keeps under way; by default 0, for an open loop
    virtual uint32_t GetWindow() const;

    /// Tells the model the scheduler's epoch, before it is asked anything.
    virtual void SetEpoch(const Time& epoch);
};

} // namespace ns3::edge

#endif // EDGE_ARRIVAL_PROCESS_H
