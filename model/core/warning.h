// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_WARNING_H
#define EDGE_WARNING_H

#include <iostream>
#include <string>

namespace ns3::edge
{

/// Tells the user that something was ignored, assumed or overridden.
inline void
Warn(const std::string& sentence)
{
    std::cerr << "warning: " << sentence << '\n';
}

} // namespace ns3::edge

#endif // EDGE_WARNING_H
