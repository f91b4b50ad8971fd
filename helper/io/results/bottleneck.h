// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_BOTTLENECK_H
#define EDGE_BOTTLENECK_H

#include "ns3/edge-request-record.h"

#include <array>
#include <map>

namespace ns3::edge
{

/// Finds the stage that is overloaded, by the rule in doc/results.rst.
class BottleneckFinder
{
  public:
    explicit BottleneckFinder(const Time& epoch);

    /**
     * Takes a request that has ended, or one that is pending now.
     * \param isMeasured if not, it only shows how long the steps of its way need
     */
    void Add(const RequestRecord& record, bool isMeasured);

    /// \param isComputeBound whether the placements often found the lanes busy
    /// \return uplink, admission, backhaul, compute or downlink; empty if none is overloaded
    std::string Find(bool isComputeBound) const;

  private:
    /// The least times that requests have taken for one step, by their size.
    class Fastest
    {
      public:
        void Add(double bytes, double timeS);

        /// \return no less than a size needs with nothing in its way, if any was seen
        std::optional<double> GetS(double bytes) const;

      private:
        std::map<int, std::pair<double, double>> m_seen; //!< Bytes and seconds, by octave.
    };

    /// \return how long a step takes with nothing in its way, as far as is known
    double GetNeededS(const RequestRecord& record, std::size_t step, double timeS);

    /// Seconds or counts, by stage.
    using ByStage = std::array<double, 5>;

    Time m_epoch;
    std::map<std::pair<SiteKind, std::size_t>, Fastest> m_fastest; //!< By site and step.
    ByStage m_queuedS{};
    ByStage m_finishedS{};
    ByStage m_longest{}; //!< The troubled requests that spent more time there than elsewhere.
    uint64_t m_requests{0};
    uint64_t m_troubled{0};
};

} // namespace ns3::edge

#endif // EDGE_BOTTLENECK_H
