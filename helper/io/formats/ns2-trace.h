// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_NS2_TRACE_H
#define EDGE_NS2_TRACE_H

#include "position-reader.h"

namespace ns3::edge
{

/// \return whether a line of the text starts as the commands of an ns-2 mobility trace do
bool IsNs2Trace(const TextInput& input);

/**
 * Checks an ns-2 trace, as SUMO and BonnMotion write it. ns-3's Ns2MobilityHelper ignores a bad
 * line, and misreads commands that are out of order or that set one coordinate of a moving node.
 * \return the users in the order of their nodes' numbers, which are their names, and commands that
 * the helper reads rightly. These number the users from 0, and leave out their starting heights.
 * \throws std::runtime_error naming the line and the fault
 */
Deployment ReadNs2Trace(const TextInput& input, Reading& reading);

} // namespace ns3::edge

#endif // EDGE_NS2_TRACE_H
