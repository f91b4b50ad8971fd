// SPDX-License-Identifier: GPL-2.0-only

#include "table-input.h"

#include "message-text.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>

namespace ns3::edge
{
namespace
{

/// \return whether a row is a remark, Markdown's fence, or only separators under a lone column
bool
IsRemark(const Record& record, std::size_t width)
{
    // A field such as #3, #N/A or a quoted "# 3" is data, unless it stands alone.
    const std::vector<std::string>& fields = record.fields;
    const std::string& first = fields.front();
    const bool isFiller = first.find_first_not_of("`,;") == std::string::npos;
    return (boost::starts_with(first, "# ") && (!record.startsQuoted || fields.size() == 1)) ||
           (fields.size() == 1 && (isFiller || (boost::starts_with(first, "#") && width > 1)));
}

} // namespace

TableInput::TableInput(TextInput input, std::vector<TableColumn> columns, std::size_t ordered)
    : m_input(std::move(input)),
      m_columns(std::move(columns)),
      m_ordered(ordered),
      m_dropsTotals(ordered == 0)
{
    for (std::size_t i = 0; i < m_columns.size(); ++i)
    {
        m_known.emplace(FoldHeading(m_columns[i].name), i);
        for (const std::string& alias : m_columns[i].aliases)
        {
            m_known.emplace(FoldHeading(alias), i);
        }
    }
    FindHeader();
    m_ordered = FollowsOrder() ? m_ordered : 0;
    PlaceColumns();
    bool mentionsTotal = false;
    ForEachRow([&](const TableRow& row) {
        for (const auto& place : m_places)
        {
            m_marks.Observe(GetKin(place.first), row.GetText(place.first));
        }
        mentionsTotal = mentionsTotal || (m_dropsTotals && MentionsTotal(row));
    });
    if (mentionsTotal)
    {
        CheckSubtotals();
    }
}

const TextInput&
TableInput::GetInput() const
{
    return m_input;
}

bool
TableInput::Has(const std::string& column) const
{
    return m_places.count(column) != 0;
}

const std::string&
TableInput::GetHeading(const std::string& column) const
{
    return m_headings[m_places.at(column)];
}

bool
TableInput::IsHeaded(const std::string& column, const std::vector<std::string>& headings) const
{
    const std::string folded = FoldHeading(GetHeading(column));
    return std::any_of(headings.begin(), headings.end(), [&folded](const std::string& heading) {
        return FoldHeading(heading) == folded;
    });
}

const std::vector<std::string>&
TableInput::GetHeadings() const
{
    return m_headings;
}

void
TableInput::Require(const std::vector<std::string>& columns) const
{
    for (const std::string& column : columns)
    {
        if (!Has(column))
        {
            RefuseHeader("the column " + column + " is missing");
        }
    }
}

void
TableInput::RefuseHeader(const std::string& message) const
{
    std::string found;
    for (const std::string& heading : m_headings)
    {
        found += (found.empty() ? "" : ", ") + heading;
    }
    m_input.Refuse(m_headerLine, message + "; the header has " + Quote(found));
}

std::optional<TableRow>
TableInput::GetFirstRow() const
{
    Cursor cursor = m_body;
    return ReadRow(cursor);
}

std::size_t
TableInput::ForEachRow(const std::function<void(const TableRow&)>& use) const
{
    std::size_t rows = 0;
    Cursor cursor = m_body;
    while (const std::optional<TableRow> row = ReadRow(cursor))
    {
        use(*row);
        ++rows;
    }
    return rows;
}

std::optional<TableRow>
TableInput::ReadRow(Cursor& cursor) const
{
    std::size_t line = 0;
    std::optional<Record> record = ReadFields(cursor, line);
    if (!record || (m_dropsTotals && StartsTotals(*record, cursor)))
    {
        return std::nullopt;
    }
    CheckWidth(line, *record);
    return TableRow(*this, line, std::move(record->fields));
}

std::optional<Record>
TableInput::ReadFields(Cursor& cursor, std::size_t& line) const
{
    while (cursor.offset < m_input.text.size())
    {
        line = cursor.line;
        const std::size_t start = cursor.offset;
        std::optional<Record> record = ReadRecord(m_input.text, cursor, m_separator);
        if (!record)
        {
            m_input.Refuse(line, "a quotation mark is never closed, or the row is over 1 MiB long");
        }
        const bool joinsLines = m_input.text.find('\n', start) < cursor.offset - 1;
        if (record->hasLoneQuotes && (joinsLines || record->width < m_headings.size()))
        {
            m_input.Refuse(line,
                           "a quotation mark stands alone; write out what ditto marks repeat");
        }
        if (!record->fields.empty() && !IsRemark(*record, m_headings.size()) &&
            record->fields != m_headings)
        {
            return record;
        }
    }
    return std::nullopt;
}

void
TableInput::CheckWidth(std::size_t line, const Record& record) const
{
    const std::vector<std::string>& fields = record.fields;
    const std::size_t width = m_headings.size();
    if (m_ordered != 0 || fields.size() <= width || boost::starts_with(fields[width], "# "))
    {
        return;
    }
    // A column with an empty heading may hold notes. Anything else can be a row that has shifted.
    if (record.width > m_headerWidth || ParseTableNumber(fields[width]))
    {
        m_input.Refuse(line,
                       "the row has " + std::to_string(fields.size()) + " fields, but the header " +
                           std::to_string(width) +
                           "; name every column, quote text that holds the separator, and do not "
                           "use one mark for fields and decimals");
    }
}

const std::string&
TableInput::GetKin(const std::string& column) const
{
    const auto found = std::find_if(m_columns.begin(), m_columns.end(), [&](const TableColumn& c) {
        return !c.kin.empty() && c.name == column;
    });
    return found == m_columns.end() ? column : found->kin;
}

} // namespace ns3::edge
