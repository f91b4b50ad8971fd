// SPDX-License-Identifier: GPL-2.0-only

// A command line, with an argument on each line: values of every kind, global values and
// attributes.

#include "../../helper/io/flags/flag-value.h"
#include "../../helper/scenario/outages.h"
#include "fuzz-target.h"

#include <sstream>

namespace ns3::edge
{
namespace
{

/// ns-3's own parsers, such as DataRate's, end the process on bad text, as Flags::Apply says.
bool
CouldReachNs3Parser(const std::string& argument)
{
    const std::size_t name = argument.find("ns3::");
    return name < argument.find('=') && argument.compare(name, 11, "ns3::edge::") != 0;
}

void
CheckRoundTrips(const std::string& text)
{
    if (const std::optional<double> number = ParseDouble(text))
    {
        Require(ParseDouble(FormatDouble(*number)) == number, "a number is read back as written");
    }
    if (const std::optional<Time> time = ParseTime(text))
    {
        Require(ParseTime(FormatTime(*time)) == time, "a time is read back as written");
    }
    if (const std::optional<int64_t> whole = ParseSigned(text))
    {
        Require(ParseSigned(std::to_string(*whole)) == whole, "a count is read back as written");
    }
}

} // namespace

void
Fuzz(const std::string& bytes)
{
    uint32_t count = 1;
    double number = 0;
    Time time;
    bool on = false;
    std::string text;
    std::string choice = "a";
    Outages outages;
    Flags flags("fuzzer.cc");
    flags.Add("count", "A count", count, 1, 1000);
    flags.Add("number", "A number", number, -1, 1e9);
    flags.Add("time", "A time", time);
    flags.Add("on", "A switch", on);
    flags.Add("text", "A text", text);
    flags.AddChoice("choice", "A choice", choice, {"a", "b"});
    outages.AddTo(flags, "outages", "Outages");

    std::istringstream lines(bytes.substr(0, bytes.find('\0'))); // No argument holds a zero byte.
    for (std::string argument; std::getline(lines, argument);)
    {
        CheckRoundTrips(argument.substr(argument.find('=') + 1));
        if (!CouldReachNs3Parser(argument))
        {
            AllowRefusal("--", [&] { flags.Apply({argument}); });
        }
    }
    Require(count >= 1 && count <= 1000 && number >= -1 && number <= 1e9 && time.IsPositive() &&
                (choice == "a" || choice == "b"),
            "every value is in its range");
}

} // namespace ns3::edge
