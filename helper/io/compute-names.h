// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_COMPUTE_NAMES_H
#define EDGE_COMPUTE_NAMES_H

#include <string>
#include <vector>

namespace ns3::edge
{

/// \return what LoadDnn() and LoadAccelerator() take, to follow the words "it must be"
std::string DescribeDnns();
std::string DescribeAccelerators();

/// \return whether LoadDnn() would take the text for a name or find a file there
bool NamesDnn(const std::string& text);

/// \return the names of the built-in accelerators
std::vector<std::string> ListAccelerators();

/// \return whether LoadAccelerator() would take the text for a name or find a file there
bool NamesAccelerator(const std::string& text);

} // namespace ns3::edge

#endif // EDGE_COMPUTE_NAMES_H
