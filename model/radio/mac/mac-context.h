// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_MAC_CONTEXT_H
#define EDGE_MAC_CONTEXT_H

#include "../phy/clusters.h"
#include "../phy/link-adaptation.h"
#include "../phy/radio-listener.h"
#include "frame-clock.h"

namespace ns3::edge
{

/// What both directions are built on. All of it must outlive the simulation's events.
struct MacContext
{
    RadioChannel& channel;
    Clusters& clusters;
    const AirInterface& air;
    LinkModel& link;
    const LinkAdaptation& adaptation;
    FrameClock& clock;
    RadioListener& listener;
};

} // namespace ns3::edge

#endif // EDGE_MAC_CONTEXT_H
