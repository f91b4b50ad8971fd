// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CONTEST_H
#define EDGE_CONTEST_H

#include "radio-channel.h"

#include "ns3/edge-problem.h"

namespace ns3::edge
{

/// A user that asks to be served, in an epoch or in a slot.
struct Contender
{
    uint32_t user{0};
    uint64_t age{0};                //!< How many times in a row it was passed over.
    std::vector<uint32_t> stations; //!< Those that may serve it.
};

/// The problem of serving some contenders at once, as the channel estimates show it.
struct Contest
{
    std::vector<uint32_t> users;      //!< The problem's users, in rising order.
    std::vector<uint32_t> outOfReach; //!< Contenders that could not be served even alone.
    Problem problem;                  //!< With no compute power.
};

/**
 * Leaves out the contenders that are out of reach, and the youngest of more than a Problem can
 * hold. Priority grows with age, and the oldest outweighs all the others together, so admission
 * takes it: nobody within reach waits for more rounds than there are users.
 */
Contest MakeContest(const RadioChannel& radio,
                    ChannelEstimator& estimator,
                    std::vector<Contender> contenders);

} // namespace ns3::edge

#endif // EDGE_CONTEST_H
