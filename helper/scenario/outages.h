// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_OUTAGES_H
#define EDGE_OUTAGES_H

#include "ns3/edge-flags.h"
#include "ns3/node-container.h"

#include <map>

namespace ns3::edge
{

/// The times at which some nodes are off, from a flag such as "2@1s-3s,5@4s".
class Outages
{
  public:
    /// Adds the flag, which this object must outlive.
    void AddTo(Flags& flags, const std::string& name, const std::string& help);

    /// \throws std::invalid_argument if an index is not that of a node
    void Schedule(const NodeContainer& nodes, const Time& end) const;

  private:
    bool Parse(const std::string& text);

    std::string m_flag;
    std::map<uint64_t, std::map<Time, int>> m_changes; //!< By node: outages begun less those ended.
};

} // namespace ns3::edge

#endif // EDGE_OUTAGES_H
