// SPDX-License-Identifier: GPL-2.0-only

#include "lu-factors.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::edge
{

Table&
LuFactors::Start(int size)
{
    m_size = size;
    m_upper.Reset(size, size);
    m_lower.Reshape(size, size);
    m_exchanged.resize(size);
    std::iota(m_exchanged.begin(), m_exchanged.end(), 0);
    return m_upper;
}

EDGE_INLINE void
LuFactors::Eliminate(int pivot)
{
    // Whole packs are updated, so the entries left of the diagonal hold rounding errors, unread.
    const int first = (pivot + 1) / LANES * LANES;
    const int width = m_upper.GetWidth();
    double* const source = m_upper[pivot];
    double* const multipliers = m_lower[pivot];
    const double inverse = 1 / source[pivot];
    double* row = source;
    for (int i = pivot + 1; i < m_size; ++i)
    {
        row += width;
        multipliers[i] = row[pivot] * inverse;
    }
    for (int column = first; column < width; column += LANES)
    {
        const Pack entries = PackAt(source + column);
        row = source + column;
        for (int i = pivot + 1, size = m_size; i < size; ++i)
        {
            row += width;
            PackAt(row) -= multipliers[i] * entries;
        }
    }
    source[pivot] = inverse;
}

EDGE_KERNEL bool
LuFactors::FactorPositive()
{
    for (int p = 0; p < m_size; ++p)
    {
        if (!(m_upper[p][p] > 0))
        {
            return false;
        }
        Eliminate(p);
    }
    return true;
}

EDGE_KERNEL bool
LuFactors::FactorSymmetric()
{
    m_rowScale.resize(m_size);
    for (int i = 0; i < m_size; ++i)
    {
        m_rowScale[i] = 1 / std::sqrt(std::abs(m_upper[i][i]));
    }
    for (int p = 0; p < m_size; ++p)
    {
        int best = p;
        double largest = std::abs(m_upper[p][p]) * m_rowScale[p];
        for (int i = p + 1; i < m_size; ++i)
        {
            if (std::abs(m_upper[i][p]) * m_rowScale[i] > 2 * largest)
            {
                best = i;
                largest = std::abs(m_upper[i][p]) * m_rowScale[i];
            }
        }
        if (!std::isnormal(largest))
        {
            return false;
        }
        if (best != p)
        {
            m_exchanged[p] = best;
            m_rowScale[best] = m_rowScale[p];
            std::swap_ranges(m_upper[p], m_upper[p] + m_size, m_upper[best]);
        }
        Eliminate(p);
    }
    return true;
}

EDGE_KERNEL void
LuFactors::Solve(double* b) const
{
    for (int p = 0; p < m_size; ++p)
    {
        std::swap(b[p], b[m_exchanged[p]]);
        const double* multipliers = m_lower[p];
        const double value = b[p];
        for (int i = p + 1; i < m_size; ++i)
        {
            b[i] -= multipliers[i] * value;
        }
    }
    for (int p = m_size - 1; p >= 0; --p)
    {
        const double* row = m_upper[p];
        double value = b[p];
        for (int i = m_size - 1; i > p; --i)
        {
            value -= row[i] * b[i];
        }
        b[p] = value * row[p];
    }
}

EDGE_KERNEL void
LuFactors::SolveTransposed(double* b) const
{
    for (int p = 0; p < m_size; ++p)
    {
        const double* row = m_upper[p];
        const double value = b[p] *= row[p];
        for (int i = p + 1; i < m_size; ++i)
        {
            b[i] -= row[i] * value;
        }
    }
    for (int p = m_size - 1; p >= 0; --p)
    {
        const double* multipliers = m_lower[p];
        double value = b[p];
        for (int i = m_size - 1; i > p; --i)
        {
            value -= multipliers[i] * b[i];
        }
        b[p] = value;
    }
}

} // namespace ns3::edge
