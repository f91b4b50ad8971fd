// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SCENARIO_MOTION_H
#define EDGE_SCENARIO_MOTION_H

#include "../io/formats/position-reader.h"

#include "ns3/mobility-model.h"
#include "ns3/node-container.h"
#include "ns3/rectangle.h"

namespace ns3::edge
{

/// How the scenario's nodes move: in straight lines that are reflected at the edges of an area.
struct Motion
{
    double speedMps{0};
    Rectangle area;

    /**
     * \param start a place in the area
     * \param stream the first of two for the node's heading
     * \throws std::invalid_argument if the area is too small for the speed
     */
    Ptr<MobilityModel> MakeModel(const Vector& start, int64_t stream) const;
};

/// Gives each user's node the mobility model of its track, or of its part of an ns-2 trace.
void FollowFiles(const NodeContainer& users, const Deployment& files);

} // namespace ns3::edge

#endif // EDGE_SCENARIO_MOTION_H
