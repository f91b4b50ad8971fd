// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_BEAM_POWERS_H
#define EDGE_BEAM_POWERS_H

// Precoders that fix the beams' directions first, and then find their powers.

#include "least-power-precoder.h"

namespace ns3::edge
{

/// \return the estimates themselves, at the allowed stations
Beams PointByMaximumRatio(const Problem& problem);

/// \return directions that weigh each user's signal against what it leaks to the others
Beams PointByZeroForcing(const Problem& problem);

/// \return the beams at the least powers that meet the targets on the estimate, whatever the limits
std::optional<Beams> MeetTargets(const Problem& problem, Beams directions);

/**
 * The same, with room for the errors that the state tells of.
 * \param deviations of a user's SINR that are to lie between its mean and its target
 */
std::optional<Beams> MeetTargetsRobustly(const PrecoderState& state,
                                         Beams directions,
                                         double deviations);

bool IsWithinLimits(const Problem& problem, const Beams& beams);

} // namespace ns3::edge

#endif // EDGE_BEAM_POWERS_H
