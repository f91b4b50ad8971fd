// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_REQUEST_LIMITS_H
#define EDGE_REQUEST_LIMITS_H

#include "../optimizer/range-check.h"

namespace ns3::edge
{

/// What a request may ask for, whether by an attribute, a file or a call.
constexpr Range MESSAGE_BYTES_RANGE{1, 1e8};
constexpr Range DEADLINE_SECONDS_RANGE{0, 1e8};
constexpr Range PRIORITY_RANGE{1e-3, 1e3};
constexpr Range TOKENS_RANGE{0, 1e7}; //!< 0 counts as 1.
constexpr Range ACCURACY_RANGE{0, 100};

/// Of one user. Beyond it, time all but stands still.
constexpr Range REQUESTS_IN_SECOND_RANGE{0, 1e5};

/// Each user may have one whole message in packets, whatever its queues hold.
constexpr Range BYTES_OF_ALL_USERS_RANGE{0, 4e9};
constexpr const char* BYTES_OF_ALL_USERS =
    "the sum over the users of the larger of RequestBytes and ResultBytes";

} // namespace ns3::edge

#endif // EDGE_REQUEST_LIMITS_H
