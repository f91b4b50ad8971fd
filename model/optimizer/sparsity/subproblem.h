// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SUBPROBLEM_H
#define EDGE_SUBPROBLEM_H

#include "../algebra/block-kernels.h"
#include "../beams/prices.h"
#include "../beams/scaled-problem.h"

namespace ns3::edge
{

/**
 * One convex step of stage 1: over beams v that meet all constraints, minimise
 * the sum of weight x |v_nk|, plus proximalWeight / 2 x |v - centre|^2.
 *
 * Tables of beams have a row for each user, padded with zero rows to whole packs.
 */
struct Subproblem
{
    /// Sizes the tables for a problem, which must outlive them.
    void Load(const ScaledProblem& scaled)
    {
        problem = &scaled;
        groupSize = 2 * scaled.antennas;
        maxPowerW = scaled.maxPowerW;
        weight.Reset(scaled.users, scaled.stations);
        sent.Reset(scaled.heard.GetWidth(), scaled.heard.GetRows());
        for (int i = 0; i < scaled.heard.GetRows(); ++i)
        {
            for (int k = 0; k < scaled.heard.GetWidth(); ++k)
            {
                sent[k][i] = scaled.heard[i][k];
            }
        }
    }

    /// Gives a table the shape of the beams, all zero.
    void ResetBeams(Table& beams) const
    {
        beams.Reset(problem->paddedUsers, problem->heard.GetRows());
    }

    /// \return the coordinates of one link in a table of beams
    template <typename Beams>
    auto Group(Beams& beams, int user, int station) const
    {
        return beams.Part(user, station * groupSize, groupSize);
    }

    const ScaledProblem* problem{nullptr};
    int groupSize{0};
    Table sent;   ///< The transpose of ScaledProblem::heard.
    Table weight; ///< K x N, positive.
    Values maxPowerW;
    double proximalWeight{0};
    Table centre;
};

/**
 * A primal and dual point of a subproblem. The constraints' multipliers give an inequality that all
 * feasible beams v meet, constraintGradient . v + offset <= 0, from which the dual value follows.
 */
struct SparsePoint
{
    Table beams;
    Prices prices;            ///< Of the constraints, each written as half a difference of squares.
    Table constraintGradient; ///< Their part of the Lagrangian's gradient, on every link.
    double offset{0};
};

} // namespace ns3::edge

#endif // EDGE_SUBPROBLEM_H
