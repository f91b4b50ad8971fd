// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_PROBLEM_FORMAT_H
#define EDGE_PROBLEM_FORMAT_H

namespace ns3::edge
{

/// The value of a problem's "format" key.
constexpr const char* PROBLEM_FORMAT = "edge-inference-problem/1";

} // namespace ns3::edge

#endif // EDGE_PROBLEM_FORMAT_H
