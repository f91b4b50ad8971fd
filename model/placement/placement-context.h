// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_PLACEMENT_CONTEXT_H
#define EDGE_PLACEMENT_CONTEXT_H

#include "../access/access-network.h"
#include "dnn-parts.h"
#include "task-dispatcher.h"
#include "upload-estimator.h"

namespace ns3::edge
{

/// What a PlacementState looks at.
struct PlacementContext
{
    const AccessNetwork& access;
    const TaskDispatcher& dispatcher;
    const std::vector<UserState>& users; //!< But for their priorities.
    Time epoch;
    Time decisionTime;
    bool canForward;
    bool minimisesEnergy;
    bool usesMeanGains;
    bool placesOnArrival;
    DnnParts& parts;
    const UploadEstimator& uploads;
};

} // namespace ns3::edge

#endif // EDGE_PLACEMENT_CONTEXT_H
