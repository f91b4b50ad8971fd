// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_POSITION_READER_H
#define EDGE_POSITION_READER_H

#include "../input/table-input.h"

#include "ns3/edge-position-file.h"

namespace ns3::edge
{

constexpr std::size_t MAX_NODES = 65000;
constexpr double MAX_COORDINATE_M = 1e8;
constexpr double MAX_HEIGHT_M = 1e4;

/// Where a moving user is at one time.
struct TrackPoint
{
    int64_t timeNs;
    Vector place;
};

/// All that the files of stations and users say.
struct Deployment
{
    Positions positions;                         //!< With moving users at their starts.
    std::vector<Vector> visited;                 //!< Where else those go.
    std::vector<std::vector<TrackPoint>> tracks; //!< Each user's, if a table moves them.
    std::string ns2Commands;                     //!< If an ns-2 trace does; see ReadNs2Trace().

    bool HasMotion() const
    {
        return !visited.empty();
    }
};

/// \param withTimes whether the table may be one of time, user and place
std::vector<TableColumn> ListPositionColumns(bool withTimes);

/**
 * Does the work of ReadPositions(). The user file may also be an ns-2 trace, or a table in which
 * a user has rows for several times.
 * \param mustMove whether it has to be one of these, and may then be larger
 */
Deployment ReadDeployment(const std::string& stationFile,
                          const std::string& userFile,
                          bool mustMove,
                          const std::shared_ptr<Reading>& reading);

} // namespace ns3::edge

#endif // EDGE_POSITION_READER_H
