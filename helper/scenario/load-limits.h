// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_LOAD_LIMITS_H
#define EDGE_LOAD_LIMITS_H

#include "ns3/nstime.h"

namespace ns3::edge
{

/// Refuses a load that would keep the simulator busy for ever, as the attributes' defaults give it.
void CheckLoad(uint32_t users, const Time& duration);

} // namespace ns3::edge

#endif // EDGE_LOAD_LIMITS_H
