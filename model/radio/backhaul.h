// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_BACKHAUL_H
#define EDGE_BACKHAUL_H

#include "ns3/edge-component.h"

#include <functional>

namespace ns3::edge
{

/// Carries a copy of a task's input from the controller to each station that runs it.
class Backhaul : public Component
{
  public:
    static TypeId GetTypeId();

    /// \param arrived called once, in a later event, when the station has all the bytes
    virtual void Send(uint32_t station, uint32_t bytes, std::function<void()> arrived) = 0;
};

} // namespace ns3::edge

#endif // EDGE_BACKHAUL_H
