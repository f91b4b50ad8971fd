// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CONTEST_H
#define EDGE_CONTEST_H

#include "../device/radio-channel.h"

#include "ns3/edge-problem.h"

namespace ns3::edge
{

/// A user that asks to be served, in an epoch or in a slot.
struct Contender
{
    uint32_t user{0};
    uint64_t age{0};                //!< How many times in a row it was passed over.
    std::vector<uint32_t> stations; //!< Those that may serve it, all of one cluster.
    double urgency{1};              //!< A positive factor on its weight.
};

/// One cluster's problem of serving some contenders at once, as the channel estimates show it.
struct Contest
{
    std::vector<uint32_t> users;      //!< The problem's users, in rising order.
    std::vector<uint32_t> outOfReach; //!< Contenders that could not be served even alone.
    Problem problem;                  //!< With no compute power.
};

/// What a user needs with no margin and no allowance for other clusters.
struct BareNeed
{
    double targetDb;
    double noiseW;
};

std::vector<BareNeed> ListBareNeeds(const RadioChannel& radio, const std::vector<uint32_t>& users);

/// \return the user's priority, times its urgency, times one more than its age
double GetWeight(const RadioChannel& radio, const Contender& contender);

/// Puts the heaviest first and, of equal weights, the higher priority.
void SortByWeight(const RadioChannel& radio, std::vector<Contender>& contenders);

/**
 * Leaves out the contenders that are out of reach, and the lightest of more than a Problem can
 * hold. Once anybody has been passed over, the heaviest outweighs all the others together, so
 * admission takes it. Weight grows with age, so nobody within reach starves.
 *
 * Each noise includes the user's allowance and each target its margin, as far as CapMargins() lets.
 */
Contest MakeContest(const RadioChannel& radio, uint32_t cluster, std::vector<Contender> contenders);

/// \return the most power that a problem's allowed stations could bring to one of its users
double GetBestSignalW(const Problem& problem, uint32_t k);

/**
 * Lowers each user's margin, and then its allowance, to what its allowed stations could give it
 * alone. Neither may put a user out of reach, where no acknowledgement could lower them again.
 *
 * \param problem whose targets include the margins, and whose noise includes the allowances
 * \param needs below which nothing falls
 */
void CapMargins(Problem& problem, const std::vector<BareNeed>& needs);

} // namespace ns3::edge

#endif // EDGE_CONTEST_H
