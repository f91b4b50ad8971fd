// SPDX-License-Identifier: GPL-2.0-only

#include "../input/table-input.h"
#include "geodesy.h"
#include "user-column.h"

#include "ns3/edge-position-file.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <stdexcept>

namespace ns3::edge
{
namespace
{

constexpr std::size_t MAX_ROWS = 65000;
constexpr double MAX_COORDINATE_M = 1e8;

/// This far from its origin, the projection stretches distances by 0.4%.
constexpr double MAX_REACH_M = 1e6;

/// A place is taken for swapped if it is this far out, and swapping brings it ten times nearer.
constexpr double SUSPECT_REACH_M = 5e4;

/// One row: x and y, or longitude and latitude.
struct Coordinates
{
    double east;
    double north;
    std::size_t line;
};

/// \return whether the sites fit degrees, and huddle far from 0,0 as a layout in metres seldom does
bool
LieLikeDegrees(const std::vector<Coordinates>& sites)
{
    Coordinates low = sites.front();
    Coordinates high = low;
    double nearest = 180;
    bool isRound = true;
    for (const Coordinates& site : sites)
    {
        const double larger = std::max(std::abs(site.east), std::abs(site.north));
        if (larger > 180 || larger <= 2 || std::min(std::abs(site.east), std::abs(site.north)) > 90)
        {
            return false;
        }
        nearest = std::min(nearest, larger);
        isRound = isRound && std::fmod(site.east, 0.25) == 0 && std::fmod(site.north, 0.25) == 0;
        low = {std::min(low.east, site.east), std::min(low.north, site.north), 0};
        high = {std::max(high.east, site.east), std::max(high.north, site.north), 0};
    }
    const double width = high.east - low.east;
    const double height = high.north - low.north;
    const double span = std::max(width, height);
    return width > 0 && height > 0 && (span < 1 || (!isRound && 3 * span < nearest));
}

/// The file of the stations or of the users.
class PositionTable
{
  public:
    explicit PositionTable(const std::string& path)
        : m_table(ReadText(path, MAX_SMALL_BYTES, MAX_SMALL_LINES),
                  {{"x", {"x_m", "x_metres", "x_meters", "pos_x", "x_pos", "easting"}},
                   {"y", {"y_m", "y_metres", "y_meters", "pos_y", "y_pos", "northing"}, "x"},
                   {"latitude", {"lat", "lat_deg", "latitude_deg", "latitude_degrees"}},
                   {"longitude",
                    {"lon", "lng", "long", "lon_deg", "longitude_deg", "longitude_degrees"}},
                   GetUserColumn(),
                   {"id"},
                   {"format"}})
    {
        if (!HasMetres() && !HasDegrees())
        {
            m_table.RefuseHeader("it needs the columns x and y, or latitude and longitude");
        }
    }

    const TextInput& GetInput() const
    {
        return m_table.GetInput();
    }

    bool HasMetres() const
    {
        return m_table.Has("x") && m_table.Has("y");
    }

    bool HasDegrees() const
    {
        return m_table.Has("latitude") && m_table.Has("longitude");
    }

    void ReadRows(bool inDegrees)
    {
        m_table.ForEachRow([this, inDegrees](const TableRow& row) {
            if (sites.size() == MAX_ROWS)
            {
                row.Refuse("there are more rows than the limit of " + std::to_string(MAX_ROWS));
            }
            row.CheckFormat("edge-inference-positions/1");
            sites.push_back(inDegrees ? ReadDegrees(row) : ReadMetres(row));
            if (m_table.Has("user") || m_table.Has("id"))
            {
                names.push_back(row.GetText(m_table.Has("user") ? "user" : "id"));
            }
        });
        if (sites.empty())
        {
            m_table.RefuseHeader("there are no rows below the header");
        }
        if (!inDegrees && LooksLikeDegrees())
        {
            m_table.RefuseHeader("x and y look like degrees; call the columns longitude and "
                                 "latitude, or x_m and y_m if they are metres");
        }
    }

    /// \return the sites' median along one axis
    double GetMedian(double Coordinates::*axis) const
    {
        std::vector<double> values;
        values.reserve(sites.size());
        for (const Coordinates& site : sites)
        {
            values.push_back(site.*axis);
        }
        std::sort(values.begin(), values.end());
        return values[(values.size() - 1) / 2];
    }

    std::vector<Coordinates> sites;
    std::vector<std::string> names;

  private:
    static Coordinates ReadMetres(const TableRow& row)
    {
        return {row.GetNumber("x", -MAX_COORDINATE_M, MAX_COORDINATE_M),
                row.GetNumber("y", -MAX_COORDINATE_M, MAX_COORDINATE_M),
                row.GetLine()};
    }

    static Coordinates ReadDegrees(const TableRow& row)
    {
        const double latitude = row.GetNumber("latitude");
        const double longitude = row.GetNumber("longitude", -180, 360);
        if (std::abs(latitude) > 90)
        {
            const bool fitsSwapped = std::abs(latitude) <= 180 && std::abs(longitude) <= 90;
            row.RefuseField("latitude",
                            std::string("a number from -90 to 90") +
                                (fitsSwapped ? " (are latitude and longitude swapped?)" : ""));
        }
        return {longitude, latitude, row.GetLine()};
    }

    /// Map programs head degrees with X and Y. As metres, a town would fit on a desk.
    bool LooksLikeDegrees() const
    {
        const std::string headings = m_table.GetHeading("x") + m_table.GetHeading("y");
        if (headings.find("\u00B0") != std::string::npos ||
            headings.find("\u00BA") != std::string::npos)
        {
            return true;
        }
        return !m_table.IsHeaded("x", {"x_m", "x_metres", "x_meters"}) && LieLikeDegrees(sites);
    }

    TableInput m_table;
};

/// \return whether the tables are to be read in degrees
bool
ChooseDegrees(const std::deque<PositionTable>& tables)
{
    const PositionTable& first = tables.front();
    const PositionTable& last = tables.back();
    const bool degrees = first.HasDegrees() && last.HasDegrees();
    if (!degrees && !(first.HasMetres() && last.HasMetres()))
    {
        const auto describe = [](const PositionTable& table) {
            return table.GetInput().name + (table.HasMetres()
                                                ? " has x and y in metres"
                                                : " has latitude and longitude in degrees");
        };
        throw std::runtime_error(describe(first) + ", but " + describe(last) +
                                 "; give both in the same unit");
    }
    return degrees;
}

/// Turns a table's degrees into metres around the middle of the table that is named.
void
ProjectSites(PositionTable& table, const GeoPoint& origin, const std::string& originFile)
{
    for (Coordinates& site : table.sites)
    {
        const Vector position = Project(origin, {site.north, site.east});
        const double reachM = position.GetLength();
        const auto refuse = [&](const char* cause) {
            table.GetInput().Refuse(site.line,
                                    "the place is " + std::to_string(std::lround(reachM / 1000)) +
                                        " km from the middle of " + originFile + cause);
        };
        if (reachM > SUSPECT_REACH_M && std::abs(site.east) <= 90 &&
            Project(origin, {site.east, site.north}).GetLength() < reachM / 10)
        {
            refuse("; latitude and longitude seem to be swapped, here or there");
        }
        if (reachM > MAX_REACH_M)
        {
            refuse("; latitude and longitude must put it within 1000 km");
        }
        site = {position.x, position.y, site.line};
    }
}

std::vector<Vector>
ListPositions(const PositionTable& table)
{
    std::vector<Vector> positions;
    positions.reserve(table.sites.size());
    for (const Coordinates& site : table.sites)
    {
        positions.emplace_back(site.east + 0.0, site.north + 0.0, 0); // The sum turns -0 into 0.
    }
    return positions;
}

} // namespace

Positions
ReadPositions(const std::string& stationFile, const std::string& userFile)
{
    std::deque<PositionTable> tables;
    for (const std::string& path : {stationFile, userFile})
    {
        if (!path.empty())
        {
            tables.emplace_back(path);
        }
    }
    const bool inDegrees = !tables.empty() && ChooseDegrees(tables);
    for (PositionTable& table : tables)
    {
        table.ReadRows(inDegrees);
    }
    if (inDegrees)
    {
        // Unlike a mean, the median heeds neither a stray row nor the 180th meridian.
        const PositionTable& first = tables.front();
        const GeoPoint origin{first.GetMedian(&Coordinates::north),
                              first.GetMedian(&Coordinates::east)};
        for (PositionTable& table : tables)
        {
            ProjectSites(table, origin, first.GetInput().name);
        }
    }
    Positions positions;
    if (!stationFile.empty())
    {
        positions.stations = ListPositions(tables.front());
    }
    if (!userFile.empty())
    {
        positions.users = ListPositions(tables.back());
        positions.userNames = std::move(tables.back().names);
    }
    return positions;
}

} // namespace ns3::edge
