// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_FLAG_VALUE_H
#define EDGE_FLAG_VALUE_H

// Values as they are written in flags. A parser takes the whole text or gives nothing.

#include "../input/number-text.h"

#include "ns3/nstime.h"

#include <cstdint>
#include <optional>
#include <string>

namespace ns3::edge
{

/// \return a whole number, written as 8, 8.0 or 8e0
std::optional<int64_t> ParseSigned(const std::string& text);

/// \return a whole number that is not negative, written as 8, 8.0 or 8e0
std::optional<uint64_t> ParseUnsigned(const std::string& text);

/// \return the meaning of true, false, t, f, 1 or 0, in any case
std::optional<bool> ParseBool(const std::string& text);

/// \return a number with one of ns-3's units, or with none for seconds, that Time can hold
std::optional<Time> ParseTime(const std::string& text);

/// \return a text such as 100ms that ParseTime() turns into the same time
std::string FormatTime(const Time& time);

/// \return such as "a time from 0s to 1s", with the units
std::string DescribeTimes(const Time& low, const Time& high);

/// Warns of whole seconds with no unit, for a time whose usual value is shorter than a second.
void WarnIfUnitIsMissing(const std::string& name,
                         const std::string& text,
                         const std::string& usual);

} // namespace ns3::edge

#endif // EDGE_FLAG_VALUE_H
