// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_NEWTON_SYSTEM_H
#define EDGE_NEWTON_SYSTEM_H

#include "../algebra/lu-factors.h"
#include "../beams/covariance.h"
#include "subproblem.h"

namespace ns3::edge
{

/**
 * The terms of a matrix [H J; J^T -diag(softness)] over the beam coordinates of a support.
 *
 * H has one block for each user. It is the sum of lambda_k times the Hessian of user k's constraint
 * (interference - real own gain^2 / target) / 2, of stationWeight on the diagonal, and for each
 * link of isotropic x I + axial x axis axis^T. J has a column for each user and each listed
 * station.
 */
struct NewtonTerms
{
    Values lambda;        ///< K.
    Values stationWeight; ///< N.
    Table isotropic;      ///< K x N.
    Table axial;          ///< K x N.
    Table axis;           ///< Shaped as beams.

    /// Column k of J is the gradient of the sum over j of coupling[j] . (what k hears of beam j).
    /// The own entry is real and not zero.
    Table coupling;
    std::vector<int> stations; ///< The stations that have a column.
    Table stationAxis;         ///< Shaped as beams; a station's part of it is its column.
    Values softness;           ///< K, then one for each listed station; of size K + N.
};

/// Solves with that matrix by a Cholesky factor for each user and one small dense system.
class NewtonSystem
{
  public:
    /// Sizes the system and a set of terms for a subproblem, which must outlive them.
    void Load(const Subproblem& subproblem, NewtonTerms& terms);

    /// Chooses the links whose coordinates are unknowns. Every user has one.
    void Select(const TaskSet& support);

    /// \return whether the matrix could be factored
    bool Factor(const NewtonTerms& terms);

    /**
     * Replaces a right-hand side by the solution.
     * \param beams its first part; entries outside the support are left alone
     * \param border its second part, in the order of J's columns
     */
    void Solve(Table& beams, Values& border);

  private:
    /// Where one user's block lies.
    struct Block
    {
        int firstRow;
        int rows; ///< Without padding.
        std::size_t firstEntry;
    };

    double* GetMatrix(const Block& block);
    void ListPanels();
    void Gather(const Block& block, const double* coordinates, double* vector) const;
    void FillCovariance(int user, double lambda);
    void FillGroups(int user, const NewtonTerms& terms);
    void FillBorder(int user, const NewtonTerms& terms);
    void CorrectOwnGains(const NewtonTerms& terms);

    const Subproblem* m_subproblem{nullptr};
    Covariance m_covariance;
    std::vector<Block> m_blocks;
    std::vector<Panel> m_panels;
    std::vector<int> m_antennas;  ///< Of each pair of rows; N L for padding.
    std::vector<int> m_stationOf; ///< For each antenna.
    std::vector<int> m_columnOf;  ///< Each station's column of J, or -1.
    int m_columns{0};
    Table m_matrices;    ///< All blocks, in one row.
    Table m_border;      ///< R^-T J, all users' rows together.
    Table m_ownColumn;   ///< One row: for each row of the border, the entry in its user's column.
    Table m_ownProducts; ///< For each user, that column times the user's rows of the border.
    Values m_correction; ///< For each user, the weight of the Sherman-Morrison term.
    Table m_corrections; ///< Each row of those products times its weight.
    Table m_gram;
    LuFactors m_factors; ///< Of -(J^T H^-1 J + softness).
    Table m_rowWork;
    Table m_columnWork;
};

} // namespace ns3::edge

#endif // EDGE_NEWTON_SYSTEM_H
