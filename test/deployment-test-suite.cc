// SPDX-License-Identifier: GPL-2.0-only

#include "../helper/io/formats/arrival-reader.h"
#include "../helper/scenario/layout.h"
#include "network-test-case.h"

#include "ns3/edge-arrival-file.h"
#include "ns3/edge-flags.h"
#include "ns3/edge-node-state.h"
#include "ns3/edge-position-file.h"

#include <fstream>

namespace ns3::edge
{
namespace
{

/// \return the place in Earth-centred coordinates, from the definition of WGS 84
Vector
ToSpace(double latitude, double longitude)
{
    const double flattening = 1 / 298.257223563;
    const double e2 = flattening * (2 - flattening);
    const double phi = latitude * M_PI / 180;
    const double lambda = longitude * M_PI / 180;
    const double normalM = 6378137 / std::sqrt(1 - e2 * std::sin(phi) * std::sin(phi));
    return {normalM * std::cos(phi) * std::cos(lambda),
            normalM * std::cos(phi) * std::sin(lambda),
            normalM * (1 - e2) * std::sin(phi)};
}

class DeploymentChecks : public NetworkTestCase
{
  public:
    using NetworkTestCase::NetworkTestCase;

    /// Over a few kilometres, the straight line through the Earth is the geodesic to within 1e-7.
    void ProjectionKeepsDistances()
    {
        for (const auto& [north, east] : std::vector<std::pair<double, double>>{{-37.81, 144.96},
                                                                                {0, 0},
                                                                                {78.22, 15.65},
                                                                                {-16.8, 179.995},
                                                                                {89.98, -70}})
        {
            std::vector<Vector> space;
            const auto write = [&, north = north, east = east](const char* name, double step) {
                std::ostringstream text;
                text.precision(17);
                text << "lat,lng\n";
                for (const double i : {0, 1, 2})
                {
                    const double latitude = north + step * i * (i - 1.5);
                    const double longitude = std::remainder(east + step * i + step, 360);
                    text << latitude << ',' << longitude << '\n';
                    space.push_back(ToSpace(latitude, longitude));
                }
                return Write(name, text.str());
            };
            const std::string stations = write("stations", 0.004);
            Positions read = ReadPositions(stations, write("users", -0.011));
            std::vector<Vector>& plane = read.stations;
            plane.insert(plane.end(), read.users.begin(), read.users.end());
            for (std::size_t i = 0; i < space.size(); ++i)
            {
                for (std::size_t j = 0; j < i; ++j)
                {
                    const double chordM = CalculateDistance(space[i], space[j]);
                    ExpectNear(CalculateDistance(plane.at(i), plane.at(j)), chordM, 1e-6, "metres");
                }
            }
        }
    }

    /// Each text gives two times, the second 1.5 s after the first.
    void EverySpellingGivesTheSameTimes()
    {
        for (const char* text :
             {"time\n0\n1.5",
              "Time (ms)\n1500\n0",
              "timestamp\n100\n101,5",
              "timestamp\n1700158623.979\n1700158625.479",
              "timestamp\n1700158623979\n1700158625479",
              "time\n1700158623979000\n1700158625479000",
              "timestamp\n1700158623979000000\n1700158625479000000",
              "TIMESTAMP\n2023-12-31 23:59:59.0000000\n2024-01-01 00:00:00.5000000",
              "timestamp\n2023-12-31T23:59:59Z\n2024-01-01T11:00:00.5+11:00",
              "timestamp\n2023-12-31 18:29:59\u22120530\n2024-01-01 00:00:00,5 UTC",
              "time\n2024/2/29 23:59:59\n2024/3/1 0:00:00.5",
              "timestamp\n31/01/2024 23:59:59\n01/02/2024 00:00:00.5",
              "timestamp\n1/31/2024 11:59:59 PM\n2/1/2024 12:00:00.5\u202FAM",
              "timestamp\n01/02/2024 11:59:59 a.m.\n01/02/2024 12:00:00.5 p.m.",
              "timestamp\n01.02.2024 23:59:59\n02.02.2024 00:00:00,5",
              "timestamp\n15/11/23 23:59:59\n16/11/23 00:00:00.5",
              "timestamp\n31-Dec-23 23:59:59\n1-Jan-24 00:00:00.5",
              "timestamp\n\"Dec 31st, 2023 at 11:59:59 PM\"\n\"January 1, 2024 12:00:00.5 AM\"",
              "timestamp\nSun Dec 31 23:59:59 AEDT 2023\nMon Jan  1 00:00:00.5 AEDT 2024",
              "timestamp\n[31/Dec/2023:23:59:59 +0100]\n[31/Dec/2023:23:00:00.5 +0000]",
              "timestamp\n20231231T235959Z\n20240101T000000.5Z",
              "timestamp\n20231231235959\n20240101000000.5",
              "timestamp\n2023\u5E7412\u670831\u65E5 23:59:59\n2024\u5E741\u67081\u65E5 0:00:00.5",
              "Date;Time\n31.12.2023;23:59:59\n01.01.2024;00:00:00,5",
              "time\n18:17:59\n18:18:00.5"})
        {
            Expect(ReadTimes(text) == std::vector<Time>{Time(), MilliSeconds(1500)}, text);
        }
        Expect(ReadTimes("date\n2/13/24 11:59\n2/13/24 12:01").back() == Minutes(2), "no seconds");
        Expect(ReadTimes("timestamp\n20231130\n20231201").back() == Days(1), "compact dates");
        Expect(ReadTimes("time\n1.7e+09\n1700000002").back() == Seconds(2), "one round time");
        Expect(ReadTimes("time\n7\n").front() == Seconds(7), "seconds are not shifted");
    }

    void AmbiguousTimesAreRefused()
    {
        for (const auto& entry : std::vector<std::pair<const char*, const char*>>{
                 {"timestamp\n01/02/2024 23:59\n02/02/2024 00:01", "day or the month comes first"},
                 {"date,time\n1/2/24,1:00:00\n1/3/24,1:00:00", "line 3: date is \"1/3/24\""},
                 {"timestamp\n13/01/2024\n01/13/2024", "day and month in the order of the rows"},
                 {"timestamp\n2023-02-29 10:00", "line 2: timestamp is \"2023-02-29 10:00\""},
                 {"timestamp\n2024-01-01 13:00 PM", "line 2: timestamp is"},
                 {"timestamp\n2024-01-01 10:00Z\n2024-01-01 11:00", "time zone of the rows above"},
                 {"timestamp\n2024-03-10 01:59 PST\n2024-03-10 03:00 PDT", "time zone"},
                 {"timestamp\n23:59:59\n00:00:01", "may pass midnight"},
                 {"timestamp\n2024-01-01 10:00:00\n10:00:01", "date in every row or in none"},
                 {"timestamp\n17:04.0", "line 2: timestamp is \"17:04.0\""},
                 {"timestamp\n45246.76\n45246.77", "a spreadsheet's days"},
                 {"timestamp\n1.70016e+09\n1.70017e+09", "a spreadsheet cut off"},
                 {"timestamp\n1.70016E+12", "a spreadsheet cut off"},
                 {"timestamp\n1700158623\n1700158624000", "same unit as the first row"},
                 {"timestamp\n23-11-15 23:59:59\n23-11-16 00:00:00.5", "YYYY-MM-DD"},
                 {"timestamp\n1900-01-01\n2200-01-01", "span more than the limit"},
                 {"time,timestamp\n1,2", "two columns could be the time"},
                 {"time\n-1", "line 2: time is \"-1\"; it must be a number of at least 0"},
                 {"time\n", "there are no rows"},
                 {"time,user\n1,2", "user is \"2\"; it must be below the number of users"},
                 {"time,format\n1,edge-inference-arrivals/2", "must be edge-inference-arrivals/1"}})
        {
            ExpectRefusal<std::runtime_error>([&] { ReadTimes(entry.first); }, entry.second);
        }
    }

    void UsersGoByName()
    {
        const Positions positions = ReadPositions("", Write("users", "user,x,y\n1,0,0\n0,9,9\n"));
        const std::string file = Write("arrivals", "time,user\n1,1\n");
        ExpectCount(ReadArrivals(file, 2, 0, positions.userNames).at(0).user, 0, "the first row");
        ExpectCount(ReadArrivals(file, 2, 0).at(0).user, 1, "with no names, by number");
        for (const std::vector<std::string>& names :
             {std::vector<std::string>{"1", "1"}, std::vector<std::string>{"a", "b"}})
        {
            ExpectRefusal<std::runtime_error>([&] { ReadArrivals(file, 2, 0, names); },
                                              "exactly one row");
        }
    }

    void ScriptsReplayTheirOwnArrivals()
    {
        UseChannel(100);
        Install(1, 3);
        ExpectRefusal([this] { ReplayArrivals(*m_network, {{Seconds(1), 3}}); }, "arrival's user");
        ExpectRefusal(
            [this] {
                ReplayArrivals(*m_network, {{Seconds(-1.5), 0}});
            },
            "arrival's time in seconds is -1.5");
        ReplayArrivals(*m_network,
                       {{Seconds(2), 2}, {Seconds(1), 2}, {Seconds(1), 2}, {Time(), 0}});
        RunUntil(3);
        std::vector<std::pair<double, uint32_t>> made;
        made.reserve(m_ended.size());
        for (const RequestRecord& record : m_ended)
        {
            made.emplace_back(record.generated.GetSeconds(), record.user);
        }
        Expect(made == decltype(made){{0, 0}, {1, 2}, {1, 2}, {2, 2}}, "these and no others");
        ExpectCount(Summarise().requests.completed, 4, "all are served");
    }

    /// The first user is away, so that its many requests cost nothing but their events.
    void ALongTraceIsDealtAsTheRunGoes()
    {
        UseChannel(100);
        Install(1, 2);
        m_network->GetUsers().Get(0)->GetObject<NodeState>()->TurnOff();
        int64_t given = 0;
        StreamArrivals(*m_network, [&given]() -> std::optional<Arrival> {
            const int64_t i = given++;
            const uint32_t user = i % 100000 == 0 || i == 99999 || i == 345678 ? 1 : 0;
            return i < 350000 ? std::optional(Arrival{MicroSeconds(10 * i), user}) : std::nullopt;
        });
        RunUntil(0.5);
        Expect(given < 150000, "the rest is not taken yet");
        RunUntil(4);
        std::vector<int64_t> madeUs(m_ended.size());
        for (const RequestRecord& record : m_ended)
        {
            madeUs.at(record.id) = record.generated.GetMicroSeconds();
        }
        Expect(madeUs == decltype(madeUs){0, 999990, 1000000, 2000000, 3000000, 3456780},
               "on time");
    }

    void HeightsComeFromFilesAndThenFlags()
    {
        Layout layout;
        layout.stationFile = Write("stations", "x,y,height\n0,0,30\n500,500,\n");
        layout.stationHeightM = 12;
        layout.userHeightM = 2;
        layout.speedMps = 300;
        layout.Settle(Flags("test"), std::make_shared<Reading>());
        const NodeContainer stations = layout.MakeStations(0);
        const NodeContainer users = layout.MakeUsers(1, 2);
        ExpectAt(stations.Get(0), 0, {0, 0, 30});
        ExpectAt(stations.Get(1), 10, {500, 500, 12});
        ExpectNear(users.Get(0)->GetObject<MobilityModel>()->GetPosition().z, 2, 0, "after turns");

        const std::string point = R"({"type": "Feature", "properties": {"lat": "north", "z": 1},
            "geometry": {"type": "Point", "coordinates": [8.54, 47.37, 25]}})";
        ExpectNear(ReadPositions(Write("point", point), "").stations.at(0).z, 25, 0, "GeoJSON's");
        ExpectNear(ReadPositions(Write("flat", "x,y\n1,2"), "").stations.at(0).z, 0, 0, "none");
    }

    void UsersFollowATable()
    {
        const NodeContainer users =
            Move("time,user,x,y\n6,van,40,80\n0,bus,7,7\n2,van,0,0\n4,van,40,0\n4,van,40,0\n");
        ExpectAt(users.Get(0), 1, {0, 0, 2});
        ExpectAt(users.Get(0), 2.5, {10, 0, 2});
        ExpectAt(users.Get(0), 5, {40, 40, 2});
        ExpectAt(users.Get(0), 9, {40, 80, 2});
        ExpectAt(users.Get(1), 9, {7, 7, 2});
    }

    /// ns-3's reader alone gets each of the commands after the first wrong.
    void UsersFollowAnNs2Trace()
    {
        const NodeContainer users = Move(R"($node_(7) set X_ 0
            $node_(7) set Y_ 0
            $ns_ at 20 "$node_(7) setdest 30 40 9"
            $ns_ at 10 "$node_(7) setdest 300 400 5"
            $ns_ at 40 "$node_(7) set X_ -50"
            $ns_ at 50 "$node_(7) setdest -50 0 4"
            $ns_ at 0 "$god_ set-dist 0 1 2"
            $node_(3) set X_ 1
            $node_(3) set Y_ 2
            $node_(3) set Z_ 9)");
        ExpectAt(users.Get(1), 5, {0, 0, 2});
        ExpectAt(users.Get(1), 12, {6, 8, 2});
        ExpectAt(users.Get(1), 30, {30, 40, 2});
        ExpectAt(users.Get(1), 45, {-50, 40, 2});
        ExpectAt(users.Get(1), 55, {-50, 20, 2});
        ExpectAt(users.Get(1), 99, {-50, 0, 2});
        ExpectAt(users.Get(0), 99, {1, 2, 9});
    }

  private:
    /// \return the users of a mobility file, who are 2 m high unless it says otherwise
    NodeContainer Move(const std::string& text)
    {
        Layout layout;
        layout.mobilityFile = Write("motion", text);
        layout.userHeightM = 2;
        layout.Settle(Flags("test"), std::make_shared<Reading>());
        return layout.MakeUsers(0, 0);
    }

    void ExpectAt(Ptr<Node> node,
                  double timeS,
                  const Vector& place,
                  SourceLocation where = SourceLocation())
    {
        Simulator::Stop(Seconds(timeS) - Simulator::Now());
        Simulator::Run();
        const Vector found = node->GetObject<MobilityModel>()->GetPosition();
        std::ostringstream text;
        text << "at " << place << ", not " << found;
        Expect(CalculateDistance(found, place) < 1e-6, text.str(), where);
    }

    std::string Write(const std::string& name, const std::string& text)
    {
        std::string path = CreateTempDirFilename(name + ".csv");
        std::ofstream(path) << text;
        return path;
    }

    std::vector<Time> ReadTimes(const std::string& text)
    {
        std::vector<Time> times;
        for (const Arrival& arrival : ReadArrivals(Write("arrivals", text), 2, 0))
        {
            times.push_back(arrival.time);
        }
        return times;
    }
};

MethodSuite<DeploymentChecks> g_suite(
    "edge-inference-deployment",
    {{"the projection keeps distances", &DeploymentChecks::ProjectionKeepsDistances},
     {"every spelling gives the same times", &DeploymentChecks::EverySpellingGivesTheSameTimes},
     {"ambiguous times are refused", &DeploymentChecks::AmbiguousTimesAreRefused},
     {"a long trace is dealt as the run goes", &DeploymentChecks::ALongTraceIsDealtAsTheRunGoes},
     {"heights come from files and then flags",
      &DeploymentChecks::HeightsComeFromFilesAndThenFlags},
     {"users follow a table", &DeploymentChecks::UsersFollowATable},
     {"users follow an ns-2 trace", &DeploymentChecks::UsersFollowAnNs2Trace},
     {"users go by name", &DeploymentChecks::UsersGoByName},
     {"scripts replay their own arrivals", &DeploymentChecks::ScriptsReplayTheirOwnArrivals}});

} // namespace
} // namespace ns3::edge
