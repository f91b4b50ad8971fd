// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_RATE_TABLE_H
#define EDGE_RATE_TABLE_H

#include <functional>
#include <vector>

namespace ns3::edge
{

/// The bits in a block against its SINR target, down to where a bit costs the least energy.
class RateTable
{
  public:
    static constexpr double LOWEST_DB = -30;
    static constexpr double HIGHEST_DB = 60;

    /// \param getBits gives the bits at a target in dB, and must not fall as that rises
    explicit RateTable(const std::function<double(double)>& getBits);

    double GetLowestDb() const;

    /// \return the least target at which a block holds the bits, which may be above the highest
    double GetSinrDb(double bits) const;

    /// \return the bits at a target, which are none below the lowest
    double GetBits(double sinrDb) const;

  private:
    static constexpr double STEP_DB = 0.25;

    bool m_hasSteps{false};        //!< Whether the bits stay the same over some targets.
    std::vector<double> m_logBits; //!< From the lowest target up.
};

} // namespace ns3::edge

#endif // EDGE_RATE_TABLE_H
