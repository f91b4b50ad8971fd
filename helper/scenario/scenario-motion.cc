// SPDX-License-Identifier: GPL-2.0-only

#include "scenario-motion.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/ns2-mobility-helper.h"
#include "ns3/nstime.h"
#include "ns3/pointer.h"
#include "ns3/random-walk-2d-mobility-model.h"
#include "ns3/string.h"
#include "ns3/waypoint-mobility-model.h"

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <sstream>
#include <stdexcept>

namespace ns3::edge
{

namespace
{

/// Each turn is an event, so there must be time between them.
constexpr double MIN_CROSSING_S = 0.01;

/// \return a random walk of one step, longer than any run, which ns-3 reflects at the bounds
Ptr<MobilityModel>
MakeWalk(const Motion& motion, int64_t stream)
{
    const Rectangle& area = motion.area;
    const double sideM = std::min(area.xMax - area.xMin, area.yMax - area.yMin);
    if (sideM < motion.speedMps * MIN_CROSSING_S)
    {
        std::ostringstream message;
        message << "--speed is " << motion.speedMps << "; in an area as narrow as --side=" << sideM
                << " it must be at most " << sideM / MIN_CROSSING_S;
        throw std::invalid_argument(message.str());
    }
    const auto speed = CreateObject<ConstantRandomVariable>();
    speed->SetAttribute("Constant", DoubleValue(motion.speedMps));
    const auto walk = CreateObject<RandomWalk2dMobilityModel>();
    walk->SetAttribute("Bounds", RectangleValue(area));
    walk->SetAttribute("Mode", StringValue("Time"));
    walk->SetAttribute("Time", TimeValue(Seconds(1e9)));
    walk->SetAttribute("Speed", PointerValue(speed));
    walk->AssignStreams(stream);
    return walk;
}

void
FollowNs2Trace(const NodeContainer& nodes,
               const std::vector<Vector>& starts,
               const std::string& commands)
{
    // The helper reads only from a path. This file has no name of its own, so none is left behind.
    const std::unique_ptr<FILE, int (*)(FILE*)> file(std::tmpfile(), std::fclose);
    if (!file || std::fputs(commands.c_str(), file.get()) < 0 || std::fflush(file.get()) != 0)
    {
        throw std::runtime_error(std::string("cannot write a temporary copy of the ns-2 trace: ") +
                                 std::strerror(errno));
    }
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const auto model = CreateObject<ConstantVelocityMobilityModel>();
        model->SetPosition(starts[i]);
        nodes.Get(i)->AggregateObject(model);
    }
    Ns2MobilityHelper("/proc/self/fd/" + std::to_string(fileno(file.get())))
        .Install(nodes.Begin(), nodes.End());
    // It carries out each later jump while it reads, too.
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        nodes.Get(i)->GetObject<MobilityModel>()->SetPosition(starts[i]);
    }
}

} // namespace

Ptr<MobilityModel>
Motion::MakeModel(const Vector& start, int64_t stream) const
{
    Ptr<MobilityModel> model = CreateObject<ConstantPositionMobilityModel>();
    if (speedMps > 0)
    {
        model = MakeWalk(*this, stream);
    }
    model->SetPosition(start);
    return model;
}

void
FollowFiles(const NodeContainer& users, const Deployment& files)
{
    if (files.tracks.empty())
    {
        FollowNs2Trace(users, files.positions.users, files.ns2Commands);
    }
    for (uint32_t i = 0; i < files.tracks.size(); ++i)
    {
        const auto model = CreateObject<WaypointMobilityModel>();
        for (const TrackPoint& point : files.tracks[i])
        {
            model->AddWaypoint({NanoSeconds(point.timeNs), point.place});
        }
        users.Get(i)->AggregateObject(model);
    }
}

} // namespace ns3::edge
