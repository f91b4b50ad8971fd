// SPDX-License-Identifier: GPL-2.0-only

#include "table-input.h"

#include "message-text.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <set>

namespace ns3::edge
{
namespace
{

constexpr std::size_t MAX_TITLE_LINES = 100;
constexpr char NO_SEPARATOR = '\r'; //!< TextInput holds no carriage return.

/// \return the heading's letters and digits in lower case; the micro sign counts as u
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

/// \return whether a row is a remark, Markdown's fence, or only separators under a lone column
bool
IsRemark(const std::vector<std::string>& fields, std::size_t width)
{
    // A field such as #3 or #N/A is data, unless it stands alone.
    const std::string& first = fields.front();
    const bool isFiller = first.find_first_not_of("`,;") == std::string::npos;
    return boost::starts_with(first, "# ") ||
           (fields.size() == 1 && (isFiller || (boost::starts_with(first, "#") && width > 1)));
}

/// \return whether a row is labelled as a spreadsheet's row of totals is
bool
HasTotalsLabel(const std::vector<std::string>& fields)
{
    const auto label = std::find_if(fields.begin(), fields.end(), [](const std::string& field) {
        return !field.empty();
    });
    return label->size() <= 12 &&
           Contains({"total", "totals", "grandtotal", "sum", "average", "mean", "summe", "gesamt"},
                    FoldHeading(*label));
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
    ForEachRow([this](const TableRow& row) {
        for (const auto& place : m_places)
        {
            m_marks.Observe(place.first, row.GetText(place.first));
        }
    });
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
    std::optional<std::vector<std::string>> fields = ReadFields(cursor, line);
    if (!fields)
    {
        return std::nullopt;
    }
    // Anywhere but in the last row, Total is taken for a name.
    std::size_t nextLine = 0;
    if (Cursor next = cursor;
        m_dropsTotals && HasTotalsLabel(*fields) && !ReadFields(next, nextLine))
    {
        return std::nullopt;
    }
    CheckWidth(line, *fields);
    return TableRow(*this, line, std::move(*fields));
}

std::optional<std::vector<std::string>>
TableInput::ReadFields(Cursor& cursor, std::size_t& line) const
{
    while (cursor.offset < m_input.text.size())
    {
        line = cursor.line;
        std::optional<std::vector<std::string>> fields =
            ReadRecord(m_input.text, cursor, m_separator);
        if (!fields)
        {
            m_input.Refuse(line, "a quotation mark is never closed, or the row is over 1 MiB long");
        }
        if (!fields->empty() && !IsRemark(*fields, m_headings.size()) && *fields != m_headings)
        {
            return fields;
        }
    }
    return std::nullopt;
}

const TableColumn*
TableInput::FindColumn(const std::string& heading) const
{
    const auto found = m_known.find(FoldHeading(heading));
    return found == m_known.end() ? nullptr : &m_columns[found->second];
}

void
TableInput::FindHeader()
{
    const std::string& text = m_input.text;
    const std::optional<char> declared = FindDeclaredSeparator(text);
    const std::size_t searched = std::min(text.size(), MAX_RECORD_BYTES);
    std::pair<std::size_t, std::size_t> best{0, 0}; // Known headings, then separators.
    for (Cursor start; start.offset < searched && start.line <= MAX_TITLE_LINES; ++start.line)
    {
        const std::size_t end = std::min(text.find('\n', start.offset), text.size());
        const std::string_view line(&text[start.offset], end - start.offset);
        for (const char separator : declared ? std::string{*declared} : ",;\t")
        {
            Cursor next = start;
            const auto fields =
                ReadRecord(text, next, separator).value_or(std::vector<std::string>());
            std::set<const TableColumn*> known{nullptr};
            for (const std::string& field : fields)
            {
                known.insert(FindColumn(field));
            }
            const std::size_t separators = std::count(line.begin(), line.end(), separator);
            if (known.size() > 1 && std::pair(known.size(), separators) > best)
            {
                best = {known.size(), separators};
                m_separator = separators == 0 ? NO_SEPARATOR : separator;
                m_headerLine = start.line;
                m_headings = fields;
                m_body = next;
            }
        }
        start.offset = end + 1;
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

void
TableInput::CheckWidth(std::size_t line, const std::vector<std::string>& fields) const
{
    const std::size_t width = m_headings.size();
    if (m_ordered == 0 && fields.size() > width && ParseTableNumber(fields[width]))
    {
        m_input.Refuse(line,
                       "the row has " + std::to_string(fields.size()) + " fields, but the header " +
                           std::to_string(width) +
                           "; name every column, and do not use one mark for fields and decimals");
    }
}

} // namespace ns3::edge
