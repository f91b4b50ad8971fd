// SPDX-License-Identifier: GPL-2.0-only

#include "position-reader.h"

#include "../input/message-text.h"
#include "../input/time-column.h"
#include "geodesy.h"
#include "ns2-trace.h"
#include "track-table.h"
#include "user-column.h"

#include <boost/format.hpp>
#include <cmath>
#include <stdexcept>
#include <unordered_set>

namespace ns3::edge
{
namespace
{

constexpr std::size_t MAX_MOBILITY_BYTES = std::size_t{256} << 20U;
constexpr std::size_t MAX_MOBILITY_LINES = 5000000;

/// This far from its origin, the projection stretches distances by 0.4%.
constexpr double MAX_REACH_M = 1e6;

/// A place is taken for swapped if it is this far out, and swapping brings it ten times nearer.
constexpr double SUSPECT_REACH_M = 5e4;

/// A place is an outlier if it is this far out, and ten times as far as three in four are.
constexpr double OUTLIER_REACH_M = 5e3;

/// Few masts are higher, but much ground is.
constexpr double SUSPECT_HEIGHT_M = 300;

double
FindQuantile(std::vector<double> values, double share)
{
    const auto at = values.begin() + static_cast<std::ptrdiff_t>(share * (values.size() - 1));
    std::nth_element(values.begin(), at, values.end());
    return *at;
}

/// \return the median of x and of y, which heeds neither a stray row nor the 180th meridian
Vector
FindMiddle(const std::vector<Vector>& places)
{
    Vector middle;
    std::vector<double> values(places.size());
    for (double Vector::*axis : {&Vector::x, &Vector::y})
    {
        std::transform(places.begin(), places.end(), values.begin(), std::mem_fn(axis));
        middle.*axis = FindQuantile(values, 0.5);
    }
    return middle;
}

/// \return whether x and y fit degrees, and huddle far from 0,0 as a layout in metres seldom does
bool
LieLikeDegrees(const std::vector<Vector>& places)
{
    // Maps put unknown sites at 0,0, and a few other rows may stray as well.
    std::vector<Vector> known;
    std::copy_if(places.begin(), places.end(), std::back_inserter(known), [](const Vector& place) {
        return place.x != 0 || place.y != 0;
    });
    const Vector middle = known.empty() ? Vector() : FindMiddle(known);
    const auto huddle = [&](double reach, std::size_t least) {
        Vector low(180, 180, 0);
        Vector high(-180, -180, 0);
        double nearest = 180;
        bool isRound = true;
        std::size_t count = 0;
        for (const Vector& place : known)
        {
            const auto [smaller, larger] = std::minmax({std::abs(place.x), std::abs(place.y)});
            if (larger <= 180 && larger > 2 && smaller <= 90 &&
                std::hypot(place.x - middle.x, place.y - middle.y) < reach)
            {
                ++count;
                nearest = std::min(nearest, larger);
                isRound = isRound && std::fmod(place.x, 0.25) == 0 && std::fmod(place.y, 0.25) == 0;
                low = {std::min(low.x, place.x), std::min(low.y, place.y), 0};
                high = {std::max(high.x, place.x), std::max(high.y, place.y), 0};
            }
        }
        const auto [narrow, wide] = std::minmax({high.x - low.x, high.y - low.y});
        return count >= least && narrow > 0 &&
               (isRound ? wide < 1 && count == places.size() : 3 * wide < std::max(nearest, 3.0));
    };
    return huddle(MAX_COORDINATE_M, places.size()) || huddle(3, known.size() / 2 + 1);
}

/// The table of the stations or of the users.
struct PositionTable
{
    PositionTable(TextInput input, bool withTimes, const std::shared_ptr<Reading>& reading)
        : table(std::move(input), ListPositionColumns(withTimes), 0, reading),
          name(table.GetInput().name),
          hasMetres(table.Has("x") && table.Has("y")),
          hasDegrees(table.Has("latitude") && table.Has("longitude") &&
                     (!hasMetres || table.GetChoice("x").empty())),
          hasTimes(table.Has("time") || table.Has("timestamp") || table.Has("date")),
          nameColumn(table.Has("user") ? "user" : "id")
    {
        if (!hasMetres && !hasDegrees)
        {
            table.RefuseHeader("it needs the columns x and y, or latitude and longitude; name them "
                               "with --columns=x=HEADING,y=HEADING or the like");
        }
        const std::string heading = hasDegrees ? "" : Fold(table.GetHeading("x"));
        for (const char* unit : {"km", "kilometres", "kilometers", "ft", "feet", "miles"})
        {
            if (!table.GetChoice("x").empty() && heading == std::string("x") + unit)
            {
                table.RefuseHeader("x and y must be in metres, and their headings say " +
                                   std::string(unit));
            }
        }
    }

    void ReadRows(bool inDegrees, bool mustMove)
    {
        std::unordered_set<std::string> seen;
        Vector sum;
        table.ForEachRow([&](const TableRow& row) {
            row.CheckFormat("edge-inference-positions/1");
            Vector place = inDegrees ? ReadDegrees(row) : ReadMetres(row);
            place.z = ReadHeight(row);
            const auto addsUp = [](double value, double total) {
                return value != 0 && std::abs(value - total) <= 1e-6 * std::abs(total);
            };
            if (places.size() > 1 && (addsUp(place.x, sum.x) || addsUp(place.y, sum.y)) &&
                !row.FindTotalsLabel().empty())
            {
                row.Refuse(
                    Quote(row.FindTotalsLabel()) +
                    " seems to add up the rows above; remove the row, or rename it if it is data");
            }
            sum = sum + place;
            places.push_back(place);
            lines.push_back(row.GetLine());
            if (table.Has(nameColumn))
            {
                names.push_back(row.GetText(nameColumn));
            }
            repeats += !names.empty() && !names.back().empty() && !seen.insert(names.back()).second
                           ? 1
                           : 0;
            if (places.size() - (hasTimes ? repeats : 0) > MAX_NODES &&
                !(mustMove && names.empty()))
            {
                row.Refuse("there are more rows of nodes than the limit of " +
                           std::to_string(MAX_NODES));
            }
        });
        if (places.empty())
        {
            table.RefuseHeader("there are no rows below the header");
        }
        if (!inDegrees && LooksLikeDegrees())
        {
            table.RefuseHeader(
                "x and y look like degrees; call the columns longitude and latitude, "
                "here or with --columns, or x_m and y_m if they are metres");
        }
    }

    static Vector ReadMetres(const TableRow& row)
    {
        const double x = row.GetNumber("x", -MAX_COORDINATE_M, MAX_COORDINATE_M);
        const double y = row.GetNumber("y", -MAX_COORDINATE_M, MAX_COORDINATE_M);
        return {x + 0.0, y + 0.0, 0}; // The sum turns -0 into 0.
    }

    static Vector ReadDegrees(const TableRow& row)
    {
        const double latitude = row.GetNumber("latitude");
        const double longitude = row.GetNumber("longitude");
        if (longitude < -180 || longitude > 360)
        {
            row.RefuseField("longitude", "a number from -180 to 360, in degrees on WGS 84");
        }
        if (std::abs(latitude) > 90)
        {
            const bool fitsSwapped = std::abs(latitude) <= 180 && std::abs(longitude) <= 90;
            row.RefuseField("latitude",
                            std::string("a number from -90 to 90") +
                                (fitsSwapped ? " (are latitude and longitude swapped?)" : ""));
        }
        return {longitude, latitude, 0};
    }

    /// Tables have many things under these headings, so a bad one is no reason to refuse them.
    double ReadHeight(const TableRow& row) const
    {
        const char* column = table.Has("height") ? "height" : "z";
        column = table.Has("antenna_height") ? "antenna_height" : column;
        column = table.GetChoice("height").empty() ? column : "height";
        const double heightM =
            row.GetText(column).empty() ? 0 : ParseTableNumber(row.GetText(column)).value_or(-1);
        if (heightM < 0 || heightM > MAX_HEIGHT_M)
        {
            row.Doubt(Quote(table.GetHeading(column)) +
                      " is no number of metres from 0 to 10000, so the default height is used");
            return 0;
        }
        if (heightM > SUSPECT_HEIGHT_M)
        {
            row.Doubt(Quote(table.GetHeading(column)) +
                      " is taken as over 300 m above the ground; if it is above the sea, give "
                      "--columns=height=");
        }
        return heightM > 0 ? row.GetNumber(column) : 0;
    }

    /// Map programs head degrees with X and Y. As metres, a town would fit on a desk.
    bool LooksLikeDegrees() const
    {
        const std::string headings = table.GetHeading("x") + table.GetHeading("y");
        return headings.find("\u00B0") != std::string::npos ||
               headings.find("\u00BA") != std::string::npos ||
               (!Contains({"xm", "xmetres", "xmeters"}, Fold(table.GetHeading("x"))) &&
                Fold(table.GetChoice("x")) != "xm" && LieLikeDegrees(places));
    }

    /// Turns degrees into metres around the middle of the file that is named.
    void ProjectPlaces(const GeoPoint& origin, const std::string& originFile)
    {
        for (std::size_t i = 0; i < places.size(); ++i)
        {
            Vector& place = places[i];
            const Vector position = Project(origin, {place.y, place.x});
            const double reachM = position.GetLength();
            const bool isSwapped = reachM > SUSPECT_REACH_M && std::abs(place.x) <= 90 &&
                                   Project(origin, {place.x, place.y}).GetLength() < reachM / 10;
            if (isSwapped || reachM > MAX_REACH_M)
            {
                table.GetInput().Refuse(
                    lines[i],
                    "the place is " + std::to_string(std::lround(reachM / 1000)) +
                        " km from the middle of " + originFile + "; latitude and longitude " +
                        (isSwapped ? "seem to be swapped, here or there"
                                   : "must put it within 1000 km"));
            }
            place = {position.x + 0.0, position.y + 0.0, place.z};
        }
    }

    void WarnOfOutliers(Reading& reading) const
    {
        std::vector<double> reachM(places.size());
        std::transform(places.begin(),
                       places.end(),
                       reachM.begin(),
                       [middle = FindMiddle(places)](const Vector& place) {
                           return std::hypot(place.x - middle.x, place.y - middle.y);
                       });
        const double limitM = std::max(OUTLIER_REACH_M, 10 * FindQuantile(reachM, 0.75));
        LineList far;
        for (std::size_t i = 0; places.size() > 2 && i < places.size(); ++i)
        {
            if (reachM[i] > limitM)
            {
                far.Add(lines[i]);
            }
        }
        if (far.count > 0)
        {
            reading.warnings.push_back(name + ", " + far.Describe() + ": the place is " +
                                       (far.count > 1 ? "up to " : "") +
                                       std::to_string(std::lround(FindQuantile(reachM, 1) / 1000)) +
                                       " km from the rest, which stretches the area in which other "
                                       "nodes are drawn; correct or remove it");
        }
    }

    TableInput table;
    std::string name;
    bool hasMetres;
    bool hasDegrees;
    bool hasTimes;
    const char* nameColumn;
    std::vector<Vector> places; //!< Of each row; in degrees, x is the longitude.
    std::vector<std::size_t> lines;
    std::vector<std::string> names; //!< Empty if no column has them.
    std::size_t repeats{0};         //!< Rows with the name of one above.
};

/// Takes the table's rows for standing users, or for points of their tracks. \return what to note
std::string
TakeUsers(PositionTable& users, bool mustMove, Deployment& deployment, Reading& reading)
{
    if (mustMove || (users.hasTimes && users.repeats > 0))
    {
        return "; " + ReadTracks(users.table, users.nameColumn, users.places, deployment, reading);
    }
    if (users.repeats > 0 || (users.hasTimes && users.names.empty()))
    {
        const char* lacking = users.hasTimes ? "user" : "time";
        reading.warnings.push_back(users.name + ": each row is a standing user, though " +
                                   (users.hasTimes ? "there are times" : "names repeat") +
                                   "; if the rows are tracks, give --columns=" + lacking +
                                   "=HEADING");
    }
    deployment.positions.users = users.places;
    deployment.positions.userNames = users.names;
    return "";
}

} // namespace

std::vector<TableColumn>
ListPositionColumns(bool withTimes)
{
    std::vector<TableColumn> columns{
        {"x", {"x_m", "x_metres", "x_meters", "pos_x", "x_pos", "easting"}},
        {"y", {"y_m", "y_metres", "y_meters", "pos_y", "y_pos", "northing"}, "x"},
        {"latitude", {"lat", "lat_deg", "latitude_deg", "latitude_degrees"}},
        {"longitude", {"lon", "lng", "long", "lon_deg", "longitude_deg", "longitude_degrees"}},
        {"height", {"height_m"}},
        {"antenna_height", {"antenna_height_m"}},
        {"z", {"z_m"}},
        GetUserColumn(),
        {"id"},
        {"format"}};
    const std::vector<TableColumn> times = TimeColumn::ListColumns();
    columns.insert(columns.end(), times.begin(), withTimes ? times.end() : times.begin());
    return columns;
}

Deployment
ReadDeployment(const std::string& stationFile,
               const std::string& userFile,
               bool mustMove,
               const std::shared_ptr<Reading>& reading)
{
    Deployment deployment;
    std::deque<PositionTable> tables;
    if (!stationFile.empty())
    {
        tables.emplace_back(ReadText(stationFile, MAX_SMALL_BYTES, MAX_SMALL_LINES),
                            false,
                            reading);
    }
    if (!userFile.empty())
    {
        TextInput input = ReadText(userFile,
                                   mustMove ? MAX_MOBILITY_BYTES : MAX_SMALL_BYTES,
                                   mustMove ? MAX_MOBILITY_LINES : MAX_SMALL_LINES);
        if (IsNs2Trace(input))
        {
            deployment = ReadNs2Trace(input, *reading);
        }
        else
        {
            tables.emplace_back(std::move(input), true, reading);
        }
    }
    const bool inDegrees =
        !deployment.HasMotion() &&
        std::all_of(tables.begin(), tables.end(), std::mem_fn(&PositionTable::hasDegrees));
    std::optional<GeoPoint> origin;
    for (PositionTable& table : tables)
    {
        const bool isUsers = stationFile.empty() || &table != &tables.front();
        if (!inDegrees && !table.hasMetres)
        {
            throw std::runtime_error(table.name + " has latitude and longitude in degrees, but " +
                                     (isUsers ? stationFile : userFile) +
                                     " has x and y in metres; give both in the same unit");
        }
        table.ReadRows(inDegrees, isUsers && mustMove);
        std::string unit = "; places are metres";
        if (inDegrees)
        {
            const Vector middle = FindMiddle(table.places);
            origin = origin.value_or(GeoPoint{middle.y, middle.x});
            table.ProjectPlaces(*origin, tables.front().name);
            unit =
                str(boost::format(
                        "; places are degrees, with the origin at latitude %.9g, longitude %.9g") %
                    origin->latitude % origin->longitude);
        }
        table.WarnOfOutliers(*reading);
        unit += isUsers ? TakeUsers(table, mustMove, deployment, *reading) : "";
        deployment.positions.stations = isUsers ? deployment.positions.stations : table.places;
        reading->notes.push_back(table.table.Describe() + unit);
    }
    return deployment;
}

Positions
ReadPositions(const std::string& stationFile, const std::string& userFile)
{
    const auto reading = std::make_shared<Reading>();
    const Deployment deployment = ReadDeployment(stationFile, userFile, false, reading);
    if (deployment.HasMotion())
    {
        reading->warnings.push_back(
            userFile + " has moving users, of which ReadPositions gives only the starts");
    }
    reading->Say();
    return deployment.positions;
}

} // namespace ns3::edge
