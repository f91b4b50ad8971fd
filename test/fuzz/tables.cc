// SPDX-License-Identifier: GPL-2.0-only

// Positions, arrivals and channels. A form feed parts the stations' file from the users'.

#include "fuzz-target.h"

#include "ns3/edge-arrival-file.h"
#include "ns3/edge-channel-model.h"
#include "ns3/edge-position-file.h"
#include "ns3/object-factory.h"
#include "ns3/string.h"

#include <array>
#include <cmath>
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

void
CheckPositions(const std::string& stationFile, const std::string& userFile)
{
    const Positions positions = ReadPositions(stationFile, userFile);
    Require(!positions.stations.empty(), "a file gives a position");
    for (const auto* places : {&positions.stations, &positions.users})
    {
        for (const Vector& place : *places)
        {
            Require(place.GetLength() < 2e8, "a position is in range");
        }
    }
}

void
CheckArrivals(const std::string& file, const std::vector<std::string>& names)
{
    Time last;
    for (const Arrival& arrival : ReadArrivals(file, 3, 0, names))
    {
        Require(arrival.time >= last && arrival.time <= Seconds(1e8), "times rise, in range");
        Require(arrival.user < 3, "the user exists");
        last = arrival.time;
    }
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
    const std::size_t cut = bytes.find('\f');
    const std::string first = Store(0, bytes.substr(0, cut));
    if (cut != std::string::npos)
    {
        AllowRefusal(FOLDER, [&] { CheckPositions(first, Store(1, bytes.substr(cut + 1))); });
        AllowRefusal(FOLDER, [&] { CheckArrivals(first, {"a", "b", "b"}); });
        return;
    }
    AllowRefusal(FOLDER, [&] { CheckPositions(first, ""); });
    AllowRefusal(FOLDER, [&] { CheckArrivals(first, {}); });
    AllowRefusal(FOLDER, [&] { CheckChannel(first); });
}

} // namespace ns3::edge
