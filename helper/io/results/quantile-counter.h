// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_QUANTILE_COUNTER_H
#define EDGE_QUANTILE_COUNTER_H

#include <cmath>
#include <cstdint>
#include <map>

namespace ns3::edge
{

/**
 * Quantiles of non-negative values in bounded memory. They are exact up to 16,384 distinct values.
 * Beyond that, values are rounded to as many significant bits as fit in that number of bins.
 */
class QuantileCounter
{
  public:
    static constexpr std::size_t MAX_BINS = 16384;

    void Add(double value)
    {
        ++m_counts[Round(value)];
        ++m_total;
        while (m_counts.size() > MAX_BINS)
        {
            --m_bits;
            std::map<double, uint64_t> coarser;
            for (const auto& [bin, count] : m_counts)
            {
                coarser[Round(bin)] += count;
            }
            m_counts.swap(coarser);
        }
    }

    /// \return the least value that this percentage of all values does not exceed; NaN if empty
    double GetPercentile(uint64_t percent) const
    {
        uint64_t seen = 0;
        for (const auto& [bin, count] : m_counts)
        {
            seen += count;
            if (100 * seen >= percent * m_total)
            {
                return bin;
            }
        }
        return std::nan("");
    }

    std::size_t GetNBins() const
    {
        return m_counts.size();
    }

  private:
    double Round(double value) const
    {
        int exponent = 0;
        const double fraction = std::frexp(value, &exponent);
        return std::ldexp(std::nearbyint(std::ldexp(fraction, m_bits)), exponent - m_bits);
    }

    std::map<double, uint64_t> m_counts;
    uint64_t m_total{0};
    int m_bits{53};
};

} // namespace ns3::edge

#endif // EDGE_QUANTILE_COUNTER_H
