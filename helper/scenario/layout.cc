// SPDX-License-Identifier: GPL-2.0-only

#include "layout.h"

#include "../../model/core/notes.h"
#include "../../model/core/type-ids.h"
#include "../../model/radio/phy/clusters.h"
#include "../edge-inference-helper.h"
#include "../io/flags/flag-value.h"
#include "../io/input/message-text.h"
#include "../model-choices.h"
#include "scenario-motion.h"

#include "ns3/edge-flags.h"
#include "ns3/random-variable-stream.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ns3::edge
{
namespace
{

/// Positions that span less than this along an axis give the area no extent along it.
constexpr double MIN_SPAN_M = 1;

/// Keeps the outermost users off the edge, where ns-3's walk cannot tell which way to turn.
constexpr double MARGIN_M = 1e-3;

uint32_t
SettleCount(const Flags& flags,
            const std::string& flag,
            uint32_t count,
            const std::string& file,
            std::size_t rows)
{
    if (!file.empty() && flags.WasGiven(flag) && count != rows)
    {
        throw std::invalid_argument(DescribeBadValue(
            "--" + flag,
            std::to_string(count),
            "left out, or " + std::to_string(rows) + ", the number of " + flag + " in " + file));
    }
    return file.empty() ? count : static_cast<uint32_t>(rows);
}

/// \return the area's two edges along one axis
std::pair<double, double>
FindEdges(const std::vector<Vector>& places, double Vector::*axis, double sideM, bool sideWasGiven)
{
    if (places.empty())
    {
        return {-sideM / 2, sideM / 2};
    }
    const auto [least, most] =
        std::minmax_element(places.begin(), places.end(), [axis](const Vector& a, const Vector& b) {
            return a.*axis < b.*axis;
        });
    const double spanM = (*most).*axis - (*least).*axis;
    if (sideWasGiven && sideM < spanM)
    {
        throw std::invalid_argument(
            DescribeBadValue("--side",
                             FormatDouble(sideM),
                             "left out, or enough for the files, which span " +
                                 FormatDouble(std::ceil(spanM)) + " m"));
    }
    const double spareM = MARGIN_M + (sideWasGiven || spanM < MIN_SPAN_M ? (sideM - spanM) / 2 : 0);
    return {(*least).*axis - spareM, (*most).*axis + spareM};
}

std::vector<Vector>
DrawPositions(uint32_t count, const Rectangle& area, double heightM, int64_t stream)
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(stream);
    std::vector<Vector> positions(count);
    for (Vector& position : positions)
    {
        position.x = random->GetValue(area.xMin, area.xMax);
        position.y = random->GetValue(area.yMin, area.yMax);
        position.z = heightM;
    }
    return positions;
}

NodeContainer
MakeNodes(const std::vector<Vector>& starts, const Motion& motion, int64_t stream)
{
    NodeContainer nodes;
    nodes.Create(starts.size());
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        nodes.Get(i)->AggregateObject(motion.MakeModel(starts[i], stream + int64_t{2} * i));
    }
    return nodes;
}

/// Gives the height to a place that has none. \return whether it had none
bool
FillHeight(Vector& place, double heightM)
{
    const bool hasNone = place.z == 0;
    place.z = hasNone ? heightM : place.z;
    return hasNone;
}

void
FillHeights(std::vector<Vector>& places, double heightM, const std::string& flag, Reading& reading)
{
    std::size_t filled = 0;
    for (Vector& place : places)
    {
        filled += FillHeight(place, heightM) ? 1 : 0;
    }
    if (heightM > 0 && filled == 0 && !places.empty())
    {
        reading.warnings.push_back(flag + " has no effect, as the file gives every height");
    }
}

constexpr const char* TR_38901 = "ns3::edge::Tr38901ChannelModel";

uint64_t
CountSectors()
{
    const TypeId::AttributeInformation about = LookUpAttribute(std::string(TR_38901) + "::Sectors");
    return DynamicCast<UintegerValue>(about.checker->CreateValidValue(*about.initialValue))->Get();
}

std::vector<Vector>
Raise(std::vector<Vector> places, double heightM)
{
    for (Vector& place : places)
    {
        place.z = heightM;
    }
    return places;
}

} // namespace

void
Layout::Settle(const Flags& flags, const std::shared_ptr<Reading>& reading)
{
    if (!userFile.empty() && !mobilityFile.empty())
    {
        throw std::invalid_argument("--userFile and --mobilityFile both place the users; give one");
    }
    userFile += mobilityFile;
    files = ReadDeployment(stationFile, userFile, !mobilityFile.empty(), reading);
    Positions& positions = files.positions;
    if (positions.stations.size() > Clusters::MAX_STATIONS)
    {
        throw std::runtime_error(stationFile + " has more stations than the limit of " +
                                 std::to_string(Clusters::MAX_STATIONS));
    }
    stations = SettleCount(flags, "stations", stations, stationFile, positions.stations.size());
    users = SettleCount(flags, "users", users, userFile, positions.users.size());
    FillHeights(positions.stations, stationHeightM, "--stationHeight", *reading);
    FillHeights(positions.users, userHeightM, "--userHeight", *reading);
    for (std::vector<TrackPoint>& track : files.tracks)
    {
        for (TrackPoint& point : track)
        {
            FillHeight(point.place,
                       track.front().place.z > 0 ? track.front().place.z : userHeightM);
        }
    }
    if (speedMps > 0 && files.HasMotion())
    {
        reading->warnings.push_back("--speed has no effect, as " + userFile + " moves the users");
    }

    if (kind != "random")
    {
        if (!stationFile.empty() || flags.WasGiven("side"))
        {
            throw std::invalid_argument("--layout=" + kind +
                                        " places the stations and sets the area, and so takes no "
                                        "--stationFile or --side; see --siteDistance");
        }
        grid.emplace(kind, stations, siteDistanceM);
        positions.stations = Raise(grid->GetSites(), stationHeightM);
        files.visited.emplace_back(grid->GetArea().xMin, grid->GetArea().yMin, 0);
        files.visited.emplace_back(grid->GetArea().xMax, grid->GetArea().yMax, 0);
    }
    else if (siteDistanceM > 0)
    {
        reading->warnings.emplace_back("--siteDistance has no effect without a --layout");
    }
    std::vector<Vector> places = files.visited;
    places.insert(places.end(), positions.stations.begin(), positions.stations.end());
    places.insert(places.end(), positions.users.begin(), positions.users.end());
    std::tie(area.xMin, area.xMax) = FindEdges(places, &Vector::x, sideM, flags.WasGiven("side"));
    std::tie(area.yMin, area.yMax) = FindEdges(places, &Vector::y, sideM, flags.WasGiven("side"));
    if (!places.empty())
    {
        const auto format = [](double metres) { return std::to_string(std::lround(metres)); };
        reading->notes.push_back("the area is " + format(area.xMax - area.xMin) + " m by " +
                                 format(area.yMax - area.yMin) + " m: x from " + format(area.xMin) +
                                 " to " + format(area.xMax) + ", y from " + format(area.yMin) +
                                 " to " + format(area.yMax));
    }
}

void
Layout::ApplyTo(InferenceHelper& helper) const
{
    StringValue channel;
    helper.GetAttribute("Channel", channel);
    const bool isStandard =
        IsA(TypeId::LookupByName(channel.Get()), TypeId::LookupByName(TR_38901));
    if (!isStandard && CountSectors() > 1)
    {
        throw std::invalid_argument(
            "--sectors needs the antennas of a 3gpp channel, such as --channel=3gpp-umi");
    }
    if (kind == "office" && GetShortName(TypeId::LookupByName(channel.Get())) != "3gpp-office")
    {
        Warn("--layout=office places the stations alone; its channel is --channel=3gpp-office");
    }
    const std::optional<Vector> wrapAround = grid ? grid->GetWrapAround() : std::nullopt;
    if (wrapAround && isStandard)
    {
        if (!IsDefaultSet(LookUpAttribute(std::string(TR_38901) + "::WrapAround")))
        {
            helper.Set(TR_38901, "WrapAround", VectorValue(*wrapAround));
            Note("the layout wraps around: each user hears the nearest copy of each site");
        }
    }
    else if (kind == "hexagonal")
    {
        Note("the layout has an edge; it wraps around only on a 3gpp channel, with --stations=7, "
             "19, 37 and so on");
    }
}

NodeContainer
Layout::MakeStations(int64_t stream) const
{
    const auto sites = stationFile.empty() && !grid
                           ? DrawPositions(stations, area, stationHeightM, stream)
                           : files.positions.stations;
    std::vector<Vector> starts;
    for (const Vector& site : sites)
    {
        starts.insert(starts.end(), CountSectors(), site);
    }
    return MakeNodes(starts, {0, area}, 0);
}

NodeContainer
Layout::MakeUsers(int64_t stream, int64_t motionStream) const
{
    if (grid && userFile.empty())
    {
        return MakeNodes(Raise(grid->DrawUsers(users, stream), userHeightM),
                         {speedMps, area},
                         motionStream);
    }
    if (!files.HasMotion())
    {
        const auto starts = userFile.empty() ? DrawPositions(users, area, userHeightM, stream)
                                             : files.positions.users;
        return MakeNodes(starts, {speedMps, area}, motionStream);
    }
    NodeContainer nodes;
    nodes.Create(users);
    FollowFiles(nodes, files);
    return nodes;
}

} // namespace ns3::edge
