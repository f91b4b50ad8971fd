// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_COVARIANCE_H
#define EDGE_COVARIANCE_H

#include "scaled-problem.h"

namespace ns3::edge
{

/**
 * The matrix diag(station weights) + sum over users of lambda_k h_k h_k^H, over all antennas, that
 * every user's system is cut from. It is computed in tiles of two antennas by two, where asked for.
 */
class Covariance
{
  public:
    /// Sizes the matrix for a problem, which must outlive it.
    void Load(const ScaledProblem& problem);

    /// Asks for the blocks between stations that share a user.
    void Select(const TaskSet& tasks);

    /// Asks for every block.
    void SelectAll();

    void Update(const Values& lambda, const Values& stationWeight);

    /// \return an entry. Row and column N L exist and are zero, for padding.
    const std::complex<double>& operator()(int row, int column) const
    {
        return m_entries[row * m_stride + column];
    }

  private:
    void FillTile(int a, int b);

    const ScaledProblem* m_problem{nullptr};
    int m_tiles{0}; ///< In a row.
    int m_stride{0};
    std::vector<std::complex<double>> m_entries;
    std::vector<uint8_t> m_wanted; ///< For each tile; the lower triangle counts.
    std::vector<int> m_own;        ///< The rows of tiles that hold one user's antennas.
    Table m_work;                  ///< Lambda, and two antennas' channels times -lambda.
};

} // namespace ns3::edge

#endif // EDGE_COVARIANCE_H
