// SPDX-License-Identifier: GPL-2.0-only

// Positions, motion, arrivals and channels, as CSV, JSON or ns-2 commands. A form feed parts the
// stations' file from the users'.

#include "../../helper/io/formats/arrival-reader.h"
#include "../../helper/scenario/scenario-motion.h"
#include "fuzz-target.h"

#include "ns3/edge-channel-model.h"
#include "ns3/object-factory.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <array>
#include <cmath>
#include <filesystem>
#include <sys/mman.h>
#include <unistd.h>

namespace ns3::edge
{
namespace
{

constexpr const char* FOLDER = "/proc/self/fd/";

/// \return the path of one of two files in memory, which now holds the bytes
std::string
Store(std::size_t which, const std::string& bytes)
{
    static const std::array files{memfd_create("first", 0), memfd_create("second", 0)};
    const int file = files.at(which);
    const auto size = static_cast<ssize_t>(bytes.size());
    Require(ftruncate(file, size) == 0 && pwrite(file, bytes.data(), bytes.size(), 0) == size,
            "the input is stored");
    return FOLDER + std::to_string(file);
}

/// Some headings are settled as --columns would, and a file of an odd size has a --timeUnit.
std::shared_ptr<Reading>
MakeReading(const std::string& file)
{
    const auto reading = std::make_shared<Reading>();
    reading->columns = {{"time", "when"}, {"count", "n"}, {"user", "who"}, {"x", "a"}, {"y", "b"}};
    reading->timeUnit = std::filesystem::file_size(file) % 2 == 0 ? "" : "ms";
    return reading;
}

/// Has ns-3 move the users to their ends.
void
CheckMotion(const Deployment& files)
{
    NodeContainer nodes;
    nodes.Create(files.positions.users.size());
    FollowFiles(nodes, files);
    Simulator::Run();
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const Vector end = nodes.Get(i)->GetObject<MobilityModel>()->GetPosition();
        Require(end.GetLength() < 2e8, "a moving user stays in range");
    }
}

void
CheckPositions(const std::string& stationFile, const std::string& userFile, bool mustMove)
{
    const Deployment files = ReadDeployment(stationFile, userFile, mustMove, MakeReading(userFile));
    Require(!files.positions.users.empty(), "a file gives a position");
    for (const auto* places : {&files.positions.stations, &files.positions.users, &files.visited})
    {
        for (const Vector& place : *places)
        {
            Require(place.GetLength() < 2e8 && place.z >= 0, "a position is in range");
        }
    }
    if (files.HasMotion())
    {
        CheckMotion(files);
    }
}

void
CheckArrivals(const std::string& file, const std::vector<std::string>& names)
{
    constexpr uint64_t MOST = 3000; // Counts can make a thousand million.
    ArrivalTrace trace(file, 3, 0, names, MakeReading(file));
    const ArrivalSource next = trace.Open();
    Time last;
    uint64_t made = 0;
    for (std::optional<Arrival> arrival; made < MOST && (arrival = next()); ++made)
    {
        Require(arrival->time >= last && arrival->time <= Seconds(2e8), "times rise, in range");
        Require(arrival->user < 3, "the user exists");
        last = arrival->time;
    }
    Require(made == MOST || (made == trace.GetRequestCount() && last == trace.GetLastTime()),
            "the second reading agrees with the first");
}

void
CheckChannel(const std::string& file)
{
    ObjectFactory factory("ns3::edge::ReplayChannelModel");
    factory.Set("File", StringValue(file));
    const Ptr<ChannelModel> channel = factory.Create<ChannelModel>();
    channel->Prepare(1, 1);
    std::vector<std::complex<double>> gains(channel->GetNAntennas());
    channel->GetGains(0, 0, Seconds(1), gains.data());
    Require(std::isfinite(std::norm(gains[0] + gains[1])), "gains are finite");
}

} // namespace

void
Fuzz(const std::string& bytes)
{
    static std::ostream nowhere(nullptr);
    PrintNotesOn(nowhere);
    const std::size_t cut = bytes.find('\f');
    const std::string first = Store(0, bytes.substr(0, cut));
    if (cut != std::string::npos)
    {
        AllowRefusal(FOLDER,
                     [&] { CheckPositions(first, Store(1, bytes.substr(cut + 1)), false); });
        AllowRefusal(FOLDER, [&] { CheckArrivals(first, {"a", "b", "b"}); });
    }
    else
    {
        AllowRefusal(FOLDER, [&] { CheckPositions("", first, false); });
        AllowRefusal(FOLDER, [&] { CheckPositions("", first, true); });
        AllowRefusal(FOLDER, [&] { CheckArrivals(first, {}); });
        AllowRefusal(FOLDER, [&] { CheckChannel(first); });
    }
    Simulator::Destroy();
}

} // namespace ns3::edge
