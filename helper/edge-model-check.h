// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_MODEL_CHECK_H
#define EDGE_MODEL_CHECK_H

#include <string>

namespace ns3::edge
{

/// \internal The body of edge-inference-check, whose input and output may change in any release.
int RunModelCheck(const std::string& file, int argc, char** argv);

} // namespace ns3::edge

#endif // EDGE_MODEL_CHECK_H
