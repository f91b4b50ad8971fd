// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DIRECTION_H
#define EDGE_DIRECTION_H

#include <cstdint>

namespace ns3::edge
{

/// \ingroup edge-inference
/// The way that data goes, on the air or on the backhaul.
enum class Direction : uint8_t
{
    DOWN, //!< From the controller, towards the users.
    UP    //!< Towards the controller.
};

} // namespace ns3::edge

#endif // EDGE_DIRECTION_H
