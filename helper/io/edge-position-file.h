// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_POSITION_FILE_H
#define EDGE_POSITION_FILE_H

#include "ns3/vector.h"

#include <string>
#include <vector>

namespace ns3::edge
{

/// \ingroup edge-inference
/// Where stations and users stand: in metres, in the order of their files' rows. A node's z is its
/// height, or zero if the file gives none.
struct Positions
{
    std::vector<Vector> stations;       //!< Empty if there was no file.
    std::vector<Vector> users;          //!< Empty if there was no file.
    std::vector<std::string> userNames; //!< From the user file's column user, if it has one.
};

/**
 * \ingroup edge-inference
 * Reads tables with the columns x and y in metres, or latitude and longitude in WGS 84 degrees.
 * Degrees of both files go through one projection, with x to the east and y to the north.
 *
 * \param stationFile a file of CSV or GeoJSON, or empty for none
 * \param userFile a file in the same unit, or empty for none; moving users give their starts
 * \return the positions
 * \throws std::runtime_error naming the file, the line and the fault
 */
Positions ReadPositions(const std::string& stationFile, const std::string& userFile);

} // namespace ns3::edge

#endif // EDGE_POSITION_FILE_H
