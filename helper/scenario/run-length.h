// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_RUN_LENGTH_H
#define EDGE_RUN_LENGTH_H

// How the scenario's run ends, and how far it has come.

#include "ns3/edge-inference-network.h"

namespace ns3::edge
{

/// After the last arrival, stops the simulator at the first whole second at which no request is
/// pending, or none has ended for a minute.
void StopWhenDone(const Ptr<InferenceNetwork>& network, const Time& lastArrival);

/// Runs the simulator. On a terminal it shows meanwhile how much of the duration has passed.
void RunWithProgress(const Time& duration);

} // namespace ns3::edge

#endif // EDGE_RUN_LENGTH_H
