// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_REQUEST_RECORD_H
#define EDGE_REQUEST_RECORD_H

#include "ns3/edge-drop-reason.h"
#include "ns3/nstime.h"

#include <optional>
#include <vector>

namespace ns3::edge
{

/**
 * \ingroup edge-inference
 * One request's life. It is completed, dropped, or else pending. A time is missing if the request
 * did not get that far.
 */
struct RequestRecord
{
    uint64_t id{0};   //!< Counted from 0, in the order of generation.
    uint32_t user{0}; //!< The user's index.

    Time generated;                   //!< The client made it.
    std::optional<Time> uploaded;     //!< The server had all of it.
    std::optional<Time> scheduled;    //!< An epoch admitted it.
    std::optional<Time> computeStart; //!< The copy that finished last was begun.
    std::optional<Time> computeEnd;   //!< All its stations held the result.
    std::optional<Time> completed;    //!< The client had all of the result.

    std::optional<Time> dropped;          //!< It was given up.
    std::optional<DropReason> dropReason; //!< Why it was given up.

    std::vector<uint32_t> stations; //!< The stations that run it.
    double computeEnergyJ{0};       //!< Spent on it so far, over all its stations.
    double transmitEnergyJ{0};      //!< Its share of the beams so far, failed blocks included.
    double backhaulEnergyJ{0};      //!< Spent on carrying its input so far, over all its stations.
};

} // namespace ns3::edge

#endif // EDGE_REQUEST_RECORD_H
