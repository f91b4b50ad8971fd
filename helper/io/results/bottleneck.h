// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_BOTTLENECK_H
#define EDGE_BOTTLENECK_H

#include "ns3/edge-request-record.h"

#include <array>
#include <map>

namespace ns3::edge
{

/**
 * Finds the stage that is overloaded. A request's queueing in a step of its way is its time there
 * above the least that any has needed. If over a tenth of the requests queued for long or were lost
 * to load, the stage with the most queueing is at fault.
 */
class BottleneckFinder
{
  public:
    explicit BottleneckFinder(const Time& epoch);

    /// Counts a request that has ended, or one that is pending now.
    void Add(const RequestRecord& record);

    /// \param isComputeBound whether the placements often found the lanes busy
    /// \return uplink, admission, backhaul, compute or downlink; empty if none is overloaded
    std::string Find(bool isComputeBound) const;

  private:
    Time m_epoch;
    std::map<std::pair<SiteKind, std::size_t>, Time> m_least; //!< By site and step.
    std::array<double, 5> m_queuedS{};                        //!< By stage.
    uint64_t m_requests{0};
    uint64_t m_troubled{0};
};

} // namespace ns3::edge

#endif // EDGE_BOTTLENECK_H
