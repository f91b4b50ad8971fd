// SPDX-License-Identifier: GPL-2.0-only

// How a TableInput finds its header and its columns.

#include "message-text.h"
#include "table-input.h"

#include <boost/algorithm/string/predicate.hpp>
#include <set>

namespace ns3::edge
{
namespace
{

constexpr std::size_t MAX_TITLE_LINES = 100;

/// \return the separator that a line such as sep=; names, or else the usual ones
std::string
ListSeparators(std::string_view text)
{
    text = text.substr(std::min(text.find_first_not_of("\n\""), text.size()));
    if (!boost::istarts_with(text, "sep=") || text.size() < 5 || text[4] == '\n')
    {
        return ",;\t";
    }
    return {text.substr(4, 2) == "\\t" ? '\t' : text[4]};
}

} // namespace

const TableColumn*
TableInput::FindHeaded(const std::string& heading) const
{
    for (std::size_t i = 0; m_reading && !heading.empty() && i < m_reading->columns.size(); ++i)
    {
        const ColumnChoice& choice = m_reading->columns[i];
        if (boost::iequals(choice.heading, heading) && m_known.count(Fold(choice.column)) != 0)
        {
            return m_known.at(Fold(choice.column));
        }
    }
    const auto found = m_known.find(Fold(heading));
    return found == m_known.end() ? nullptr : found->second;
}

std::pair<bool, std::size_t>
TableInput::CountHeadings(const std::vector<std::string>& fields) const
{
    std::set<const TableColumn*> known;
    bool isTitle = false;
    for (std::size_t i = 0; i < fields.size(); ++i)
    {
        const TableColumn* column = FindHeaded(fields[i]);
        if (column != nullptr && known.insert(column).second)
        {
            // In a title, "Date:" labels the value beside it.
            isTitle = isTitle || fields[i].back() == ':' ||
                      (i + 1 < fields.size() && GetKind(fields[i + 1]) != Kind::OTHER);
        }
    }
    return {!isTitle && (!known.empty() || fields.empty() || GetKind(fields[0]) == Kind::OTHER),
            known.size()};
}

void
TableInput::FindHeader()
{
    if (m_isJson)
    {
        m_header = JsonRows::ReadKeys(m_input);
        return;
    }
    const std::string_view text = m_input.text;
    std::tuple<bool, bool, std::size_t, std::size_t> best;
    m_header.line = 1;
    for (std::size_t start = 0, line = 1;
         start < std::min(text.size(), MAX_RECORD_BYTES) && line <= MAX_TITLE_LINES;
         ++line)
    {
        const std::size_t end = std::min(text.find('\n', start), text.size());
        for (const char separator : ListSeparators(text))
        {
            std::string_view rest = text.substr(start);
            std::size_t next = line;
            Record record;
            if (!ReadRecord(rest, next, separator, record) || record.fields.empty())
            {
                continue;
            }
            const auto [isHeader, known] = CountHeadings(record.fields);
            const std::size_t separators =
                std::count(text.begin() + start, text.begin() + end, separator);
            if (const std::tuple score(known > 0, isHeader, known, separators + 1); score > best)
            {
                best = score;
                m_separator = separators == 0 ? NO_SEPARATOR : separator;
                m_header = record;
                m_bodyOffset = text.size() - rest.size();
                m_bodyLine = next;
            }
        }
        start = end + 1;
    }
}

bool
TableInput::FollowsOrder() const
{
    const std::vector<std::string>& headings = m_header.fields;
    if (headings.size() < m_ordered || CountHeadings(headings).second == 0)
    {
        return false;
    }
    for (std::size_t i = 0; i < headings.size(); ++i)
    {
        // A heading may be copied from its neighbour, if that one is in its place.
        const TableColumn* column = FindHeaded(headings[i]);
        const std::size_t place = column == nullptr ? i : column - m_columns.data();
        const bool isCopy = place < m_ordered && FindHeaded(headings[place]) == column;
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
    const std::vector<std::string>& headings = m_header.fields;
    std::set<std::size_t> taken;
    const auto choose = [&](ColumnChoice& choice) {
        const TableColumn* column = FindColumn(m_columns, choice.column);
        const auto isIt = [&](const auto& heading) {
            return boost::iequals(heading, choice.heading);
        };
        const std::size_t i =
            std::find_if(headings.begin(), headings.end(), isIt) - headings.begin();
        const bool isThere = !choice.heading.empty() && i < headings.size();
        if (column != nullptr && (isThere || choice.heading.empty()) &&
            m_choices.emplace(column->name, choice.column).second)
        {
            choice.isUsed = true;
            if (isThere)
            {
                taken.insert(i);
                m_places.push_back({column, i});
            }
        }
    };
    if (m_reading)
    {
        std::for_each(m_reading->columns.begin(), m_reading->columns.end(), choose);
        std::vector<ColumnChoice> geometry = JsonRows::ListGeometry();
        std::for_each(geometry.begin(), geometry.end(), choose);
    }
    const std::string remedy =
        m_reading ? "; name the right one with --columns=COLUMN=HEADING" : "";
    for (std::size_t i = 0; i < headings.size(); ++i)
    {
        const TableColumn* column = i < m_ordered ? &m_columns[i] : FindHeaded(headings[i]);
        if (column == nullptr || taken.count(i) != 0 || m_choices.count(column->name) != 0)
        {
            continue;
        }
        if (Has(column->name))
        {
            RefuseHeader("two columns could be " + column->name + ": " +
                         Quote(GetHeading(column->name)) + " and " + Quote(headings[i]) + remedy);
        }
        m_places.push_back({column, i});
    }
    if (m_input.text.find_first_not_of(" \t\n") == std::string::npos)
    {
        m_input.Refuse(1, "the file is empty, so there is no header line");
    }
    if (m_places.empty())
    {
        RefuseHeader("there is no header with a column " + ListNames(m_columns) + remedy);
    }
}

void
TableInput::PassOverTitle()
{
    if (m_isJson)
    {
        return;
    }
    if (TableRow first(*this); first.Next())
    {
        m_sample = first.m_record.fields;
    }
    std::string_view text = m_input.text;
    std::size_t otherHeader = 0;
    std::size_t itsRows = 0;
    for (std::size_t line = 1; line < m_header.line; ++line)
    {
        std::string_view one = text.substr(0, text.find('\n'));
        text.remove_prefix(one.size() + 1);
        Record record;
        std::size_t next = line;
        ReadRecord(one, next, m_separator, record);
        if (!record.fields.empty() &&
            PassOver(record, "is above the header; move it below", m_title))
        {
            itsRows += otherHeader != 0 ? 1 : 0;
        }
        else if (const auto [isHeader, known] = CountHeadings(record.fields); isHeader && known > 0)
        {
            otherHeader = line;
        }
    }
    if (itsRows > 1)
    {
        m_input.Refuse(m_header.line,
                       "this header differs from that on line " + std::to_string(otherHeader) +
                           ", which has rows of its own; keep one table, with one header");
    }
}

} // namespace ns3::edge
