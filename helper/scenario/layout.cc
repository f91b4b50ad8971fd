// SPDX-License-Identifier: GPL-2.0-only

#include "layout.h"

#include "../io/flags/flag-value.h"
#include "../io/input/message-text.h"
#include "scenario-motion.h"

#include "ns3/edge-flags.h"
#include "ns3/random-variable-stream.h"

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
        throw std::invalid_argument(DescribeBadValue("--" + flag,
                                                     std::to_string(count),
                                                     "left out, or " + std::to_string(rows) +
                                                         ", the number of rows in " + file));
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
DrawPositions(uint32_t count, const Rectangle& area, int64_t stream)
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(stream);
    std::vector<Vector> positions(count);
    for (Vector& position : positions)
    {
        position.x = random->GetValue(area.xMin, area.xMax);
        position.y = random->GetValue(area.yMin, area.yMax);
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

} // namespace

void
Layout::Settle(const Flags& flags)
{
    positions = ReadPositions(stationFile, userFile);
    stations = SettleCount(flags, "stations", stations, stationFile, positions.stations.size());
    users = SettleCount(flags, "users", users, userFile, positions.users.size());
    std::vector<Vector> places = positions.stations;
    places.insert(places.end(), positions.users.begin(), positions.users.end());
    std::tie(area.xMin, area.xMax) = FindEdges(places, &Vector::x, sideM, flags.WasGiven("side"));
    std::tie(area.yMin, area.yMax) = FindEdges(places, &Vector::y, sideM, flags.WasGiven("side"));
}

NodeContainer
Layout::MakeStations(int64_t stream) const
{
    const auto starts =
        stationFile.empty() ? DrawPositions(stations, area, stream) : positions.stations;
    return MakeNodes(starts, {0, area}, 0);
}

NodeContainer
Layout::MakeUsers(int64_t stream, int64_t motionStream) const
{
    const auto starts = userFile.empty() ? DrawPositions(users, area, stream) : positions.users;
    return MakeNodes(starts, {speedMps, area}, motionStream);
}

} // namespace ns3::edge
