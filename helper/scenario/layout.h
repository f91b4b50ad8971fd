// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_LAYOUT_H
#define EDGE_LAYOUT_H

#include "../io/formats/position-reader.h"
#include "site-grid.h"

#include "ns3/node-container.h"
#include "ns3/rectangle.h"

namespace ns3::edge
{

class Flags;
class InferenceHelper;

/// Where the scenario's nodes stand and move, from its flags and position files.
struct Layout
{
    uint32_t stations{8}; //!< Or sites, if they have sectors.
    std::string kind{"random"};
    double siteDistanceM{0};
    std::optional<SiteGrid> grid; //!< Unless the kind is random.
    uint32_t users{15};
    double sideM{1000};
    double speedMps{0};
    double stationHeightM{0}; //!< Of those that a file gives none; zero leaves it to the channel.
    double userHeightM{0};
    std::string stationFile;
    std::string userFile;
    std::string mobilityFile;

    Deployment files; //!< What they say.
    Rectangle area;   //!< Where nodes are drawn, and where moving users turn.

    /// Reads the files, and sets the counts and the area. Refuses flags that contradict them.
    void Settle(const Flags& flags, const std::shared_ptr<Reading>& reading);

    /// Has the channel wrap a hexagonal layout around. Refuses sectors that it would not model.
    void ApplyTo(InferenceHelper& helper) const;

    /// \param stream for the positions, if no file gives them
    NodeContainer MakeStations(int64_t stream) const;

    /// \param motionStream the first of two for each user's heading
    NodeContainer MakeUsers(int64_t stream, int64_t motionStream) const;
};

} // namespace ns3::edge

#endif // EDGE_LAYOUT_H
