// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_PRICES_H
#define EDGE_PRICES_H

#include "../algebra/table.h"

namespace ns3::edge
{

/// The dual variables of a beamforming problem.
struct Prices
{
    Values lambda; ///< For each user's SINR constraint.
    Values mu;     ///< For each station's power limit.
};

} // namespace ns3::edge

#endif // EDGE_PRICES_H
