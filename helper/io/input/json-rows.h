// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_JSON_ROWS_H
#define EDGE_JSON_ROWS_H

#include "reading.h"
#include "table-record.h"
#include "text-input.h"

#include <deque>
#include <map>

namespace ns3::edge
{

struct JsonRecord;

/// JSON as a table: a row for each object of JSON Lines or each point of GeoJSON. The keys are the
/// headings, and those of an inner object are such as request.time.
class JsonRows
{
  public:
    /// \return whether the text is meant as JSON, though it may be broken
    static bool AreIn(const TextInput& input);

    /// \return as a header, the keys that any row has
    static Record ReadKeys(const TextInput& input);

    /// \return the headings of a point's coordinates, which come before properties of like names
    static std::vector<ColumnChoice> ListGeometry();

    JsonRows(const TextInput& input, const std::vector<std::string>& keys);

    /// Sets the record's line and fields. \return whether there was another row
    bool Next(TextWindow& text, Record& record);

  private:
    void Add(const JsonRecord& json);

    const TextInput& m_input;
    std::map<std::string, std::size_t> m_places; //!< Of each key so far.
    std::deque<Record> m_rows;                   //!< Parsed, and not yet handed over.
};

} // namespace ns3::edge

#endif // EDGE_JSON_ROWS_H
