// SPDX-License-Identifier: GPL-2.0-only

#include "table-record.h"

#include "text-input.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>

namespace ns3::edge
{
namespace
{

void
Trim(std::string& field)
{
    const auto mayPad = [](unsigned char c) { return c <= ' ' || c >= 0x80U; };
    if (field.empty() || (!mayPad(field.front()) && !mayPad(field.back())))
    {
        return;
    }
    std::string_view text = field;
    for (std::size_t before = 0; before != text.size();)
    {
        before = text.size();
        for (const std::string_view space : {" ", "\t", "\n", "\u00A0", "\u200B"})
        {
            text.remove_prefix(boost::starts_with(text, space) ? space.size() : 0);
            text.remove_suffix(boost::ends_with(text, space) ? space.size() : 0);
        }
    }
    field = std::string(text);
}

/// Copies a quotation, in which two marks stand for one. \return its end, or null if it has none
const char*
ReadQuotation(const char* at, const char* end, std::string& field)
{
    for (const char* close = nullptr; (close = std::find(at + 1, end, '"')) != end; field += '"')
    {
        field.append(at + 1, close);
        at = close + 1;
        if (at == end || *at != '"')
        {
            return at;
        }
    }
    return nullptr;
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

bool
ReadRecord(std::string_view& text, std::size_t& line, char separator, Record& record)
{
    std::vector<std::string>& fields = record.fields;
    const char* at = text.data();
    const char* end = at + std::min(text.size(), MAX_RECORD_BYTES + 1);
    record.line = line++;
    record.width = 0;
    record.startsQuoted = record.hasLoneQuotes = false;
    do
    {
        std::string& field =
            record.width < fields.size() ? fields[record.width] : fields.emplace_back();
        field.clear();
        at += record.width++ == 0 ? 0 : 1;
        at = std::find_if(at, end, [=](char c) {
            return c == separator || (c != ' ' && c != '\t');
        });
        if (at != end && *at == '"')
        {
            at = ReadQuotation(at, end, field);
            if (at == nullptr)
            {
                return false;
            }
            line += std::count(field.begin(), field.end(), '\n');
            record.startsQuoted = record.startsQuoted || record.width == 1;
            record.hasLoneQuotes = record.hasLoneQuotes || HadLoneQuotes(field, separator);
        }
        const char* start = at;
        at = std::find_if(at, end, [=](char c) { return c == separator || c == '\n'; });
        Trim(field.append(start, at - start));
    } while (at != end && *at != '\n');

    fields.resize(record.width);
    while (!fields.empty() && fields.back().empty())
    {
        fields.pop_back();
    }
    const std::size_t length = at - text.data();
    text.remove_prefix(std::min(length + 1, text.size()));
    return length <= MAX_RECORD_BYTES;
}

} // namespace ns3::edge
