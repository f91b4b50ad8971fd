// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_VERSION_H
#define EDGE_VERSION_H

namespace ns3::edge
{

/// As in the file VERSION.
constexpr const char* MODULE_VERSION = "0.1.0";

} // namespace ns3::edge

#endif // EDGE_VERSION_H
