// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_OPTIMALITY_H
#define EDGE_OPTIMALITY_H

#include "subproblem.h"

namespace ns3::edge
{

/**
 * The optimality conditions of a subproblem, evaluated at a point. User k's constraint is
 * (1 + interference - real own gain^2 / target) / 2 <= 0, a station's (radiated - limit) / 2 <= 0.
 */
struct Optimality
{
    /// Measures the constraints and norms at some beams.
    void MeasureBeams(const Subproblem& subproblem, const Table& beams);

    /// After MeasureBeams(): sets the gradient, and the point's constraintGradient and offset.
    void MeasurePrices(const Subproblem& subproblem, SparsePoint& point);

    /// \return after MeasureBeams(), the largest relative error in a user's constraint
    double GetTargetError() const
    {
        return (shortfall.abs() / disturbance).maxCoeff();
    }

    Table coupling;        ///< The users' gradients, as NewtonTerms::coupling.
    Values disturbance;    ///< K: noise and interference.
    Values shortfall;      ///< K: the value of each user's constraint.
    Values radiatedW;      ///< N.
    Table norm;            ///< K x N: of each link's beam.
    Values largestNorm;    ///< K: among the user's links.
    Table gradient;        ///< Of the Lagrangian without its weighted norms.
    Table squaredGradient; ///< K x N: its squared norm on each link.
    Table priced;          ///< The coupling times lambda.

  private:
    void MeasureUser(const Subproblem& subproblem, const double* beam, int user);

    std::vector<int> m_pairs; ///< The first coordinate of each antenna that one user's beam uses.
};

} // namespace ns3::edge

#endif // EDGE_OPTIMALITY_H
