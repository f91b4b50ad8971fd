// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_THREAD_OPTIMIZER_H
#define EDGE_THREAD_OPTIMIZER_H

#include "ns3/edge-optimizer.h"

namespace ns3::edge
{

/// \return the calling thread's optimizer. An answer depends on the call's arguments alone, so it
/// does not matter which thread solves a problem, or what it solved before.
inline Optimizer&
GetThreadOptimizer()
{
    thread_local Optimizer optimizer;
    return optimizer;
}

} // namespace ns3::edge

#endif // EDGE_THREAD_OPTIMIZER_H
