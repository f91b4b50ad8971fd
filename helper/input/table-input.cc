// SPDX-License-Identifier: GPL-2.0-only

#include "table-input.h"

#include "message-text.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/tokenizer.hpp>
#include <cmath>
#include <set>
#include <sstream>

namespace ns3::edge
{
namespace
{

constexpr std::size_t MAX_TITLE_LINES = 100;
constexpr std::size_t MAX_RECORD_BYTES = std::size_t{1} << 20U;
constexpr char ESCAPE = '\0';       //!< TextInput holds no zero byte.
constexpr char NO_SEPARATOR = '\r'; //!< Nor any carriage return.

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

std::string
DescribeRange(double least, double most)
{
    std::ostringstream text;
    text.precision(16);
    const bool hasLeast = least > std::numeric_limits<double>::lowest();
    const bool hasMost = most < std::numeric_limits<double>::max();
    if (hasLeast)
    {
        text << (hasMost ? " from " : " of at least ") << least;
    }
    if (hasMost)
    {
        text << (hasLeast ? " to " : " of at most ") << most;
    }
    return text.str();
}

} // namespace

TableRow::TableRow(const TableInput& table, std::size_t line, std::vector<std::string> fields)
    : m_table(table),
      m_line(line),
      m_fields(std::move(fields))
{
}

std::size_t
TableRow::GetLine() const
{
    return m_line;
}

std::string
TableRow::GetText(const std::string& column) const
{
    const auto place = m_table.m_places.find(column);
    const bool isThere = place != m_table.m_places.end() && place->second < m_fields.size();
    return isThere ? m_fields[place->second] : "";
}

double
TableRow::GetNumber(const std::string& column, double least, double most) const
{
    const std::string text = GetText(column);
    if (m_table.m_marks.IsAmbiguous(text, m_table.m_separator))
    {
        RefuseField(column,
                    "clear whether its mark is decimal or parts thousands: save the file with "
                    "decimal points and no thousands separators");
    }
    const std::optional<double> value = ParseTableNumber(text);
    if (!value || *value < least || *value > most)
    {
        RefuseField(column, "a number" + DescribeRange(least, most));
    }
    return *value;
}

uint64_t
TableRow::GetCount(const std::string& column, uint64_t least, uint64_t most) const
{
    const std::string text = GetText(column);
    if (CouldBeThousands(text))
    {
        RefuseField(column, "a whole number with no decimal mark or thousands separator");
    }
    const std::optional<double> value = ParseTableNumber(text);
    const auto low = static_cast<double>(least);
    const auto high = static_cast<double>(most);
    if (!value || *value != std::floor(*value) || *value < low || *value > high)
    {
        RefuseField(column, "a whole number" + DescribeRange(low, high));
    }
    return static_cast<uint64_t>(*value);
}

void
TableRow::CheckFormat(const std::string& format) const
{
    // Other programs' tables have columns of this name too, for other things.
    const std::string given = GetText("format");
    if (boost::istarts_with(given, "edge-inference") && given != format)
    {
        RefuseField("format", format);
    }
}

void
TableRow::RefuseField(const std::string& column, const std::string& valid) const
{
    const std::string text = GetText(column);
    Refuse(DescribeBadValue(column, text.empty() ? "empty" : Quote(text), valid));
}

void
TableRow::Refuse(const std::string& message) const
{
    m_table.m_input.Refuse(m_line, message);
}

TableInput::TableInput(TextInput input, std::vector<TableColumn> columns, std::size_t ordered)
    : m_input(std::move(input)),
      m_columns(std::move(columns)),
      m_ordered(ordered)
{
    FindHeader();
    m_ordered = FollowsOrder() ? m_ordered : 0;
    PlaceColumns();
    ForEachRow([this](const TableRow& row) {
        for (const auto& place : m_places)
        {
            m_marks.Observe(row.GetText(place.first));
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
    while (cursor.offset < m_input.text.size())
    {
        const std::size_t line = cursor.line;
        std::optional<std::vector<std::string>> fields = ReadRecord(cursor, m_separator);
        if (!fields)
        {
            m_input.Refuse(line, "a quotation mark is never closed, or the row is over 1 MiB long");
        }
        // A field such as #3 or #N/A is data, unless it stands alone.
        const bool isRemark = !fields->empty() && boost::starts_with(fields->front(), "#") &&
                              (boost::starts_with(fields->front(), "# ") ||
                               (fields->size() == 1 && m_headings.size() > 1));
        if (!fields->empty() && !isRemark && *fields != m_headings)
        {
            CheckWidth(line, *fields);
            return TableRow(*this, line, std::move(*fields));
        }
    }
    return std::nullopt;
}

std::optional<std::vector<std::string>>
TableInput::ReadRecord(Cursor& cursor, char separator) const
{
    const std::string_view start = std::string_view(m_input.text).substr(cursor.offset);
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
    std::vector<std::string> fields;
    for (const std::string& field :
         boost::tokenizer<Separator>(*record, Separator(ESCAPE, separator, '"')))
    {
        fields.push_back(Trim(field));
    }
    while (!fields.empty() && fields.back().empty())
    {
        fields.pop_back();
    }
    return fields;
}

const TableColumn*
TableInput::FindColumn(const std::string& heading) const
{
    const std::string folded = FoldHeading(heading);
    const auto matches = [&](const std::string& known) { return FoldHeading(known) == folded; };
    for (const TableColumn& column : m_columns)
    {
        if (!folded.empty() && (matches(column.name) ||
                                std::any_of(column.aliases.begin(), column.aliases.end(), matches)))
        {
            return &column;
        }
    }
    return nullptr;
}

void
TableInput::FindHeader()
{
    const std::string& text = m_input.text;
    const std::optional<char> declared = FindDeclaredSeparator(text);
    std::pair<std::size_t, std::size_t> best{0, 0}; // Known headings, then separators.
    for (Cursor start; start.offset < text.size() && start.line <= MAX_TITLE_LINES; ++start.line)
    {
        const std::size_t end = std::min(text.find('\n', start.offset), text.size());
        const std::string_view line(&text[start.offset], end - start.offset);
        for (const char separator : declared ? std::string{*declared} : ",;\t")
        {
            Cursor next = start;
            const auto fields = ReadRecord(next, separator).value_or(std::vector<std::string>());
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
        const std::string cause = Trim(m_input.text).empty() ? "the file is empty, so " : "";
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
