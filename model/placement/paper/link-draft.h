// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_LINK_DRAFT_H
#define EDGE_LINK_DRAFT_H

#include "ns3/edge-problem.h"

namespace ns3::edge
{

/**
 * Users take turns, in order of priority, to pick their best allowed station that has room under
 * Problem::maxTasks.
 * \param merit N x K; higher is better
 * \param picks the most stations for one user
 * \return N x K flags
 */
std::vector<uint8_t> DraftLinks(const Problem& problem,
                                const std::vector<double>& merit,
                                uint32_t picks);

} // namespace ns3::edge

#endif // EDGE_LINK_DRAFT_H
