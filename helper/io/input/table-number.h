// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TABLE_NUMBER_H
#define EDGE_TABLE_NUMBER_H

// Numbers as spreadsheets write them, in any country.

#include <optional>
#include <string>

namespace ns3::edge
{

/// \return the value of a field such as 1.5, 1,5, 1,234.5, 1.234,5 or 2E-3, with any kind of minus
/// sign. A lone point or comma is taken for the decimal mark.
std::optional<double> ParseTableNumber(const std::string& field);

/// \return whether the field's only mark could as well part thousands, as in 1,234 and 1.234
bool CouldBeThousands(const std::string& field);

/// \return the point or comma that ParseTableNumber() takes for the decimal mark, or else zero
char GetDecimalMark(const std::string& field);

} // namespace ns3::edge

#endif // EDGE_TABLE_NUMBER_H
