// SPDX-License-Identifier: GPL-2.0-only

#include "table-record.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/tokenizer.hpp>

namespace ns3::edge
{
namespace
{

constexpr char ESCAPE = '\0'; //!< TextInput holds no zero byte.

std::string
Trim(std::string_view text)
{
    for (std::size_t before = 0; before != text.size();)
    {
        before = text.size();
        for (const std::string_view space : {" ", "\t", "\n", "\u00A0", "\u200B"})
        {
            text.remove_prefix(boost::starts_with(text, space) ? space.size() : 0);
            text.remove_suffix(boost::ends_with(text, space) ? space.size() : 0);
        }
    }
    return std::string(text);
}

/**
 * Takes a record off the text. Boost knows neither doubled quotes nor a quote within a bare field,
 * so these are escaped for it.
 * \return nothing if a quotation never ends or the record is too long
 */
std::optional<std::string>
TakeRecord(std::string_view& text, char separator)
{
    std::string record;
    bool quoted = false;
    bool atFieldStart = true;
    while (!text.empty() && record.size() <= MAX_RECORD_BYTES)
    {
        const char c = text.front();
        text.remove_prefix(1);
        if (c == '\n' && !quoted)
        {
            return record;
        }
        const bool doubled = c == '"' && quoted && boost::starts_with(text, "\"");
        text.remove_prefix(doubled ? 1 : 0);
        if (c == '"' && (doubled || (!quoted && !atFieldStart)))
        {
            record += ESCAPE;
        }
        else if (c == '"')
        {
            quoted = !quoted;
        }
        record += c;
        atFieldStart = !quoted && (c == separator || (atFieldStart && (c == ' ' || c == '\t')));
    }
    return quoted || !text.empty() ? std::nullopt : std::optional(record);
}

/// \return whether the quotation marks around a field stood between separators or line ends
bool
HadLoneQuotes(const std::string& field, char separator)
{
    const auto isEdge = [separator](char c) { return c == separator || c == '\n'; };
    return field.find(separator) != std::string::npos && separator != ' ' &&
           isEdge(field[field.find_first_not_of(' ')]) &&
           isEdge(field[field.find_last_not_of(' ')]);
}

} // namespace

std::optional<Record>
ReadRecord(std::string_view text, RecordCursor& cursor, char separator)
{
    const std::string_view start = text.substr(cursor.offset);
    std::string_view rest = start;
    const std::optional<std::string> record = TakeRecord(rest, separator);
    if (!record)
    {
        return std::nullopt;
    }
    const std::string_view taken = start.substr(0, start.size() - rest.size());
    cursor.offset += taken.size();
    cursor.line += std::count(taken.begin(), taken.end(), '\n');

    using Separator = boost::escaped_list_separator<char>;
    Record result;
    std::vector<std::string>& fields = result.fields;
    for (const std::string& field :
         boost::tokenizer<Separator>(*record, Separator(ESCAPE, separator, '"')))
    {
        fields.push_back(Trim(field));
        result.hasLoneQuotes = result.hasLoneQuotes || HadLoneQuotes(field, separator);
    }
    result.width = fields.size();
    result.startsQuoted =
        (*record)[std::min(record->find_first_not_of(' '), record->size())] == '"';
    while (!fields.empty() && fields.back().empty())
    {
        fields.pop_back();
    }
    return result;
}

} // namespace ns3::edge
