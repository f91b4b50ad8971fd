// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_WARNINGS_H
#define EDGE_WARNINGS_H

#include <string>
#include <vector>

namespace ns3::edge
{

/**
 * \ingroup edge-inference
 * Tells the user that something was ignored, assumed or overridden. The sentence goes to standard
 * error and into summary.json, once however often it is given. Your own models may call this.
 */
void Warn(const std::string& sentence);

/// \ingroup edge-inference
/// \return this simulation's warnings so far, which Simulator::Destroy clears. Once it has run,
/// they name the settings that have had no effect.
std::vector<std::string> GetWarnings();

} // namespace ns3::edge

#endif // EDGE_WARNINGS_H
