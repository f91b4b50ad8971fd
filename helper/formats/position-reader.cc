// SPDX-License-Identifier: GPL-2.0-only

#include "../edge-position-file.h"
#include "../input/table-input.h"
#include "geodesy.h"
#include "user-column.h"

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
struct Site
{
    double east;
    double north;
    std::size_t line;
};

/// The file of the stations or of the users.
class PositionTable
{
  public:
    explicit PositionTable(const std::string& path)
        : m_table(ReadText(path, MAX_SMALL_BYTES, MAX_SMALL_LINES),
                  {{"x", {"x_m", "x_metres", "x_meters", "pos_x", "x_pos", "easting"}},
                   {"y", {"y_m", "y_metres", "y_meters", "pos_y", "y_pos", "northing"}},
                   {"latitude", {"lat", "lat_deg", "latitude_deg", "latitude_degrees"}},
                   {"longitude",
                    {"lon", "lng", "long", "lon_deg", "longitude_deg", "longitude_degrees"}},
                   GetUserColumn(),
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
            if (m_table.Has("user"))
            {
                names.push_back(row.GetText("user"));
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
    double GetMedian(double Site::*axis) const
    {
        std::vector<double> values;
        values.reserve(sites.size());
        for (const Site& site : sites)
        {
            values.push_back(site.*axis);
        }
        std::sort(values.begin(), values.end());
        return values[(values.size() - 1) / 2];
    }

    std::vector<Site> sites;
    std::vector<std::string> names;

  private:
    static Site ReadMetres(const TableRow& row)
    {
        return {row.GetNumber("x", -MAX_COORDINATE_M, MAX_COORDINATE_M),
                row.GetNumber("y", -MAX_COORDINATE_M, MAX_COORDINATE_M),
                row.GetLine()};
    }

    static Site ReadDegrees(const TableRow& row)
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
        const auto isDegrees = [first = sites.front()](const Site& site) {
            const double east = std::abs(site.east);
            const double north = std::abs(site.north);
            return std::max(east, north) <= 180 && std::min(east, north) <= 90 &&
                   std::max(east, north) > 2 && std::abs(site.east - first.east) < 1 &&
                   std::abs(site.north - first.north) < 1;
        };
        const auto differs = [first = sites.front()](const Site& site) {
            return site.east != first.east && site.north != first.north;
        };
        return m_table.GetHeading("x").size() == 1 &&
               std::all_of(sites.begin(), sites.end(), isDegrees) &&
               std::any_of(sites.begin(), sites.end(), differs);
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
    for (Site& site : table.sites)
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
    for (const Site& site : table.sites)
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
        const GeoPoint origin{first.GetMedian(&Site::north), first.GetMedian(&Site::east)};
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
