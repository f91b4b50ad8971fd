// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TABLE_H
#define EDGE_TABLE_H

#include "pack.h"

#include <Eigen/Core>
#include <vector>

namespace ns3::edge
{

/// One number for each user or station.
using Values = Eigen::ArrayXd;

/**
 * A real matrix stored by rows, each aligned and padded with zeros to whole packs. Unlike an Eigen
 * matrix it keeps its memory when it shrinks, so a solver that is reused stops allocating.
 */
class Table
{
  public:
    using View = Eigen::Map<Eigen::VectorXd>;
    using ConstView = Eigen::Map<const Eigen::VectorXd>;

    /// Sets the shape, and every entry to zero.
    void Reset(int rows, int columns)
    {
        Reshape(rows, columns);
        All().setZero();
    }

    /// Sets the shape. The entries, padding included, are the caller's to fill.
    void Reshape(int rows, int columns)
    {
        m_rows = rows;
        m_width = Padded(columns);
        const auto packs = static_cast<std::size_t>(GetSize() / LANES);
        if (packs > m_packs.size())
        {
            m_packs.resize(packs);
        }
    }

    int GetRows() const
    {
        return m_rows;
    }

    /// \return the length of a row with its padding
    int GetWidth() const
    {
        return m_width;
    }

    double* operator[](int row)
    {
        return reinterpret_cast<double*>(m_packs.data()) + Eigen::Index{row} * m_width;
    }

    const double* operator[](int row) const
    {
        return reinterpret_cast<const double*>(m_packs.data()) + Eigen::Index{row} * m_width;
    }

    /// \return a part of a row, as a vector
    View Part(int row, int first, int count)
    {
        return {(*this)[row] + first, count};
    }

    ConstView Part(int row, int first, int count) const
    {
        return {(*this)[row] + first, count};
    }

    /// \return all entries, as one vector
    View All()
    {
        return {(*this)[0], GetSize()};
    }

    ConstView All() const
    {
        return {(*this)[0], GetSize()};
    }

  private:
    Eigen::Index GetSize() const
    {
        return Eigen::Index{m_rows} * m_width;
    }

    std::vector<RealPack> m_packs;
    int m_rows{0};
    int m_width{0};
};

} // namespace ns3::edge

#endif // EDGE_TABLE_H
