// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SUMMARY_FILE_H
#define EDGE_SUMMARY_FILE_H

#include "../flags/run-settings.h"

#include "ns3/edge-inference-statistics.h"

namespace ns3::edge
{

/// Writes summary.json.
void WriteSummary(std::ostream& out, const InferenceNetwork& network, const Summary& summary);

/**
 * \param path a summary.json
 * \param defaults the program's flags, which need no argument where the run left them alone
 * \return the arguments that repeat its run
 * \throws std::runtime_error if it holds no settings
 */
std::vector<std::string> ReadArguments(const std::string& path,
                                       const std::vector<NamedText>& defaults);

} // namespace ns3::edge

#endif // EDGE_SUMMARY_FILE_H
