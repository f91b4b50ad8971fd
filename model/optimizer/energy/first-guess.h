// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_FIRST_GUESS_H
#define EDGE_FIRST_GUESS_H

// Where the search for a plan starts, by estimates that need no beams.

#include "airtime-problem.h"

namespace ns3::edge
{

/// \return the slots that a delivery needs with the air and all its stations' power to itself
double GetLeastSlots(const AirtimeProblem& problem, const Delivery& delivery);

/// \return N flags: the stations of that number that would serve the deliveries best, each alone
std::vector<uint8_t> PickStations(const AirtimeProblem& problem, uint32_t count);

/**
 * Gives each delivery the open station with room that would serve it best alone, and deals them
 * into groups so that those that disturb each other most are apart. A group's slots are relative.
 */
std::vector<Group> DealGroups(const AirtimeProblem& problem,
                              const std::vector<uint8_t>& isOpen,
                              uint32_t count);

} // namespace ns3::edge

#endif // EDGE_FIRST_GUESS_H
