// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TABLE_RECORD_H
#define EDGE_TABLE_RECORD_H

// Cuts a table's text into records and fields.

#include <string>
#include <string_view>
#include <vector>

namespace ns3::edge
{

/// The separator of a table with one column. TextInput holds no carriage return.
constexpr char NO_SEPARATOR = '\r';

/// A line of a table, or several lines that a quotation joins.
struct Record
{
    std::vector<std::string> fields; //!< Without padding, quotes and the empty ones at the end.
    std::size_t line{0};             //!< Where it begins.
    std::size_t width{0};            //!< How many fields there are, with the empty ones.
    bool startsQuoted{false};
    bool hasLoneQuotes{false}; //!< Whether a quotation's marks could each be a field: ditto marks.
};

/**
 * Takes a record off the text and counts its lines. The record's memory is used again, which makes
 * this many times as fast as Boost's tokenizer.
 * \return false if a quotation never ends or the record is too long
 */
bool ReadRecord(std::string_view& text, std::size_t& line, char separator, Record& record);

} // namespace ns3::edge

#endif // EDGE_TABLE_RECORD_H
