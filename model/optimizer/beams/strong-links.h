// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_STRONG_LINKS_H
#define EDGE_STRONG_LINKS_H

#include "beam-solver.h"

namespace ns3::edge
{

/**
 * Adds the links that carry most of each user's beam to a set, weaker ones in stages, until the
 * constraints can be met on it.
 * \param problem the problem
 * \param beams feasible beams
 * \param share the first stage adds the links with this share of their user's largest norm
 * \param solver holds the set's solution afterwards
 * \param [in,out] links the set
 * \return whether it was solved, if need be with all usable links
 */
bool AddStrongLinks(const ScaledProblem& problem,
                    const Table& beams,
                    double share,
                    BeamSolver& solver,
                    TaskSet& links);

} // namespace ns3::edge

#endif // EDGE_STRONG_LINKS_H
