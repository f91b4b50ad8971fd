// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DATE_TEXT_H
#define EDGE_DATE_TEXT_H

// Dates and times of day, as logs and spreadsheets write them.

#include <array>
#include <cstdint>
#include <optional>
#include <string>

namespace ns3::edge
{

constexpr int64_t SECOND_NS = 1000000000;

/// The orders in which a date can give its three parts: day first, month first and year first.
constexpr std::size_t DATE_ORDERS = 3;

/// What one field says. Only the other rows can tell which order a date such as 01/02/24 has.
struct DateText
{
    bool hasDate{false};
    /// Days since 1970 in each order that gives a real date; zero in all if there is no date.
    std::array<std::optional<int32_t>, DATE_ORDERS> days;
    /// Since midnight, less the offset from UTC if one is given.
    int64_t nanoseconds{0};
    /// The same for UTC and all offsets, a hash of any other zone's name, and zero for none.
    std::size_t zone{0};
};

/// \return a date, a time of day with seconds, or both, such as "16 Nov 2023 6:17 PM +11:00"
std::optional<DateText> ParseDateText(const std::string& field);

} // namespace ns3::edge

#endif // EDGE_DATE_TEXT_H
