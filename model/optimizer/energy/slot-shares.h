// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SLOT_SHARES_H
#define EDGE_SLOT_SHARES_H

// How groups share the slots. One group is on the air at a time, within all its members' windows.

#include "airtime-problem.h"

namespace ns3::edge
{

/// \return what all the members' windows have in common
Window GetWindow(const AirtimeProblem& problem, const Group& group);

/// \return whether all groups get their slots, as they do under earliest deadline first if at all
bool FitInTime(const AirtimeProblem& problem, const std::vector<Group>& groups);

/// Gives the groups as many slots as fit, in proportion to those that they have.
void FillTime(const AirtimeProblem& problem, std::vector<Group>& groups);

} // namespace ns3::edge

#endif // EDGE_SLOT_SHARES_H
