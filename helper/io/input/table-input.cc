// SPDX-License-Identifier: GPL-2.0-only

#include "table-input.h"

#include "date-text.h"
#include "message-text.h"

namespace ns3::edge
{
namespace
{

constexpr std::size_t MAX_LINES_NAMED = 10;

/// \return the headings in a text of bounded length
std::string
JoinHeadings(const std::vector<std::string>& headings)
{
    std::string text;
    for (std::size_t i = 0; i < headings.size() && text.size() < 1000; ++i)
    {
        text += (i == 0 ? "" : ", ") + Shorten(headings[i]);
    }
    return headings.empty() ? "none" : '"' + text + '"';
}

} // namespace

const TableColumn*
FindColumn(const std::vector<TableColumn>& columns, const std::string& heading)
{
    const auto matches = [folded = Fold(heading)](const auto& name) {
        return Fold(name) == folded;
    };
    const auto found = std::find_if(columns.begin(), columns.end(), [&](const TableColumn& c) {
        return matches(c.name) || std::any_of(c.aliases.begin(), c.aliases.end(), matches);
    });
    return found == columns.end() ? nullptr : &*found;
}

std::string
ListNames(const std::vector<TableColumn>& columns)
{
    std::vector<std::string> names(columns.size());
    std::transform(columns.begin(), columns.end(), names.begin(), std::mem_fn(&TableColumn::name));
    return ListChoices(names);
}

void
LineList::Add(std::size_t line)
{
    if (++count <= MAX_LINES_NAMED)
    {
        text = (count == 1 ? "line " : text + ", line ") + std::to_string(line);
    }
}

std::string
LineList::Describe() const
{
    return count <= MAX_LINES_NAMED
               ? text
               : text + " and " + std::to_string(count - MAX_LINES_NAMED) + " more";
}

TableInput::TableInput(TextInput input,
                       std::vector<TableColumn> columns,
                       std::size_t ordered,
                       std::shared_ptr<Reading> reading)
    : m_input(std::move(input)),
      m_columns(std::move(columns)),
      m_ordered(ordered),
      m_dropsTotals(ordered == 0),
      m_reading(std::move(reading)),
      m_isJson(m_reading && JsonRows::AreIn(m_input))
{
    for (const TableColumn& column : m_columns)
    {
        m_known.emplace(Fold(column.name), &column);
        for (const std::string& alias : column.aliases)
        {
            m_known.emplace(Fold(alias), &column);
        }
    }
    FindHeader();
    m_ordered = FollowsOrder() ? m_ordered : 0;
    PlaceColumns();
    PassOverTitle();
}

const TextInput&
TableInput::GetInput() const
{
    return m_input;
}

bool
TableInput::Has(std::string_view column) const
{
    return FindPlace(column) != nullptr;
}

std::string
TableInput::GetChoice(const std::string& column) const
{
    return m_choices.count(column) != 0 ? m_choices.at(column) : "";
}

const std::string&
TableInput::GetHeading(std::string_view column) const
{
    return m_header.fields[FindPlace(column)->index];
}

std::vector<std::string>
TableInput::ListHeadings(bool used) const
{
    std::vector<std::string> headings;
    for (std::size_t i = 0; i < m_header.fields.size(); ++i)
    {
        const auto isRead = [i](const Place& place) { return place.index == i && place.isUsed; };
        if (std::any_of(m_places.begin(), m_places.end(), isRead) == used)
        {
            headings.push_back(m_header.fields[i]);
        }
    }
    return headings;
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
    m_input.Refuse(m_header.line, message + "; the header has " + JoinHeadings(m_header.fields));
}

std::size_t
TableInput::ForEachRow(const std::function<void(const TableRow&)>& use) const
{
    TableRow row(*this, true);
    while (row.Next())
    {
        use(row);
    }
    row.CheckMarks();
    m_account = row.m_account;
    for (const auto& [sentence, lines] : m_account.doubts)
    {
        const std::string warning = m_input.name + ", " + lines.Describe() + ": " + sentence;
        m_reading ? m_reading->warnings.push_back(warning) : Warn(warning);
    }
    return m_account.rows;
}

std::string
TableInput::Describe() const
{
    return m_input.name + ": rows used: " + std::to_string(m_account.rows) +
           "; passed over: " + m_account.passedOver.Describe() +
           "; columns used: " + JoinHeadings(ListHeadings(true)) +
           "; ignored: " + JoinHeadings(ListHeadings(false));
}

const TableInput::Place*
TableInput::FindPlace(std::string_view column) const
{
    const auto found = std::find_if(m_places.begin(), m_places.end(), [column](const Place& place) {
        return place.column->name == column;
    });
    return found == m_places.end() ? nullptr : &*found;
}

TableInput::Kind
TableInput::GetKind(const std::string& field)
{
    return ParseTableNumber(field) ? Kind::NUMBER
                                   : (ParseDateText(field) ? Kind::DATE : Kind::OTHER);
}

bool
TableInput::PassOver(const Record& record, const std::string& why, Account& account) const
{
    std::size_t alike = 0;
    std::size_t unlike = 0;
    for (const Place& place : m_places)
    {
        std::string field = place.index < record.fields.size() ? record.fields[place.index] : "";
        field.erase(0, field.find_first_not_of("# "));
        const Kind kind =
            place.index < m_sample.size() ? GetKind(m_sample[place.index]) : Kind::OTHER;
        if (kind != Kind::OTHER && !field.empty())
        {
            ++(GetKind(field) == kind ? alike : unlike);
        }
    }
    const bool isDataLike = alike > unlike;
    if (isDataLike)
    {
        account.doubts["what looks like data is passed over, as it " + why].Add(record.line);
    }
    account.passedOver.Add(record.line);
    return isDataLike;
}

} // namespace ns3::edge
