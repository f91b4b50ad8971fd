// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SUBBAND_LOAD_H
#define EDGE_SUBBAND_LOAD_H

#include "../device/air-interface.h"

#include <algorithm>
#include <numeric>

namespace ns3::edge
{

/// Spreads one slot's blocks over the sub-bands, so that few of them share one.
class SubbandLoad
{
  public:
    /// \param subbands must outlive this
    explicit SubbandLoad(const std::vector<Subband>& subbands)
        : m_subbands(subbands),
          m_blocks(subbands.size(), 0)
    {
    }

    /**
     * Fills the emptiest sub-bands first and, of those, the user's best.
     * \param merits by sub-band; negative for one that the block may not have
     * \return the block's resource blocks in each
     */
    std::vector<uint32_t> Take(uint32_t prbs, const std::vector<double>& merits)
    {
        std::vector<std::size_t> order(m_subbands.size());
        std::iota(order.begin(), order.end(), 0);
        std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
            return std::tuple(merits[a] < 0, m_blocks[a], -merits[a], a) <
                   std::tuple(merits[b] < 0, m_blocks[b], -merits[b], b);
        });
        std::vector<uint32_t> taken(order.size(), 0);
        for (const std::size_t i : order)
        {
            taken[i] = std::min(prbs, m_subbands[i].prbs);
            prbs -= taken[i];
            m_blocks[i] += taken[i] > 0 ? 1 : 0;
        }
        return taken;
    }

  private:
    const std::vector<Subband>& m_subbands;
    std::vector<uint32_t> m_blocks; //!< By sub-band.
};

} // namespace ns3::edge

#endif // EDGE_SUBBAND_LOAD_H
