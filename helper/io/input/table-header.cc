// SPDX-License-Identifier: GPL-2.0-only

// How a TableInput finds its header and its columns.

#include "date-text.h"
#include "message-text.h"
#include "table-input.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <set>
#include <tuple>

namespace ns3::edge
{
namespace
{

constexpr std::size_t MAX_TITLE_LINES = 100;

/// \return the separator that a line such as sep=; names
std::optional<char>
FindDeclaredSeparator(std::string_view text)
{
    text = text.substr(std::min(text.find_first_not_of("\n\""), text.size()));
    if (!boost::istarts_with(text, "sep=") || text.size() < 5 || text[4] == '\n')
    {
        return std::nullopt;
    }
    return text.substr(4, 2) == "\\t" ? '\t' : text[4];
}

/// \return whether there is a number or a date at this place
bool
HasValue(const std::vector<std::string>& fields, std::size_t place)
{
    return place < fields.size() &&
           (ParseTableNumber(fields[place]) || ParseDateText(fields[place]));
}

} // namespace

std::string
FoldHeading(const std::string& heading)
{
    std::string folded;
    for (std::size_t i = 0; i < heading.size(); ++i)
    {
        const auto c = static_cast<unsigned char>(heading[i]);
        if (heading.compare(i, 2, "\u00B5") == 0 || heading.compare(i, 2, "\u03BC") == 0)
        {
            folded += 'u';
        }
        else if (std::isalnum(c) != 0)
        {
            folded += static_cast<char>(std::tolower(c));
        }
    }
    return folded;
}

const TableColumn*
TableInput::FindColumn(const std::string& heading) const
{
    const auto found = m_known.find(FoldHeading(heading));
    return found == m_known.end() ? nullptr : &m_columns[found->second];
}

std::pair<bool, std::size_t>
TableInput::CountHeadings(const std::vector<std::string>& fields) const
{
    std::set<const TableColumn*> known;
    bool isTitle = false;
    for (std::size_t i = 0; i < fields.size(); ++i)
    {
        const TableColumn* column = FindColumn(fields[i]);
        if (column != nullptr && known.insert(column).second)
        {
            // In a title, "Date:" labels the value beside it.
            isTitle = isTitle || fields[i].back() == ':' || HasValue(fields, i + 1);
        }
    }
    return {!isTitle, known.size()};
}

void
TableInput::FindHeader()
{
    const std::string& text = m_input.text;
    const std::optional<char> declared = FindDeclaredSeparator(text);
    const std::size_t searched = std::min(text.size(), MAX_RECORD_BYTES);
    std::tuple<bool, std::size_t, std::size_t> best{false, 0, 0};
    std::vector<std::pair<Cursor, char>> candidates;
    for (Cursor start; start.offset < searched && start.line <= MAX_TITLE_LINES; ++start.line)
    {
        const std::size_t end = std::min(text.find('\n', start.offset), text.size());
        const std::string_view line(&text[start.offset], end - start.offset);
        for (const char separator : declared ? std::string{*declared} : ",;\t")
        {
            Cursor next = start;
            const Record record = ReadRecord(text, next, separator).value_or(Record());
            const auto [isHeader, known] = CountHeadings(record.fields);
            const std::size_t separators = std::count(line.begin(), line.end(), separator);
            if (known > 0 && isHeader)
            {
                candidates.emplace_back(start, separator);
            }
            if (known > 0 && std::tuple(isHeader, known, separators) > best)
            {
                best = {isHeader, known, separators};
                m_separator = separators == 0 ? NO_SEPARATOR : separator;
                m_headerLine = start.line;
                m_headings = record.fields;
                m_headerWidth = record.width;
                m_body = next;
            }
        }
        start.offset = end + 1;
    }
    for (const auto& [start, separator] : candidates)
    {
        CheckTitleLine(start, separator);
    }
}

void
TableInput::CheckTitleLine(Cursor cursor, char separator) const
{
    const std::size_t line = cursor.line;
    std::vector<std::vector<std::string>> rows; // The line itself, and the two below it.
    while (rows.size() < 3 && cursor.line < m_headerLine)
    {
        std::optional<Record> record = ReadRecord(m_input.text, cursor, separator);
        if (!record)
        {
            break;
        }
        if (!record->fields.empty() &&
            (rows.empty() || !boost::starts_with(record->fields[0], "# ")))
        {
            rows.push_back(std::move(record->fields));
        }
    }
    if (rows.size() < 2)
    {
        return;
    }
    std::set<const TableColumn*> used;
    for (const std::string& heading : m_headings)
    {
        used.insert(FindColumn(heading));
    }
    for (std::size_t i = 0; i < rows[0].size(); ++i)
    {
        // A title may give one value below its label, as of a date that the table has no column
        // for.
        const TableColumn* column = FindColumn(rows[0][i]);
        if (column != nullptr && HasValue(rows[1], i) &&
            (used.count(column) != 0 || (rows.size() > 2 && HasValue(rows[2], i))))
        {
            m_input.Refuse(m_headerLine,
                           "this header differs from that on line " + std::to_string(line) +
                               ", which has rows of its own; keep one table, with one header");
        }
    }
}

bool
TableInput::FollowsOrder() const
{
    if (m_headings.size() < m_ordered)
    {
        return false;
    }
    for (std::size_t i = 0; i < m_headings.size(); ++i)
    {
        // A heading may be copied from its neighbour, if that one is in its place.
        const TableColumn* column = FindColumn(m_headings[i]);
        const std::size_t place = column == nullptr ? i : column - m_columns.data();
        const bool isCopy = place < m_ordered && FindColumn(m_headings[place]) == column;
        if (i < m_ordered ? place != i && !isCopy : place < m_ordered)
        {
            return false;
        }
    }
    return true;
}

void
TableInput::PlaceColumns()
{
    for (std::size_t i = 0; i < m_headings.size(); ++i)
    {
        const TableColumn* column = i < m_ordered ? &m_columns[i] : FindColumn(m_headings[i]);
        if (column != nullptr && !m_places.emplace(column->name, i).second)
        {
            RefuseHeader("two columns could be " + column->name + ": " +
                         Quote(m_headings[m_places[column->name]]) + " and " +
                         Quote(m_headings[i]));
        }
    }
    if (m_places.empty())
    {
        std::vector<std::string> names;
        names.reserve(m_columns.size());
        for (const TableColumn& column : m_columns)
        {
            names.push_back(column.name);
        }
        const bool isEmpty = m_input.text.find_first_not_of(" \t\n") == std::string::npos;
        const std::string cause = isEmpty ? "the file is empty, so " : "";
        m_input.Refuse(1, cause + "there is no header line with a column " + ListChoices(names));
    }
}

} // namespace ns3::edge
