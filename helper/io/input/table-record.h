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

/// The separator of a table with one column. TextInput holds no carriage return.
constexpr char NO_SEPARATOR = '\r';

/// Where a record begins.
struct RecordCursor
{
    std::size_t offset{0};
    std::size_t line{1};
};

/// A line of a table, or several lines that a quotation joins.
struct Record
{
    std::vector<std::string> fields; //!< Without padding, quotes and the empty ones at the end.
    std::size_t width{0};            //!< How many fields there are, with the empty ones.
    bool startsQuoted{false};
    bool hasLoneQuotes{false}; //!< Whether a quotation's marks could each be a field: ditto marks.
};

/// Moves past a record. \return nothing if a quotation never ends or the record is too long
std::optional<Record> ReadRecord(std::string_view text, RecordCursor& cursor, char separator);

} // namespace ns3::edge

#endif // EDGE_TABLE_RECORD_H
