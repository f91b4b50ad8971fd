// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_LU_FACTORS_H
#define EDGE_LU_FACTORS_H

#include "table.h"

namespace ns3::edge
{

/// Gaussian elimination for the systems that have one unknown for each user or station.
class LuFactors
{
  public:
    /// \return the matrix to fill before a factorization, all zeros
    Table& Start(int size);

    /**
     * Factors without row exchanges. For a matrix with no positive entry off its diagonal, the
     * pivots are positive exactly when the inverse is non-negative: when power control is feasible.
     * \return whether every pivot is positive
     */
    bool FactorPositive();

    /**
     * Factors a symmetric, indefinite matrix whose rows differ widely in scale, with row exchanges
     * that are chosen as if its diagonal had been scaled to one.
     * \return whether the matrix is regular
     */
    bool FactorSymmetric();

    /// Replaces b by the solution of A x = b.
    void Solve(double* b) const;

    /// Replaces b by the solution of A^T x = b, after FactorPositive().
    void SolveTransposed(double* b) const;

  private:
    void Eliminate(int pivot);

    int m_size{0};
    Table m_upper; ///< U, with the inverse of each pivot on the diagonal.
    Table m_lower; ///< Row p holds the multipliers of step p.
    std::vector<double> m_rowScale;
    std::vector<int> m_exchanged; ///< The row that step p exchanged with row p.
};

} // namespace ns3::edge

#endif // EDGE_LU_FACTORS_H
