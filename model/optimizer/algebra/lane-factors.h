// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_LANE_FACTORS_H
#define EDGE_LANE_FACTORS_H

#include "pack.h"

namespace ns3::edge
{

/**
 * Four Hermitian matrices of one size, factored side by side as L D L^H. The matrices are too small
 * for vector instructions to help within one, so each takes a lane.
 *
 * This is a view of the caller's memory: the lower triangle by columns. Once eliminated, a column
 * holds L D below the diagonal and 1 / D in the real part of the diagonal.
 */
class LaneFactors
{
  public:
    LaneFactors(ComplexPack* entries, int size)
        : m_entries(entries),
          m_size(size)
    {
    }

    /// \return the number of entries that a matrix of this size needs
    static std::size_t CountEntries(int size)
    {
        return static_cast<std::size_t>(size) * (size + 1) / 2;
    }

    /// \return a column, indexed by row; only rows from the diagonal down exist
    EDGE_INLINE ComplexPack* Column(int column) const
    {
        return m_entries + column * (2 * m_size - column - 1) / 2;
    }

    EDGE_INLINE const Pack& InversePivot(int index) const
    {
        return Column(index)[index].re;
    }

    /// Factors the first columns, which leaves their Schur complement in the others.
    EDGE_INLINE void Eliminate(int columns) const
    {
        for (int p = 0; p < columns; ++p)
        {
            ComplexPack* const source = Column(p);
            const Pack inverse = 1 / source[p].re;
            source[p].re = inverse;
            for (int column = p + 1; column < m_size; ++column)
            {
                const ComplexPack factor{source[column].re * inverse, -source[column].im * inverse};
                ComplexPack* const target = Column(column);
                for (int row = column; row < m_size; ++row)
                {
                    target[row].SubtractProduct(source[row], factor);
                }
            }
        }
    }

    /// Replaces b by L^-1 b, given that b is zero before index first.
    EDGE_INLINE void Forward(ComplexPack* b, int first = 0) const
    {
        for (int p = first; p < m_size; ++p)
        {
            const ComplexPack* const source = Column(p);
            const ComplexPack factor = b[p] * source[p].re;
            for (int row = p + 1; row < m_size; ++row)
            {
                b[row].SubtractProduct(source[row], factor);
            }
        }
    }

    /// Replaces y by L^-H D^-1 y. After Forward(), that solves the system.
    EDGE_INLINE void Backward(ComplexPack* y) const
    {
        for (int p = m_size - 1; p >= 0; --p)
        {
            const ComplexPack* const source = Column(p);
            ComplexPack value = y[p];
            for (int row = m_size - 1; row > p; --row)
            {
                value.SubtractInner(source[row], y[row]);
            }
            y[p] = value * source[p].re;
        }
    }

    /// \return x^H D^-1 y, which is a^H A^-1 b for vectors that went through Forward()
    EDGE_INLINE ComplexPack Inner(const ComplexPack* x, const ComplexPack* y, int first = 0) const
    {
        ComplexPack sum{};
        for (int i = first; i < m_size; ++i)
        {
            // Only the last operation waits for the sum so far.
            sum.re += (x[i].re * y[i].re + x[i].im * y[i].im) * InversePivot(i);
            sum.im += (x[i].re * y[i].im - x[i].im * y[i].re) * InversePivot(i);
        }
        return sum;
    }

  private:
    ComplexPack* m_entries;
    int m_size;
};

} // namespace ns3::edge

#endif // EDGE_LANE_FACTORS_H
