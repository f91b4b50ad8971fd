// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DOWNLINK_LOAD_H
#define EDGE_DOWNLINK_LOAD_H

#include "ns3/node-container.h"
#include "ns3/nstime.h"

#include <string>

namespace ns3::edge
{

/// One simulation of a downlink UDP load to some users from 8 sites.
struct Trial
{
    std::string channel; //!< This module's, or empty for ns-3's LTE module.
    double speedMps{0};  //!< The users'.
    Time duration;       //!< Of the load.
    Time interval;       //!< Between each user's packets.
    std::string radio{"paper"};
    uint32_t users{15};
};

/// What a trial took and did.
struct Outcome
{
    double cpuS{0};         //!< Spent simulating the time of the load.
    double peakBytes{0};    //!< The most memory that the process held.
    double offeredBytes{0}; //!< Of UDP payload.
    double receivedBytes{0};
    double idleEvents{0}; //!< In one second after the load.
};

/// Runs a trial in this process.
Outcome Simulate(const Trial& trial);

} // namespace ns3::edge

#endif // EDGE_DOWNLINK_LOAD_H
