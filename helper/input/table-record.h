// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TABLE_RECORD_H
#define EDGE_TABLE_RECORD_H

// Cuts a table's text into records and fields.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::edge
{

constexpr std::size_t MAX_RECORD_BYTES = std::size_t{1} << 20U;

/// Where a record begins.
struct RecordCursor
{
    std::size_t offset{0};
    std::size_t line{1};
};

/// Moves past a record. \return its fields without their padding, quotes and the empty ones at the
/// end; nothing if a quotation never ends or the record is too long
std::optional<std::vector<std::string>> ReadRecord(std::string_view text,
                                                   RecordCursor& cursor,
                                                   char separator);

} // namespace ns3::edge

#endif // EDGE_TABLE_RECORD_H
