// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TRACK_TABLE_H
#define EDGE_TRACK_TABLE_H

#include "position-reader.h"

namespace ns3::edge
{

/**
 * Gives the deployment its users from a table of time, user and place, in the order in which they
 * first appear.
 * \param nameColumn which names the users; a table that has nothing else is one user's
 * \param places of each row, in metres
 * \return what to note
 */
std::string ReadTracks(const TableInput& table,
                       const std::string& nameColumn,
                       const std::vector<Vector>& places,
                       Deployment& deployment,
                       Reading& reading);

} // namespace ns3::edge

#endif // EDGE_TRACK_TABLE_H
