// SPDX-License-Identifier: GPL-2.0-only

#include "flag-value.h"

#include "ns3/edge-warnings.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <limits>

namespace ns3::edge
{
namespace
{

constexpr double FIRST_INEXACT = 0x1p53; //!< From here on, a double skips whole numbers.

struct TimeUnit
{
    const char* name;
    Time::Unit unit;
    double seconds;
};

constexpr std::array<TimeUnit, 11> TIME_UNITS{{{"s", Time::S, 1},
                                               {"ms", Time::MS, 1e-3},
                                               {"us", Time::US, 1e-6},
                                               {"ns", Time::NS, 1e-9},
                                               {"ps", Time::PS, 1e-12},
                                               {"fs", Time::FS, 1e-15},
                                               {"min", Time::MIN, 60},
                                               {"h", Time::H, 3600},
                                               {"d", Time::D, 86400},
                                               {"y", Time::Y, 365 * 86400},
                                               {"", Time::S, 1}}};

template <typename Integer>
std::optional<Integer>
ParseWhole(const std::string& text)
{
    Integer whole{};
    const char* end = text.data() + text.size();
    const std::from_chars_result result = std::from_chars(text.data(), end, whole);
    if (result.ec == std::errc{} && result.ptr == end)
    {
        return whole;
    }
    const std::optional<double> number = ParseDouble(text);
    if (!number || *number != std::floor(*number) || std::abs(*number) >= FIRST_INEXACT ||
        *number < static_cast<double>(std::numeric_limits<Integer>::min()))
    {
        return std::nullopt;
    }
    return static_cast<Integer>(*number);
}

/// \param count the digits' value, as near as a double comes
Time
MakeTime(const std::string& digits, double count, Time::Unit unit)
{
    const std::optional<int64_t> whole = ParseWhole<int64_t>(digits);
    if (!whole || std::abs(count) < FIRST_INEXACT)
    {
        return Time::FromDouble(count, unit);
    }
    const Time length = Time::FromInteger(std::abs(*whole), unit);
    return *whole < 0 ? Time() - length : length;
}

} // namespace

std::optional<int64_t>
ParseSigned(const std::string& text)
{
    return ParseWhole<int64_t>(text);
}

std::optional<uint64_t>
ParseUnsigned(const std::string& text)
{
    return ParseWhole<uint64_t>(text);
}

std::optional<bool>
ParseBool(const std::string& text)
{
    std::string word = text;
    std::transform(word.begin(), word.end(), word.begin(), [](unsigned char c) {
        return static_cast<char>(std::tolower(c));
    });
    if (word == "true" || word == "t" || ParseUnsigned(word) == 1U)
    {
        return true;
    }
    if (word == "false" || word == "f" || ParseUnsigned(word) == 0U)
    {
        return false;
    }
    return std::nullopt;
}

std::optional<Time>
ParseTime(const std::string& text)
{
    const std::size_t digits = std::min(text.find_first_not_of("+-.0123456789eE"), text.size());
    const std::optional<double> count = ParseDouble(text.substr(0, digits));
    for (const TimeUnit& unit : TIME_UNITS)
    {
        if (count && text.substr(digits) == unit.name)
        {
            // Time wraps around in silence, both in its steps and in the count of the unit.
            const double steps = *count * unit.seconds / TimeStep(1).GetSeconds();
            const bool fits = std::max(std::abs(steps), std::abs(*count)) < 9.2e18;
            return fits ? std::optional(MakeTime(text.substr(0, digits), *count, unit.unit))
                        : std::nullopt;
        }
    }
    return std::nullopt;
}

std::string
FormatTime(const Time& time)
{
    // From seconds down, the resolution at the latest divides the time.
    const auto* unit = std::find_if(TIME_UNITS.begin(), TIME_UNITS.end(), [&time](const auto& u) {
        const int64_t steps = Time::FromInteger(1, u.unit).GetTimeStep();
        return steps != 0 && time.GetTimeStep() % steps == 0;
    });
    unit = unit == TIME_UNITS.end() ? TIME_UNITS.begin() : unit;
    return std::to_string(time.ToInteger(unit->unit)) + unit->name;
}

std::string
DescribeTimes(const Time& low, const Time& high)
{
    const std::string longest = std::to_string(Time::Max().ToInteger(Time::D)) + "d";
    return "a time" +
           DescribeEnds(low == Time::Min() ? "" : FormatTime(low),
                        high == Time::Max() ? longest : FormatTime(high)) +
           ", in ns, us, ms, s, min, h or d";
}

void
WarnIfUnitIsMissing(const std::string& name, const std::string& text, const std::string& usual)
{
    if (ParseDouble(text).value_or(0) >= 1 && !ParseDouble(usual) &&
        ParseTime(usual).value_or(Time::Max()) < Seconds(1))
    {
        Warn(name + "=" + text + " has no unit, and so is in seconds; write " + text +
             "s if you mean that, or " + text + "ms");
    }
}

} // namespace ns3::edge
