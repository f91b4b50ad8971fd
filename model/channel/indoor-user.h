// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_INDOOR_USER_H
#define EDGE_INDOOR_USER_H

#include "keyed-random.h"

#include <optional>

namespace ns3::edge
{

/**
 * A user in a building, by TR 38.901, 7.4.3. ns-3 draws all this for each link, where the standard
 * draws it for each user, and its 3.37 takes the loss's deviation for a variance.
 */
struct IndoorUser
{
    double heightM;
    double depthM; //!< From the wall.
    double lossDb; //!< Of the wall and that depth.

    /// \return a user's building, unless it is outdoors
    static std::optional<IndoorUser> Draw(const KeyedRandom& random,
                                          uint32_t user,
                                          double share,
                                          double frequencyHz);

    /// \return the shadowing between a site and a user, in place of the outdoor one
    static double DrawShadowingDb(const KeyedRandom& random, uint32_t site, uint32_t user);
};

} // namespace ns3::edge

#endif // EDGE_INDOOR_USER_H
