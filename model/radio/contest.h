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
    double urgency{1};              //!< A positive factor on its weight.
};

/// The problem of serving some contenders at once, as the channel estimates show it.
struct Contest
{
    std::vector<uint32_t> users;      //!< The problem's users, in rising order.
    std::vector<uint32_t> outOfReach; //!< Contenders that could not be served even alone.
    Problem problem;                  //!< With no compute power.
};

/// \return the user's priority, times its urgency, times one more than its age
double GetWeight(const RadioChannel& radio, const Contender& contender);

/// Puts the heaviest first and, of equal weights, the higher priority.
void SortByWeight(const RadioChannel& radio, std::vector<Contender>& contenders);

/**
 * Leaves out the contenders that are out of reach, and the lightest of more than a Problem can
 * hold. Once anybody has been passed over, the heaviest outweighs all the others together, so
 * admission takes it. Weight grows with age, so nobody within reach starves.
 *
 * Each target includes the user's margin, or as much of it as the user could get alone.
 */
Contest MakeContest(const RadioChannel& radio, std::vector<Contender> contenders);

/**
 * Lowers each user's goal to what its allowed stations could give it alone. A margin must not put
 * its user out of reach, where no acknowledgement could lower it again.
 *
 * \param problem whose targets include the margins
 * \param targetsDb the bare targets, below which no goal falls
 */
void CapMargins(Problem& problem, const std::vector<double>& targetsDb);

} // namespace ns3::edge

#endif // EDGE_CONTEST_H
