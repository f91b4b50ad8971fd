// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_NUMBER_TEXT_H
#define EDGE_NUMBER_TEXT_H

// Numbers as programs write them, whatever the locale.

#include <optional>
#include <string>

namespace ns3::edge
{

/// \return a finite decimal number
std::optional<double> ParseDouble(const std::string& text);

/// \return a short text that ParseDouble() turns into the same number
std::string FormatDouble(double value);

/// \return such as " from 0 to 1", where an empty end is no limit
std::string DescribeEnds(const std::string& low, const std::string& high);

/// \return such as "a number from 0 to 1"; the ends of the type's own range are left out
std::string DescribeNumbers(double low, double high);

} // namespace ns3::edge

#endif // EDGE_NUMBER_TEXT_H
