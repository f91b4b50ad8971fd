// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SUMMARY_FILE_H
#define EDGE_SUMMARY_FILE_H

#include "ns3/edge-inference-statistics.h"

namespace ns3::edge
{

/// Writes summary.json.
void WriteSummary(std::ostream& out, const InferenceNetwork& network, const Summary& summary);

} // namespace ns3::edge

#endif // EDGE_SUMMARY_FILE_H
