// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ARRIVAL_PROCESS_H
#define EDGE_ARRIVAL_PROCESS_H

#include "ns3/edge-component.h"
#include "ns3/nstime.h"

#include <optional>

namespace ns3::edge
{

/// Says when one user makes its requests.
class ArrivalProcess : public Component
{
  public:
    static TypeId GetTypeId();

    /// \return the time from the last request, or the client's start, to the next; none at the end
    virtual std::optional<Time> GetNextGap() = 0;
};

} // namespace ns3::edge

#endif // EDGE_ARRIVAL_PROCESS_H
