// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_BEAM_PROBLEM_H
#define EDGE_BEAM_PROBLEM_H

// From waiting users to the optimizer's problem, for epochs and slots alike.

#include "edge-link-state.h"

#include <functional>

namespace ns3::edge
{

/// A user that waits to be served, in an epoch or in a slot.
struct WaitingUser
{
    uint32_t user{0};
    double priority{1};
    uint64_t age{0};                //!< How many times in a row it was passed over.
    std::vector<uint32_t> stations; //!< Those that may serve it, all of one cluster.
    double urgency{1};              //!< A positive factor on its weight.
    UserLink link{};                //!< Set by KeepWithinReach().

    double GetWeight() const
    {
        return priority * urgency * (1 + static_cast<double>(age));
    }
};

/// What a user needs with no margin and no interference from other clusters.
struct SinrRequirement
{
    double targetDb;
    double noiseW;
};

/// What one user is to get.
struct BeamDemand
{
    uint32_t user;
    const UserLink* link;
    const std::vector<uint32_t>* stations;
    double targetDb;
    double weight;
    std::optional<std::size_t> subband{}; //!< None for the link's gains over the whole band.
};

/// One cluster's problem of serving some users at once.
struct BeamProblem
{
    std::vector<uint32_t> users; //!< In rising order.
    std::vector<SinrRequirement> requirements;
    Problem problem; //!< With no compute power.
};

/// Puts the heaviest first and, of equal weights, the higher priority.
void SortByWeight(std::vector<WaitingUser>& candidates);

/**
 * Sorts candidates by weight, and keeps as many as a Problem can hold of those that could be served
 * alone. The links of the rest are never asked for.
 * \param getLeastDb gives the least SINR at which a user is served, from its own target
 * \return the users that were found to be out of reach
 */
std::vector<uint32_t> KeepWithinReach(const Transmitters& cluster,
                                      std::vector<WaitingUser>& candidates,
                                      const std::function<UserLink(uint32_t user)>& getLink,
                                      const std::function<double(double)>& getLeastDb);

/// Makes the first weight outweigh all the others together, so that admission takes its user.
void FavourFirst(std::vector<double>& weights);

/// \return the problem, with each user's interference and margin as far as CapMargins() lets
BeamProblem MakeBeamProblem(const Transmitters& cluster, std::vector<BeamDemand> demands);

/// \return the admitted users' part of a solved problem
BeamPlan MakeBeamPlan(const std::vector<uint32_t>& users,
                      const Problem& problem,
                      const Solution& solution);

/// \return the most power that a problem's allowed stations could bring to one of its users
double GetBestSignalW(const Problem& problem, uint32_t k);

/**
 * Lowers each user's margin, and then its expected interference, to what its allowed stations could
 * give it alone. Neither may put a user out of reach, where no acknowledgement could lower them.
 *
 * \param problem whose targets include the margins, and whose noise includes the interference
 * \param requirements below which nothing falls
 */
void CapMargins(Problem& problem, const std::vector<SinrRequirement>& requirements);

} // namespace ns3::edge

#endif // EDGE_BEAM_PROBLEM_H
