// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_OWN_STREAMS_H
#define EDGE_OWN_STREAMS_H

#include <cstdint>

namespace ns3::edge
{

/**
 * For a model that needs more random streams than the one that is its place in a row of models.
 * \return the first of 2^24 streams that belong to that one, far above any that a script counts to
 */
constexpr int64_t
GetOwnStreams(int64_t stream)
{
    return (int64_t{1} << 60U) + stream % (int64_t{1} << 32U) * (int64_t{1} << 24U);
}

} // namespace ns3::edge

#endif // EDGE_OWN_STREAMS_H
