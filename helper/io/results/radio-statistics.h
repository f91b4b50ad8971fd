// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_RADIO_STATISTICS_H
#define EDGE_RADIO_STATISTICS_H

#include "ns3/edge-inference-statistics.h"

#include <cmath>

namespace ns3::edge
{

/// \return a mean, which is NaN for a count of zero
inline double
Divide(double sum, uint64_t count)
{
    return count == 0 ? std::nan("") : sum / static_cast<double>(count);
}

/// Follows the slots of both directions.
class RadioStatistics
{
  public:
    explicit RadioStatistics(const Ptr<InferenceNetwork>& network);
    ~RadioStatistics();
    RadioStatistics(const RadioStatistics&) = delete;
    RadioStatistics& operator=(const RadioStatistics&) = delete;

    /// Forgets the slots so far.
    void Reset();

    /// Sets the summary's fields of the downlink and the uplink.
    void Fill(Summary& summary) const;

  private:
    struct Totals
    {
        uint64_t slots{0};
        uint64_t blocks{0};
        uint64_t failedBlocks{0};
        uint64_t failedFirstTries{0};
        uint64_t retries{0};
        double marginDb{0};
        double marginPowerW{0};

        void Add(const SlotReport& report);
    };

    Ptr<InferenceNetwork> m_network;
    Totals m_down;
    Totals m_up;
};

} // namespace ns3::edge

#endif // EDGE_RADIO_STATISTICS_H
