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

    Table coupling;     ///< The users' gradients, as NewtonTerms::coupling.
    Values disturbance; ///< K: noise and interference.
    Values shortfall;   ///< K: the value of each user's constraint.
    Values radiatedW;   ///< N.
    Table norm;         ///< K x N: of each link's beam.
    Values largestNorm; ///< K: among the user's links.
    Table gradient;     ///< Of the Lagrangian without its weighted norms.
    Table gradientNorm; ///< K x N.
    Table priced;       ///< The coupling times lambda.
};

} // namespace ns3::edge

#endif // EDGE_OPTIMALITY_H
